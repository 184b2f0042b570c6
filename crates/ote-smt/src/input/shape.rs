//! The bounds within which the solver looks for a database.

use std::collections::BTreeMap;

use ote_model::Name;

const STARTING_ROWS: usize = 2;

#[derive(Clone, Default)]
pub struct Shape {
    rows: BTreeMap<Name, usize>,
    /// Ids are normally fixed, large and different in every table: that is faster, and lets an id be recognised in
    /// hand-built SQL. They are free in a table if a path needs some other id.
    free_ids: BTreeMap<Name, bool>,
}

impl Shape {
    pub fn rows(&self, table: &str) -> usize {
        self.rows.get(table).copied().unwrap_or(STARTING_ROWS)
    }

    pub fn has_free_ids(&self, table: &str) -> bool {
        self.free_ids.get(table) == Some(&true)
    }

    pub fn differs(&self, other: &Self, table: &str) -> bool {
        self.rows(table) != other.rows(table) || self.has_free_ids(table) != other.has_free_ids(table)
    }

    pub fn set_rows(&mut self, table: &Name, rows: usize) {
        self.rows.insert(table.clone(), rows);
    }

    pub fn set_free_ids(&mut self, table: &Name, free: bool) {
        self.free_ids.insert(table.clone(), free);
    }
}
