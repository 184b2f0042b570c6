//! Comparison and broadening, on the schema and the random views that pruning is tested with.
#![cfg(test)]

mod broadening;
mod definitions;
mod verdicts;

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use ote_compare::Effort;
use ote_policy::Policy;
use ote_testing::forum;

static GO_ON: AtomicBool = AtomicBool::new(false);
static EFFORT: Effort = Effort { limit: forum::LIMIT, stop: &GO_ON };

fn policy(text: &str) -> Policy {
    Policy::from_text("policy.sql", text, &forum::SCHEMA, &BTreeSet::new()).unwrap()
}
