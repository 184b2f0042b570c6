//! `Ote::Native::Signals`: makes sure that a task's process ends when it is told to.

use magnus::{Error, Module, Object, RModule, function};

use crate::helpers::signals::{STARVED, allow_clean_up, install};

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Signals")?;
    module.const_set("STARVED", STARVED)?;
    module.define_singleton_method("install", function!(install, 0))?;
    module.define_singleton_method("allow_clean_up", function!(allow_clean_up, 0))
}
