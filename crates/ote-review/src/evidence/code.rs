//! A file of the application, as Prism reads it.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_branches::{Point, Span};
use ruby_prism::{DefNode, Visit, WhenNode};

#[derive(Default)]
pub struct Code {
    /// With spaces in place of the comments.
    text: Vec<u8>,
    line_starts: Vec<u32>,
    /// The line and the name of each `def`.
    methods: Vec<(usize, String)>,
    whens: Vec<Point>,
}

impl Code {
    pub fn parse(source: &str) -> Self {
        let parsed = ruby_prism::parse(source.as_bytes());
        let mut code = Self { text: source.into(), line_starts: parsed.line_offsets().to_vec(), ..Self::default() };
        // One such as `#note` stays, since the fingerprints of accepted findings have it in them.
        let comments = parsed.comments().filter(|comment| matches!(comment.text(), b"#" | [b'#', b' ', ..]));
        for place in comments.map(|comment| comment.location()) {
            code.text.get_mut(place.start() as usize..place.end() as usize).unwrap_or_default().fill(b' ');
        }
        code.visit(&parsed.node());
        code
    }

    /// On one line.
    pub fn text(&self, (start, end): Span) -> String {
        let offset = |(line, byte): Point| Some(*self.line_starts.get(line.checked_sub(1)?)? as usize + byte);
        let bytes = offset(start).zip(offset(end)).and_then(|(start, end)| self.text.get(start..end));
        String::from_utf8_lossy(bytes.unwrap_or_default()).split_whitespace().join(" ")
    }

    /// The part of the span that comes before any `when`.
    pub fn before_when(&self, (start, end): Span) -> Span {
        (start, self.whens.iter().copied().filter(|when| *when > start).fold(end, Point::min))
    }

    /// The name and the line of each `def`.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.methods.iter().map(|(line, name)| (name.as_str(), *line))
    }

    /// The nearest `def` above the line.
    pub fn method(&self, line: usize) -> Option<&str> {
        let above = self.methods.iter().filter(|(start, _)| *start <= line);
        above.min_by_key(|(start, _)| Reverse(*start)).map(|(_, name)| name.as_str())
    }
}

impl<'pr> Visit<'pr> for Code {
    fn visit_def_node(&mut self, node: &DefNode<'pr>) {
        let name = node.receiver().and_then(|owner| owner.location().join(&node.name_loc())).unwrap_or(node.name_loc());
        self.methods.push((name.start_line() as usize, String::from_utf8_lossy(name.as_slice()).into()));
        ruby_prism::visit_def_node(self, node);
    }

    fn visit_when_node(&mut self, node: &WhenNode<'pr>) {
        self.whens.push((node.location().start_line() as usize, node.location().start_column() as usize));
        ruby_prism::visit_when_node(self, node);
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn strings_and_comments_are_not_taken_for_code() {
        let code = Code::parse("def self.show(id)\n  # def old\n  case ' # when ' # é\n  when 1 then 2\n  end\nend");
        assert_eq!(code.text(code.before_when(((3, 2), (4, 14)))), "case ' # when '");
        assert_eq!((code.method(3), code.method(0)), (Some("self.show"), None));
    }
}
