//! `Ote::Native::Comparison`: checks each view of two policies under the other policy.

use std::collections::BTreeSet;
use std::time::Duration;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_compare::{Effort, Judgement, judge};
use ote_model::Name;
use ote_policy::Policy;
use serde::{Deserialize, Serialize};

use super::policy_file::{Location, in_json};
use super::schema::Schema;
use crate::helpers::nogvl::nogvl;

#[derive(Deserialize)]
struct Request {
    ours: Location,
    theirs: Location,
    /// Whether their views are checked too.
    both: bool,
    seconds: f64,
}

#[derive(Serialize)]
struct Side {
    path: String,
    views: Vec<Judgement>,
    parameters: BTreeSet<Name>,
    constraints: usize,
    notes: Vec<String>,
}

impl Side {
    fn new(policy: &Policy, views: Vec<Judgement>) -> Self {
        let (path, notes) = (policy.path.clone(), policy.notes.clone());
        Self { path, views, parameters: policy.parameters(), constraints: policy.constraints.len(), notes }
    }
}

pub fn limit(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let ours = request.ours.read(ruby, schema, &BTreeSet::new())?;
        let theirs = request.theirs.read(ruby, schema, &ours.parameters())?;
        nogvl(ruby, |stop| {
            let effort = Effort { limit: limit(request.seconds), stop };
            let forth = judge(&ours, &theirs, &schema.0, effort);
            let back = if request.both { judge(&theirs, &ours, &schema.0, effort) } else { Vec::new() };
            [Side::new(&ours, forth), Side::new(&theirs, back)]
        })
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Comparison")?.define_singleton_method("call", function!(call, 2))
}
