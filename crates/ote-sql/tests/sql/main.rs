//! Tests of the public interface, in one binary to keep linking short.
#![cfg(test)]

mod declarations;
mod generator;
mod kinds;
mod rendering;
mod round_trip;
mod statements;

use ote_model::Schema;
use ote_sql::{Error, declare};
use serde_json::{Value, json};

fn declared(dialect: &str, constraints: Value) -> Result<Schema, Error> {
    let column = |name, ty, nullable| json!({"name": name, "type": ty, "nullable": nullable});
    let table = |name| {
        let columns = [
            column("id", "integer", false),
            column("owner_id", "integer", true),
            column("order", "integer", false),
            column("name", "text", true),
            column("active", "boolean", true),
            column("seen_at", "time", true),
            column("due_on", "date", true),
        ];
        json!({"name": name, "columns": columns, "primary_key": ["id"]})
    };
    let declaration =
        json!({"dialect": dialect, "tables": [table("users"), table("posts")], "constraints": constraints});
    declare(serde_json::from_value(declaration).unwrap())
}

fn schema(dialect: &str) -> Schema {
    declared(dialect, json!([])).unwrap()
}
