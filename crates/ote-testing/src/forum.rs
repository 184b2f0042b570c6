//! The schema that pruning and comparison are tested on.

use std::sync::LazyLock;
use std::time::Duration;

use ote_model::{Schema, Select};
use serde_json::json;

use crate::{contained, schema, table};

/// Long enough that only the prover's own bounds end a check.
pub const LIMIT: Duration = Duration::from_secs(600);

pub static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let tables = [
        table("users", "id admin:boolean? level?"),
        table("posts", "id author_id? status:text body:text?"),
        table("blocks", "user_id blocked_id?"),
        table("events", "id starts_at:time? price:real? owner_type:text owner_id"),
        table("plans", "id name:text"),
    ];
    let constraints = vec![
        contained("SELECT author_id FROM posts", "SELECT id FROM users"),
        contained("SELECT user_id FROM blocks", "SELECT id FROM users WHERE level > 0"),
        contained("SELECT owner_id FROM events WHERE owner_type = 'Post'", "SELECT id FROM posts"),
        json!({"label": "", "kind": "values", "table": "posts", "column": "status", "values": ["a", "b", "c"]}),
        json!({"label": "", "kind": "unique", "table": "posts", "columns": ["author_id"], "where": "status = 'a'"}),
        json!({"label": "", "kind": "check", "table": "users", "sql": "level < 3"}),
        json!({"label": "", "kind": "rows", "table": "plans", "rows": [{"id": 1, "name": "free"}, {"id": 2, "name": "paid"}]}),
    ];
    schema(&tables, &constraints)
});

pub fn parse(sql: &str) -> Select {
    crate::parse(sql, &SCHEMA)
}
