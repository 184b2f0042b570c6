//! What the aliases of a query stand for while one of its terms is encoded.

use std::rc::Rc;

use ote_model::Alias;
use z3::ast::Bool;

use super::sym::Sym;

#[derive(Clone)]
pub enum RowRef {
    Stored {
        table: usize,
        row: usize,
    },
    Derived(Rc<[Sym]>),
    /// The missing side of a left join.
    Missing,
    /// The first row whose condition holds, or else the last.
    Choice(Rc<[Candidate]>),
}

/// A row, and the condition under which it counts.
pub type Candidate = (Bool, RowRef);

/// The combinations of rows that pass a query's filter, each with its condition.
pub type Members = Vec<(Bool, Scope)>;

#[derive(Clone, Default)]
pub struct Scope {
    rows: Vec<(Alias, RowRef)>,
    /// What aggregates range over.
    pub group: Rc<Members>,
    /// Keys allow the group one member at most, whatever the size of the tables.
    pub bounded: bool,
}

impl Scope {
    pub fn row(&self, alias: Alias) -> Option<&RowRef> {
        self.rows.iter().rev().find_map(|(bound, row)| (*bound == alias).then_some(row))
    }

    pub fn with(&self, alias: Alias, row: RowRef) -> Self {
        let mut scope = self.clone();
        scope.rows.push((alias, row));
        scope
    }

    pub fn grouping(&self, members: Members) -> Self {
        Self { rows: self.rows.clone(), group: Rc::new(members), bounded: false }
    }
}
