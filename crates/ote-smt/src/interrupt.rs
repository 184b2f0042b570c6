//! Lets another thread stop the solver.

use z3::Context;

/// Runs `work`, giving it a function that any thread may call to make this thread's current check give up.
pub fn interruptible<T>(work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let context = Context::thread_local();
    let handle = context.handle();
    work(&|| handle.interrupt())
}
