//! Puts a time limit on work that calls the solver.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use z3::{Context, Solver};

const POLL: Duration = Duration::from_millis(50);

/// Runs `work` in a Z3 context of its own, and gives `None` if `limit` passes or `stop` is set first. From then on
/// every check gives up, and the function that `work` is given returns true.
pub fn within<T: Send + Sync>(
    limit: Duration,
    stop: &AtomicBool,
    work: impl FnOnce(&dyn Fn() -> bool) -> T + Send + Sync,
) -> Option<T> {
    let start = Instant::now();
    let expired = || stop.load(Ordering::Relaxed) || start.elapsed() >= limit;
    z3::with_z3_config(&z3::Config::new(), || unless(&expired, || work(&expired)))
}

/// Runs `work` in this thread's context, and gives `None` if it had to be interrupted because `expired` held. The
/// context then needs `resume`. No thread outlives the call.
pub fn unless<T>(expired: &(dyn Fn() -> bool + Sync), work: impl FnOnce() -> T) -> Option<T> {
    let (context, interrupted) = (Context::thread_local(), &AtomicBool::new(false));
    let ((running, ended), handle) = (channel::<()>(), &context.handle());
    let outcome = std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if expired() {
                    interrupted.store(true, Ordering::SeqCst);
                    handle.interrupt();
                }
            }
        });
        let outcome = catch_unwind(AssertUnwindSafe(work));
        drop(running);
        outcome
    });
    // An interrupted context may fail any call, so neither a result nor a panic means anything then.
    (!interrupted.load(Ordering::SeqCst)).then(|| outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// After an interrupt Z3 drops assertions and evaluations without a word, until its next check.
pub fn resume() {
    _ = Solver::new().check();
}
