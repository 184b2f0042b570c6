//! Tells a view that has grown from one that is gone.
//!
//! Once a check is lost, the wider view no longer tells which rows passed it, so it does not determine the old one. But
//! nobody has lost a row.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Change, Expr, Schema, Select, Verb};
use ote_policy::unproved;

use crate::Effort;

/// Whether `views` give each cell that `old` did.
pub fn has_grown(old: &Select, views: &[&Select], schema: &Schema, effort: Effort) -> bool {
    let wider = views.iter().filter_map(|view| rows(view, schema)).flatten().collect_vec();
    rows(old, schema).is_some_and(|rows| {
        rows.iter().all(|(columns, own)| {
            let wider = wider.iter().filter(|(more, _)| more.is_superset(columns)).map(|(_, rows)| rows).collect_vec();
            unproved(own, &wider, schema, effort.limit, effort.stop).is_empty()
        })
    })
}

/// The columns that it gives of each source, and those rows in the form of a deletion, which has a proof of containment.
fn rows(view: &Select, schema: &Schema) -> Option<Vec<(BTreeSet<usize>, Select)>> {
    let stated = |change| Change { from: view.from.clone(), filter: view.filter.clone(), ..change }.select();
    let given = view.outputs.iter().flat_map(Expr::free_columns).into_group_map_by(|column| column.alias);
    if given.is_empty() {
        return Change::of(view).is_none().then(|| vec![(BTreeSet::new(), stated(Change::job("whether".into())))]);
    }
    let rows = given.into_iter().map(|(alias, columns)| {
        let table = schema.table(view.from.iter().find(|source| source.alias == alias)?.table_name()?)?;
        let content = columns.iter().map(|column| column.index).filter(|at| !table.primary_key.contains(at));
        Some((content.collect(), stated(Change::new(Verb::Delete, table, alias))))
    });
    rows.collect()
}
