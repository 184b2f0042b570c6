//! Finds constraints that cannot hold together.

use std::sync::Arc;

use ote_model::{Constraint, Name, Rule, Schema};
use z3::SatResult;
use z3::ast::Bool;

use super::encoder::{EFFORT, Encoder};
use super::shape::Shape;
use super::sym::{any, implies};

/// Constraints that together leave no room for a row in `table`.
pub struct Contradiction<'a> {
    pub table: Name,
    pub constraints: Vec<&'a Constraint>,
}

/// An empty database meets almost any constraints, so the test is that every table can have a row.
pub fn contradiction(schema: &Arc<Schema>, max_rows: usize) -> Option<Contradiction<'_>> {
    let mut roomy = Shape::default();
    for table in schema.tables.keys() {
        roomy.set_rows(table, max_rows);
        roomy.set_free_ids(table, true);
    }
    search(schema, &Shape::default()).and_then(|_| search(schema, &roomy))
}

fn search<'a>(schema: &'a Arc<Schema>, shape: &Shape) -> Option<Contradiction<'a>> {
    let mut encoder = Encoder::new(schema, shape, EFFORT);
    let mut switches: Vec<(Bool, &Constraint)> = Vec::new();
    for constraint in &schema.constraints {
        let (switch, holds) = (Bool::fresh_const("constraint"), encoder.rule(&constraint.rule));
        encoder.solver.assert(implies(&switch, holds));
        switches.push((switch, constraint));
    }
    let wanted = schema.tables.keys().map(|table| (table, encoder.database.open(table).1));
    let wanted: Vec<_> = wanted.filter(|(_, rows)| !rows.is_empty()).map(|(table, rows)| (table, any(rows))).collect();
    let impossible = |rows: &[Bool], switches: &[(Bool, &Constraint)]| {
        let assumptions: Vec<_> = switches.iter().map(|(switch, _)| switch).chain(rows).cloned().collect();
        encoder.solver.check_assumptions(&assumptions) == SatResult::Unsat
    };
    if !impossible(&wanted.iter().map(|(_, row)| row.clone()).collect::<Vec<_>>(), &switches) {
        return None;
    }
    let (table, row) = wanted.iter().find(|(_, row)| impossible(std::slice::from_ref(row), &switches))?;
    let core = encoder.solver.get_unsat_core();
    switches.retain(|(switch, _)| core.contains(switch));
    for index in (0..switches.len()).rev() {
        let removed = switches.remove(index);
        if !impossible(std::slice::from_ref(row), &switches) {
            switches.insert(index, removed);
        }
    }
    let mut constraints: Vec<_> = switches.into_iter().map(|(_, constraint)| constraint).collect();
    let involved: Vec<_> = constraints.iter().flat_map(|constraint| constraint.rule.tables()).collect();
    let fixes = |rule: &Rule| matches!(rule, Rule::Rows { table, .. } if involved.contains(&table));
    constraints.extend(schema.constraints.iter().filter(|constraint| fixes(&constraint.rule)));
    Some(Contradiction { table: (*table).clone(), constraints })
}
