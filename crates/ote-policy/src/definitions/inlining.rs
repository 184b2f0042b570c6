//! Writes definitions out as joins and conditions. The prover takes a derived table for a table of which it knows nothing.

use ote_model::{Expr, Join, Schema, Select, Source, Type};
use ote_sql::number_aliases;

use super::has_definitions;
use crate::tidy::with_rows_merged;

/// Each `UNION` multiplies the queries that one becomes. Past this many, its definitions stay whole.
const MOST_ARMS: usize = 64;

/// A view with the same rows. A definition stays whole if it groups or limits its rows, or gives text.
pub fn inlined(select: &Select, schema: &Schema) -> Select {
    if !has_definitions(select) {
        return select.clone();
    }
    // Each arm by itself would tell which of them a row comes from.
    let select = match <[Select; 1]>::try_from(arms(select, false)) {
        Ok([only]) => only,
        Err(_) => select.clone(),
    };
    with_rows_merged(number_aliases(&select.rewrite(&mut subquery)), schema)
}

fn subquery(term: &Expr) -> Option<Expr> {
    let Expr::Exists(select) = term else { return None };
    Some(Expr::or(arms(select, false).iter().map(|arm| Expr::exists(arm.rewrite(&mut subquery)))))
}

/// Queries that together give the set of its rows. `defined` says that it is itself part of a definition.
fn arms(select: &Select, defined: bool) -> Vec<Select> {
    // How a database compares text depends on the column, which a comparison outside the definition did not know.
    let is_simple = |arm: &Select| arm.is_plain() && arm.outputs.iter().all(|output| output.sort().ty != Type::Text);
    let opens = |source: &Source| {
        let derived = source.table_name().is_none() && (defined || source.label.is_some());
        derived && source.join == Join::Inner && source.arms().iter().all(is_simple)
    };
    let mut results = vec![select.clone()];
    for (at, source) in select.from.iter().enumerate().rev().filter(|(_, source)| select.is_plain() && opens(source)) {
        let inner: Vec<_> = source.arms().iter().flat_map(|arm| arms(arm, true)).collect();
        if results.len() * inner.len() <= MOST_ARMS {
            results = results.iter().flat_map(|outer| inner.iter().map(move |arm| outer.inline(at, arm))).collect();
        }
    }
    results
}
