//! Policies with definitions are compared by what they mean.

use ote_compare::{Verdict, judge};
use ote_testing::forum::SCHEMA;

use crate::{EFFORT, policy};

const DEFINED: &str =
    "CREATE VIEW visible(post_id) AS SELECT id FROM posts WHERE author_id = :MyUserId OR status = 'a';
                       SELECT * FROM posts WHERE id IN (SELECT post_id FROM visible)";

fn verdict(ours: &str, theirs: &str) -> Verdict {
    judge(&policy(ours), &policy(theirs), &SCHEMA, EFFORT).remove(0).verdict
}

#[test]
fn a_definition_is_the_same_as_its_condition_written_out() {
    let plain = "SELECT * FROM posts WHERE status = 'a' OR author_id = :MyUserId";
    assert!(matches!(verdict(DEFINED, plain), Verdict::Allowed));
    assert!(matches!(verdict(plain, DEFINED), Verdict::Allowed));
}

#[test]
fn a_definition_that_lets_more_through_is_a_change_though_no_view_is_written_differently() {
    let wider = DEFINED.replace("status = 'a'", "status <> 'b'");
    assert!(matches!(verdict(&wider, DEFINED), Verdict::NotAllowed { .. }));
    assert!(matches!(verdict(DEFINED, &wider), Verdict::Allowed));
}
