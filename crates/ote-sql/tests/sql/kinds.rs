use ote_model::Dialect;
use ote_sql::{Kind, kind, returned, tables_named};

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

#[test]
fn each_dialect_has_its_own_quotes_and_comments() {
    let write = Kind::Write { table: Some("users".into()) };
    assert_eq!(kind("UPDATE users SET name = \"It's fine; really\"", Dialect::Mysql), write);
    assert_eq!(kind("UPDATE users SET name = $a$'; SELECT$a$", Dialect::Postgresql), write);
    assert_eq!(kind("SET a = $$'$$; SELECT * FROM users --'", Dialect::Postgresql), Kind::Read);
    assert_eq!(kind("# it's\nSELECT * FROM users", Dialect::Mysql), Kind::Read);
    for sql in ["/* app */ ROLLBACK", "SET search_path = a", "SELECT set_config('search_path', 'a', false)"] {
        assert_eq!(kind(sql, Dialect::Postgresql), Kind::Reset, "{sql}");
    }
}

#[test]
fn a_catalog_that_holds_values_is_no_part_of_the_schema() {
    let reads = [
        "SELECT * FROM pg_catalog.pg_stats",
        "SELECT * FROM information_schema.column_statistics",
        "SELECT version() UNION TABLE users",
        "SELECT 1 FROM sqlite_master WHERE 1 IN users",
        "WITH users AS (SELECT * FROM users) SELECT * FROM users, pg_class",
        "SET a = (SELECT name FROM users)",
    ];
    reads.iter().for_each(|sql| assert_eq!(kind(sql, Dialect::Postgresql), Kind::Read, "{sql}"));
    let own = "WITH m AS (SELECT name FROM sqlite_master) SELECT * FROM m JOIN pragma_index_list(m.name)";
    assert_eq!(kind(own, Dialect::Sqlite), Kind::Other);
}

#[test]
fn a_write_reads_the_rows_that_it_returns() {
    let read = |sql| returned(sql, &schema("sqlite")).map(|it| it.map(|it| (it.query, it.skipped))).map_err(drop);
    let update = "UPDATE users SET name = ? WHERE id = ? RETURNING name";
    assert_eq!(read(update), Ok(Some(("SELECT * FROM users  WHERE id = ? ".into(), 1))));
    assert_eq!(read("INSERT INTO users (name) VALUES (?) RETURNING *"), Ok(None));
    assert_eq!(read("INSERT INTO users VALUES (1) ON CONFLICT DO UPDATE SET name = 1 RETURNING id"), Ok(None));
    assert_eq!(read("INSERT INTO users VALUES (1) ON CONFLICT DO UPDATE SET id = 1 RETURNING name"), Err(()));
    assert_eq!(read("DELETE FROM users RETURNING (SELECT name FROM posts)"), Err(()));
}
