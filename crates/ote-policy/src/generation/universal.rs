//! Notices tests that may be about every row of a result, such as `none?` or `NOT IN`.
//!
//! Exploration sees one row, so the view says "some row" where the code may mean "all rows". That is broader.

use ote_model::{Atom, Catalog, Condition, Expr, Literal, Op, Schema, undetermined};

use super::rows::of_table;

/// For each such result, the record that it has a row, and the note for the views that rest on that record.
pub fn universal_tests(condition: &Condition, catalog: &Catalog, schema: &Schema) -> Vec<(Literal, String)> {
    let issued = catalog.found(condition.query);
    let literals: Vec<_> = condition.literals().collect();
    let mut excluded = Vec::new();
    catalog.walk(issued.atom, &mut |expr| {
        if let Expr::Apply(Op::Not, args) = expr {
            args[0].walk(&mut |inner| {
                if let Expr::Field(field) = inner {
                    excluded.push(catalog.found(field.query));
                }
            });
        }
    });
    // A test that passes on an empty result, and only sometimes on a row.
    let tested = literals.iter().flat_map(|literal| catalog.needs(literal.atom));
    let tested = tested.filter(|row| literals.contains(&!**row));
    let lone: Vec<_> = condition.lone_rows.iter().map(|query| catalog.found(*query)).collect();
    let notes = tested.chain(&excluded).chain(&lone).filter_map(|row| {
        let Atom::Query(query) = catalog.atom(row.atom) else { return None };
        let select = catalog.query(*query);
        let several = select.limit != Some(Expr::integer(1)) && !select.always_one_row();
        let table =
            select.tables().first().copied().filter(|_| several && !undetermined(select, &[], schema).is_empty())?;
        Some((*row, format!("a test that may be about all the matching rows of {table} is made on any one of them")))
    });
    let copies = condition.copied_rows.iter().map(|copy| {
        let note = format!("a test may be passed by any of the matching rows{}", of_table(catalog.query(*copy)));
        (catalog.found(*copy), note)
    });
    notes.chain(copies).collect()
}
