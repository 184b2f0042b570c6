//! `Ote::Native::Deeds`: what a run does besides deciding. To Ruby, a term is an integer.

use magnus::{Error, Module, Object, RModule, Ruby, Symbol, Value, function};
use ote_explore::Term;

use super::tracer::with;
use crate::helpers::values::{from_ruby, named};

fn read(ruby: &Ruby, term: u32, value: Value) -> Result<(), Error> {
    with(ruby, |tracer| {
        if tracer.recorder.is_fresh(Term(term)) {
            let site = tracer.site();
            tracer.recorder.note_read(site, Term(term), from_ruby(value));
        }
    })
}

fn parsed(ruby: &Ruby, term: u32) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.note_parsed(Term(term)))
}

fn signed(ruby: &Ruby, term: u32) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.note_signed(Term(term)))
}

fn secret_test(ruby: &Ruby, condition: u32) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.note_secret_test(Term(condition)))
}

fn stage(ruby: &Ruby, stage: Symbol) -> Result<(), Error> {
    let stage = named(ruby, stage)?;
    with(ruby, |tracer| tracer.recorder.note_stage(stage))
}

fn own_raise(ruby: &Ruby) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.note_own_raise())
}

fn is_probe(ruby: &Ruby) -> Result<bool, Error> {
    with(ruby, |tracer| tracer.recorder.is_probe())
}

fn job(ruby: &Ruby, name: String) -> Result<(), Error> {
    with(ruby, |tracer| {
        let site = tracer.site();
        tracer.recorder.record_job(site, &name);
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Deeds")?;
    module.define_singleton_method("read", function!(read, 2))?;
    module.define_singleton_method("parsed", function!(parsed, 1))?;
    module.define_singleton_method("signed", function!(signed, 1))?;
    module.define_singleton_method("secret_test", function!(secret_test, 1))?;
    module.define_singleton_method("stage", function!(stage, 1))?;
    module.define_singleton_method("own_raise", function!(own_raise, 0))?;
    module.define_singleton_method("probe?", function!(is_probe, 0))?;
    module.define_singleton_method("job", function!(job, 1))
}
