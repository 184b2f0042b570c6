//! `Ote::Native::Policy`: operations on the text of policies.

use magnus::{Error, Module, Object, RModule, Ruby, function};

use super::schema::Schema;
use crate::helpers::errors::{guarded, internal};
use crate::helpers::nogvl::nogvl;

fn merge(ruby: &Ruby, schema: &Schema, policies: Vec<String>, seconds: f64) -> Result<(String, usize), Error> {
    guarded(ruby, || {
        let views: Result<Vec<_>, _> = policies.iter().map(|text| ote_policy::read_policy(text, &schema.0)).collect();
        let views = views.map_err(|error| internal(ruby, error))?.concat();
        nogvl(ruby, |stop| {
            let views = ote_extract::prune(views, &schema.0, seconds, stop);
            (ote_policy::write_policy(&views, &schema.0), views.len())
        })
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Policy")?.define_singleton_method("merge", function!(merge, 3))
}
