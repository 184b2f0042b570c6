//! Compares policies by what they reveal, and broadens one with views that a person wrote.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod broadening;
mod comparison;
mod described;
mod differences;
mod effort;
mod growth;
mod proof;
mod refutation;
mod suggestion;
mod update;

pub use broadening::{Broadened, Retirement, broaden};
pub use comparison::{Judgement, Side, Verdict, compare, judge};
pub use described::Described;
pub use differences::{Differences, Explored, as_a_whole, by_handler};
pub use effort::Effort;
pub use refutation::{Counterexample, Pair};
pub use suggestion::{Suggestion, suggest};
pub use update::Update;
