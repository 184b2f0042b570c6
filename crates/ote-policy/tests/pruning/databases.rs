//! Small SQLite databases that meet the constraints, and the results of views on them.

use std::collections::BTreeSet;

use fastrand::Rng;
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

/// For each statement, its rows on each database. A database is one small change from the one before, since two
/// that agree on several views are rarely far apart. `:MyUserId` is 1.
pub fn results(statements: &[String], databases: usize, rng: &mut Rng) -> Vec<Vec<Rows>> {
    let connection = Connection::open_in_memory().unwrap();
    connection.execute_batch(TABLES).unwrap();
    let prepare = |sql: &String| connection.prepare(&sql.replace(":MyUserId", "1")).expect(sql);
    let mut statements: Vec<_> = statements.iter().map(|sql| (prepare(sql), Vec::new())).collect();
    for _ in 0..databases {
        connection.execute_batch(&(change(rng) + REPAIR)).unwrap();
        for (statement, results) in &mut statements {
            let width = statement.column_count();
            let rows = statement.query_map([], |row| Ok((0..width).map(|n| code(row.get_ref_unwrap(n))).collect()));
            results.push(rows.unwrap().map(Result::unwrap).collect());
        }
    }
    statements.into_iter().map(|(_, results)| results).collect()
}

fn change(rng: &mut Rng) -> String {
    let (table, columns) = rng.choice(COLUMNS).unwrap();
    let row = format!("rowid = (SELECT rowid FROM {table} LIMIT 1 OFFSET {})", rng.u8(0..3));
    match rng.u8(0..if table == "users" { 10 } else { 11 }) {
        0..4 => {
            let values: Vec<_> = columns.iter().map(|(_, values)| *rng.choice(*values).unwrap()).collect();
            format!("INSERT OR IGNORE INTO {table} VALUES ({});", values.join(", "))
        }
        4..8 => {
            let (column, values) = rng.choice(columns).unwrap();
            format!("UPDATE OR IGNORE {table} SET {column} = {} WHERE {row};", rng.choice(*values).unwrap())
        }
        _ => format!("DELETE FROM {table} WHERE {row};"),
    }
}

fn code(cell: ValueRef) -> i64 {
    match cell {
        ValueRef::Integer(n) => n,
        ValueRef::Text(text) => text.iter().fold(1, |code, byte| code * 256 + i64::from(*byte)),
        _ => -1,
    }
}
