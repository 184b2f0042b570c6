//! Tests of the public interface, in one binary to keep linking short.
#![cfg(test)]

mod declarations;
mod generator;
mod kinds;
mod rendering;
mod round_trip;
mod statements;

use ote_model::Schema;
use ote_sql::Error;
use ote_testing::table;
use serde_json::{Value, json};

fn declared(dialect: &str, constraints: Value) -> Result<Schema, Error> {
    let columns = "id owner_id? order name:text? active:boolean? seen_at:time? due_on:date?";
    ote_testing::declared(dialect, &[table("users", columns), table("posts", columns)], constraints)
}

fn schema(dialect: &str) -> Schema {
    declared(dialect, json!([])).unwrap()
}
