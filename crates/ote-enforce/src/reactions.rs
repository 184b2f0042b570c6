//! What the database does by itself when a table is written.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Name, Schema, Table};
use serde::Deserialize;

use crate::changes::{Changes, Edit};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Reactions {
    /// A write to one of these may change any table, as by a trigger.
    pub triggering: BTreeSet<Name>,
    /// A write to any table may change these, as it may a database view.
    pub derived: BTreeSet<Name>,
    /// An update of one of these changes columns that it does not name.
    pub computed: BTreeSet<Name>,
    pub references: Vec<Reference>,
}

/// A foreign key.
#[derive(Deserialize)]
pub struct Reference {
    pub table: Name,
    pub parent: Name,
    /// The parent's columns.
    pub keys: Vec<Name>,
    pub on_delete: Option<Action>,
    pub on_update: Option<Action>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Cascade,
    Nullify,
    Restrict,
}

impl Reactions {
    /// The edits of a statement, with all that may follow from them. None if anything may.
    pub(crate) fn follow(&self, mut edits: Vec<(Name, Edit)>, schema: &Schema) -> Option<Changes> {
        let has = |names: &BTreeSet<Name>, table: &str| names.iter().any(|name| name.eq_ignore_ascii_case(table));
        let mut changes = Changes::default();
        while let Some((table, edit)) = edits.pop() {
            if has(&self.triggering, &table) {
                return None;
            }
            if !changes.add(&table, edit) {
                continue;
            }
            if matches!(edit, Edit::Update(_)) && has(&self.computed, &table) {
                edits.push((table.clone(), Edit::Any));
            }
            // A parent's name may be qualified by its schema.
            let is_parent =
                |it: &&Reference| it.parent.rsplit('.').next().is_some_and(|it| table.eq_ignore_ascii_case(it));
            for reference in self.references.iter().filter(is_parent) {
                if let Some(edit) = reference.follow(schema.table(&table)?, edit, schema) {
                    edits.push((schema.table(&reference.table)?.name.clone(), edit));
                }
            }
        }
        for table in self.derived.iter().filter_map(|name| schema.table(name)) {
            changes.add(&table.name, Edit::Any);
        }
        Some(changes)
    }
}

impl Reference {
    /// What an edit of the parent does to the table. Some versions of Active Record name only the first column of a key,
    /// so nothing here depends on its columns.
    fn follow(&self, parent: &Table, edit: Edit, schema: &Schema) -> Option<Edit> {
        let is_key = |column| {
            let mut named = self.keys.iter().map(|name| parent.position(name));
            schema.keys(&parent.name).any(|key| key.contains(&column)) || named.contains(&Some(column))
        };
        let sets = |action| matches!(action, Some(Action::Cascade | Action::Nullify));
        match edit {
            Edit::Insert => None,
            Edit::Delete if self.on_delete == Some(Action::Cascade) => Some(Edit::Delete),
            Edit::Delete => sets(self.on_delete).then_some(Edit::Any),
            Edit::Update(column) => (sets(self.on_update) && is_key(column)).then_some(Edit::Any),
            Edit::Any => (sets(self.on_delete) || sets(self.on_update)).then_some(Edit::Any),
        }
    }
}
