use ote_model::Dialect;
use ote_sql::{Kind, kind, tables_named};

use crate::schema;

#[test]
fn housekeeping_is_neither_a_read_nor_a_write() {
    let statements = [
        "",
        "begin transaction",
        "/* app */ RELEASE SAVEPOINT a",
        "PRAGMA table_info(\"users\")",
        "SELECT sqlite_version(*)",
        "SELECT sql FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master) WHERE name = 'users'",
        "SELECT a.attname, b FROM pg_attribute a LEFT JOIN pg_catalog.pg_type t ON f(a, b) ORDER BY a, b",
    ];
    statements.iter().for_each(|sql| assert_eq!(kind(sql, Dialect::Sqlite), Kind::Other, "{sql}"));
}

#[test]
fn whatever_may_read_a_table_is_a_read() {
    let statements = [
        "(SELECT 1)",
        "SELECT * FROM pg_search_documents",
        "SELECT * FROM sqlite_master, users",
        "SELECT * FROM sqlite_master m JOIN pg_type ON 1, users",
        "SELECT (SELECT name FROM users) FROM sqlite_master",
        "SELECT * FROM users WHERE name = 'FROM sqlite_master; DELETE",
        "WITH a AS (SELECT 1) SELECT * FROM a FOR UPDATE",
        "BEGIN; SELECT * FROM users; COMMIT",
        "CALL report()",
    ];
    statements.iter().for_each(|sql| assert_eq!(kind(sql, Dialect::Sqlite), Kind::Read, "{sql}"));
}

#[test]
fn a_write_names_its_table() {
    let statements = [
        "INSERT OR IGNORE INTO \"users\" (id) VALUES (1)",
        "-- touch\nupdate `users` SET name = ';select'",
        "DELETE FROM public.users",
        "WITH a AS (SELECT 1) UPDATE users SET id = 1",
    ];
    statements
        .iter()
        .for_each(|sql| assert_eq!(kind(sql, Dialect::Sqlite), Kind::Write { table: Some("users".into()) }, "{sql}"));
}

#[test]
fn tables_are_found_in_sql_that_does_not_parse() {
    let named = |sql| tables_named(sql, &schema("sqlite")).join(" ");
    assert_eq!(named("SELECT ?? FROM \"Posts\" NATURAL posts WHERE a = 'users' -- users"), "posts");
    assert_eq!(named("SELECT ((( FROM [users], posts"), "users posts");
}
