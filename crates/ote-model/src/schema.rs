//! The application's tables, and the constraints that its databases meet.

use std::borrow::Cow;
use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{Alias, Column, Constraint, Expr, Name, Rule, Sort, Source, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dialect {
    #[default]
    Sqlite,
    Postgresql,
    Mysql,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ColumnDef {
    pub name: Name,
    /// Not nullable only if the database itself says `NOT NULL`.
    #[serde(flatten)]
    pub sort: Sort,
    /// What generated rows hold, for a column whose contents the application must be able to parse.
    pub sample: Option<Value>,
    /// Whether the database's `=` ignores letter case. To the model, such a test compares `LOWER` of its sides.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub caseless: bool,
    /// Whether the database's `=` may hold of texts that differ, as in case, accents or trailing spaces.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub collated: bool,
    /// The database's own type, such as `uuid`, for text that it will not compare with other text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub native: Option<Name>,
    /// Whether it is a secret, if that is not to be judged by its name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub secret: Option<bool>,
}

impl ColumnDef {
    pub fn plain(name: Name, sort: Sort) -> Self {
        Self { name, sort, sample: None, caseless: false, collated: false, native: None, secret: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Table {
    pub name: Name,
    pub columns: Vec<ColumnDef>,
    /// Positions of the primary key's columns; empty if it has none.
    pub primary_key: Vec<usize>,
    /// Whether it is a full-text table of SQLite. Its last column is then its `rowid`, which `*` leaves out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub full_text: bool,
    /// Whether it only stands for a definition, while a policy is read or written.
    #[serde(skip)]
    pub defined: bool,
}

impl Table {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|def| def.name.eq_ignore_ascii_case(column))
    }

    /// The column at `index`, of an inner-joined source.
    pub fn column(&self, alias: Alias, index: usize) -> Expr {
        Expr::Column(Column { alias, index, sort: self.columns[index].sort })
    }
}

/// A foreign key by which the database itself changes rows when the row that they refer to is deleted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cascade {
    pub table: Name,
    pub columns: Vec<Name>,
    pub parent: Name,
    pub keys: Vec<Name>,
    /// If not, it deletes them.
    pub nullifies: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Schema {
    pub dialect: Dialect,
    pub tables: IndexMap<Name, Table>,
    /// Primary keys are listed here too.
    pub constraints: Vec<Constraint>,
    pub cascades: Vec<Cascade>,
}

impl Schema {
    /// The same tables and constraints, for SQL that is to run on plain tables in SQLite.
    #[must_use]
    pub fn for_sqlite(&self) -> Self {
        let mut schema = Self { dialect: Dialect::Sqlite, ..self.clone() };
        let columns = schema.tables.values_mut().flat_map(|table| &mut table.columns);
        columns.for_each(|column| (column.caseless, column.native) = (false, None));
        schema
    }

    /// With only the constraints that the database enforces.
    pub fn enforced(&self) -> Cow<'_, Self> {
        if self.constraints.iter().all(|constraint| !constraint.assumed) {
            return Cow::Borrowed(self);
        }
        let constraints = self.constraints.iter().filter(|constraint| !constraint.assumed).cloned().collect();
        Cow::Owned(Self {
            dialect: self.dialect,
            tables: self.tables.clone(),
            constraints,
            cascades: self.cascades.clone(),
        })
    }

    /// The part that bears on these tables: they, the constraints on them, the tables that those name, and so on.
    #[must_use]
    pub fn around<'a>(&'a self, tables: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names: BTreeSet<&str> = tables.into_iter().collect();
        loop {
            let binds = |constraint: &&Constraint| {
                let subjects = constraint.rule.subjects();
                subjects.is_empty() || subjects.iter().any(|table| names.contains(&***table))
            };
            let (constraints, known) = (self.constraints.iter().filter(binds).collect::<Vec<_>>(), names.len());
            names.extend(constraints.iter().flat_map(|constraint| constraint.rule.tables()).map(|table| &**table));
            if names.len() == known {
                let tables = self.tables.iter().filter(|(name, _)| names.contains(&***name));
                return Self {
                    dialect: self.dialect,
                    tables: tables.map(|(name, table)| (name.clone(), table.clone())).collect(),
                    constraints: constraints.into_iter().cloned().collect(),
                    cascades: Vec::new(),
                };
            }
        }
    }

    /// The definition of a column of one of `sources`, if that is a table.
    pub fn definition<'a>(&self, column: Column, sources: impl IntoIterator<Item = &'a Source>) -> Option<&ColumnDef> {
        let source = sources.into_iter().find(|source| source.alias == column.alias)?;
        self.table(source.table_name()?)?.columns.get(column.index)
    }

    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.get(name).or_else(|| self.tables.values().find(|table| table.name.eq_ignore_ascii_case(name)))
    }

    /// If the term says just that a definition has a given row: its table, and the row's values. They are none if any
    /// row will do.
    pub fn application<'a>(&self, term: &'a Expr) -> Option<(&Table, Vec<&'a Expr>)> {
        let Expr::Exists(select) = term else { return None };
        let [source] = select.from.as_slice() else { return None };
        let table = self.tables.get(source.table_name()?).filter(|table| table.defined && select.is_plain())?;
        let tests = select.filter.conjuncts();
        let value = |index: usize| {
            let mut sides = tests.iter().filter_map(Expr::sides).flat_map(|(a, b)| [(a, b), (b, a)]);
            let is_column = |side: &Expr| side.column().is_some_and(|it| (it.alias, it.index) == (source.alias, index));
            sides
                .find(|(own, value)| is_column(own) && !value.aliases().contains(&source.alias))
                .map(|(_, value)| value)
        };
        let values = (0..tests.len()).map(value).collect::<Option<_>>()?;
        [0, table.columns.len()].contains(&tests.len()).then_some((table, values))
    }

    /// The only rows that the table can have, if they are listed.
    pub fn fixed_rows(&self, table: &str) -> Option<&[Vec<(usize, Value)>]> {
        self.constraints.iter().find_map(|constraint| match &constraint.rule {
            Rule::Rows { table: name, rows } if &**name == table => Some(rows.as_slice()),
            _ => None,
        })
    }

    /// The sets of columns that no two rows of `table` share, unless one of them is null.
    pub fn keys<'a>(&'a self, table: &'a str) -> impl Iterator<Item = &'a [usize]> {
        self.constraints.iter().filter_map(move |constraint| match &constraint.rule {
            Rule::Unique { table: name, columns, filter } if &**name == table && *filter == Expr::TRUE => {
                Some(columns.as_slice())
            }
            _ => None,
        })
    }
}
