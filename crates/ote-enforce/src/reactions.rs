//! What the database does by itself when a table is written.

use std::collections::BTreeSet;

use ote_model::{Name, Schema};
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
    /// Every foreign key, whatever its actions, since Active Record does not report them all.
    pub references: Vec<Reference>,
}

#[derive(Deserialize)]
pub struct Reference {
    pub table: Name,
    pub columns: Vec<Name>,
    pub parent: Name,
    /// Of the parent. None stand for its primary key.
    pub keys: Vec<Name>,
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
                edits.extend(reference.follow(&table, edit, schema)?);
            }
        }
        for table in self.derived.iter().filter_map(|name| schema.table(name)) {
            changes.add(&table.name, Edit::Any);
        }
        Some(changes)
    }
}

impl Reference {
    fn follow(&self, parent: &str, edit: Edit, schema: &Schema) -> Option<Vec<(Name, Edit)>> {
        let (parent, child) = (schema.table(parent)?, schema.table(&self.table)?);
        let is_key =
            |at| parent.primary_key.contains(&at) || self.keys.iter().any(|it| parent.position(it) == Some(at));
        let updates = self.columns.iter().map(|name| child.position(name).map_or(Edit::Any, Edit::Update));
        let edits = match edit {
            Edit::Delete => updates.chain([Edit::Delete]).collect(),
            Edit::Update(column) if is_key(column) => updates.collect(),
            Edit::Update(_) | Edit::Insert => Vec::new(),
            Edit::Any => vec![Edit::Any],
        };
        Some(edits.into_iter().map(|edit| (child.name.clone(), edit)).collect())
    }
}
