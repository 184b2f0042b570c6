//! A write, as a query: it has a row for each change that the write makes.
//!
//! One conjunct of its filter says what the change is. To every step that does not look for it, that is a test like any
//! other, so conditions, views, definitions and their canonical forms need nothing special for writes.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Alias, Expr, Join, Name, Op, Param, ParamKind, Schema, Select, Sort, Source, Table, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verb {
    Insert,
    Update,
    Delete,
    /// A job, whose own writes are unknown.
    Enqueue,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Target {
    pub verb: Verb,
    /// A table, or a job.
    pub name: Name,
    /// Those that get a value.
    pub columns: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Change {
    pub verb: Verb,
    pub name: Name,
    /// The [`Table::identity`] of the row that is updated or deleted.
    pub key: Vec<Expr>,
    /// New values, by column.
    pub cells: Vec<(usize, Expr)>,
    pub from: Vec<Source>,
    pub filter: Expr,
}

impl Expr {
    /// A value of the user's choice.
    pub fn any_value() -> Self {
        Self::Param(Param { kind: ParamKind::Session, name: "Any".into(), sort: Sort::optional(Type::Other) })
    }

    pub fn is_any_value(&self) -> bool {
        matches!(self, Self::Param(param) if param.kind == ParamKind::Session && &*param.name == "Any")
    }

    /// Equal, or both null.
    #[must_use]
    pub fn same_as(self, other: Self) -> Self {
        Self::or([self.clone().equals(other.clone()), Self::and([self.null_test(), other.null_test()])])
    }
}

impl Table {
    /// The columns that tell its rows apart.
    pub fn identity(&self, alias: Alias) -> Vec<Expr> {
        let all = (0..self.columns.len()).collect_vec();
        let key = if self.primary_key.is_empty() { &all } else { &self.primary_key };
        key.iter().map(|at| self.column(alias, *at)).collect()
    }
}

impl Change {
    /// One with no condition and no values, of any row of the table.
    pub fn new(verb: Verb, table: &Table, alias: Alias) -> Self {
        let mut change = Self { verb, ..Self::job(table.name.clone()) };
        if verb != Verb::Insert {
            (change.key, change.from) = (table.identity(alias), vec![Source::table(alias, &table.name)]);
        }
        change
    }

    pub fn job(name: Name) -> Self {
        Self { verb: Verb::Enqueue, name, key: Vec::new(), cells: Vec::new(), from: Vec::new(), filter: Expr::TRUE }
    }

    /// None if the query is no write.
    pub fn of(select: &Select) -> Option<Self> {
        let tests = select.filter.conjuncts();
        let (at, target, args) = tests.iter().enumerate().find_map(|(at, test)| match test {
            Expr::Apply(Op::Change(target), args) => Some((at, target, args)),
            _ => None,
        })?;
        let (key, values) = args.split_at(args.len().checked_sub(target.columns.len())?);
        Some(Self {
            verb: target.verb,
            name: target.name.clone(),
            key: key.to_vec(),
            cells: target.columns.iter().copied().zip(values.iter().cloned()).collect(),
            from: select.from.clone(),
            filter: Expr::and([&tests[..at], &tests[at + 1..]].concat()),
        })
    }

    /// The conjunct that says what the change is.
    pub fn mark(&self) -> Expr {
        let (columns, values): (Vec<_>, Vec<_>) = self.cells.iter().cloned().sorted().unzip();
        let target = Target { verb: self.verb, name: self.name.clone(), columns };
        Expr::Apply(Op::Change(Arc::new(target)), [self.key.clone(), values].concat())
    }

    pub fn select(&self) -> Select {
        Select::plain(Vec::new(), self.from.clone(), Expr::and([self.filter.clone(), self.mark()]))
    }

    pub fn value(&self, column: usize) -> Option<&Expr> {
        self.cells.iter().find(|(at, _)| *at == column).map(|(_, value)| value)
    }

    /// An alias that none of its sources has.
    pub fn free_alias(&self) -> Alias {
        Alias(self.select().sources().iter().map(|source| source.alias.0 + 1).max().unwrap_or(0))
    }

    /// The same changes in the form of a statement: the first source is the row that is changed, and the others are in
    /// an `EXISTS`, unless a new value comes from one.
    #[must_use]
    pub fn anchored(mut self, schema: &Schema) -> Self {
        let Some(table) = schema.table(&self.name).filter(|_| matches!(self.verb, Verb::Update | Verb::Delete)) else {
            return self;
        };
        let tests = self.filter.conjuncts();
        let is_key = |(own, key): (Expr, &Expr)| own == *key || tests.contains(&own.equals(key.clone()));
        let is_row = |source: &Source| {
            *source == Source::table(source.alias, &table.name)
                && table.identity(source.alias).into_iter().zip(&self.key).all(is_key)
        };
        let row = match self.from.iter().position(is_row) {
            Some(at) => self.from.remove(at),
            None => {
                let alias = self.free_alias();
                let same = table.identity(alias).into_iter().zip(&self.key).map(|(own, key)| own.same_as(key.clone()));
                self.filter = Expr::and(same.chain([self.filter]));
                Source::table(alias, &table.name)
            }
        };
        let is_own = |term: &Expr| term.aliases().iter().all(|alias| *alias == row.alias);
        if !self.from.is_empty() && self.cells.iter().all(|(_, value)| is_own(value)) {
            let (own, others): (Vec<_>, Vec<_>) = self.filter.conjuncts().iter().cloned().partition(is_own);
            self.from.sort_by_key(|source| source.join != Join::Inner);
            let others = Expr::exists(Select::plain(Vec::new(), std::mem::take(&mut self.from), Expr::and(others)));
            self.filter = Expr::and(own.into_iter().chain([others]));
        }
        self.key = table.identity(row.alias);
        self.from.insert(0, row);
        self
    }
}
