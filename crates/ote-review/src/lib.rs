//! Helps a person to review a policy: the evidence for each view, explanations, replays, findings and the report.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod desk;
pub mod evidence;
mod explain;
mod findings;
mod mistake;
mod origins;
mod report;
mod rerun;
mod review;
mod shape;
mod text;

pub use desk::{Desk, Request};
pub use findings::Accepted;
pub use mistake::Mistake;
pub use origins::{Origin, origins};
pub use report::Page;
pub use rerun::Rerun;
