//! Helps a person to review a policy: the evidence for each view, explanations, replays, findings and the report.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod access;
mod changes;
mod desk;
pub mod evidence;
mod explain;
mod findings;
mod mistake;
mod names;
mod origins;
mod report;
mod rerun;
mod review;
mod shape;
mod survey;
mod text;

pub use changes::Check;
pub use desk::{Desk, Request};
pub use findings::Accepted;
pub use mistake::Mistake;
pub use report::Page;
pub use rerun::Rerun;
