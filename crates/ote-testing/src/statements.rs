//! Reads and runs SQL that a test takes to be valid.

use ote_model::{Schema, Select, Value};
use ote_sqlite::{Judge, Row};

pub fn parse(sql: &str, schema: &Schema) -> Select {
    ote_sql::parse_view(sql, schema).unwrap_or_else(|error| panic!("{error}\n{sql}"))
}

/// Every parameter is 1.
pub fn rows(database: &Judge, sql: &str) -> Vec<Row> {
    database.rows(sql, |_| Some(Value::Integer(1))).unwrap_or_else(|error| panic!("{error}\n{sql}"))
}
