//! `Ote::Native::PolicyFile`: reads and exports the files that hold a policy.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_model::Name;
use ote_policy::Policy;
use serde::{Deserialize, Serialize};

use super::schema::Schema;
use crate::helpers::errors::{guarded, internal, setup};

/// A file or a Blockaid folder, or the text that would be at that path.
#[derive(Deserialize)]
pub struct Location {
    path: String,
    text: Option<String>,
}

impl Location {
    pub fn at(path: String) -> Self {
        Self { path, text: None }
    }

    pub fn read(&self, ruby: &Ruby, schema: &Schema, known: &BTreeSet<Name>) -> Result<Policy, Error> {
        let policy = match &self.text {
            Some(text) => Policy::from_text(&self.path, text, &schema.0, known),
            None => Policy::load(&self.path, &schema.0, known),
        };
        policy.map_err(|error| setup(ruby, format!("{error}.")))
    }
}

/// Serves a call whose request and result are JSON.
pub fn in_json<Q: for<'a> Deserialize<'a>, A: Serialize>(
    ruby: &Ruby,
    request: &str,
    serve: impl FnOnce(Q) -> Result<A, Error>,
) -> Result<String, Error> {
    guarded(ruby, || {
        let answer = serve(serde_json::from_str(request).map_err(|error| internal(ruby, error))?)?;
        serde_json::to_string(&answer).map_err(|error| internal(ruby, error))
    })
}

/// The number of views. Raises unless all of them can be read.
fn count(ruby: &Ruby, schema: &Schema, path: String) -> Result<usize, Error> {
    guarded(ruby, || Ok(Location::at(path).read(ruby, schema, &BTreeSet::new())?.entries.len()))
}

fn text(ruby: &Ruby, schema: &Schema, path: String) -> Result<String, Error> {
    guarded(ruby, || ote_policy::plain_text(&path, schema.0.dialect).map_err(|error| setup(ruby, format!("{error}."))))
}

fn blockaid(ruby: &Ruby, schema: &Schema, location: String) -> Result<String, Error> {
    in_json(ruby, &location, |location: Location| {
        Ok(ote_policy::export_blockaid(&location.read(ruby, schema, &BTreeSet::new())?, &schema.0))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("PolicyFile")?;
    module.define_singleton_method("count", function!(count, 2))?;
    module.define_singleton_method("text", function!(text, 2))?;
    module.define_singleton_method("blockaid", function!(blockaid, 2))
}
