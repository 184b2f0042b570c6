//! `Ote::Native::Allocator`: makes the number objects that Ruby code cannot.

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::{Error, Module, Object, RClass, RModule, Ruby, Value, function};

/// An object of a subclass of `Integer`. It is no integer to the VM, so every use of it is a method call.
///
/// Boxing a small value as a Bignum would be seen less, and breaks `case`, `times` and ranges.
fn integer(ruby: &Ruby, class: RClass) -> Value {
    // SAFETY: the class takes `Object`'s own allocator, which makes a plain object with instance variables.
    unsafe {
        rb_sys::rb_define_alloc_func(class.as_raw(), rb_sys::rb_get_alloc_func(ruby.class_object().as_raw()));
        Value::from_raw(rb_sys::rb_obj_alloc(class.as_raw()))
    }
}

/// A float with an identity of its own.
fn float(number: f64) -> Value {
    // SAFETY: Ruby treats a float on the heap like any other.
    unsafe { Value::from_raw(rb_sys::rb_float_new_in_heap(number)) }
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Allocator")?;
    module.define_singleton_method("integer", function!(integer, 1))?;
    module.define_singleton_method("float", function!(float, 1))
}
