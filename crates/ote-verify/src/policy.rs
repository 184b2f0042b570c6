//! The policy as SQLite reads it. Its text is run as it stands, so a fault in Ote's own reading of SQL hides nothing.

use std::collections::HashSet;

use itertools::Itertools;
use ote_model::{Dialect, Schema, Select};
use ote_sql::definition::{Heading, bare_names, heading};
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

/// A definition's name, the names that it uses, and its text as a part of `WITH`.
type Definition = (String, HashSet<String>, String);

/// Each view with the line on which it starts. SQLite allows no parameter in `CREATE VIEW`, so the definitions that a
/// view needs go in a `WITH` before it.
fn statements(text: &str, dialect: Dialect) -> Vec<(usize, String)> {
    let spell = |tokens: &[Token]| tokens.iter().map(|token| token.text).collect::<String>();
    let (mut definitions, mut views) = (Vec::<Definition>::new(), Vec::new());
    for tokens in tokens(text, dialect).split(|token| token.text == ";") {
        let Some(start) = tokens.iter().position(|token| !token.is_blank()) else { continue };
        let mut names: HashSet<_> = bare_names(tokens).map(Token::folded_name).collect();
        if let Some(Heading { name, columns, query }) = heading(tokens) {
            let columns = columns.map(|columns| format!("({})", columns.iter().map(|column| column.text).join(", ")));
            let text = format!("{}{} AS ({}\n)", name.text, columns.unwrap_or_default(), spell(&tokens[query..]));
            definitions.push((name.folded_name(), names, text));
            continue;
        }
        let mut needed = Vec::new();
        for (name, used, text) in definitions.iter().rev() {
            if names.contains(name) {
                names.extend(used.iter().cloned());
                needed.push(text);
            }
        }
        let (sql, with) = (spell(&tokens[start..]), needed.iter().rev().join(", "));
        let sql = match needed.is_empty() {
            true => sql,
            false if tokens[start].is_name("WITH") => format!("WITH {with} SELECT * FROM ({sql}\n) AS viewed"),
            false => format!("WITH {with} {sql}"),
        };
        views.push((tokens[start].at.line, sql));
    }
    views
}

#[cfg(test)]
mod tests {
    #[test]
    fn semicolons_in_quotes_and_comments_end_nothing() {
        let text = "-- it's; a comment\nSELECT ';''' /* ; */;;\n\nSELECT \"é;\" -- ;\n";
        let expected = [(2, "SELECT ';''' /* ; */"), (4, "SELECT \"é;\" -- ;\n")];
        assert_eq!(super::statements(text, super::Dialect::Sqlite), expected.map(|(line, sql)| (line, sql.into())));
    }

    #[test]
    fn a_view_gets_the_definitions_that_it_needs_and_no_others() {
        let text = "CREATE VIEW a AS SELECT 1 AS x; create view b(y) as SELECT 2 -- two\n;\n\
                    CREATE VIEW \"c\"(z, w) AS SELECT x, t.b FROM A t;\nSELECT z FROM c; SELECT 3";
        let first = "WITH a AS ( SELECT 1 AS x\n), \"c\"(z, w) AS ( SELECT x, t.b FROM A t\n) SELECT z FROM c";
        assert_eq!(super::statements(text, super::Dialect::Sqlite), [(4, first.into()), (4, "SELECT 3".into())]);
    }
}
