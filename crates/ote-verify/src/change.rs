//! One random change to a database, which may break its constraints.

use ote_model::Value;

use crate::database::{Cell, Database, Parameters};
use crate::query::Query;
use crate::wish::{FULL, Wish};
use crate::world::World;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The handler will run on the result, so columns with a sample must stay as they are.
    Run,
    Twin,
}

impl World {
    /// Changes something that the query reads.
    pub fn change(&mut self, database: &mut Database, query: &Query, session: &Parameters, purpose: Purpose) {
        let Some(&table) = self.rng.choice(&query.tables) else { return };
        let count = database.rows(table).len();
        if count == 0 || self.rng.u8(..8) == 0 {
            return self.grow(database, table, query, session);
        }
        let column = self.rng.usize(..self.schema.tables[table].columns.len());
        let cell = Cell { table, row: self.rng.usize(..count), column };
        let other = Cell { row: self.rng.usize(..count), ..cell };
        match self.rng.u8(..16) {
            0 | 1 => _ = database.rows_mut(table).remove(cell.row),
            2 if count <= FULL => {
                let copy = database.rows(table)[cell.row].clone();
                database.rows_mut(table).push(copy);
                self.give_key(database, table, count);
            }
            3 if other != cell => {
                let (ours, theirs) = (database.get(cell).clone(), database.get(other).clone());
                database.set(cell, theirs);
                database.set(other, ours);
            }
            _ => self.alter(database, cell, purpose),
        }
    }

    pub fn wish_for(&mut self, database: &mut Database, query: &Query, session: &Parameters) {
        if let Some(select) = query.select(&self.schema) {
            Wish::new(self, database, session).of_query(select);
        }
    }

    fn grow(&mut self, database: &mut Database, table: usize, query: &Query, session: &Parameters) {
        if database.rows(table).len() <= FULL && self.rng.u8(..3) == 0 {
            self.add_row(database, table);
        } else {
            self.wish_for(database, query, session);
        }
    }

    fn alter(&mut self, database: &mut Database, cell: Cell, purpose: Purpose) {
        let old = database.get(cell).clone();
        match ((0..6).map(|_| self.draw(cell)).find(|value| *value != old), old) {
            (Some(value), _) => database.set(cell, value),
            // JSON and YAML parse as before.
            (None, Value::Text(text)) if purpose == Purpose::Twin => {
                database.set(cell, Value::text(&format!("{text} ")))
            }
            _ => {}
        }
    }
}
