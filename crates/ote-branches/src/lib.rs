//! Makes the branches and calls of the application's Ruby report themselves, and keeps the ways that they went.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod calls;
mod exits;
mod frames;
mod insertions;
mod outline;
mod rewrite;
mod tally;

pub use calls::{Call, Form};
pub use frames::{Frame, Frames, Repeats, Taint};
pub use outline::{Outline, Point, Span};
pub use rewrite::RECEIVER;
pub use tally::{Counted, Kind, Tally};
