//! `Ote::Native::Policy`: operations on the text of policies.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_model::View;

use super::schema::Schema;
use crate::helpers::errors::{guarded, internal};
use crate::helpers::nogvl::nogvl;

/// `seconds` are for each proof.
pub fn prune(views: &[View], schema: &ote_model::Schema, seconds: f64, stop: &AtomicBool) -> Vec<View> {
    let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let canonical = |view: &View| View { select: ote_policy::canonical(&view.select, schema), ..view.clone() };
    ote_policy::prune(views.iter().map(canonical).collect(), schema, limit, stop)
}

fn merge(ruby: &Ruby, schema: &Schema, policies: Vec<String>, seconds: f64) -> Result<(String, usize), Error> {
    guarded(ruby, || {
        let views: Result<Vec<_>, _> = policies.iter().map(|text| ote_policy::read_policy(text, &schema.0)).collect();
        let views = views.map_err(|error| internal(ruby, error))?.concat();
        nogvl(ruby, |stop| {
            let views = prune(&views, &schema.0, seconds, stop);
            (ote_policy::write_policy(&views, &schema.0), views.len())
        })
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Policy")?.define_singleton_method("merge", function!(merge, 3))
}
