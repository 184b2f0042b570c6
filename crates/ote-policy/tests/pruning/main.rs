//! Pruning and tidying, on examples and against SQLite.

#![cfg(test)]

mod databases;
mod determinacy_examples;
mod forum;
mod large_policy;
mod prune_examples;
mod random_views;
mod soundness;
mod tidy_examples;
