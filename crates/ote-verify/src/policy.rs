//! The policy as SQLite reads it. Its text is run as it stands, so a fault in Ote's own reading of SQL hides nothing.

use ote_model::{Schema, Select};
use ote_sql::{Kind, kind, parse_view, render, with_word_search};

use crate::database::Parameters;
use crate::mirror::Mirror;
use crate::query::tables_of;

#[derive(Debug, thiserror::Error)]
#[error("line {line}: the view does not run: {cause}")]
pub struct PolicyError {
    line: usize,
    cause: String,
}

pub struct View {
    line: usize,
    pub sql: String,
    pub tables: Vec<usize>,
    /// Only a hint for making databases.
    pub select: Option<Select>,
}

impl View {
    pub fn error(&self, cause: &ote_sqlite::Error) -> PolicyError {
        PolicyError { line: self.line, cause: ote_sqlite::cause(cause) }
    }
}

/// A policy in the dialect of another database, `source`, is translated.
pub fn read(text: &str, source: Option<&Schema>, schema: &Schema, mirror: &Mirror) -> Result<Vec<View>, PolicyError> {
    let views = statements(text.trim_start_matches('\u{feff}')).into_iter().map(|(line, sql)| {
        if kind(sql, source.unwrap_or(schema).dialect) != Kind::Read {
            return Err(PolicyError { line, cause: "it is not a SELECT on the application's tables".into() });
        }
        let translated =
            source.map(|source| parse_view(sql, source).map(|select| render(&with_word_search(&select), schema)));
        let translated = translated.transpose().map_err(|error| PolicyError { line, cause: error.to_string() })?;
        let sql = translated.as_deref().unwrap_or(sql);
        let view = View { line, sql: sql.into(), tables: tables_of(sql, schema), select: parse_view(sql, schema).ok() };
        mirror.set(sql, &Parameters::new()).map_err(|cause| view.error(&cause))?;
        Ok(view)
    });
    views.collect()
}

/// Each statement with the line on which it starts.
fn statements(text: &str) -> Vec<(usize, &str)> {
    let (mut found, mut start, mut at) = (Vec::new(), None, 0);
    let mut add = |start: usize, end| found.push((text[..start].matches('\n').count() + 1, &text[start..end]));
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        let through = |skip: usize, end: &str| rest[skip..].find(end).map(|n| skip + n + end.len());
        let comment = match next {
            '-' if rest.starts_with("--") => through(2, "\n").or(Some(rest.len())),
            '/' if rest.starts_with("/*") => through(2, "*/"),
            _ => None,
        };
        if next == ';' {
            start.take().into_iter().for_each(|start| add(start, at));
        } else if comment.is_none() && !next.is_whitespace() {
            start.get_or_insert(at);
        }
        at += match next {
            '\'' | '"' | '`' => through(1, &rest[..1]).unwrap_or(rest.len()),
            _ => comment.unwrap_or(next.len_utf8()),
        };
    }
    start.into_iter().for_each(|start| add(start, text.len()));
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn semicolons_in_quotes_and_comments_end_nothing() {
        let text = "-- it's; a comment\nSELECT ';''' /* ; */;;\n\nSELECT \"é;\" -- ;\n";
        assert_eq!(super::statements(text), [(2, "SELECT ';''' /* ; */"), (4, "SELECT \"é;\" -- ;\n")]);
    }
}
