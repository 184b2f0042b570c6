//! Notices tests that may be about every row of a result, such as `none?` or `NOT IN`.
//!
//! Exploration sees one row, so the view says "some row" where the code may mean "all rows". That is broader.

use ote_model::{Atom, Catalog, Condition, Expr, Literal, Op, Schema};

use super::rows::{has_several, of_table};
use crate::tidy::operand;

/// For each such result, the record that it has a row, and the note for the views that rest on that record.
pub fn universal_tests(condition: &Condition, catalog: &Catalog, schema: &Schema) -> Vec<(Literal, String)> {
    let issued = catalog.found(condition.query);
    let literals: Vec<_> = condition.literals().collect();
    let negated = catalog.parts(issued.atom).into_iter().filter_map(|expr| operand(&Op::Not, expr));
    let excluded = negated.flat_map(Expr::parts).filter_map(Expr::field).map(|field| catalog.found(field.query));
    // A test that passes on an empty result, and only sometimes on a row.
    let tested = literals.iter().flat_map(|literal| catalog.needs(literal.atom));
    let tested = tested.filter(|row| literals.contains(&!**row));
    let lone = condition.lone_rows.iter().map(|query| catalog.found(*query));
    let notes = tested.copied().chain(excluded).chain(lone).filter_map(|row| {
        let Atom::Query(query) = catalog.atom(row.atom) else { return None };
        let select = catalog.query(*query);
        let several = select.limit != Some(Expr::integer(1)) && has_several(select, schema);
        let table = select.tables().first().copied().filter(|_| several)?;
        Some((row, format!("a test that may be about all the matching rows of {table} is made on any one of them")))
    });
    let copies = condition.copied_rows.iter().map(|copy| {
        let note = format!("a test may be passed by any of the matching rows{}", of_table(catalog.query(*copy)));
        (catalog.found(*copy), note)
    });
    notes.chain(copies).collect()
}
