//! Concrete databases.

use fastrand::Rng;
use itertools::Itertools;
use ote_model::{Input, Type, Value};
use rusqlite::types::Value as Stored;
use rusqlite::{Connection, params_from_iter};

use crate::shop::{COLUMNS, Law, TABLES};

pub const NOON: i64 = 1_907_755_200;

pub struct Database(Connection);

impl Database {
    fn empty() -> Self {
        let connection = Connection::open_in_memory().unwrap();
        let columns = COLUMNS.map(|(name, ty, null)| format!("{name} {ty} {}", if null { "" } else { "NOT NULL" }));
        for table in TABLES {
            connection.execute_batch(&format!("CREATE TABLE {table} ({}, UNIQUE (id))", columns.join(", "))).unwrap();
        }
        Self(connection)
    }

    pub fn of(input: &Input) -> Self {
        let database = Self::empty();
        input.tables.iter().for_each(|(table, rows)| rows.iter().for_each(|row| database.insert(table, row)));
        database
    }

    /// Up to `most` rows a table. A row that would break a law is left out.
    pub fn random(rng: &mut Rng, laws: &[Law], most: i64) -> Self {
        let database = Self::empty();
        let types = [Type::Integer, Type::Integer, Type::Text, Type::Boolean, Type::Time, Type::Real];
        for table in TABLES {
            for id in 1..=rng.i64(0..=most + 1).min(most) {
                let cells = types.iter().zip(&COLUMNS[1..]).map(|(ty, (_, _, nullable))| match rng.u8(..4) {
                    0 if *nullable => Value::Null,
                    _ => random_value(rng, *ty),
                });
                database.insert(table, &[Value::Integer(id)].into_iter().chain(cells).collect_vec());
                if database.broken(laws).is_some() {
                    database.0.execute(&format!("DELETE FROM {table} WHERE id = {id}"), []).unwrap();
                }
            }
        }
        database
    }

    fn insert(&self, table: &str, row: &[Value]) {
        let sql = format!("INSERT INTO {table} VALUES ({})", row.iter().map(|_| "?").join(", "));
        self.0.execute(&sql, params_from_iter(row.iter().map(stored))).unwrap();
    }

    pub fn broken<'a>(&self, laws: &'a [Law]) -> Option<&'a Law> {
        laws.iter().find(|law| !self.rows(&law.violation, &[]).is_empty())
    }

    pub fn rows(&self, sql: &str, binds: &[Value]) -> Vec<Vec<Value>> {
        let mut statement = self.0.prepare(sql).unwrap_or_else(|error| panic!("{error}\n{sql}"));
        let width = statement.column_count();
        let rows = statement.query_map(params_from_iter(binds.iter().map(stored)), |row| {
            Ok((0..width).map(|at| loaded(row.get_unwrap(at))).collect())
        });
        rows.unwrap().map(Result::unwrap).collect()
    }

    pub fn dump(&self) -> String {
        let text = |row: &Vec<Value>| row.iter().map(|value| value.to_text().unwrap_or("NULL".into())).join(" | ");
        let rows = |table| self.rows(&format!("SELECT * FROM {table}"), &[]).iter().map(text).join("\n  ");
        TABLES.map(|table| format!("{table}:\n  {}", rows(table))).join("\n")
    }
}

pub fn random_value(rng: &mut Rng, ty: Type) -> Value {
    match ty {
        Type::Integer => Value::Integer(rng.i64(-1..=3)),
        Type::Boolean => Value::Boolean(rng.bool()),
        Type::Time => Value::Time(NOON + 3_600 * rng.i64(-2..=2)),
        Type::Real => Value::real(f64::from(rng.i8(-2..=5)) / 2.0),
        _ => Value::text(rng.choice(["a", "b", "7", ""]).unwrap()),
    }
}

fn stored(value: &Value) -> Stored {
    match value {
        Value::Boolean(flag) => Stored::Integer(i64::from(*flag)),
        Value::Integer(n) => Stored::Integer(*n),
        Value::Real(digits) => Stored::Real(digits.parse().unwrap()),
        _ => value.to_text().map_or(Stored::Null, Stored::Text),
    }
}

fn loaded(value: Stored) -> Value {
    match value {
        Stored::Integer(n) => Value::Integer(n),
        // Sums of thousandths pick up binary noise.
        Stored::Real(number) => Value::real((number * 1e6).round() / 1e6),
        Stored::Text(text) => Value::text(&text),
        Stored::Null | Stored::Blob(_) => Value::Null,
    }
}
