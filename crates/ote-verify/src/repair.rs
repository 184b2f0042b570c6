//! Makes a database meet the constraints: mends the rows that SQLite finds at fault, and deletes the stubborn ones.

use std::sync::Arc;

use ote_model::{Expr, Rule, Value};
use ote_sqlite::Result;

use crate::database::{Cell, Database, Parameters};
use crate::rules::Test;
use crate::wish::{FULL, Wish};
use crate::world::World;

/// After this many attempts on one constraint, its rows are deleted.
const PATIENCE: usize = 12;
const MOST_STEPS: usize = 600;

impl World {
    /// Whether the database now meets every constraint. Only what differs from `valid`, which does, is tested.
    pub fn repair(&mut self, database: &mut Database, valid: Option<&Database>) -> Result<bool> {
        let tests = Arc::clone(&self.tests);
        let (mut open, mut attempts) = (vec![valid.is_none(); tests.len()], vec![0; tests.len()]);
        let mut tested = valid.unwrap_or(database).clone();
        for _ in 0..MOST_STEPS {
            self.write_fixed_rows(database);
            self.mirror.hold(database)?;
            if let Some((table, row)) = self.mirror.refused() {
                self.mend_refused(database, table, row);
                continue;
            }
            let changed = database.changed(&tested);
            tested = database.clone();
            for (open, test) in open.iter_mut().zip(tests.iter()) {
                *open |= test.tables.iter().any(|table| changed.contains(table));
            }
            let Some((index, breach)) = self.first_breach(&mut open)? else { return Ok(true) };
            attempts[index] += 1;
            self.mend(database, &tests[index], &breach, attempts[index] > PATIENCE)?;
        }
        Ok(false)
    }

    /// Closes each test that passes on the way.
    fn first_breach(&self, open: &mut [bool]) -> Result<Option<(usize, Vec<Value>)>> {
        for (index, open) in open.iter_mut().enumerate().filter(|(_, open)| **open) {
            match self.mirror.values(&self.tests[index].breaches)?.pop() {
                Some(breach) => return Ok(Some((index, breach))),
                None => *open = false,
            }
        }
        Ok(None)
    }

    fn write_fixed_rows(&mut self, database: &mut Database) {
        let schema = Arc::clone(&self.schema);
        for constraint in &schema.constraints {
            let Rule::Rows { table, rows } = &constraint.rule else { continue };
            let Some(table) = schema.tables.get_index_of(table) else { continue };
            if database.rows(table).len() > rows.len() {
                database.rows_mut(table).truncate(rows.len());
            }
            for (row, cells) in rows.iter().enumerate() {
                if row == database.rows(table).len() {
                    self.add_row(database, table);
                }
                cells.iter().cloned().for_each(|(column, value)| database.set(Cell { table, row, column }, value));
            }
        }
    }

    fn mend_refused(&mut self, database: &mut Database, table: usize, row: usize) {
        let (schema, rows) = (Arc::clone(&self.schema), database.rows(table));
        let shared = |key: &&[usize]| {
            let same =
                |other: &Vec<Value>| key.iter().all(|&at| other[at] != Value::Null && other[at] == rows[row][at]);
            rows[..row].iter().any(same)
        };
        let key = schema.keys(&schema.tables[table].name).find(shared);
        match key.and_then(|key| self.rng.choice(key)).filter(|_| self.rng.u8(..8) != 0) {
            Some(&column) => self.set_apart(database, Cell { table, row, column }),
            None => _ = database.rows_mut(table).remove(row),
        }
    }

    fn mend(&mut self, database: &mut Database, test: &Test, breach: &[Value], give_up: bool) -> Result<()> {
        let blamed = match (test.blamed, breach.first()) {
            (Some((_, table)), Some(Value::Integer(id))) => self.mirror.position(table, *id).map(|row| (table, row)),
            _ => None,
        };
        let session = Parameters::new();
        match (&test.rule, blamed) {
            (_, Some((table, row))) if give_up && self.rng.bool() => _ = database.rows_mut(table).remove(row),
            (Rule::Check { predicate, .. }, Some((table, row))) => {
                // A wish cannot grant every test, and other values may pass by chance.
                if let Some(column) = self.rng.choice(predicate.free_columns()).filter(|c| c.alias == Rule::ROW) {
                    let cell = Cell { table, row, column: column.index };
                    database.set(cell, self.draw(cell));
                }
                Wish::new(self, database, &session).of_row(table, row, predicate);
            }
            (Rule::Unique { columns, .. }, Some((table, row))) => {
                if let Some(&column) = self.rng.choice(columns) {
                    self.set_apart(database, Cell { table, row, column });
                }
            }
            (Rule::Contained { subset, superset }, _) => {
                let allowed = test.allowed.as_deref().map_or(Ok(Vec::new()), |sql| self.mirror.values(sql))?;
                let choice = allowed.get(self.rng.usize(..allowed.len().max(FULL / 2)));
                if let (Some((table, row)), Some(values)) = (blamed, choice) {
                    let before = database.clone();
                    for (output, value) in subset.outputs.iter().zip(values) {
                        if let Expr::Column(column) = output
                            && test.blamed == Some((column.alias, table))
                        {
                            self.assign(database, Cell { table, row, column: column.index }, value.clone());
                        }
                    }
                    if !database.changed(&before).is_empty() {
                        return Ok(());
                    }
                }
                let values = breach.iter().skip(1).zip(&superset.outputs);
                let values = values.map(|(value, output)| Expr::Lit(value.clone().coerce(output.sort().ty)));
                Wish::new(self, database, &session).of_query(&superset.clone().holding(values));
            }
            _ => {}
        }
        Ok(())
    }
}
