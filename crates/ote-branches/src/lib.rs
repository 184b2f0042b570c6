//! Makes the branches of the application's Ruby report themselves, and keeps the ways that they went.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod exits;
mod insertions;
mod outline;
mod rewrite;
mod tally;

pub use outline::{Outline, Point, Span};
pub use rewrite::RECEIVER;
pub use tally::{Counted, Kind, Tally};
