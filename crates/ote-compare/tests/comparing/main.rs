//! Comparison and broadening, on the schema and the random views that pruning is tested with.
#![cfg(test)]

mod broadening;
#[expect(dead_code, reason = "its helpers for pruning are not needed here")]
#[path = "../../../ote-policy/tests/pruning/forum.rs"]
mod forum;
#[path = "../../../ote-policy/tests/pruning/random_views.rs"]
mod random_views;
mod verdicts;

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use ote_compare::Effort;
use ote_policy::Policy;

static GO_ON: AtomicBool = AtomicBool::new(false);
static EFFORT: Effort = Effort { limit: forum::LIMIT, stop: &GO_ON };

fn policy(text: &str) -> Policy {
    Policy::from_text("policy.sql", text, &forum::SCHEMA, &BTreeSet::new()).unwrap()
}
