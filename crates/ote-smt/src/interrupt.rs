//! Lets another thread stop the solver.

use z3::{Context, Solver};

/// Runs `work`, giving it a function that any thread may call to make this thread's current check give up.
pub fn interruptible<T>(work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let context = Context::thread_local();
    let handle = context.handle();
    work(&|| handle.interrupt())
}

/// After an interrupt Z3 drops assertions and evaluations without a word, until its next check.
pub fn resume() {
    _ = Solver::new().check();
}
