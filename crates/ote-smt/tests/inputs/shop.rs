//! Three tables of one layout, and constraints that come with SQL to find their violations.

use std::sync::Arc;

use ote_model::Schema;
use serde_json::{Value as Json, json};

pub const TABLES: [&str; 3] = ["users", "orders", "items"];
const COLUMNS: &str = "id owner_id? amount name:text? active:boolean? seen_at:time? price:real?";

#[derive(Clone, Debug)]
pub struct Law {
    declared: Json,
    /// Returns a row if the database breaks the constraint.
    pub violation: String,
}

pub fn check(table: &str, sql: &str) -> Law {
    Law {
        declared: json!({"kind": "check", "label": sql, "table": table, "sql": sql}),
        violation: format!("SELECT 1 FROM {table} WHERE NOT ({sql})"),
    }
}

pub fn unique(table: &str, columns: &[&str], filter: Option<&str>) -> Law {
    let (key, present) = (columns.join(", "), columns.join(" IS NOT NULL AND "));
    Law {
        declared: json!({"kind": "unique", "label": key, "table": table, "columns": columns, "where": filter}),
        violation: format!(
            "SELECT 1 FROM {table} WHERE {present} IS NOT NULL AND {} GROUP BY {key} HAVING COUNT(*) > 1",
            filter.unwrap_or("1")
        ),
    }
}

/// Both queries have one output, and `subset` names it `v`.
pub fn contained(subset: &str, superset: &str) -> Law {
    Law {
        declared: json!({"kind": "contained", "label": subset, "subset": subset, "superset": superset}),
        violation: format!("SELECT v FROM ({subset}) WHERE v IS NOT NULL EXCEPT {superset}"),
    }
}

pub fn fixed_ids(table: &str, ids: &[i64]) -> Law {
    let rows: Vec<_> = ids.iter().map(|id| json!({"id": id})).collect();
    let list = ids.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
    Law {
        declared: json!({"kind": "rows", "label": "rows", "table": table, "rows": rows}),
        violation: format!(
            "SELECT 1 WHERE (SELECT COUNT(*), TOTAL(id IN ({list})) FROM {table}) <> ({0}, {0})",
            ids.len()
        ),
    }
}

/// Any of these can hold together.
pub fn laws() -> Vec<Law> {
    vec![
        check("users", "name IS NOT NULL"),
        check("orders", "amount >= 0 AND amount <= 2"),
        check("orders", "name IN ('a', 'b')"),
        check("items", "NOT active OR owner_id IS NOT NULL"),
        check("items", "owner_id <> amount"),
        unique("users", &["name"], None),
        unique("orders", &["owner_id"], Some("active")),
        unique("items", &["owner_id", "amount"], None),
        contained("SELECT owner_id AS v FROM users", "SELECT id FROM users"),
        contained("SELECT owner_id AS v FROM orders", "SELECT id FROM users"),
        contained("SELECT owner_id AS v FROM items WHERE active", "SELECT id FROM orders WHERE amount > 0"),
    ]
}

pub fn schema(laws: &[Law]) -> Arc<Schema> {
    let tables = TABLES.map(|name| ote_testing::table(name, COLUMNS));
    Arc::new(ote_testing::schema(&tables, &Vec::from_iter(laws.iter().map(|law| law.declared.clone()))))
}
