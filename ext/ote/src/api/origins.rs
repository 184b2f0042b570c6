//! `Ote::Native::Origins`: the handlers and source lines of views, from the evidence of the last extraction.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_evidence::{Step, Store};
use serde::{Deserialize, Serialize};

use super::policy_file::in_json;
use super::schema::Schema;
use crate::helpers::errors::setup;

#[derive(Deserialize)]
struct Request {
    directory: PathBuf,
    handlers: Vec<String>,
}

#[derive(Default, Serialize)]
struct Origin {
    /// Those whose own policies have the view.
    handlers: BTreeSet<String>,
    /// The line of its query and then those of its conditions, in each of them.
    places: Vec<Place>,
}

#[derive(PartialEq, Serialize)]
struct Place {
    path: String,
    line: usize,
    role: String,
}

fn place(step: &Step, verb: &str) -> Option<Place> {
    let (path, line) = step.place.file_and_line()?;
    Some(Place { path: path.into(), line, role: format!("{verb} {}", step.text) })
}

/// The origin of each view, by its id.
fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let store = Store::open(&request.directory, &schema.0).map_err(|error| setup(ruby, error))?;
        let mut origins = BTreeMap::<String, Origin>::new();
        for (evidence, view) in store.views().filter(|(evidence, _)| request.handlers.contains(&evidence.handler)) {
            let Origin { handlers, places } = origins.entry(view.id.clone()).or_default();
            handlers.insert(evidence.handler.clone());
            let Some(witness) = &view.witness else { continue };
            let conditions = witness.conditions.iter().filter_map(|step| place(step, "when"));
            for place in place(&witness.query, view.view.effect.words().does).into_iter().chain(conditions) {
                if !places.contains(&place) {
                    places.push(place);
                }
            }
        }
        Ok(origins)
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Origins")?.define_singleton_method("call", function!(call, 2))
}
