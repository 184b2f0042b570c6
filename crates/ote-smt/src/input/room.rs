//! How many rows a set of literals can call for.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use ote_model::{Atom, Catalog, Expr, Literal, Name, Rule, Schema, Select};

use super::constraints::subject;

/// The tables that are never empty.
pub fn filled(schema: &Schema) -> impl Iterator<Item = &Name> {
    let fills = |rule: &&Rule| match rule {
        Rule::Contained { subset, .. } => subset.tables().is_empty(),
        rule => matches!(rule, Rule::Rows { .. }),
    };
    schema.constraints.iter().map(|constraint| &constraint.rule).filter(fills).filter_map(subject)
}

/// The tables that the literals and their constraints read, in the schema's order.
pub fn tables(schema: &Schema, catalog: &Catalog, literals: &IndexSet<Literal>) -> Vec<Name> {
    let read = |select: &Select| select.tables().into_iter().cloned().collect::<Vec<_>>();
    let tested = |test: &Expr| read(&Select::plain(Vec::new(), Vec::new(), test.clone()));
    let named = literals.iter().flat_map(|literal| match catalog.atom(literal.atom) {
        Atom::Query(query) => read(catalog.query(*query)),
        Atom::Branch(condition) => tested(condition),
    });
    let (mut tables, mut next): (IndexSet<Name>, _) = (filled(schema).cloned().chain(named).collect(), 0);
    while let Some(table) = tables.get_index(next).cloned() {
        for constraint in schema.constraints.iter().filter(|constraint| subject(&constraint.rule) == Some(&table)) {
            tables.extend(match &constraint.rule {
                Rule::Contained { subset, superset } => [read(subset), read(superset)].concat(),
                Rule::Check { predicate: test, .. } | Rule::Unique { filter: test, .. } => tested(test),
                Rule::Rows { .. } => Vec::new(),
            });
        }
        next += 1;
    }
    schema.tables.keys().filter(|table| tables.contains(*table)).cloned().collect()
}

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
