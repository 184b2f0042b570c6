//! Small SQLite databases that meet the constraints, and the results of views on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_sqlite::{Judge, Row};
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::{Index, select};

/// A view's rows on one database.
pub type Rows = BTreeSet<Row>;

const TABLES: &str = "
    CREATE TABLE users (id INTEGER PRIMARY KEY, admin BOOLEAN, level INTEGER CHECK (level < 3));
    CREATE TABLE posts (id INTEGER PRIMARY KEY, author_id INTEGER, status TEXT, body TEXT);
    CREATE UNIQUE INDEX one_a ON posts (author_id) WHERE status = 'a';
    CREATE TABLE blocks (user_id INTEGER, blocked_id INTEGER);";

const REPAIR: &str = "
    DELETE FROM posts WHERE author_id NOT IN (SELECT id FROM users) AND author_id IS NOT NULL;
    DELETE FROM blocks WHERE user_id NOT IN (SELECT id FROM users WHERE level > 0);";

/// A column's name, and the values to draw from.
type Column = (&'static str, &'static [&'static str]);

const COLUMNS: [(&str, &[Column]); 3] = [
    ("users", &[("id", &["1", "2", "3"]), ("admin", &["NULL", "0", "1"]), ("level", &["NULL", "0", "1", "2"])]),
    (
        "posts",
        &[
            ("id", &["1", "2", "3"]),
            ("author_id", &["NULL", "1", "1", "2", "3"]),
            ("status", &["'a'", "'b'", "'c'"]),
            ("body", &["NULL", "'x'", "'y'"]),
        ],
    ),
    ("blocks", &[("user_id", &["1", "2", "3"]), ("blocked_id", &["NULL", "1", "2"])]),
];

/// For each statement, its rows after each change. A database is one small change from the one before, since two
/// that agree on several views are rarely far apart. `:MyUserId` is 1.
pub fn results(statements: &[String], changes: &[String]) -> Vec<Vec<Rows>> {
    let (database, mut results) = (Judge::new([TABLES]).unwrap(), vec![Vec::new(); statements.len()]);
    for change in changes {
        database.execute(&format!("{change}{REPAIR}")).unwrap();
        for (sql, results) in statements.iter().zip(&mut results) {
            results.push(ote_testing::rows(&database, sql).into_iter().collect());
        }
    }
    results
}

pub fn changes(count: usize) -> impl Strategy<Value = Vec<String>> {
    let change =
        (select(&COLUMNS), 0..11, 0..3, any::<[Index; 4]>()).prop_map(|((table, columns), kind, offset, picks)| {
            let row = format!("rowid = (SELECT rowid FROM {table} LIMIT 1 OFFSET {offset})");
            let mut row_values = columns.iter().zip(picks).map(|((_, values), pick)| *pick.get(values));
            let (column, values) = picks[0].get(columns);
            match kind {
                0..4 => format!("INSERT OR IGNORE INTO {table} VALUES ({});", row_values.join(", ")),
                4..8 => format!("UPDATE OR IGNORE {table} SET {column} = {} WHERE {row};", picks[1].get(values)),
                _ => format!("DELETE FROM {table} WHERE {row};"),
            }
        });
    vec(change, count)
}
