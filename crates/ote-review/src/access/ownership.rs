//! Which tables hold what is somebody's.

use std::collections::BTreeSet;

use ote_model::{Name, Schema, Select, Table};
use ote_policy::{english, names_user};

use crate::names;

pub struct Ownership<'a> {
    schema: &'a Schema,
    /// The tables and columns that some view compares with the user's id.
    compared: BTreeSet<(&'a Name, usize)>,
    owned: BTreeSet<&'a Name>,
}

impl<'a> Ownership<'a> {
    /// A row is somebody's if it is an account, has an owner or members, or is part of a row that is.
    pub fn new(views: impl Iterator<Item = &'a Select>, schema: &'a Schema) -> Self {
        let compared = views.flat_map(|view| {
            let columns = view.parts().into_iter().filter_map(names_user);
            columns.filter_map(|column| Some((*view.tables_by_alias().get(&column.alias)?, column.index)))
        });
        let mut it = Self { schema, compared: compared.collect(), owned: BTreeSet::new() };
        let has_owner = |table: &&Table| (0..table.columns.len()).any(|at| it.names_owner(table, at));
        let direct = schema.tables.values().filter(has_owner);
        let shared =
            direct.clone().filter(|table| names::is_membership(&table.name)).flat_map(|table| it.parents(table));
        let accounts = schema.tables.values().filter(|table| it.is_account(table));
        it.owned = direct.chain(shared).chain(accounts).map(|table| &table.name).collect();
        while let Some(part) =
            (schema.tables.values()).find(|table| !it.holds(table) && it.parents(table).any(|parent| it.holds(parent)))
        {
            it.owned.insert(&part.name);
        }
        it
    }

    pub fn holds(&self, table: &Table) -> bool {
        self.owned.contains(&table.name)
    }

    pub fn is_account(&self, table: &Table) -> bool {
        &*table.name == "users" || table.primary_key.iter().any(|key| self.compared.contains(&(&table.name, *key)))
    }

    pub fn names_owner(&self, table: &Table, column: usize) -> bool {
        !table.primary_key.contains(&column)
            && (names::is_owner(&table.columns[column].name) || self.compared.contains(&(&table.name, column)))
    }

    /// The table that a column is named for, as Rails would have it.
    pub fn parent(&self, column: &str) -> Option<&'a Table> {
        let noun = column.strip_suffix("_id")?;
        self.schema.tables.values().find(|table| english::singular(&table.name) == noun)
    }

    pub fn parents(&self, table: &'a Table) -> impl Iterator<Item = &'a Table> {
        table.columns.iter().filter_map(|def| self.parent(&def.name))
    }
}
