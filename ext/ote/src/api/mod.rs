//! One file for each class or module under `Ote::Native`.

mod allocator;
mod branches;
mod calls;
mod deeds;
mod enforcer;
mod evidence;
mod exploration;
mod hooks;
mod interpreter;
mod judge;
mod policy;
mod review;
mod schema;
mod signals;
mod sql;
mod tracer;
mod trail;
mod verification;
mod words;

use magnus::{Error, RModule, Ruby};

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    schema::define(ruby, native)?;
    sql::define(native)?;
    policy::define(native)?;
    exploration::define(native)?;
    deeds::define(native)?;
    enforcer::define(ruby, native)?;
    evidence::define(native)?;
    review::define(native)?;
    verification::define(native)?;
    tracer::define(native)?;
    branches::define(ruby, native)?;
    interpreter::define(native)?;
    signals::define(native)?;
    trail::define(native)?;
    words::define(ruby, native)?;
    allocator::define(native)?;
    hooks::define(native)
}
