//! Why some SQL, or a declaration, could not be understood.

use std::fmt::Display;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("cannot parse this SQL: {0}")]
    Syntax(String),
    #[error("there is no table `{name}`{}", suggestion(nearest))]
    UnknownTable { name: String, nearest: Option<String> },
    #[error("there is no column `{name}`{}", suggestion(nearest))]
    UnknownColumn { name: String, nearest: Option<String> },
    #[error("more than one table has a column `{0}`; put the table's name before it")]
    AmbiguousColumn(String),
    #[error("Ote cannot model {0}")]
    Unsupported(String),
    #[error("{0}")]
    Invalid(String),
    #[error("{label}: {cause}")]
    Constraint { label: String, cause: Box<Error> },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn unknown_table(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self::UnknownTable { name: name.into(), nearest: nearest(name, known) }
    }

    pub(crate) fn unknown_column(
        table: Option<&str>,
        column: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let name = table.map_or_else(|| column.into(), |table| format!("{table}.{column}"));
        Self::UnknownColumn { name, nearest: nearest(column, known) }
    }

    /// Quotes the start of the SQL at fault, which is enough to find it.
    pub(crate) fn unsupported(what: &str, sql: &impl Display) -> Self {
        let sql = sql.to_string();
        let (start, more) = sql.char_indices().nth(100).map_or((sql.trim(), ""), |(end, _)| (&sql[..end], "…"));
        Self::Unsupported(format!("{what}: {start}{more}"))
    }
}

fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let distance = |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
    known.into_iter().min_by_key(|other| distance(other.as_ref())).map(|other| other.as_ref().to_owned())
}

fn suggestion(nearest: &Option<String>) -> String {
    nearest.as_ref().map_or_else(String::new, |name| format!("; the nearest is `{name}`"))
}
