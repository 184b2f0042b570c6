//! From a handler's conditions to its views, before pruning.

use ote_model::{Alias, Catalog, Condition, Effect, Expr, Schema, Select, Source, Table, View};

use crate::canonical::canonical;
use crate::generation::{SharedGuards, generate_views, universal_tests};
use crate::simplification::simplify;

/// The views of the conditions and `others`, after `prune`. It gets them with their shared guards abbreviated, or they would be too long for it.
pub fn pruned_views(
    conditions: &[Condition],
    others: Vec<View>,
    catalog: &Catalog,
    schema: &Schema,
    prune: impl FnOnce(Vec<View>) -> Vec<View>,
) -> Vec<View> {
    let mut shared = SharedGuards::of(conditions);
    let views = prune([abbreviated_views(conditions, &mut shared, catalog, schema), others].concat());
    if shared.is_empty() {
        return views;
    }
    let expanded = views.into_iter().map(|view| shared.expand(view));
    expanded.map(|view| View { select: canonical(&view.select, schema), ..view }).collect()
}

fn abbreviated_views(
    conditions: &[Condition],
    shared: &mut SharedGuards,
    catalog: &Catalog,
    schema: &Schema,
) -> Vec<View> {
    let mut views = Vec::new();
    for condition in conditions {
        let tests = universal_tests(condition, catalog, schema);
        let waived = condition.waived.iter().map(|file| format!("a condition in {file} is left out as irrelevant"));
        for query in simplify(condition, shared, catalog) {
            let records = catalog.closure(query.literals());
            let notes = tests.iter().filter(|(row, _)| records.contains(row)).map(|(_, note)| note.clone());
            views.extend(generate_views(condition, &query, shared, catalog, schema).into_iter().map(|mut view| {
                view.approximations.extend(notes.clone().chain(waived.clone()));
                View { origins: vec![query.clone()], ..view }
            }));
        }
    }
    views
}

/// The view that covers any query on the table.
pub fn whole_table(effect: Effect, table: &Table, approximation: &str) -> View {
    let outputs = (0..table.columns.len()).map(|index| table.column(Alias(0), index)).collect();
    let select = Select::plain(outputs, vec![Source::table(Alias(0), &table.name)], Expr::TRUE);
    View { approximations: [approximation.to_owned()].into(), ..View::new(effect, select) }
}

/// The whole table, for those who get a row of the query that `condition` leads to.
pub fn whole_table_after(
    effect: Effect,
    condition: &Condition,
    table: &Table,
    approximation: &str,
    catalog: &Catalog,
    schema: &Schema,
) -> Vec<View> {
    let (whole, mut catalog) = (whole_table(effect, table, approximation), catalog.clone());
    let factors = condition.factors.iter().cloned().chain([vec![vec![catalog.found(condition.query)]]]).collect();
    let condition = Condition { effect, query: catalog.intern_query(whole.select), factors, ..condition.clone() };
    let views = abbreviated_views(&[condition], &mut SharedGuards::default(), &catalog, schema).into_iter();
    views
        .map(|view| View { approximations: &view.approximations | &whole.approximations, origins: Vec::new(), ..view })
        .collect()
}
