//! A policy shaped like a real one: wide tables, many constraints, and long views that differ only in conditions.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use itertools::Itertools;
use ote_model::Schema;
use ote_testing::forum::LIMIT;
use ote_testing::{contained, schema, table};
use serde_json::json;

use crate::view;

const TABLES: usize = 30;

/// Table `n` refers to tables `n / 2` and `n / 3`, and to table 0, the users.
fn wide_schema() -> Schema {
    let columns = (0..6).map(|n| format!("f{n}:boolean?")).chain((0..30).map(|n| format!("c{n}:text?"))).join(" ");
    let columns = format!("id:integer a_id:integer b_id:integer? user_id:integer {columns}");
    let tables = (0..TABLES).map(|n| table(&format!("t{n}"), &columns)).collect_vec();
    let constraints = (1..TABLES).flat_map(|n| {
        let key = |(column, to)| contained(&format!("SELECT {column} FROM t{n}"), &format!("SELECT id FROM t{to}"));
        let list = move |c| json!({"label": "", "kind": "values", "table": format!("t{n}"), "column": format!("c{c}"), "values": ["a", "b", "c"]});
        let unique = json!({"label": "", "kind": "unique", "table": format!("t{n}"), "columns": ["user_id", "a_id"]});
        [("a_id", n / 2), ("b_id", n / 3), ("user_id", 0)].map(key).into_iter().chain((0..5).map(list)).chain([unique])
    });
    schema(&tables, &constraints.collect_vec())
}

/// The views of one path through a handler: each query joins a row fetched before it, under the conditions so far.
fn path(handler: u64, rng: &mut Rng) -> Vec<String> {
    let (mut code, mut tables) = (Rng::with_seed(handler), vec![0]);
    let mut filter = "s0.id = :MyUserId".to_string();
    let mut views = vec![format!("SELECT s0.* FROM t0 s0 WHERE {filter}")];
    for n in 1..10 {
        let from = n - 1 - code.usize(..n.min(3));
        let (table, join) = match (tables[from], code.bool()) {
            (0, _) => (code.usize(1..TABLES), format!("s{n}.user_id = s{from}.id")),
            (parent, true) if parent * 2 < TABLES => (parent * 2, format!("s{n}.a_id = s{from}.id")),
            (child, _) => (child / 2, format!("s{n}.id = s{from}.a_id")),
        };
        let (flag, guarded) = (format!("s{from}.f{}", code.u8(..6)), code.u8(..3) == 0);
        let branches =
            [format!("({flag} IS NULL OR NOT {flag})"), format!("s{from}.c0 <> 'a'"), "1 = 1".into(), flag.clone()];
        filter = format!("{filter} AND {join} AND {}", if guarded { flag } else { rng.choice(branches).unwrap() });
        tables.push(table);
        let from = tables.iter().enumerate().map(|(n, table)| format!("t{table} s{n}")).join(", ");
        views.push(format!("SELECT s{n}.* FROM {from} WHERE {filter}"));
    }
    views
}

/// `PATHS` sets the size, for measuring.
#[test]
fn long_views_are_pruned_within_the_provers_bounds() {
    let (schema, mut rng) = (wide_schema(), Rng::with_seed(1));
    let paths = std::env::var("PATHS").map_or(3, |paths| paths.parse().unwrap());
    let needed = (0..paths).flat_map(|n| path(n / 10, &mut rng)).collect_vec();
    let narrower = needed.iter().step_by(3).map(|sql| format!("{sql} AND s0.c29 = 'extra'")).collect_vec();
    let views = needed.iter().chain(&narrower).filter_map(|sql| {
        Some(view(ote_policy::tidy(&ote_sql::parse_view(sql, &schema).unwrap(), &schema)?, "handler"))
    });
    let views = views.collect_vec();
    let policy = ote_policy::prune(views.clone(), &schema, LIMIT, &AtomicBool::new(false));
    println!(
        "{} views ({} distinct) became {}",
        views.len(),
        views.iter().map(|view| &view.select).unique().count(),
        policy.len()
    );
    let texts = policy.iter().map(|view| ote_sql::render(&view.select, &schema)).collect_vec();
    assert_eq!(texts.iter().find(|text| text.contains("extra")), None);
    assert!(policy.len() >= 4);
}
