//! Pruning and tidying, on examples and against SQLite.

#![cfg(test)]

mod databases;
mod definitions;
mod determinacy_examples;
mod large_policy;
mod prune_examples;
mod soundness;
mod tidy_examples;

use std::sync::atomic::AtomicBool;

use ote_model::{Effect, Select, View};
use ote_testing::forum::{LIMIT, SCHEMA};

fn view(select: Select, handler: &str) -> View {
    View { handlers: [handler.into()].into(), ..View::new(Effect::Read, select) }
}

fn prune(views: Vec<View>) -> Vec<View> {
    ote_policy::prune(views, &SCHEMA, LIMIT, &AtomicBool::new(false))
}
