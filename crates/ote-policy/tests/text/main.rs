//! The text of a policy: canonical views, their sentences, and the file.
#![cfg(test)]

mod blockaid;
mod canonical;
mod file;
mod saved;
mod sentence;

use ote_model::{Schema, Select};
use serde_json::json;

fn schema() -> Schema {
    let table = |name, columns: &str| {
        let columns = columns.split(' ').map(|column| {
            let ty = match column {
                "instructor" => "boolean",
                "name" => "text",
                "due_at" => "time",
                _ => "integer",
            };
            json!({"name": column, "type": ty, "nullable": column != "id"})
        });
        json!({"name": name, "columns": columns.collect::<Vec<_>>(), "primary_key": ["id"]})
    };
    let tables = [
        table("courses", "id name due_at"),
        table("roles", "id course_id user_id instructor"),
        table("grades", "id course_id user_id score"),
    ];
    ote_sql::declare(serde_json::from_value(json!({"dialect": "sqlite", "tables": tables})).unwrap()).unwrap()
}

fn parsed(sql: &str) -> Select {
    ote_sql::parse_view(sql, &schema()).unwrap_or_else(|error| panic!("{error}\n{sql}"))
}
