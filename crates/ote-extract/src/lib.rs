//! The pipeline: from a handler, which an [`ote_explore::Host`] runs, to its policy.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod misses;
mod pipeline;
mod transcripts;
mod views;

pub use pipeline::{Extraction, Request, extract};
pub use transcripts::{Outline, Tests, Transcripts};
pub use views::prune;
