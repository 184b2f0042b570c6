//! How many rows a set of literals can call for.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use ote_model::{Atom, Catalog, Literal, Name, Rule, Schema};

/// How many rows of `table` the literals ask for by name.
pub fn named(catalog: &Catalog, literals: &IndexSet<Literal>, table: &Name) -> usize {
    let needs = literals.iter().map(|literal| {
        let Atom::Query(query) = catalog.atom(literal.atom) else { return 0 };
        let select = catalog.query(*query);
        let all = select.tables().into_iter().filter(|name| *name == table).count();
        let outermost = select.from.iter().filter(|source| source.table_name() == Some(table)).count();
        if literal.holds { all } else { all - outermost }
    });
    needs.sum()
}

/// Enough rows for each row that is asked for to have parents of its own, up to `most`.
pub fn with_parents(schema: &Schema, named: &BTreeMap<Name, usize>, most: usize) -> BTreeMap<Name, usize> {
    let mut rows = named.clone();
    for _ in 0..most {
        let mut next = named.clone();
        for constraint in &schema.constraints {
            let Rule::Contained { subset, superset } = &constraint.rule else { continue };
            let children = subset.tables().into_iter().filter_map(|table| rows.get(table)).max().copied();
            // A subset that reads no table is one row of constants.
            let children = children.or(subset.tables().is_empty().then_some(1));
            for parent in superset.tables() {
                next.entry(parent.clone()).and_modify(|rows| *rows = (*rows + children.unwrap_or(0)).min(most));
            }
        }
        rows = next;
    }
    rows
}
