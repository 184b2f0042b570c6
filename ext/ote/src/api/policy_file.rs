//! `Ote::Native::PolicyFile`: reads and exports the files that hold a policy.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_policy::{FileError, Location, Policy};

use super::schema::Schema;
use crate::helpers::errors::{guarded, setup};
use crate::helpers::json::in_json;

pub fn mended<T>(ruby: &Ruby, read: Result<T, FileError>) -> Result<T, Error> {
    read.map_err(|error| setup(ruby, format!("{error}.")))
}

/// The number of views. Raises unless all of them can be read.
fn count(ruby: &Ruby, schema: &Schema, path: String) -> Result<usize, Error> {
    guarded(ruby, || Ok(mended(ruby, Policy::load(&path, &schema.0, &BTreeSet::new()))?.entries.len()))
}

fn text(ruby: &Ruby, schema: &Schema, path: String) -> Result<String, Error> {
    guarded(ruby, || mended(ruby, ote_policy::plain_text(&path, schema.0.dialect)))
}

fn blockaid(ruby: &Ruby, schema: &Schema, location: String) -> Result<String, Error> {
    in_json(ruby, &location, |location: Location| {
        Ok(ote_policy::export_blockaid(&mended(ruby, location.read(&schema.0, &BTreeSet::new()))?, &schema.0))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("PolicyFile")?;
    module.define_singleton_method("count", function!(count, 2))?;
    module.define_singleton_method("text", function!(text, 2))?;
    module.define_singleton_method("blockaid", function!(blockaid, 2))
}
