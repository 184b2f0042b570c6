//! Policies whose access checks are long: with many ways that many views repeat, or far down a list.
#![expect(clippy::unwrap_used, reason = "a test")]

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use itertools::Itertools;
use ote_enforce::{Enforcer, Reactions, Session};
use ote_model::{Schema, Value};
use ote_testing::table;

const STATES: i64 = 24;
const WAYS: i64 = 3;
/// The links in one way.
const HOPS: usize = 30;

fn schema() -> Schema {
    ote_testing::schema(&[table("posts", "id state secret"), table("links", "id from_id to_id kind")], &[])
}

/// A chain of links of one kind starts at the user. For each state, it ends elsewhere.
fn way(kind: i64, state: i64) -> String {
    let sources = (0..HOPS).map(|hop| format!("links l{hop}")).join(", ");
    let joins = (1..HOPS).map(|hop| format!("l{hop}.from_id = l{}.to_id", hop - 1)).join(" AND ");
    let start = format!("l0.from_id = :MyUserId AND l0.kind = {kind}");
    format!("EXISTS (SELECT 1 FROM {sources} WHERE {start} AND {joins} AND l{}.to_id > {state})", HOPS - 1)
}

fn is_allowed(enforcer: &Enforcer, session: &mut Session, sql: &str) -> bool {
    let outcome = enforcer.check(session, (sql, &[], 0), |work| Ok::<_, ()>(work(&AtomicBool::new(false))));
    outcome.unwrap().is_ok()
}

#[test]
fn a_query_that_needs_every_view_is_allowed_by_any_way_past_the_check_and_by_no_other() {
    let schema = schema();
    let posts = (1..=STATES).map(|state| {
        let check = (1..=WAYS).map(|kind| way(kind, state)).join(" OR ");
        format!("SELECT * FROM posts WHERE state = {state} AND ({check})")
    });
    let views = posts.chain(["SELECT * FROM links WHERE from_id = :MyUserId".to_owned()]);
    let views = views.map(|view| ote_sql::parse_view(&view, &schema).unwrap()).collect_vec();
    let enforcer = Enforcer::new(&schema, &views, Reactions::default(), 64 << 20);
    for kind in 1..=WAYS + 1 {
        let given = [("MyUserId".to_owned(), Some(Value::Integer(50)))];
        let mut session = enforcer.session(&given, 0, Duration::from_secs(600)).unwrap();
        assert!(is_allowed(&enforcer, &mut session, "SELECT * FROM links WHERE from_id = 50"));
        session.record(1, 4, &|_, output| Some(Value::Integer([7, 50, 50, kind][output]))).unwrap();

        let linked = "EXISTS (SELECT 1 FROM links WHERE from_id = 50 AND to_id = posts.id)";
        let sql = format!("SELECT * FROM posts WHERE state IN ({}) AND {linked}", (1..=STATES).join(", "));
        assert_eq!(is_allowed(&enforcer, &mut session, &sql), kind <= WAYS, "with a link of kind {kind}");
    }
}

#[test]
fn a_check_that_shares_no_id_with_the_query_can_be_passed_by_a_late_row_of_a_list() {
    let schema = schema();
    let views = ["SELECT * FROM links", "SELECT posts.* FROM posts, links WHERE links.kind = 5"];
    let views = views.map(|view| ote_sql::parse_view(view, &schema).unwrap());
    let enforcer = Enforcer::new(&schema, &views, Reactions::default(), 64 << 20);
    for rows in [4, 6] {
        let mut session = enforcer.session(&[], 0, Duration::from_secs(600)).unwrap();
        assert!(is_allowed(&enforcer, &mut session, "SELECT * FROM links WHERE id > 70"));
        let cell = |row: usize, output: usize| i64::try_from([71 + row, 80, 90, row][output]).ok().map(Value::Integer);
        session.record(rows, 4, &cell).unwrap();
        assert_eq!(is_allowed(&enforcer, &mut session, "SELECT * FROM posts"), rows > 5, "after {rows} links");
    }
}

#[test]
fn checks_on_rows_that_a_view_does_not_show_leave_room_for_the_other_views() {
    let schema = schema();
    let posts = (1..=STATES).map(|state| {
        let check = (state..state + WAYS).map(|end| way(1, end)).join(" AND ").replace(":MyUserId", "own.to_id");
        format!("SELECT posts.* FROM posts, links own WHERE own.from_id = :MyUserId AND {check}")
    });
    let views = posts.chain(["SELECT * FROM links WHERE id = 7 OR kind = 9".to_owned()]);
    let views = views.map(|view| ote_sql::parse_view(&view, &schema).unwrap()).collect_vec();
    let enforcer = Enforcer::new(&schema, &views, Reactions::default(), 64 << 20);
    for kind in [1, 2] {
        let given = [("MyUserId".to_owned(), Some(Value::Integer(50)))];
        let mut session = enforcer.session(&given, 0, Duration::from_secs(600)).unwrap();
        assert!(is_allowed(&enforcer, &mut session, "SELECT * FROM links WHERE id = 7"));
        session.record(1, 4, &|_, output| Some(Value::Integer([7, 50, 50, kind][output]))).unwrap();

        let sql = "SELECT posts.* FROM posts, links WHERE links.to_id = posts.id AND links.kind = 9";
        assert_eq!(is_allowed(&enforcer, &mut session, sql), kind == 1, "with a link of kind {kind}");
    }
}
