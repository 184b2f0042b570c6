//! Compares policies by what they reveal, and broadens one with views that a person wrote.

mod broadening;
mod comparison;
mod described;
mod proof;
mod refutation;
mod suggestion;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use broadening::{BroadView, Broadened, Retirement, broaden};
pub use comparison::{Judgement, Verdict, judge};
pub use described::Described;
pub use refutation::{Counterexample, Pair};
pub use suggestion::{Suggestion, suggest};

/// How long to try. What is given up stays unknown; it never becomes an answer.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// For each proof, and for each search for a counterexample.
    pub limit: Duration,
    pub stop: &'a AtomicBool,
}
