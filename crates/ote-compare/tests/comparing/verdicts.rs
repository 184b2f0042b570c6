use std::collections::BTreeSet;
use std::time::Duration;

use itertools::Itertools;
use ote_compare::{Effort, Pair, Verdict, judge};
use ote_model::{Constraint, Rule, Table, Value};
use ote_sqlite::{Judge, Row};
use ote_testing::forum::{SCHEMA, parse};
use ote_testing::{Sketch, check, rngs};

use crate::{EFFORT, policy};

/// The schema's constraints, written out again. Each query gives the rows that break one.
const BREACHES: [&str; 9] = [
    "SELECT 1 FROM users GROUP BY id HAVING COUNT(*) > 1 UNION SELECT 1 FROM posts GROUP BY id HAVING COUNT(*) > 1",
    "SELECT 1 FROM posts WHERE author_id IS NOT NULL AND author_id NOT IN (SELECT id FROM users)",
    "SELECT 1 FROM blocks WHERE user_id NOT IN (SELECT id FROM users WHERE level > 0)",
    "SELECT 1 FROM events WHERE owner_type = 'Post' AND owner_id NOT IN (SELECT id FROM posts)",
    "SELECT 1 FROM posts WHERE status NOT IN ('a', 'b', 'c')",
    "SELECT 1 FROM posts WHERE status = 'a' GROUP BY author_id HAVING COUNT(author_id) > 1",
    "SELECT 1 FROM users WHERE level >= 3",
    "SELECT 1 WHERE (SELECT group_concat(id || name) FROM plans) IS NOT '1free,2paid'",
    "SELECT 1 FROM users WHERE id IS NULL UNION SELECT 1 FROM posts WHERE id IS NULL OR status IS NULL",
];

/// Runs the text as it was written, and not what Ote made of it.
fn results(pair: &Pair, sql: &str) -> [BTreeSet<Row>; 2] {
    let create =
        |table: &Table| format!("CREATE TABLE {} ({})", table.name, table.columns.iter().map(|it| &it.name).join(", "));
    // A parameter that Ote simplified away has no value in the session, and any will do.
    let parameter = |name: &str| pair.session.get(name).cloned().or(Some(Value::Integer(1)));
    [0, 1].map(|side| {
        let database = Judge::new(SCHEMA.tables.values().map(create)).unwrap();
        for (name, table) in &SCHEMA.tables {
            assert!(database.fill(table, pair.rows(name)[side]).unwrap().iter().all(Result::is_ok));
        }
        database.rows(sql, parameter).unwrap().into_iter().collect()
    })
}

/// Checks any counterexample before returning it.
fn verdict(query: &str, views: &[&str], effort: Effort) -> Verdict {
    let verdict = judge(&policy(query), &policy(&views.join(";")), &SCHEMA, effort).remove(0).verdict;
    if let Verdict::NotAllowed { example } = &verdict {
        let (pair, context) = (&example.pair, format!("{query}\nunder {views:#?}\n{}", example.lines.join("\n")));
        let [first, second] = results(pair, query);
        assert!(!first.is_subset(&second), "{context}");
        assert!(views.iter().all(|view| results(pair, view).iter().all_equal()), "{context}");
        assert!(BREACHES.iter().all(|sql| results(pair, sql).iter().all(BTreeSet::is_empty)), "{context}");
    }
    verdict
}

fn lines(query: &str, views: &[&str]) -> Vec<String> {
    match verdict(query, views, EFFORT) {
        Verdict::NotAllowed { example } => example.lines,
        other => panic!("{query}: {other:?}"),
    }
}

#[test]
fn a_view_is_allowed_by_its_meaning() {
    let halves = ["SELECT * FROM posts WHERE status = 'a'", "SELECT p.* FROM posts p WHERE p.status IN ('c', 'b')"];
    assert!(matches!(verdict("SELECT body FROM posts", &halves, EFFORT), Verdict::Allowed));
    assert!(matches!(verdict("SELECT COUNT(*) FROM posts", &["SELECT * FROM posts"], EFFORT), Verdict::Allowed));
}

#[test]
fn a_hidden_column_is_shown_by_one_cell() {
    let lines = lines("SELECT id, body FROM posts", &["SELECT id, author_id, status FROM posts"]);
    assert_eq!(lines.iter().filter(|line| line.contains("posts(")).count(), 2, "{lines:#?}");
    let (_, change) = lines.last().unwrap().split_once(") has ").unwrap();
    assert!(change.starts_with("body: ") && !change.contains(','), "{lines:#?}");
}

#[test]
fn a_narrower_view_is_not_allowed_if_its_condition_is_hidden() {
    let lines =
        lines("SELECT posts.* FROM posts, users WHERE author_id = users.id AND admin", &["SELECT * FROM posts"]);
    assert!(lines.last().unwrap().ends_with("has admin: false"), "{lines:#?}");
}

#[test]
fn a_null_flag_is_shown_only_if_it_is_the_whole_difference() {
    let (views, shows_flag) =
        (["SELECT * FROM users WHERE NOT admin"], |lines: Vec<String>| lines[1].contains("admin"));
    assert!(shows_flag(lines("SELECT * FROM users", &views)));
    assert!(!shows_flag(lines("SELECT * FROM users WHERE admin IS NOT TRUE", &views)));
}

#[test]
fn times_subqueries_and_other_sessions_have_examples() {
    let cases = [
        ("SELECT * FROM events WHERE starts_at <= :Now", "SELECT * FROM events WHERE starts_at < :Now"),
        ("SELECT * FROM events WHERE price > 1.5", "SELECT * FROM events WHERE price > 2"),
        ("SELECT * FROM users WHERE id = :Other", "SELECT * FROM users WHERE id = :MyUserId"),
        ("SELECT COUNT(*) FROM posts", "SELECT status FROM posts"),
        ("SELECT * FROM posts", "SELECT * FROM posts WHERE author_id NOT IN (SELECT user_id FROM blocks)"),
    ];
    cases
        .iter()
        .for_each(|(query, view)| assert!(matches!(verdict(query, &[view], EFFORT), Verdict::NotAllowed { .. })));
}

#[test]
fn what_the_solver_only_imagines_is_unknown() {
    let (query, view) = ("SELECT * FROM posts WHERE body LIKE 'ab%'", "SELECT * FROM posts WHERE body LIKE 'a%'");
    assert!(matches!(verdict(query, &[view], EFFORT), Verdict::Unknown));
}

#[test]
fn with_no_time_the_answer_is_unknown() {
    assert!(matches!(
        verdict("SELECT * FROM posts", &[], Effort { limit: Duration::ZERO, ..EFFORT }),
        Verdict::Unknown
    ));
}

#[test]
fn the_constraints_of_a_policy_are_assumed_under_it() {
    let (all, mut some) = (policy("SELECT * FROM users"), policy("SELECT * FROM users WHERE level IS NOT NULL"));
    assert!(matches!(judge(&all, &some, &SCHEMA, EFFORT)[0].verdict, Verdict::NotAllowed { .. }));
    let predicate = parse("SELECT 1 FROM users WHERE level IS NOT NULL").filter;
    some.constraints.push(Constraint {
        label: String::new(),
        rule: Rule::Check { table: "users".into(), predicate },
        assumed: true,
    });
    assert!(matches!(judge(&all, &some, &SCHEMA, EFFORT)[0].verdict, Verdict::Allowed));
}

#[test]
fn nearly_every_random_view_is_decided() {
    let (mut refuted, mut unknown) = (0, 0);
    let cases = check(60, rngs(), |mut rng| {
        let sketch = Sketch::new(rng.usize(1..=2), &mut rng);
        let views =
            [sketch.relatives(&mut rng), sketch.relatives(&mut rng)].concat().iter().map(Sketch::sql).collect_vec();
        match verdict(&sketch.sql(), &views.iter().map(String::as_str).collect_vec(), EFFORT) {
            Verdict::Allowed => {}
            Verdict::NotAllowed { .. } => refuted += 1,
            Verdict::Unknown => unknown += 1,
        }
    });
    assert!(refuted > cases / 10 && unknown <= cases / 10, "{refuted} were not allowed, and {unknown} unknown");
}
