//! What a block's writes may have done to each table, and so to the rows of a query.

use std::collections::{BTreeMap, BTreeSet};

use ote_model::{Change, Expr, Join, Name, Schema, Select, Type, Verb};
use ote_sql::{Slot, Write};

use crate::pattern::argument;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    /// Of rows whose values the statement gives.
    Insert,
    Delete,
    /// Of this column, to a value that comes from the statement and from the column's own.
    Update(usize),
    /// Anything else, such as a copy of stored values, which the policy may hide.
    Any,
}

#[derive(Clone, Default)]
pub struct Changes(BTreeMap<Name, BTreeSet<Edit>>);

/// How the rows of a query after some writes may differ from those before.
#[derive(Default, PartialEq)]
pub struct Drift {
    pub gains: bool,
    pub loses: bool,
    /// The positions of the outputs that may have been overwritten.
    pub outputs: Vec<usize>,
}

impl Changes {
    /// Returns whether it is new.
    pub fn add(&mut self, table: &Name, edit: Edit) -> bool {
        self.0.entry(table.clone()).or_default().insert(edit)
    }

    pub fn include(&mut self, later: &Self) {
        later.0.iter().for_each(|(table, edits)| self.0.entry(table.clone()).or_default().extend(edits));
    }

    /// None if the rows may differ in any other way.
    pub fn drift(&self, query: &Select) -> Option<Drift> {
        let mut drift = Drift::default();
        if query.tables().iter().all(|table| !self.0.contains_key(*table)) {
            return Some(drift);
        }
        for source in query.sources() {
            // In a subquery or an outer join, a row that goes can make one appear.
            let joined = source.join == Join::Inner && query.from.iter().any(|own| std::ptr::eq(own, source));
            for edit in source.table_name().and_then(|table| self.0.get(table)).into_iter().flatten() {
                match edit {
                    Edit::Insert if joined => drift.gains = true,
                    Edit::Delete if joined => drift.loses = true,
                    Edit::Update(_) => {}
                    _ => return None,
                }
            }
        }
        let is_updated = |term: &Expr| {
            let edits = query.stored(term).and_then(|(table, column)| Some((self.0.get(table)?, column)));
            edits.is_some_and(|(edits, column)| edits.contains(&Edit::Update(column)))
        };
        let mut rest = query.clone();
        rest.outputs.retain(|output| !matches!(output, Expr::Column(_)));
        drift.outputs.extend((0..query.outputs.len()).filter(|at| is_updated(&query.outputs[*at])));
        (query.is_plain() && !rest.any(is_updated)).then_some(drift)
    }

    /// Whether the query has only rows that it had before, and rows and values that the block has itself written.
    pub fn uncover_nothing(&self, query: &Select) -> bool {
        // A new row would bring along those that it joins.
        self.drift(query).is_some_and(|drift| !drift.gains || query.sources().len() == 1)
    }
}

/// What the statement itself does. None if that is not known.
pub fn edits(sql: &str, schema: &Schema) -> Option<Vec<(Name, Edit)>> {
    let write = Write::parse(sql, schema.dialect).ok()?;
    let bind = |(at, slot): (usize, &Slot)| matches!(slot, Slot::Bind(_)).then(|| argument(at, Type::Integer));
    let terms: Vec<_> = write.slots().iter().enumerate().map(bind).collect();
    let changes = write.to_changes(schema, &terms).ok()?;
    Some(changes.iter().flat_map(|change| of_change(change).into_iter().map(|it| (change.name.clone(), it))).collect())
}

fn of_change(change: &Change) -> Vec<Edit> {
    let update = |(column, value): &(usize, Expr)| {
        let is_foreign = |term: &Expr| {
            term.is_subquery() || term.is_any_value() || term.column().is_some_and(|it| it.index != *column)
        };
        if value.any(is_foreign) { Edit::Any } else { Edit::Update(*column) }
    };
    match (change.verb, change.from.len()) {
        (Verb::Delete, _) => vec![Edit::Delete],
        (Verb::Update, 1) => change.cells.iter().map(update).collect(),
        (Verb::Insert, 0) if !change.cells.iter().any(|(_, value)| value.any(Expr::is_subquery)) => vec![Edit::Insert],
        _ => vec![Edit::Any],
    }
}
