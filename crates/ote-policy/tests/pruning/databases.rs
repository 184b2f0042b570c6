//! Small SQLite databases that meet the constraints, and the results of views on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::{Index, select};
use rusqlite::Connection;
use rusqlite::types::ValueRef;

/// A view's rows on one database. Each cell is coded as a number.
pub type Rows = BTreeSet<Vec<i64>>;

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
    let connection = Connection::open_in_memory().unwrap();
    connection.execute_batch(TABLES).unwrap();
    let prepare = |sql: &String| connection.prepare(&sql.replace(":MyUserId", "1")).expect(sql);
    let mut statements: Vec<_> = statements.iter().map(|sql| (prepare(sql), Vec::new())).collect();
    for change in changes {
        connection.execute_batch(&format!("{change}{REPAIR}")).unwrap();
        for (statement, results) in &mut statements {
            let width = statement.column_count();
            let rows = statement.query_map([], |row| Ok((0..width).map(|n| code(row.get_ref_unwrap(n))).collect()));
            results.push(rows.unwrap().map(Result::unwrap).collect());
        }
    }
    statements.into_iter().map(|(_, results)| results).collect()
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

fn code(cell: ValueRef) -> i64 {
    match cell {
        ValueRef::Integer(n) => n,
        ValueRef::Text(text) => text.iter().fold(1, |code, byte| code * 256 + i64::from(*byte)),
        _ => -1,
    }
}
