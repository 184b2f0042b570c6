//! The schema of these tests.

use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ote_model::{Effect, Schema, Select, View};
use serde_json::{Value, json};

/// Long enough that only the prover's own bounds end a check.
pub const LIMIT: Duration = Duration::from_secs(600);

pub static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let tables = [
        table("users", "id:integer admin:boolean? level:integer?"),
        table("posts", "id:integer author_id:integer? status:text body:text?"),
        table("blocks", "user_id:integer blocked_id:integer?"),
        table("events", "id:integer starts_at:time? price:real? owner_type:text owner_id:integer"),
        table("plans", "id:integer name:text"),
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

pub fn schema(tables: &[Value], constraints: &[Value]) -> Schema {
    let declaration = json!({"dialect": "sqlite", "tables": tables, "constraints": constraints});
    ote_sql::declare(serde_json::from_value(declaration).unwrap()).unwrap()
}

/// Each column is `name:type`, with `?` if it may be null. One named `id` is the primary key.
pub fn table(name: &str, columns: &str) -> Value {
    let key: &[&str] = if columns.starts_with("id:") { &["id"] } else { &[] };
    let columns = columns.split(' ').map(|column| {
        let (name, ty) = column.split_once(':').unwrap();
        json!({"name": name, "type": ty.trim_end_matches('?'), "nullable": ty.ends_with('?')})
    });
    json!({"name": name, "columns": columns.collect::<Vec<_>>(), "primary_key": key})
}

pub fn contained(subset: &str, superset: &str) -> Value {
    json!({"label": "", "kind": "contained", "subset": subset, "superset": superset})
}

pub fn parse(sql: &str) -> Select {
    ote_sql::parse_view(sql, &SCHEMA).unwrap_or_else(|error| panic!("{sql}: {error}"))
}

pub fn view(select: Select, handler: &str) -> View {
    View { handlers: [handler.into()].into(), ..View::new(Effect::Read, select) }
}

pub fn prune(views: Vec<View>) -> Vec<View> {
    ote_policy::prune(views, &SCHEMA, LIMIT, &AtomicBool::new(false))
}
