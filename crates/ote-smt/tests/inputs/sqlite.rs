//! Concrete databases.

use fastrand::Rng;
use itertools::Itertools;
use ote_model::{Input, Type, Value};
use ote_sqlite::Judge;

use crate::shop::{Law, TABLES, schema};

pub const NOON: i64 = 1_907_755_200;
const COLUMNS: &str = "id integer NOT NULL, owner_id integer, amount integer NOT NULL, name text, active boolean, seen_at time, price real";

pub struct Database(Judge);

impl Database {
    fn empty() -> Self {
        Self(Judge::new(TABLES.map(|table| format!("CREATE TABLE {table} ({COLUMNS}, UNIQUE (id))"))).unwrap())
    }

    pub fn of(input: &Input) -> Self {
        let database = Self::empty();
        input.tables.iter().for_each(|(table, rows)| rows.iter().for_each(|row| database.insert(table, row)));
        database
    }

    /// Up to `most` rows a table. A row that would break a law is left out.
    pub fn random(rng: &mut Rng, laws: &[Law], most: i64) -> Self {
        let (database, schema) = (Self::empty(), schema(&[]));
        for table in TABLES {
            for id in 1..=rng.i64(0..=most + 1).min(most) {
                let cells = schema.tables[table].columns[1..].iter().map(|def| match rng.u8(..4) {
                    0 if def.sort.nullable => Value::Null,
                    _ => random_value(rng, def.sort.ty),
                });
                database.insert(table, &[Value::Integer(id)].into_iter().chain(cells).collect_vec());
                if database.broken(laws).is_some() {
                    database.0.execute(&format!("DELETE FROM {table} WHERE id = {id}")).unwrap();
                }
            }
        }
        database
    }

    fn insert(&self, table: &str, row: &[Value]) {
        self.rows(&format!("INSERT INTO {table} VALUES ({})", row.iter().map(|_| "?").join(", ")), row);
    }

    pub fn broken<'a>(&self, laws: &'a [Law]) -> Option<&'a Law> {
        laws.iter().find(|law| !self.rows(&law.violation, &[]).is_empty())
    }

    pub fn rows(&self, sql: &str, binds: &[Value]) -> Vec<Vec<Value>> {
        let rows = self.0.rows(sql, |number| binds.get(number.parse::<usize>().ok()? - 1).cloned());
        let rows = rows.unwrap_or_else(|error| panic!("{error}\n{sql}"));
        // Sums of thousandths pick up binary noise.
        let rounded = |cell| match cell {
            Value::Real(digits) => Value::real((digits.parse::<f64>().unwrap() * 1e6).round() / 1e6),
            other => other,
        };
        rows.into_iter().map(|row| row.into_iter().map(rounded).collect()).collect()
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
