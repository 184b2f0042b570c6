//! Two databases, and the session in which they are read.

use std::collections::{BTreeMap, BTreeSet};

use ote_model::{Name, Value};

pub use ote_sqlite::Row;

/// Columns, each by its table and position.
pub type Columns = BTreeSet<(Name, usize)>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    pub session: BTreeMap<Name, Value>,
    /// Whole rows, by table. A table that is not listed is empty.
    pub databases: [BTreeMap<Name, Vec<Row>>; 2],
}

impl Pair {
    pub fn rows(&self, table: &str) -> [&[Row]; 2] {
        self.databases.each_ref().map(|database| database.get(table).map_or(&[][..], Vec::as_slice))
    }

    /// Changes the table's rows in both databases.
    pub(super) fn edited(&self, table: &Name, edit: impl Fn(&mut Vec<Row>)) -> Self {
        let mut pair = self.clone();
        pair.databases.iter_mut().filter_map(|database| database.get_mut(table)).for_each(edit);
        pair
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let rows = self.databases.iter_mut().flat_map(|database| database.values_mut().flatten());
        self.session.values_mut().chain(rows.flatten())
    }
}
