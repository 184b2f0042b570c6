//! Tests a policy against plain runs of a handler, with SQLite as the only judge.
//!
//! A policy accounts for a query if any two databases that agree on every view also agree on the query. So each
//! database that the handler runs on is given twins, and a twin that only the query can tell apart is a miss.
//! Heuristics choose the databases, and so decide what is found. They have no say in what counts as a miss.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod change;
mod corpus;
mod database;
mod generate;
mod host;
mod mirror;
mod miss;
mod parameters;
mod policy;
mod pools;
mod query;
mod repair;
mod responses;
mod rules;
mod shrink;
mod twin;
mod verify;
mod wish;
mod world;
mod writes;

pub use host::{Declared, Ending, Host, Made, Run};
pub use miss::{Miss, Saved};
pub use verify::{Failure, Outcome, Start, Verifier};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("line {line}: the view does not run: {cause}")]
    Policy { line: usize, cause: String },
    #[error("the schema does not load into SQLite: {0}")]
    Schema(#[from] ote_sqlite::Error),
    #[error("SQLite cannot check the constraint {label}: {cause}")]
    Constraint { label: String, cause: ote_sqlite::Error },
}
