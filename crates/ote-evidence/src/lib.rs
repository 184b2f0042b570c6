//! Evidence: for each view, a run that produced it, with the source line of its query and of each condition.

mod branching;
mod candidates;
mod early_fetch;
mod evidence;
mod excerpt;
mod gather;
mod replay;
mod rows;
mod store;
mod terms;
mod transcripts;
mod wording;

pub use branching::{Branching, Counted};
pub use early_fetch::EarlyFetch;
pub use evidence::{Evidence, Lookup, Run, Step, ViewEvidence, Witness};
pub use excerpt::{Excerpt, Place};
pub use gather::{Host, Subject, gather};
pub use ote_policy::is_identity;
pub use replay::{Issued, Replay, Request};
pub use store::{Store, StoreError};
pub use terms::stored;
pub use transcripts::TranscriptFile;
