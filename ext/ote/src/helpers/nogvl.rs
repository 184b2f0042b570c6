//! Runs Rust without Ruby's global lock.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{Builder, scope};
use std::time::Duration;

use magnus::{Error, Ruby};

use super::errors::out_of_memory;

const POLL: Duration = Duration::from_millis(50);
/// Twice what a main thread commonly has.
const STACK: usize = 16 << 20;

/// Runs `work`, which must not touch Ruby, on a thread of its own, while this one answers Ruby's interrupts.
///
/// A trap so runs at once and spoils nothing. If an interrupt raises, the flag is set and the result is dropped.
pub fn nogvl<T: Send>(ruby: &Ruby, work: impl FnOnce(&AtomicBool) -> T + Send) -> Result<T, Error> {
    let (stop, (sender, receiver)) = (&AtomicBool::new(false), channel());
    scope(|scope| {
        let work = move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(stop))));
        Builder::new().stack_size(STACK).spawn_scoped(scope, work).map_err(|_| out_of_memory(ruby))?;
        let (mut outcome, mut raised) = (Err(RecvTimeoutError::Timeout), None);
        while matches!(outcome, Err(RecvTimeoutError::Timeout)) {
            release(&mut || outcome = receiver.recv_timeout(POLL));
            // Ruby remembers only the latest jump, so an earlier one cannot be resumed.
            raised = ruby.thread_check_ints().err().or(raised);
            stop.store(raised.is_some(), Ordering::Relaxed);
        }
        raised.map_or(Ok(()), Err)?;
        Ok(outcome.map_err(|_| out_of_memory(ruby))?.unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

/// Runs `work` to its end on this thread, to which a Z3 context is tied. It is for tasks alone, since only they can be
/// [ended](crate::helpers::signals) while it lasts.
pub fn nogvl_here<T>(ruby: &Ruby, mut work: impl FnMut() -> T) -> Result<T, Error> {
    loop {
        let mut outcome = None;
        release(&mut || outcome = Some(catch_unwind(AssertUnwindSafe(&mut work))));
        ruby.thread_check_ints()?;
        if let Some(outcome) = outcome {
            return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        }
    }
}

/// With an interrupt pending, Ruby returns without making the call.
fn release(mut work: &mut dyn FnMut()) {
    unsafe extern "C" fn call(work: *mut c_void) -> *mut c_void {
        // SAFETY: `release` passes its own `work`, which outlives the call.
        unsafe { (*work.cast::<&mut dyn FnMut()>())() };
        null_mut()
    }
    // SAFETY: this variant raises nothing, so it never jumps over Rust frames.
    unsafe { rb_sys::rb_thread_call_without_gvl2(Some(call), (&raw mut work).cast(), None, null_mut()) };
}
