//! From a handler's conditions to its views, before pruning.

use std::collections::BTreeSet;

use ote_model::{Alias, Catalog, Condition, Expr, Schema, Select, Source, Table, View};

use crate::generation::generate_views;
use crate::simplification::simplify;

pub fn views(conditions: &[Condition], catalog: &Catalog, schema: &Schema) -> Vec<View> {
    let queries = conditions.iter().flat_map(|condition| simplify(condition, catalog));
    queries.flat_map(|query| generate_views(&query, catalog, schema)).collect()
}

/// The view that covers any query on the table.
pub fn whole_table(table: &Table, approximation: &str) -> View {
    let outputs = (0..table.columns.len()).map(|index| table.column(Alias(0), index)).collect();
    let select = Select::plain(outputs, vec![Source::table(Alias(0), &table.name)], Expr::TRUE);
    View { select, handlers: BTreeSet::new(), approximations: BTreeSet::from([approximation.to_owned()]) }
}
