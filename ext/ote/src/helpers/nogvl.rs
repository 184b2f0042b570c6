//! Runs Rust without Ruby's global lock, in a way that Ctrl-C can stop.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use magnus::{Error, Ruby};

/// `work` must not touch Ruby. When Ruby is interrupted, Z3 gives up and the flag is set.
///
/// A signal that is trapped interrupts Ruby too, but raises nothing. What `work` did is then spoilt, so it is called
/// once more, and that call runs to its end.
pub fn nogvl<T>(ruby: &Ruby, mut work: impl FnMut(&AtomicBool) -> T) -> Result<T, Error> {
    let stop = AtomicBool::new(false);
    let outcome = ote_smt::interruptible(|interrupt| {
        let unblock = || {
            stop.store(true, Ordering::Relaxed);
            interrupt();
        };
        once(ruby, || work(&stop), &unblock)
    })?;
    if !stop.swap(false, Ordering::Relaxed) {
        return Ok(outcome);
    }
    ote_smt::resume();
    once(ruby, || work(&stop), &|| {})
}

fn once<T>(ruby: &Ruby, mut work: impl FnMut() -> T, unblock: &(dyn Fn() + Sync)) -> Result<T, Error> {
    loop {
        let mut outcome = None;
        // With an interrupt pending, Ruby returns without making the call.
        release(&mut || outcome = Some(catch_unwind(AssertUnwindSafe(&mut work))), unblock);
        ruby.thread_check_ints()?;
        if let Some(outcome) = outcome {
            return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        }
    }
}

fn release(mut work: &mut dyn FnMut(), unblock: &(dyn Fn() + Sync)) {
    unsafe extern "C" fn call(work: *mut c_void) -> *mut c_void {
        // SAFETY: `release` passes its own `work`, which outlives the call.
        unsafe { (*work.cast::<&mut dyn FnMut()>())() };
        null_mut()
    }
    unsafe extern "C" fn stop(unblock: *mut c_void) {
        // SAFETY: as above, and `unblock` may be called from any thread.
        unsafe { (*unblock.cast::<&(dyn Fn() + Sync)>())() };
    }
    let (work, unblock) = ((&raw mut work).cast(), (&raw const unblock).cast_mut().cast());
    // SAFETY: this variant raises nothing, so it never jumps over Rust frames.
    unsafe { rb_sys::rb_thread_call_without_gvl2(Some(call), work, Some(stop), unblock) };
}
