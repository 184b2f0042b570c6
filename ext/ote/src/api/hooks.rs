//! `Ote::Native::Hooks`: wrappers around core methods.
//!
//! They are native for two reasons. Every string and hash in the process passes through them, and a wrapper written in
//! Ruby would keep `$~` from its caller. Ruby may jump out of any of them, so they own nothing that needs dropping.

use std::ffi::{CString, c_int, c_long};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use magnus::rb_sys::AsRawValue;
use magnus::{Error, Module, Object, RModule, Ruby, Value, function};
use rb_sys::ruby_value_type::{RUBY_T_ARRAY, RUBY_T_FLOAT, RUBY_T_STRING, RUBY_T_STRUCT};
use rb_sys::{FIXNUM_P, Qfalse, Qnil, Qtrue, Qundef, RB_TYPE_P, RBasic, SPECIAL_CONST_P, VALUE};

use super::tracer::{ALL_COMPARISONS, is_called_directly};
use crate::helpers::errors::internal;

/// A hash this small is searched for symbolic keys. Results have one row, so such hashes are tiny.
const SMALL: usize = 4;
/// Longer text is not searched for generated values.
const SHORT: c_long = 100;
const PASS_KEYWORDS: c_int = 1;

static INTEGER: AtomicU64 = AtomicU64::new(0);
static STRING: AtomicU64 = AtomicU64::new(0);
static RECORD: AtomicU64 = AtomicU64::new(0);
/// Receives `observed`, `key_for` and `key_to_store`.
static LISTENER: AtomicU64 = AtomicU64::new(0);

type Method = unsafe extern "C" fn(c_int, *const VALUE, VALUE) -> VALUE;

pub unsafe fn is_symbolic(value: VALUE) -> bool {
    // SAFETY: whatever is not a special constant starts with an `RBasic`.
    !SPECIAL_CONST_P(value)
        && [&INTEGER, &STRING].iter().any(|class| unsafe { (*(value as *const RBasic)).klass } == class.load(Relaxed))
}

/// A short array or a struct with a symbolic element, as in `seen[[user.id, kind]]`.
unsafe fn is_symbolic_tuple(value: VALUE) -> bool {
    // SAFETY: the elements are read before Ruby runs again.
    unsafe {
        if RB_TYPE_P(value, RUBY_T_STRUCT) {
            let range = rb_sys::rb_obj_is_kind_of(value, rb_sys::rb_cRange) == Qtrue as VALUE;
            let mut members = 0..if range { 0 } else { rb_sys::rb_num2long(rb_sys::rb_struct_size(value)) };
            return members.any(|at| is_symbolic(rb_sys::rb_struct_aref(value, rb_sys::rb_int2inum(at as isize))));
        }
        RB_TYPE_P(value, RUBY_T_ARRAY)
            && rb_sys::RARRAY_LEN(value) <= SMALL as c_long
            && (0..rb_sys::RARRAY_LEN(value)).any(|at| is_symbolic(rb_sys::rb_ary_entry(value, at)))
    }
}

unsafe fn call_super(count: c_int, args: *const VALUE) -> VALUE {
    // SAFETY: called only from a method, with that method's arguments.
    unsafe { rb_sys::rb_call_super_kw(count, args, if rb_sys::rb_keyword_given_p() != 0 { PASS_KEYWORDS } else { 0 }) }
}

/// Calls the real method. If the receiver or the first argument is symbolic, the listener gets the result to dress.
unsafe extern "C" fn observer(count: c_int, args: *const VALUE, receiver: VALUE) -> VALUE {
    // SAFETY: Ruby passes `count` live arguments.
    unsafe {
        let result = call_super(count, args);
        if !is_symbolic(receiver) && (count == 0 || !is_symbolic(*args)) {
            return result;
        }
        report(count, args, receiver, result)
    }
}

/// As `observer`, for comparisons. These also matter when generated text has lost its term, as by interpolation.
unsafe extern "C" fn comparer(count: c_int, args: *const VALUE, receiver: VALUE) -> VALUE {
    // SAFETY: as for `observer`.
    unsafe {
        let result = call_super(count, args);
        let notable = |side| is_symbolic(side) || is_short_text(side, looks_generated);
        if count == 1 && (ALL_COMPARISONS.load(Relaxed) || notable(receiver) || notable(*args)) {
            report(count, args, receiver, result)
        } else {
            result
        }
    }
}

/// As `observer`, for an integer's operators. Only a float that has an object of its own can carry a term.
unsafe extern "C" fn operator(count: c_int, args: *const VALUE, receiver: VALUE) -> VALUE {
    // SAFETY: as for `observer`.
    unsafe {
        let result = call_super(count, args);
        if count == 1 && !SPECIAL_CONST_P(*args) && RB_TYPE_P(*args, RUBY_T_FLOAT) {
            report(count, args, receiver, result)
        } else {
            result
        }
    }
}

pub unsafe fn is_record(value: VALUE) -> bool {
    // SAFETY: the caller's value is live, and so is the class.
    unsafe { rb_sys::rb_obj_is_kind_of(value, RECORD.load(Relaxed)) == Qtrue as VALUE }
}

unsafe fn is_short_text(value: VALUE, test: impl FnOnce(&[u8]) -> bool) -> bool {
    // SAFETY: the bytes are read before Ruby runs again.
    unsafe {
        RB_TYPE_P(value, RUBY_T_STRING)
            && rb_sys::RSTRING_LEN(value) <= SHORT
            && test(std::slice::from_raw_parts(rb_sys::RSTRING_PTR(value).cast(), rb_sys::RSTRING_LEN(value) as usize))
    }
}

fn has_generated_word(text: &[u8]) -> bool {
    text.windows(5).any(|w| w.starts_with(b"ote") && w[4].is_ascii_digit())
}

fn looks_generated(text: &[u8]) -> bool {
    has_generated_word(text) || (text.len() > 3 && text.iter().all(u8::is_ascii_digit))
}

unsafe fn report(count: c_int, args: *const VALUE, receiver: VALUE, result: VALUE) -> VALUE {
    // SAFETY: called only from a method, with that method's arguments.
    unsafe {
        let name = rb_sys::rb_id2sym(rb_sys::rb_frame_this_func());
        let report = [name, receiver, rb_sys::rb_ary_new_from_values(count.into(), args), result];
        rb_sys::rb_funcallv(LISTENER.load(Relaxed), rb_sys::rb_intern(c"observed".as_ptr()), 4, report.as_ptr())
    }
}

/// The key to look up in place of `key`. A miss compares nothing, so the listener must branch over the keys first.
unsafe fn key_for(hash: VALUE, key: VALUE) -> VALUE {
    unsafe extern "C" fn find(key: VALUE, _: VALUE, found: VALUE) -> c_int {
        // SAFETY: `found` is the address of a flag in `key_for`'s frame.
        unsafe { *(found as *mut bool) |= is_symbolic(key) || is_symbolic_tuple(key) };
        0
    }
    // SAFETY: `hash` is the receiver of a method of `Hash`.
    unsafe {
        let tuple = RB_TYPE_P(key, RUBY_T_ARRAY) || RB_TYPE_P(key, RUBY_T_STRUCT);
        let mut traced = is_symbolic(key) || is_symbolic_tuple(key);
        if tuple || FIXNUM_P(key) || (!traced && RB_TYPE_P(key, RUBY_T_STRING)) {
            if (1..=SMALL).contains(&(rb_sys::rb_hash_size_num(hash) as usize)) {
                rb_sys::rb_hash_foreach(hash, Some(find), (&raw mut traced) as VALUE);
            }
            // Libraries key their caches by the arguments of a call.
            traced = traced && (!tuple || is_called_directly());
        } else if !traced && !SPECIAL_CONST_P(key) {
            traced = is_record(key);
        }
        if !traced {
            return key;
        }
        rb_sys::rb_funcallv(LISTENER.load(Relaxed), rb_sys::rb_intern(c"key_for".as_ptr()), 2, [hash, key].as_ptr())
    }
}

/// Any method of `Hash` whose first argument is a key.
unsafe extern "C" fn keyed(count: c_int, args: *const VALUE, hash: VALUE) -> VALUE {
    // SAFETY: Ruby passes `count` live arguments, and the array keeps its own alive.
    unsafe {
        let key = if count > 0 { key_for(hash, *args) } else { Qnil as VALUE };
        if count == 0 || key == *args {
            return call_super(count, args);
        }
        let replaced = rb_sys::rb_ary_new_from_values(count.into(), args);
        rb_sys::rb_ary_store(replaced, 0, key);
        let result = call_super(count, rb_sys::RARRAY_CONST_PTR(replaced));
        std::hint::black_box(replaced);
        result
    }
}

/// `Hash#[]`, `#[]=` and `#key?` are too hot for `super`.
unsafe extern "C" fn get(count: c_int, args: *const VALUE, hash: VALUE) -> VALUE {
    // SAFETY: as for `keyed`.
    unsafe { if count == 1 { rb_sys::rb_hash_aref(hash, key_for(hash, *args)) } else { call_super(count, args) } }
}

unsafe extern "C" fn set(count: c_int, args: *const VALUE, hash: VALUE) -> VALUE {
    // SAFETY: as for `keyed`.
    unsafe {
        if count != 2 {
            return call_super(count, args);
        }
        let mut key = key_for(hash, *args);
        // Ruby copies and freezes a string key, but not one of a subclass.
        if is_symbolic(key) && RB_TYPE_P(key, RUBY_T_STRING) {
            let name = rb_sys::rb_intern(c"key_to_store".as_ptr());
            key = rb_sys::rb_funcallv(LISTENER.load(Relaxed), name, 2, [hash, key].as_ptr());
        }
        rb_sys::rb_hash_aset(hash, key, *args.add(1))
    }
}

unsafe extern "C" fn has(count: c_int, args: *const VALUE, hash: VALUE) -> VALUE {
    // SAFETY: as for `keyed`.
    unsafe {
        if count != 1 {
            return call_super(count, args);
        }
        let absent = rb_sys::rb_hash_lookup2(hash, key_for(hash, *args), Qundef as VALUE) == Qundef as VALUE;
        (if absent { Qfalse } else { Qtrue }) as VALUE
    }
}

fn add(ruby: &Ruby, module: Value, name: &str, method: Method) -> Result<(), Error> {
    let name = CString::new(name).map_err(|error| internal(ruby, error))?;
    // SAFETY: an arity of -1 makes Ruby call it with the signature of `Method`.
    unsafe {
        let method = std::mem::transmute::<Method, unsafe extern "C" fn() -> VALUE>(method);
        rb_sys::rb_define_method(module.as_raw(), name.as_ptr(), Some(method), -1);
    }
    Ok(())
}

fn listen(ruby: &Ruby, listener: Value, integer: Value, string: Value, record: Value) {
    for (slot, object) in [(&LISTENER, listener), (&INTEGER, integer), (&STRING, string), (&RECORD, record)] {
        ruby.gc_register_mark_object(object);
        slot.store(object.as_raw(), Relaxed);
    }
}

fn observe(ruby: &Ruby, module: Value, names: Vec<String>) -> Result<(), Error> {
    names.iter().try_for_each(|name| add(ruby, module, name, if name.starts_with("==") { comparer } else { observer }))
}

fn operators(ruby: &Ruby, module: Value, names: Vec<String>) -> Result<(), Error> {
    names.iter().try_for_each(|name| add(ruby, module, name, operator))
}

fn lookups(ruby: &Ruby, module: Value) -> Result<(), Error> {
    let methods: [(&[&str], Method); 4] = [
        (&["[]"], get),
        (&["[]=", "store"], set),
        (&["key?", "has_key?", "include?", "member?"], has),
        (&["fetch", "dig", "delete", "assoc"], keyed),
    ];
    methods.iter().try_for_each(|(names, method)| names.iter().try_for_each(|name| add(ruby, module, name, *method)))
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Hooks")?;
    module.define_singleton_method("listen", function!(listen, 4))?;
    module.define_singleton_method("observe", function!(observe, 2))?;
    module.define_singleton_method("operators", function!(operators, 2))?;
    module.define_singleton_method("lookups", function!(lookups, 1))
}
