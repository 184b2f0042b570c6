//! Schemas in few words.

use ote_model::Schema;
use serde_json::{Value, json};

pub fn declared(dialect: &str, tables: &[Value], constraints: Value) -> Result<Schema, ote_sql::Error> {
    let declaration = json!({"dialect": dialect, "tables": tables, "constraints": constraints});
    ote_sql::declare(serde_json::from_value(declaration).unwrap())
}

pub fn schema(tables: &[Value], constraints: &[Value]) -> Schema {
    declared("sqlite", tables, constraints.into()).unwrap()
}

/// Each column is `name:type`, or a bare name for an integer, with `?` if it may be null. `id` is the primary key.
pub fn table(name: &str, columns: &str) -> Value {
    let columns = columns.split(' ').map(|column| {
        let bare = column.trim_end_matches('?');
        let (name, ty) = bare.split_once(':').unwrap_or((bare, "integer"));
        json!({"name": name, "type": ty, "nullable": bare != column})
    });
    let columns: Vec<_> = columns.collect();
    let key: &[&str] = if columns[0]["name"] == "id" { &["id"] } else { &[] };
    json!({"name": name, "columns": columns, "primary_key": key})
}

pub fn contained(subset: &str, superset: &str) -> Value {
    json!({"label": "", "kind": "contained", "subset": subset, "superset": superset})
}
