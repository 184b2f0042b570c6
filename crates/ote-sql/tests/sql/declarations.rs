use ote_model::{Rule, Select, Source, Value};
use ote_sql::render;
use serde_json::json;

use crate::declared;

fn with_label(mut constraint: serde_json::Value) -> serde_json::Value {
    constraint["label"] = json!("config/ote.rb:3");
    json!([constraint])
}

fn rule(constraint: serde_json::Value) -> Rule {
    declared("sqlite", with_label(constraint)).unwrap().constraints.pop().unwrap().rule
}

fn predicate(constraint: serde_json::Value) -> String {
    let (Rule::Check { table, predicate } | Rule::Unique { table, filter: predicate, .. }) = rule(constraint) else {
        panic!("not a rule about one row");
    };
    let select = Select::plain(Vec::new(), vec![Source::table(Rule::ROW, &table)], predicate);
    render(&select, &crate::schema("sqlite")).replace("SELECT 1 FROM users WHERE ", "")
}

#[test]
fn each_primary_key_is_unique_once() {
    let schema =
        declared("sqlite", with_label(json!({"kind": "unique", "table": "users", "columns": ["id"]}))).unwrap();
    let labels: Vec<_> = schema.constraints.iter().map(|constraint| constraint.label.as_str()).collect();
    assert_eq!(labels, ["the primary key of posts", "config/ote.rb:3"]);
}

#[test]
fn rules_about_a_row_become_predicates() {
    let values = |values| predicate(json!({"kind": "values", "table": "users", "column": "name", "values": values}));
    assert_eq!(values(json!(["a", 1])), "name IS NOT NULL AND name IN ('a', '1')");
    assert_eq!(values(json!(["a", null])), "name IS NULL OR name = 'a'");
    assert_eq!(predicate(json!({"kind": "check", "table": "users", "sql": "(users.id >= 0)"})), "id >= 0");
    let partial = json!({"kind": "unique", "table": "users", "columns": ["name"], "where": "active = 1"});
    assert_eq!(predicate(partial), "active");
}

#[test]
fn fixed_rows_take_the_types_of_their_columns() {
    let rows = json!([{"active": 1, "name": null, "seen_at": "1970-01-01T00:01:00.000Z"}]);
    let expected = vec![vec![(4, Value::Boolean(true)), (3, Value::Null), (5, Value::Time(60))]];
    assert_eq!(
        rule(json!({"kind": "rows", "table": "users", "rows": rows})),
        Rule::Rows { table: "users".into(), rows: expected }
    );
}

#[test]
fn a_bad_constraint_is_named_unless_it_is_optional() {
    let contained = |subset| json!({"kind": "contained", "subset": subset, "superset": "SELECT id FROM users"});
    let cases = [
        (json!({"kind": "unique", "table": "users", "columns": ["nam"]}), "the nearest is `name`"),
        (json!({"kind": "check", "table": "post", "sql": "id > 0"}), "the nearest is `posts`"),
        (json!({"kind": "check", "table": "posts", "sql": "id = :MyUserId"}), "has no value"),
        (json!({"kind": "values", "table": "posts", "column": "id", "values": ["draft"]}), "cannot hold \"draft\""),
        (json!({"kind": "rows", "table": "posts", "rows": [{"id": null}]}), "NOT NULL"),
        (contained("SELECT id, name FROM posts"), "not 2 and 1"),
        (contained("SELECT MAX(id) FROM posts"), "aggregates"),
    ];
    for (mut constraint, reason) in cases {
        let message = declared("sqlite", with_label(constraint.clone())).unwrap_err().to_string();
        assert!(message.starts_with("config/ote.rb:3: ") && message.contains(reason), "{message}");
        constraint["optional"] = json!(true);
        assert_eq!(declared("sqlite", with_label(constraint)), declared("sqlite", json!([])));
    }
}
