//! Decides whether the views, the constraints and the rows already read determine the answer to a query.
//!
//! `docs/enforcing.md` gives the method.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod bounded;
mod changes;
mod decide;
mod enforcer;
mod evaluate;
mod form;
mod lists;
mod moments;
mod nearest;
mod own_rows;
mod pattern;
mod places;
mod problem;
mod prover;
mod reactions;
mod selection;
mod session;
mod statements;
mod store;
mod template;
mod templates;
mod trace;
mod values;
mod vocabulary;

pub use decide::{Decision, Refusal, Verdict};
pub use enforcer::{Counts, Enforcer};
pub use nearest::Nearest;
pub use reactions::{Action, Reactions, Reference};
pub use session::Session;

/// Deep SQL needs more stack than the threads and fibers of a server have.
const STACK: usize = 64 << 20;

/// None if no thread can be started, or `work` panics.
fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok()?.join().ok()
    })
}
