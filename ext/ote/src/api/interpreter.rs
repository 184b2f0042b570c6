//! `Ote::Native::Interpreter`: gets `record_branch` from the virtual machine of a patched Ruby.

use std::ffi::{c_int, c_void};

use magnus::{Error, Module, Object, RModule, function};
use once_cell::sync::Lazy;

use super::tracer;
use crate::helpers::stack::Directories;

type Recorder = extern "C" fn(*const c_void, c_int);
type Attach = unsafe extern "C" fn(Option<Recorder>);

/// It is looked up by name, so that one extension serves both Rubies.
static ATTACH: Lazy<Option<Attach>> = Lazy::new(|| {
    // SAFETY: the patch defines this function with this signature, and a null pointer is `None`.
    unsafe { std::mem::transmute(libc::dlsym(libc::RTLD_DEFAULT, c"rb_ote_attach".as_ptr())) }
});

extern "C" fn record_branch(address: *const c_void, jumps: c_int) {
    tracer::record_pass(address.addr(), jumps != 0, Directories::own_line);
}

/// On a patched Ruby, reports each branch that is taken while `work` runs.
pub fn watching<T>(work: impl FnOnce() -> T) -> T {
    let attach = |recorder| {
        if let Some(attach) = *ATTACH {
            // SAFETY: the caller holds the GVL.
            unsafe { attach(recorder) }
        }
    };
    attach(Some(record_branch as Recorder));
    let result = work();
    attach(None);
    result
}

pub fn is_patched() -> bool {
    ATTACH.is_some()
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Interpreter")?.define_singleton_method("patched?", function!(is_patched, 0))
}
