//! `Ote::Native::Policy`: reads, merges, compares and exports policies.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_compare::{Effort, Update};
use ote_policy::{FileError, Location, Policy};
use serde::Deserialize;

use super::schema::Schema;
use crate::helpers::errors::{guarded, internal, setup};
use crate::helpers::json::in_json;
use crate::helpers::nogvl::nogvl;

#[derive(Deserialize)]
struct Comparison {
    ours: Location,
    theirs: Location,
    /// Whether their views are checked too.
    both: bool,
    seconds: f64,
}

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

fn merge(ruby: &Ruby, schema: &Schema, policies: Vec<String>, seconds: f64) -> Result<String, Error> {
    guarded(ruby, || {
        let views: Result<Vec<_>, _> = policies.iter().map(|text| ote_policy::read_policy(text, &schema.0)).collect();
        let views = views.map_err(|error| internal(ruby, error))?.concat();
        nogvl(ruby, |stop| ote_policy::write_policy(&ote_extract::prune(views, &schema.0, seconds, stop), &schema.0))
    })
}

/// Joins the broad views to the extracted ones.
fn broaden(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |update: Update| {
        nogvl(ruby, |stop| update.run(&schema.0, stop))?.map_err(|why| setup(ruby, why))
    })
}

/// Checks each view of two policies under the other policy.
fn compare(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |Comparison { ours, theirs, both, seconds }| {
        let ours = mended(ruby, ours.read(&schema.0, &BTreeSet::new()))?;
        let theirs = mended(ruby, theirs.read(&schema.0, &ours.parameters()))?;
        nogvl(ruby, |stop| ote_compare::compare(&ours, &theirs, both, &schema.0, Effort::new(seconds, stop)))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Policy")?;
    module.define_singleton_method("count", function!(count, 2))?;
    module.define_singleton_method("text", function!(text, 2))?;
    module.define_singleton_method("blockaid", function!(blockaid, 2))?;
    module.define_singleton_method("merge", function!(merge, 3))?;
    module.define_singleton_method("broaden", function!(broaden, 2))?;
    module.define_singleton_method("compare", function!(compare, 2))
}
