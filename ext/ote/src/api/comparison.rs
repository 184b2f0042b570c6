//! `Ote::Native::Comparison`: checks each view of two policies under the other policy.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_compare::{Effort, compare};
use ote_policy::Location;
use serde::Deserialize;

use super::policy_file::mended;
use super::schema::Schema;
use crate::helpers::json::in_json;
use crate::helpers::nogvl::nogvl;

#[derive(Deserialize)]
struct Request {
    ours: Location,
    theirs: Location,
    /// Whether their views are checked too.
    both: bool,
    seconds: f64,
}

fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let ours = mended(ruby, request.ours.read(&schema.0, &BTreeSet::new()))?;
        let theirs = mended(ruby, request.theirs.read(&schema.0, &ours.parameters()))?;
        nogvl(ruby, |stop| compare(&ours, &theirs, request.both, &schema.0, Effort::new(request.seconds, stop)))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Comparison")?.define_singleton_method("call", function!(call, 2))
}
