//! Ruby and Z3 fragment the C library's heap, which makes it slow for the many small terms of a large policy.

use libmimalloc_sys::{mi_option_arena_reserve, mi_option_set_default};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const RESERVED_KIB: libc::c_long = 64 * 1024;

/// By default the first allocation reserves a gigabyte of addresses, which counts against `ulimit -v`.
pub fn reserve_little() {
    // SAFETY: it sets a number that the allocator reads, before the extension has started a thread.
    unsafe { mi_option_set_default(mi_option_arena_reserve, RESERVED_KIB) };
}
