//! The policy as SQLite reads it. Its text is run as it stands, so a fault in Ote's own reading of SQL hides nothing.

use ote_model::{Dialect, Schema, Select};
use ote_sql::tokens::{Token, tokens};
use ote_sql::{Kind, kind, parse_view, render, with_word_search};

use crate::Error;
use crate::database::Parameters;
use crate::mirror::Mirror;
use crate::query::tables_of;

pub struct View {
    line: usize,
    pub sql: String,
    pub tables: Vec<usize>,
    /// Only a hint for making databases.
    pub select: Option<Select>,
}

impl View {
    pub fn error(&self, cause: &ote_sqlite::Error) -> Error {
        Error::Policy { line: self.line, cause: ote_sqlite::cause(cause) }
    }
}

/// A policy in the dialect of another database, `source`, is translated.
pub fn read(text: &str, source: Option<&Schema>, schema: &Schema, mirror: &Mirror) -> Result<Vec<View>, Error> {
    let dialect = source.unwrap_or(schema).dialect;
    let views = statements(text, dialect).into_iter().map(|(line, sql)| {
        if kind(&sql, dialect) != Kind::Read {
            return Err(Error::Policy { line, cause: "it is not a SELECT on the application's tables".into() });
        }
        let translated =
            source.map(|source| parse_view(&sql, source).map(|select| render(&with_word_search(&select), schema)));
        let translated = translated.transpose().map_err(|error| Error::Policy { line, cause: error.to_string() })?;
        let sql = translated.as_deref().unwrap_or(&sql);
        let view = View { line, sql: sql.into(), tables: tables_of(sql, schema), select: parse_view(sql, schema).ok() };
        mirror.set(sql, &Parameters::new()).map_err(|cause| view.error(&cause))?;
        Ok(view)
    });
    views.collect()
}

/// Each statement with the line on which it starts.
fn statements(text: &str, dialect: Dialect) -> Vec<(usize, String)> {
    let statement = |tokens: &[Token]| {
        let start = tokens.iter().position(|token| !token.is_blank())?;
        Some((tokens[start].at.line, tokens[start..].iter().map(|token| token.text).collect()))
    };
    tokens(text, dialect).split(|token| token.text == ";").filter_map(statement).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn semicolons_in_quotes_and_comments_end_nothing() {
        let text = "-- it's; a comment\nSELECT ';''' /* ; */;;\n\nSELECT \"é;\" -- ;\n";
        let expected = [(2, "SELECT ';''' /* ; */"), (4, "SELECT \"é;\" -- ;\n")];
        assert_eq!(super::statements(text, super::Dialect::Sqlite), expected.map(|(line, sql)| (line, sql.into())));
    }
}
