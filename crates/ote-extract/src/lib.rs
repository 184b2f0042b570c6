//! The pipeline: from a handler, which a [`Host`] runs, to its policy.

mod host;
mod misses;
mod pipeline;
mod transcripts;
mod views;

pub use host::{Host, Ran};
pub use pipeline::{Extraction, Request, extract};
pub use transcripts::{Outline, Tests, Transcripts};
pub use views::prune;
