//! The paper's Algorithm 1: from what exploration found to a short list of conditioned queries.
//!
//! Exploration has already left out each record whose other outcome is impossible, named equal values alike and
//! merged the branches that meet again. What follows from keys and foreign keys is removed by `tidy`, on the views.

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Condition, Cube, Expr, Literal, Origin};

use crate::generation::SharedGuards;

/// Factors are multiplied out into separate conditioned queries until there would be more than this.
const MOST_PER_QUERY: usize = 6;
/// A condition with more literals than this is not multiplied out, since each copy would be as hard to read, tidy and prune.
const LONG: usize = 150;

pub fn simplify(condition: &Condition, shared: &SharedGuards, catalog: &Catalog) -> Vec<Origin> {
    let mut queries = multiply_out(condition, shared);
    for query in &mut queries {
        bind_named_rows(query, catalog);
        remove_vacuous_branches(query, catalog);
        remove_duplicate_queries(query, catalog);
    }
    while merge_branches(&mut queries) {}
    remove_subsumed(&mut queries);
    queries
}

fn multiply_out(condition: &Condition, shared: &SharedGuards) -> Vec<Origin> {
    let (mut products, mut choices) = (vec![Cube::new()], Vec::new());
    let most = if condition.literals().count() > LONG { 1 } else { MOST_PER_QUERY };
    for factor in &condition.factors {
        if products.len() * factor.len() > most || shared.has(factor) {
            choices.push(factor.clone());
        } else {
            products = products.iter().cartesian_product(factor).map(|(a, b)| [a.as_slice(), b].concat()).collect();
        }
    }
    products.into_iter().map(|records| Origin { query: condition.query, records, choices: choices.clone() }).collect()
}

/// A condition can test a row without passing the place that fetched it. Unbound, it would stand for any row.
fn bind_named_rows(query: &mut Origin, catalog: &Catalog) {
    loop {
        let stated = catalog.closure(query.literals().chain([catalog.found(query.query)]));
        let rows = catalog.closure(query.records.iter().copied().chain([catalog.found(query.query)]));
        let unbound =
            |bindings: &Cube| !bindings.is_empty() && !bindings.iter().any(|binding| stated.contains(binding));
        let Some(bindings) = rows.iter().map(|row| catalog.bindings(row.atom)).find(unbound) else { return };
        // The rows that the lookups read are shared with the rest of the view.
        let lookups = bindings.iter().flat_map(|binding| catalog.needs(binding.atom));
        let common = lookups.map(|lookup| catalog.needs(lookup.atom).to_vec()).reduce(|mut common, needs| {
            common.retain(|row| needs.contains(row));
            common
        });
        query.records.extend(common.into_iter().flatten());
        query.choices.push(bindings.into_iter().map(|binding| vec![binding]).collect());
    }
}

/// A branch on request parameters that nothing else reads is the user's to choose.
fn remove_vacuous_branches(query: &mut Origin, catalog: &Catalog) {
    let params = |atom: AtomId| {
        let (params, rest): (Vec<_>, Vec<_>) = catalog.parts(atom).into_iter().partition(|expr| expr.is_request());
        let other = rest.iter().any(|expr| matches!(expr, Expr::Param(_) | Expr::Field(_)));
        (params, other || matches!(catalog.atom(atom), Atom::Query(_)))
    };
    let literals = catalog.closure(query.literals().chain([catalog.found(query.query)]));
    let read = literals.iter().map(|literal| params(literal.atom)).filter(|(_, other)| *other);
    let read = read.flat_map(|(params, _)| params).collect_vec();
    query.records.retain(|record| {
        let (params, other) = params(record.atom);
        let is_hurdle = matches!(catalog.atom(record.atom), Atom::Branch(test) if test.is_hurdle());
        other || is_hurdle || params.iter().any(|param| read.contains(param))
    });
}

/// Lists each record once, after the queries whose rows it reads.
fn remove_duplicate_queries(query: &mut Origin, catalog: &Catalog) {
    let needed = catalog.needs(catalog.found(query.query).atom);
    query.records = catalog.closure(query.records.iter().chain(needed).copied()).into_iter().collect();
}

/// Two that differ only in the outcome of one record become one without it.
fn merge_branches(queries: &mut Vec<Origin>) -> bool {
    let only = |a: &Cube, b: &Cube| a.iter().filter(|record| !b.contains(record)).exactly_one().ok().copied();
    let pair = (0..queries.len()).array_combinations().find_map(|[a, b]| {
        let record: Literal = only(&queries[a].records, &queries[b].records)?;
        (only(&queries[b].records, &queries[a].records) == Some(!record)).then_some((a, b, record))
    });
    let Some((a, b, record)) = pair else { return false };
    queries[a].records.retain(|kept| *kept != record);
    queries.remove(b);
    true
}

fn remove_subsumed(queries: &mut Vec<Origin>) {
    for index in (0..queries.len()).rev() {
        let query = queries.remove(index);
        if !queries.iter().any(|weaker| weaker.records.iter().all(|record| query.records.contains(record))) {
            queries.insert(index, query);
        }
    }
}
