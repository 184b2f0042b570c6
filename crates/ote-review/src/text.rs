//! Small pieces of wording.

use ote_model::{Expr, Param, Schema, Sort, Value};

/// Begins the name of a stand-in parameter, whose colon is then taken out of the text.
const MARK: char = '\u{1}';

/// A term that reads as `name` in SQL that has been through [`unmarked`].
pub fn labelled(name: &str, sort: Sort) -> Expr {
    Expr::Param(Param { sort, ..Param::session(&format!("{MARK}{name}"), sort.ty) })
}

pub fn unmarked(text: &str) -> String {
    text.replace(&format!(":{MARK}"), "")
}

/// A condition can run to pages, and a title must not.
pub fn abridged(text: String) -> String {
    const LONGEST: usize = 160;
    text.char_indices().nth(LONGEST).map(|(end, _)| format!("{} [and more]", &text[..end])).unwrap_or(text)
}

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn literal(value: &Value, schema: &Schema) -> String {
    ote_sql::render_expr(&Expr::Lit(value.clone()), schema)
}

/// A sentence to follow "no such name", with a space before it.
pub fn nearest<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> String {
    let nearest = names.min_by_key(|other| strsim::levenshtein(name, other));
    nearest.map_or_else(String::new, |nearest| format!(" The nearest is {nearest:?}."))
}

/// Lines for a terminal. Text from the application can neither start a line nor send an escape sequence.
#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        self.0 += &"  ".repeat(depth);
        for c in text.as_ref().chars() {
            if is_unsafe(c) { self.0.extend(c.escape_default()) } else { self.0.push(c) }
        }
        self.0.push('\n');
    }

    pub fn lines(&mut self, depth: usize, text: &str) {
        text.lines().for_each(|line| self.line(depth, line));
    }

    /// Starts a paragraph.
    pub fn gap(&mut self) {
        if !self.0.is_empty() {
            self.0.push('\n');
        }
    }

    pub fn heading(&mut self, text: impl AsRef<str>) {
        self.gap();
        self.line(0, text);
    }

    pub fn finish(self) -> String {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::abridged;

    #[test]
    fn a_long_text_is_cut_between_characters() {
        assert_eq!(abridged("é".repeat(160)), "é".repeat(160));
        assert_eq!(abridged("é".repeat(161)), "é".repeat(160) + " [and more]");
    }
}
