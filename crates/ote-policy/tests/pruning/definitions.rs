//! A view with definitions has the same rows in each of its forms, on SQLite.

use itertools::Itertools;
use ote_policy::{canonical, has_definitions, inlined, read_policy};
use ote_sql::render;
use ote_testing::check;
use ote_testing::forum::SCHEMA;
use proptest::sample::select;

use crate::databases::{changes, results};

/// Each gives a user's id, or null. The second kind uses the first.
const FIRST: [&str; 5] = [
    "SELECT id FROM users WHERE admin",
    "SELECT DISTINCT author_id FROM posts WHERE status <> 'a'",
    "SELECT blocked_id FROM blocks WHERE user_id = :MyUserId UNION SELECT id FROM users WHERE level > 1",
    "SELECT p.author_id FROM users u LEFT JOIN posts p ON p.author_id = u.id AND p.body = 'x'",
    "SELECT MAX(author_id) FROM posts",
];
const SECOND: [&str; 3] = [
    "SELECT id FROM users WHERE id NOT IN (SELECT id FROM one)",
    "SELECT b.blocked_id FROM one, blocks b WHERE b.user_id = one.id",
    "SELECT id FROM one UNION ALL SELECT author_id FROM posts WHERE body IS NULL",
];
const VIEWS: [&str; 7] = [
    "SELECT id FROM users WHERE id IN (SELECT id FROM @)",
    "SELECT id FROM posts WHERE author_id NOT IN (SELECT id FROM @)",
    "SELECT id FROM posts WHERE body = 'x' OR EXISTS (SELECT 1 FROM @ d WHERE d.id = author_id)",
    "SELECT u.level FROM @ d, users u LEFT JOIN blocks b ON b.user_id = d.id WHERE u.id = d.id AND b.blocked_id IS NULL",
    "SELECT d.id FROM users u LEFT JOIN @ d ON d.id = u.id",
    "SELECT COUNT(*) FROM @",
    "SELECT id FROM users WHERE (SELECT COUNT(*) FROM @ d WHERE d.id = users.id) > 1",
];

#[test]
fn a_definition_means_what_it_does_in_a_with_clause() {
    let mut opened = 0;
    let cases = check(30, (select(&FIRST), select(&SECOND), changes(60)), |(first, second, changes)| {
        for view in VIEWS.iter().cartesian_product(["one", "two"]).map(|(view, name)| view.replace('@', name)) {
            let text = format!("CREATE VIEW one(id) AS {first}; CREATE VIEW two(id) AS {second}; {view}");
            let read = read_policy(&text, &SCHEMA).unwrap().remove(0).select;
            let forms = [canonical(&read, &SCHEMA), inlined(&read, &SCHEMA)];
            opened += usize::from(!has_definitions(&forms[1]));
            let plain = format!("WITH one(id) AS ({first}), two(id) AS ({second}) {view}");
            let statements = forms.iter().map(|form| render(form, &SCHEMA)).chain([plain]).collect_vec();
            assert!(results(&statements, &changes).iter().all_equal(), "{statements:#?}");
        }
    });
    assert!(opened >= cases * 3, "only {opened} views had all their definitions written out");
}
