//! Reviews an extracted policy from its evidence: explanations, replays and findings.

mod explain;
mod findings;
mod replay;
mod review;
mod shape;
mod text;

pub use explain::{explain_table, explain_view};
pub use findings::{Accepted, Finding, Findings, Mention, Rule, Severity};
pub use replay::Rerun;
pub use review::{Item, Review};
pub use shape::{Shape, spelled};
pub use text::{counted, literal};

/// Something that the user can mend. The message says what.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Mistake(String);
