//! Ends a task's process where Ruby cannot: when a signal goes unanswered, and when memory runs out in native code.
//!
//! Ruby answers a signal only between its own instructions, and an application may trap or rescue it. So the first
//! signal also sets an alarm, which ends the process whatever it is doing. The handlers here make only calls that are
//! safe in one.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{null, null_mut};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicU32, AtomicUsize};

use libc::{SIG_DFL, SIG_IGN, SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGTERM, siginfo_t};

use super::errors::{OUT_OF_MEMORY, lacks_memory};

/// For Ruby to answer a signal, and then for the task to clean up.
const ANSWER_SECONDS: c_uint = 3;
const CLEAN_UP_SECONDS: c_uint = 60;
/// The exit code of a task in which Ote itself failed.
const FAILED: c_int = 3;
/// That by which a fork tells the task that it ran out of memory.
pub const STARVED: c_int = 251;
const UNANSWERED: &str = "interrupted. The scratch databases are left for the next task to drop.";

type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

/// By signal, the handler that was there before.
static EARLIER: [AtomicUsize; 32] = [const { AtomicUsize::new(SIG_DFL) }; 32];
static RECEIVED: AtomicI32 = AtomicI32::new(0);
static TASK: AtomicU32 = AtomicU32::new(0);

/// A trap takes the place of these handlers, so call this again after code that may have set one.
pub fn install() {
    TASK.store(std::process::id(), SeqCst);
    // The system needs no help with a signal that it ignores or handles itself.
    for signal in [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| is_function(handler(*signal))) {
        put_before(signal, on_signal);
    }
    put_before(SIGABRT, on_abort);
}

/// The task has begun to clean up, which may take a while on a database server.
pub fn allow_clean_up() {
    if RECEIVED.load(SeqCst) != 0 {
        // SAFETY: it only moves the alarm that `on_signal` set.
        unsafe { libc::alarm(CLEAN_UP_SECONDS) };
    }
}

extern "C" fn on_signal(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    if RECEIVED.compare_exchange(0, signal, SeqCst, SeqCst).is_ok() {
        put_before(SIGALRM, on_alarm);
        // SAFETY: the alarm has its handler.
        unsafe { libc::alarm(ANSWER_SECONDS) };
    }
    pass_on(signal, info, context);
}

extern "C" fn on_alarm(_: c_int, _: *mut siginfo_t, _: *mut c_void) {
    leave(UNANSWERED, 128 + RECEIVED.load(SeqCst));
}

/// Rust and C++ abort when an allocation fails, and Ruby would report that at length as a bug of its own.
extern "C" fn on_abort(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    if lacks_memory() {
        leave(OUT_OF_MEMORY, if in_task() { FAILED } else { STARVED });
    }
    pass_on(signal, info, context);
}

/// A fork says nothing, since the task reports its end.
fn leave(message: &str, code: c_int) -> ! {
    for text in ["ote: ", message, "\n"].into_iter().filter(|_| in_task()) {
        // SAFETY: the pointer and the length are those of one string.
        unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    }
    // SAFETY: it runs none of the process's code.
    unsafe { libc::_exit(code) }
}

fn in_task() -> bool {
    TASK.load(SeqCst) == std::process::id()
}

fn is_function(handler: usize) -> bool {
    handler != SIG_DFL && handler != SIG_IGN
}

fn handler(signal: c_int) -> usize {
    // SAFETY: zeros are a valid action, and the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, null(), &raw mut action);
        action.sa_sigaction
    }
}

fn put_before(signal: c_int, ours: Handler) {
    let earlier = handler(signal);
    if earlier == ours as usize {
        return;
    }
    EARLIER[signal as usize].store(earlier, SeqCst);
    // SAFETY: zeros are a valid action, and the handler has the form that the flag promises.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (ours as usize, libc::SA_SIGINFO);
        libc::sigaction(signal, &raw const action, null_mut());
    }
}

fn pass_on(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let earlier = EARLIER[signal as usize].load(SeqCst);
    if is_function(earlier) {
        // SAFETY: the system called this address for this signal, and a handler may ignore the later arguments.
        let earlier = unsafe { std::mem::transmute::<usize, Handler>(earlier) };
        earlier(signal, info, context);
    }
}
