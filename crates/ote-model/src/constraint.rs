//! What is known to hold in every database of the application.

use serde::Serialize;

use crate::{Alias, Expr, Name, Select, Source, Value};

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Constraint {
    /// Identifies the constraint to the user: what it says and where it comes from.
    pub label: String,
    pub rule: Rule,
    /// Whether only a model or the user says so. The database then holds rows that break it, if it is given any.
    pub assumed: bool,
}

/// Predicates about one row name it [`Rule::ROW`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    /// Two rows that pass `filter` and are equal, and not null, in all of `columns` are the same row.
    Unique { table: Name, columns: Vec<usize>, filter: Expr },
    /// `predicate` is true or null in every row, as for SQL's `CHECK`.
    Check { table: Name, predicate: Expr },
    /// Every row of `subset` in which no output is null is a row of `superset`. Both are plain queries.
    Contained { subset: Box<Select>, superset: Box<Select> },
    /// The table holds exactly these rows. A column that is not listed may hold anything.
    Rows { table: Name, rows: Vec<Vec<(usize, Value)>> },
}

impl Rule {
    pub const ROW: Alias = Alias(0);

    /// The rows of `table` that pass a predicate about one row.
    pub fn rows_where(table: &Name, filter: Expr) -> Select {
        Select::plain(Vec::new(), vec![Source::table(Self::ROW, table)], filter)
    }

    /// The tables whose rows it binds. With none, it binds every database.
    pub fn subjects(&self) -> Vec<&Name> {
        match self {
            Self::Unique { table, .. } | Self::Check { table, .. } => vec![table],
            Self::Contained { subset, .. } => subset.tables(),
            Self::Rows { .. } => Vec::new(),
        }
    }

    pub fn tables(&self) -> Vec<&Name> {
        match self {
            Self::Unique { table, .. } | Self::Check { table, .. } | Self::Rows { table, .. } => vec![table],
            Self::Contained { subset, superset } => [subset.tables(), superset.tables()].concat(),
        }
    }
}
