use std::sync::atomic::AtomicBool;
use std::time::Duration;

use itertools::Itertools;
use ote_model::View;
use ote_testing::forum::{LIMIT, SCHEMA, parse};

use crate::{prune, view};

fn views() -> Vec<View> {
    vec![
        view(parse("SELECT p.* FROM posts p, users u WHERE u.id = :MyUserId AND u.admin AND p.status = 'a'"), "admin"),
        view(parse("SELECT * FROM posts WHERE status = 'a'"), "index"),
        view(parse("SELECT * FROM users WHERE id = :MyUserId"), "profile"),
        view(parse("SELECT * FROM blocks WHERE user_id = :MyUserId"), "blocks"),
    ]
}

fn approximate(mut view: View) -> View {
    view.approximations.insert("a LIMIT was dropped".into());
    view
}

#[test]
fn a_dropped_view_leaves_its_handlers_to_the_views_in_its_proof() {
    let handlers = prune(views()).iter().map(|view| view.handlers.iter().join(" ")).collect_vec();
    assert_eq!(handlers, ["admin index", "admin profile", "blocks"]);
}

#[test]
fn equal_views_merge_and_an_exact_one_clears_the_mark() {
    let select = parse("SELECT * FROM posts WHERE status = 'a'");
    let policy = prune(vec![approximate(view(select.clone(), "a")), view(select.renumber(&mut 7), "b")]);
    assert_eq!(policy, [View { handlers: ["a".into(), "b".into()].into(), ..view(select, "") }]);
}

#[test]
fn of_two_equivalent_views_the_exact_one_stays() {
    let [a, b] = ["status = 'a'", "status NOT IN ('b', 'c')"]
        .map(|filter| parse(&format!("SELECT id FROM posts WHERE {filter}")));
    for (exact, other) in [(&a, &b), (&b, &a)] {
        let policy = prune(vec![view(exact.clone(), "a"), approximate(view(other.clone(), "b"))]);
        assert_eq!(policy.iter().map(|view| &view.select).collect_vec(), [exact]);
    }
}

#[test]
fn the_order_of_the_input_does_not_choose_the_views() {
    let views =
        ["level > 0", "level >= 1"].map(|filter| view(parse(&format!("SELECT id FROM users WHERE {filter}")), "a"));
    let policy = prune(views.to_vec());
    assert_eq!(policy.len(), 1);
    assert_eq!(policy, prune(views.into_iter().rev().collect()));
}

#[test]
fn every_view_is_kept_when_told_to_stop_or_out_of_time() {
    assert_eq!(ote_policy::prune(views(), &SCHEMA, LIMIT, &AtomicBool::new(true)), views());
    assert_eq!(ote_policy::prune(views(), &SCHEMA, Duration::ZERO, &AtomicBool::new(false)), views());
}
