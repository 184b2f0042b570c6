//! `Ote::Native::Policy`: reads, merges, compares and exports policies.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, Symbol, function};
use ote_compare::{Effort, Update};
use ote_model::Effect;
use ote_policy::{FileError, Location, Policy};
use serde::Deserialize;

use super::schema::Schema;
use crate::helpers::errors::{guarded, internal, setup};
use crate::helpers::json::in_json;
use crate::helpers::nogvl::nogvl;
use crate::helpers::values::named;

#[derive(Deserialize)]
struct Comparison {
    ours: Location,
    theirs: Location,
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

/// The handlers' own views of one effect as one policy. None is pruned, since each handler is checked by itself.
fn gather(ruby: &Ruby, schema: &Schema, effect: Symbol, policies: Vec<String>) -> Result<String, Error> {
    let effect: Effect = named(ruby, effect)?;
    guarded(ruby, || {
        let read = |text: &String| Policy::of_effect(effect, effect.words().file, text, &schema.0, &BTreeSet::new());
        let all: Vec<_> = policies.iter().map(read).collect::<Result<_, _>>().map_err(|error| internal(ruby, error))?;
        let views = Vec::from_iter(all.into_iter().flat_map(|policy| policy.entries).map(|entry| entry.view));
        nogvl(ruby, |_| ote_policy::write_effect(effect, &views, &schema.0))
    })
}

/// The number of views at a location. Raises unless all of them can be read.
fn size(ruby: &Ruby, schema: &Schema, location: String) -> Result<String, Error> {
    in_json(ruby, &location, |it: Location| Ok(mended(ruby, it.read(&schema.0, &BTreeSet::new()))?.entries.len()))
}

/// Joins the broad views to the extracted ones.
fn broaden(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |update: Update| {
        nogvl(ruby, |stop| update.run(&schema.0, stop))?.map_err(|why| setup(ruby, why))
    })
}

/// Checks each view of two policies under the other policy.
fn compare(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |Comparison { ours, theirs, seconds }| {
        let ours = mended(ruby, ours.read(&schema.0, &BTreeSet::new()))?;
        let theirs = mended(ruby, theirs.read(&schema.0, &ours.parameters()))?;
        nogvl(ruby, |stop| ote_compare::compare(&ours, &theirs, &schema.0, Effort::new(seconds, stop)))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Policy")?;
    module.define_singleton_method("count", function!(count, 2))?;
    module.define_singleton_method("text", function!(text, 2))?;
    module.define_singleton_method("blockaid", function!(blockaid, 2))?;
    module.define_singleton_method("merge", function!(merge, 3))?;
    module.define_singleton_method("gather", function!(gather, 3))?;
    module.define_singleton_method("size", function!(size, 2))?;
    module.define_singleton_method("broaden", function!(broaden, 2))?;
    module.define_singleton_method("compare", function!(compare, 2))
}
