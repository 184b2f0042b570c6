//! Encodes constraints.

use itertools::Itertools;
use ote_model::{Expr, Name, Rule, Type};
use z3::ast::{Bool, Int};

use super::encoder::Encoder;
use super::scope::{RowRef, Scope};
use super::sym::{all, any, constant, implies, not};

/// The start of the year 1 and the end of 9999. An application reads a stored time beyond those as nil.
const FIRST_TIME: i64 = -62_135_596_800;
const LAST_TIME: i64 = 253_402_300_799;

impl Encoder {
    /// Asserts the constraints of each table that has been read. A foreign key brings in its parent table in turn.
    pub(super) fn constrain(&mut self) {
        let schema = self.schema.clone();
        while let Some(index) = self.database.unconstrained.pop() {
            let table = &schema.tables[index].name;
            for (earlier, later) in self.database.open(table).1.into_iter().tuple_windows() {
                self.solver.assert(implies(&later, earlier));
            }
            self.order_ids(index);
            for constraint in schema.constraints.iter().filter(|constraint| subject(&constraint.rule) == Some(table)) {
                let holds = self.rule(&constraint.rule);
                self.solver.assert(holds);
            }
        }
        std::mem::take(&mut self.database.sampled).into_iter().for_each(|sampled| self.prefer(sampled));
        for time in self.database.unbounded.drain(..).map(|time| time.number(Type::Time)) {
            self.solver.assert(all([time.ge(Int::from_i64(FIRST_TIME)), time.le(Int::from_i64(LAST_TIME))]));
        }
    }

    /// Rows are interchangeable. With their ids in order, a proof need not go through every arrangement.
    fn order_ids(&mut self, index: usize) {
        let schema = self.schema.clone();
        let table = &schema.tables[index];
        let &[id] = table.primary_key.as_slice() else { return };
        if table.columns[id].sort.ty == Type::Integer && schema.fixed_rows(&table.name).is_none() {
            let rows = 0..self.database.open(&table.name).1.len();
            let ids = rows.map(|row| self.database.cell(index, row, id).data.code()).collect_vec();
            for (earlier, later) in ids.iter().tuple_windows() {
                self.solver.assert(earlier.lt(later));
            }
            // One id that must be small would draw the others down, to where they pass for constants in SQL.
            for free in ids.iter().filter(|id| id.as_i64().is_none()) {
                self.prefer(free.ge(Int::from_i64(0)));
            }
        }
    }

    pub(super) fn rule(&mut self, rule: &Rule) -> Bool {
        match rule {
            Rule::Rows { .. } => constant(true),
            Rule::Check { table, predicate } => {
                let rows = self.rows(table).into_iter();
                all(rows.map(|(present, scope)| not(&all([present, self.is(predicate, false, &scope)]))).collect_vec())
            }
            Rule::Unique { table, columns, filter } => {
                let key = columns.iter().map(|index| self.schema.tables[table].column(Rule::ROW, *index)).collect_vec();
                let rows = self.rows(table).into_iter().map(|(present, scope)| {
                    let values = key.iter().map(|column: &Expr| self.term(column, &scope)).collect_vec();
                    (all([present, self.is(filter, true, &scope)]), values)
                });
                let rows = rows.collect_vec();
                all(rows.iter().array_combinations().map(|[(one, a), (other, b)]| {
                    not(&all(a.iter().zip(b).map(|(a, b)| a.equals(b)).chain([one.clone(), other.clone()])))
                }))
            }
            Rule::Contained { subset, superset } => {
                let [subset, superset] = [subset, superset].map(|select| {
                    let members = self.members(select, &Scope::default()).into_iter().map(|(holds, scope)| {
                        (holds, select.outputs.iter().map(|output| self.term(output, &scope)).collect_vec())
                    });
                    members.collect_vec()
                });
                all(subset.iter().map(|(holds, row)| {
                    let found = superset.iter().map(|(exists, other)| {
                        all(row.iter().zip(other).map(|(a, b)| a.equals(b)).chain([exists.clone()]))
                    });
                    implies(holds, any(row.iter().map(|value| value.null.clone()).chain(found)))
                }))
            }
        }
    }

    fn rows(&mut self, table: &str) -> Vec<(Bool, Scope)> {
        let (table, rows) = self.database.open(table);
        let scope = |row| Scope::default().with(Rule::ROW, RowRef::Stored { table, row });
        rows.into_iter().enumerate().map(|(row, present)| (present, scope(row))).collect()
    }
}

/// The table that must have a row before the rule can be broken. For constants that a table must have, that table.
pub fn subject(rule: &Rule) -> Option<&Name> {
    match rule {
        Rule::Unique { table, .. } | Rule::Check { table, .. } | Rule::Rows { table, .. } => Some(table),
        Rule::Contained { subset, superset } => subset.tables().into_iter().chain(superset.tables()).next(),
    }
}
