//! Verifies handlers that are lists of queries, and judges what comes back with SQL written by hand.
#![cfg(test)]

use std::convert::Infallible;
use std::sync::Arc;

use itertools::Itertools;
use ote_model::Input;
use ote_testing::{contained, table};
use ote_verify::{Ending, Host, Outcome, Run, Verifier};
use rusqlite::{Connection, params_from_iter};
use serde_json::json;

const DEFINITIONS: [&str; 4] = [
    "CREATE TABLE teams (id integer PRIMARY KEY, name text NOT NULL)",
    "CREATE TABLE users (id integer PRIMARY KEY, name text NOT NULL, level integer, team_id integer)",
    "CREATE TABLE posts (id integer PRIMARY KEY, name text NOT NULL, score integer, user_id integer)",
    "CREATE UNIQUE INDEX unstated ON users (lower(name))",
];

const BREACHES: [&str; 5] = [
    "SELECT 1 WHERE (SELECT group_concat(id || name) FROM teams) IS NOT '7red,9blue'",
    "SELECT 1 FROM users WHERE level NOT BETWEEN 10 AND 12 OR team_id NOT IN (7, 9)",
    "SELECT 1 FROM posts WHERE user_id IS NOT NULL AND user_id NOT IN (SELECT id FROM users WHERE level = 12)",
    "SELECT 1 FROM posts WHERE score > 1 AND user_id IS NOT NULL GROUP BY user_id HAVING count(*) > 1",
    "SELECT 1 FROM posts WHERE name NOT IN ('draft', 'final')",
];

fn schema() -> ote_model::Schema {
    let tables = [
        table("teams", "id name:text"),
        table("users", "id name:text level? team_id?"),
        table("posts", "id name:text score? user_id?"),
    ];
    let constraints = [
        json!({"label": "", "kind": "rows", "table": "teams", "rows": [{"id": 7, "name": "red"}, {"id": 9, "name": "blue"}]}),
        json!({"label": "", "kind": "check", "table": "users", "sql": "level >= 10 AND level <= 12"}),
        json!({"label": "", "kind": "values", "table": "posts", "column": "name", "values": ["draft", "final"]}),
        json!({"label": "", "kind": "unique", "table": "posts", "columns": ["user_id"], "where": "score > 1"}),
        contained("SELECT team_id FROM users", "SELECT id FROM teams"),
        contained("SELECT user_id FROM posts", "SELECT id FROM users WHERE level = 12"),
    ];
    ote_testing::schema(&tables, &constraints)
}

fn assert_valid(input: &Input) {
    let connection = Connection::open_in_memory().unwrap();
    connection.execute_batch(&DEFINITIONS.join(";")).unwrap();
    for (table, row) in input.tables.iter().flat_map(|(table, rows)| rows.iter().map(move |row| (table, row))) {
        let insert = format!("INSERT INTO {table} VALUES ({})", row.iter().map(|_| "?").join(", "));
        connection.execute(&insert, params_from_iter(row.iter().map(|value| value.to_text()))).unwrap();
    }
    for sql in BREACHES {
        assert!(!connection.prepare(sql).unwrap().exists([]).unwrap(), "{sql} on {input:?}");
    }
}

struct Queries<'a>(&'a [&'a str]);

impl Host for Queries<'_> {
    type Error = Infallible;

    fn run(&mut self, input: &Input, _: usize) -> Result<Run, Infallible> {
        assert_valid(input);
        Ok(Run {
            statements: self.0.iter().map(|sql| sql.to_string()).collect(),
            ending: Ending::Served,
            ..Run::default()
        })
    }
}

fn verify(policy: &str, statements: &[&str]) -> Outcome {
    let verifier = Verifier::new(Arc::new(schema()), &DEFINITIONS.map(String::from), policy, 1_000_000).unwrap();
    verifier.verify(&mut Queries(statements), 60, 1, Vec::new()).unwrap()
}

#[test]
fn what_the_views_and_constraints_determine_is_no_miss() {
    let cases: [(&str, &[&str]); 5] = [
        ("", &["SELECT * FROM teams"]),
        ("SELECT * FROM posts", &["SELECT posts.name, level FROM posts JOIN users ON users.id = user_id"]),
        ("SELECT user_id FROM posts WHERE score > 1", &["SELECT count(user_id) FROM posts WHERE score > 1"]),
        ("SELECT name, level FROM users", &["SELECT name FROM users ORDER BY level LIMIT 1"]),
        ("SELECT id FROM posts", &["UPDATE posts SET score = 0", "SELECT id, score FROM posts"]),
    ];
    for (policy, statements) in cases {
        let outcome = verify(policy, statements);
        assert_eq!((outcome.databases, outcome.unconfirmed), (60, 0));
        assert!(outcome.misses.is_empty(), "{}", outcome.misses[0].explanation);
    }
}

#[test]
fn each_kind_of_gap_is_a_miss_on_a_few_valid_rows() {
    let cases = [
        ("SELECT id, name FROM users", "SELECT id, level FROM users"),
        ("SELECT * FROM users WHERE level = 11", "SELECT * FROM users WHERE level >= 11"),
        ("SELECT name FROM posts", "SELECT count(*) FROM posts"),
        ("SELECT name FROM users", "SELECT name FROM users ORDER BY level LIMIT 1"),
        ("SELECT id FROM users; SELECT name FROM users", "SELECT id, name FROM users"),
        ("SELECT * FROM users", "SELECT id FROM users WHERE id NOT IN (SELECT user_id FROM posts WHERE score = 77)"),
    ];
    for (policy, query) in cases {
        let outcome = verify(policy, &[query]);
        let miss = outcome.misses.iter().exactly_one().unwrap_or_else(|_| panic!("no miss in {query}"));
        assert_eq!(miss.query, query);
        assert_valid(&miss.twin);
        assert!(miss.saved.input.tables.values().map(Vec::len).sum::<usize>() <= 6, "{}", miss.explanation);
    }
}
