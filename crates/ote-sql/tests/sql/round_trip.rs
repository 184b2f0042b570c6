//! SQLite is the judge of whether parsing and rendering keep a query's meaning.

use fastrand::Rng;
use itertools::Itertools;
use ote_model::Expr;
use ote_sql::render;
use ote_sqlite::Judge;
use ote_testing::{check, parse, rngs, rows};
use proptest::prelude::Strategy;
use proptest::sample::select;

use crate::generator::Generator;
use crate::schema;

const CASES: u32 = 250;
const TABLES: [&str; 2] = ["users", "posts"];

fn queries() -> impl Strategy<Value = String> {
    rngs().prop_map(|rng| Generator::new(rng).statement())
}

fn database(rng: &mut Rng) -> Judge {
    let columns =
        "id integer, owner_id integer, [order] integer, name text, active boolean, seen_at datetime, due_on date";
    let database = Judge::new(TABLES.map(|table| format!("CREATE TABLE {table} ({columns})"))).unwrap();
    let choices: [&[&str]; 6] = [
        &["NULL", "1", "2", "3"],
        &["0", "1", "2"],
        &["NULL", "'a'", "'Ab'", "'a%'", "'1'", "' b'"],
        &["NULL", "0", "1"],
        &["NULL", "'2030-01-01 12:00:00'", "'2030-01-02 00:00:00'", "'2030-01-03 00:00:00'"],
        &["NULL", "'2030-01-01'", "'2030-01-02'"],
    ];
    for table in TABLES {
        for id in 1..=rng.u8(..5) {
            let row = choices.iter().map(|values| rng.choice(*values).unwrap()).join(", ");
            database.execute(&format!("INSERT INTO {table} VALUES ({id}, {row})")).unwrap();
        }
    }
    database
}

#[test]
fn a_rendered_query_gives_the_rows_of_the_original() {
    let schema = schema("sqlite");
    let databases = (0..6).map(|seed| database(&mut Rng::with_seed(seed))).collect_vec();
    let mut with_rows = 0;
    let cases = check(CASES, queries(), |sql| {
        let rendered = render(&parse(&sql, &schema), &schema);
        for database in &databases {
            let expected = rows(database, &sql).into_iter().counts();
            assert_eq!(rows(database, &rendered).into_iter().counts(), expected, "{rendered}");
            with_rows += usize::from(!expected.is_empty());
        }
    });
    assert!(with_rows > cases, "too few queries return anything for the test to mean much");
}

#[test]
fn rendering_what_was_rendered_changes_nothing() {
    let sqlite = schema("sqlite");
    check(3 * CASES, (select(&["sqlite", "postgresql", "mysql"]), queries()), |(dialect, sql)| {
        let schema = schema(dialect);
        // The first trip turns functions that only SQLite has into those of the dialect.
        let first = render(&parse(&sql, &sqlite), &schema);
        let text = if dialect == "sqlite" { first } else { render(&parse(&first, &schema), &schema) };
        assert_eq!(render(&parse(&text, &schema), &schema), text);
    });
}

#[test]
fn aliases_are_unique_and_count_from_zero() {
    let schema = schema("sqlite");
    check(CASES, queries(), |sql| {
        let select = parse(&sql, &schema);
        let mut aliases = Vec::new();
        select.each_source(&mut |source| aliases.push(source.alias.0));
        assert!(aliases.iter().copied().sorted().eq(0..aliases.len() as u32), "{aliases:?}");
        assert_eq!(Expr::Exists(Box::new(select)).free_columns(), []);
    });
}
