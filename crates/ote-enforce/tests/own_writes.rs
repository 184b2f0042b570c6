//! Queries that follow the block's own writes.
#![expect(clippy::unwrap_used, reason = "a test")]

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ote_enforce::{Action, Enforcer, Reactions, Reference};
use ote_model::Value;
use ote_testing::table;

const VIEWS: [&str; 6] = [
    "SELECT * FROM members WHERE user_id = :MyUserId",
    "SELECT p.id, p.team_id, p.state, p.title FROM posts p, members m
     WHERE m.user_id = :MyUserId AND m.team_id = p.team_id AND p.state = 1",
    "SELECT n.* FROM notes n, posts p, members m
     WHERE m.user_id = :MyUserId AND m.team_id = p.team_id AND p.state = 1 AND n.post_id = p.id",
    "SELECT t.* FROM teams t, members m WHERE m.user_id = :MyUserId AND m.team_id = t.id
     AND NOT EXISTS (SELECT 1 FROM notes n WHERE n.post_id = :MyUserId)",
    "SELECT * FROM notes WHERE post_id = :MyUserId",
    "SELECT t.* FROM teams t, members m, members o
     WHERE m.user_id = :MyUserId AND m.team_id = 5 AND o.user_id = :MyUserId AND o.team_id = 6 AND t.id = 77",
];
const LEAVE: &str = "DELETE FROM members WHERE id = 3";
const POSTS: &str = "SELECT id, team_id, state, title FROM posts WHERE team_id = 5 AND state = 1";
const NOTES: &str = "SELECT * FROM notes WHERE post_id = 8";

/// Whether the last statement is allowed to a member of team 5. `->` is followed by the one row of a result.
fn allows(reactions: Reactions, statements: &[&str]) -> bool {
    let tables = [
        table("members", "id user_id team_id"),
        table("posts", "id team_id state title secret"),
        table("notes", "id post_id"),
        table("teams", "id"),
    ];
    let schema = ote_testing::schema(&tables, &[]);
    let views = VIEWS.map(|view| ote_sql::parse_view(view, &schema).unwrap());
    let enforcer = Enforcer::new(&schema, &views, reactions, 64 << 20);
    let given = [("MyUserId".to_owned(), Some(Value::Integer(50)))];
    let (mut session, mut allowed) = (enforcer.session(&given, 0, Duration::from_secs(600)).unwrap(), true);
    for statement in ["SELECT * FROM members WHERE user_id = 50 -> 3 50 5"].iter().chain(statements) {
        assert!(allowed, "the statement before {statement}");
        let (sql, row) = statement.split_once(" -> ").unwrap_or((statement, ""));
        let outcome = enforcer.check(&mut session, (sql, &[], 0), |work| Ok::<_, ()>(work(&AtomicBool::new(false))));
        allowed = outcome.unwrap().is_ok();
        let row: Vec<_> = row.split_whitespace().map(|it| Value::Integer(it.parse().unwrap())).collect();
        session.record(usize::from(!row.is_empty()), row.len(), &|_, output| Some(row[output].clone())).unwrap();
    }
    allowed
}

fn plainly_allows(statements: &[&str]) -> bool {
    allows(Reactions::default(), statements)
}

#[test]
fn rows_that_were_allowed_before_a_write_stay_allowed() {
    for write in [
        "DELETE FROM posts WHERE id = 9",
        "UPDATE posts SET title = 4 WHERE id = 8",
        "UPDATE posts SET title = COALESCE(title, 0) + 1",
        "INSERT INTO posts (team_id, state) VALUES (5, 1)",
        "UPDATE members SET team_id = 6",
    ] {
        assert!(plainly_allows(&[LEAVE, write, POSTS]), "{write}");
        assert!(!plainly_allows(&[LEAVE, write, &POSTS.replace('5', "6")]), "{write}");
    }
}

#[test]
fn a_row_that_is_read_after_a_write_counts_with_those_before_it() {
    assert!(plainly_allows(&[LEAVE, &format!("{POSTS} -> 8 5 1 0"), NOTES]));
    assert!(!plainly_allows(&[LEAVE, NOTES]));
}

#[test]
fn a_write_cannot_bring_a_row_or_a_value_under_a_right_that_is_gone() {
    for write in [
        "UPDATE posts SET state = 1",
        "UPDATE posts SET team_id = 5",
        "UPDATE posts SET title = secret",
        "UPDATE posts SET title = (SELECT MAX(title) FROM posts)",
        "UPDATE posts SET title = o.title FROM posts o WHERE o.id = 9",
        "UPDATE OR REPLACE notes SET id = 1",
        "INSERT INTO posts (team_id, state, title) SELECT 5, 1, secret FROM posts",
        "INSERT INTO posts (team_id, state, title) VALUES (5, 1, (SELECT MAX(secret) FROM posts))",
        "INSERT INTO posts (id, title) VALUES (9, 0) ON CONFLICT (id) DO UPDATE SET title = secret",
        "INSERT INTO posts (id, state) VALUES (9, 1) ON CONFLICT (id) DO UPDATE SET state = excluded.state",
        "DELETE FROM notes; UPDATE posts SET state = 1",
        "ALTER TABLE notes RENAME TO posts",
        "ROLLBACK",
    ] {
        assert!(!plainly_allows(&[LEAVE, write, POSTS]), "{write}");
    }
    let joined = "SELECT n.* FROM notes n JOIN posts p ON p.id = n.post_id WHERE p.team_id = 5 AND p.state = 1";
    assert!(plainly_allows(&[LEAVE, joined]));
    assert!(!plainly_allows(&[LEAVE, "INSERT INTO posts (id, team_id, state) VALUES (9, 5, 1)", joined]));
}

#[test]
fn rows_that_were_never_there_together_prove_nothing() {
    let (join, joined) = (
        "INSERT INTO members (user_id, team_id) VALUES (50, 6)",
        "SELECT * FROM members WHERE user_id = 50 AND team_id = 6 -> 4 50 6",
    );
    let team = "SELECT * FROM teams WHERE id = 77";
    assert!(plainly_allows(&[join, joined, team]));
    assert!(!plainly_allows(&[LEAVE, join, joined, team]));
    assert!(!plainly_allows(&["UPDATE members SET team_id = 6", joined, team]));
    assert!(!plainly_allows(&[
        LEAVE,
        "INSERT INTO posts (id, team_id, state) VALUES (8, 5, 1)",
        &format!("{POSTS} -> 8 5 1 0"),
        NOTES
    ]));
}

#[test]
fn a_result_lacks_a_row_only_until_one_may_have_been_made() {
    let (team, open) = ("SELECT * FROM teams WHERE id = 5", "UPDATE teams SET id = 5");
    let (none, make) = ("SELECT * FROM notes WHERE post_id = 50", "INSERT INTO notes (post_id) VALUES (50)");
    assert!(plainly_allows(&[none, open, team]) && plainly_allows(&[none, make, team]));
    assert!(!plainly_allows(&[none, make, open, team]));
    assert!(!plainly_allows(&[LEAVE, "DELETE FROM notes", none, team]));
}

fn referring(table: &str, on_delete: Option<Action>, on_update: Option<Action>) -> Reactions {
    let key = Reference { table: table.into(), parent: "teams".into(), keys: Vec::new(), on_delete, on_update };
    Reactions { references: vec![key], ..Reactions::default() }
}

#[test]
fn what_the_database_does_by_itself_counts_as_written() {
    let names = |name: &str| [name.into()].into();
    let cascade = Some(Action::Cascade);
    for (reactions, write) in [
        (Reactions { triggering: names("notes"), ..Reactions::default() }, "DELETE FROM notes"),
        (Reactions { triggering: names("notes"), ..referring("notes", cascade, None) }, "DELETE FROM teams"),
        (Reactions { derived: names("posts"), ..Reactions::default() }, "DELETE FROM notes"),
        (Reactions { computed: names("posts"), ..Reactions::default() }, "UPDATE posts SET secret = 1"),
        (referring("posts", Some(Action::Nullify), None), "DELETE FROM teams"),
        (referring("posts", None, cascade), "UPDATE teams SET id = 5"),
    ] {
        assert!(plainly_allows(&[LEAVE, write, POSTS]) && !allows(reactions, &[LEAVE, write, POSTS]), "{write}");
    }
    for on_delete in [None, Some(Action::Restrict), cascade] {
        assert!(allows(referring("posts", on_delete, None), &[LEAVE, "DELETE FROM teams", POSTS]));
        let later = ["DELETE FROM teams", "UPDATE posts SET state = 1", POSTS];
        assert_eq!(allows(referring("members", on_delete, None), &later), on_delete != cascade);
    }
}
