//! For each view, a run that produced it, with the source line of its query and of each condition.

mod branching;
mod candidates;
mod code;
mod demonstration;
mod early_fetch;
mod excerpt;
mod following;
mod gather;
mod kept;
mod replay;
mod store;
mod terms;
mod wording;

pub use branching::{Branching, Reason, Source};
pub use demonstration::last_key;
pub use early_fetch::EarlyFetch;
pub use excerpt::{Excerpt, Place};
pub use following::Shifts;
pub use gather::{Host, Subject, gather};
pub use kept::{Evidence, Lookup, Run, ViewEvidence, Witness};
pub use replay::{Replay, Request, Sign};
pub use store::Store;
pub use terms::is_request;
pub use wording::Step;
