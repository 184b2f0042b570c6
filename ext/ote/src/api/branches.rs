//! `Ote::Native::Branches`: rewrites the application's Ruby, and is what the rewritten code reports to.

use std::path::PathBuf;

use magnus::value::ReprValue;
use magnus::{Error, Module, Object, RModule, RString, Ruby, Value, function};
use ote_branches::{Kind, RECEIVER, Tally};
use parking_lot::Mutex;

use super::{calls, interpreter, tracer};
use crate::helpers::errors::guarded;

/// No Ruby method is called while this is locked.
pub static TALLY: Mutex<Tally> = Mutex::new(Tally::EMPTY);

fn rewritten(ruby: &Ruby, name: &str, source: &[u8], kind: Kind) -> Result<Option<RString>, Error> {
    let code = guarded(ruby, || Ok(TALLY.lock().rewrite(name, source, kind)))?;
    Ok(code.map(|code| ruby.str_from_slice(&code)))
}

/// Ruby does not read the file, or it would count as data that the boot depends on.
fn rewrite_file(ruby: &Ruby, path: PathBuf, name: String, own: bool) -> Result<Option<RString>, Error> {
    let Ok(source) = std::fs::read(path) else { return Ok(None) };
    rewritten(ruby, &name, &source, if own { Kind::Own } else { Kind::Other })
}

fn rewrite(ruby: &Ruby, code: RString, name: String) -> Result<Option<RString>, Error> {
    // SAFETY: the bytes are copied before Ruby runs again.
    let source = unsafe { code.as_slice() }.to_vec();
    rewritten(ruby, &name, &source, Kind::Other)
}

fn arm(way: usize) {
    let mut tally = TALLY.lock();
    let tests = tally.take(way);
    // A patched interpreter reports the same branches itself.
    if !interpreter::is_patched() {
        tests.for_each(|(way, passed)| tracer::record_pass(way, passed, |_| tally.place(way)));
    }
}

fn test(ruby: &Ruby, way: usize, value: Value) -> Result<Value, Error> {
    calls::tested(ruby, value).inspect(|value| arm(way + usize::from(!value.to_bool())))
}

fn some(ruby: &Ruby, way: usize, value: Value) -> Result<Value, Error> {
    calls::tested(ruby, value).inspect(|value| arm(way + usize::from(value.is_nil())))
}

fn count(way: usize) -> u32 {
    TALLY.lock().count(way)
}

fn kept(way: usize, before: u32, value: Value) -> Value {
    if count(way) == before {
        arm(way + 1);
    }
    value
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let module = native.define_module("Branches")?;
    module.define_singleton_method("rewrite_file", function!(rewrite_file, 3))?;
    module.define_singleton_method("rewrite", function!(rewrite, 2))?;
    module.define_singleton_method("reset", function!(|| TALLY.lock().reset(), 0))?;
    module.define_singleton_method("begin_run", function!(|| TALLY.lock().begin_run(), 0))?;
    module.define_singleton_method("note_query", function!(|| TALLY.lock().note_query(), 0))?;
    module.define_singleton_method("test", function!(test, 2))?;
    module.define_singleton_method("some", function!(some, 2))?;
    module.define_singleton_method("arm", function!(arm, 1))?;
    module.define_singleton_method("count", function!(count, 1))?;
    module.define_singleton_method("kept", function!(kept, 3))?;
    calls::define(module)?;
    ruby.define_variable(RECEIVER, module).map(drop)
}
