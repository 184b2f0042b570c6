//! `Ote::Native::Broadening`: joins the broad views to the extracted ones.

use std::collections::BTreeSet;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_compare::{Described, Effort, broaden, suggest};
use ote_policy::{Policy, view_id};
use serde::Deserialize;
use serde_json::json;

use super::comparison::limit;
use super::policy_file::{Location, in_json};
use super::schema::Schema;
use crate::helpers::errors::setup;
use crate::helpers::nogvl::nogvl;

#[derive(Deserialize)]
struct Request {
    policy: Location,
    retired: Location,
    broad: Location,
    /// The handlers that were not explored, unless `policy` has them.
    excluded: Option<Vec<String>>,
    seconds: f64,
    /// The time for suggestions, if any are wanted.
    suggest_seconds: Option<f64>,
}

/// The policy as it was extracted: without its broad views, and with those that they retired.
fn extracted(ruby: &Ruby, mut policy: Policy, retired: &Policy) -> Result<Policy, Error> {
    let (expected, found) = (policy.retired, retired.entries.len());
    if expected != found {
        let mismatch = format!("{} counts {expected} retired views, but {} has {found}", policy.path, retired.path);
        return Err(setup(ruby, format!("{mismatch}. Restore both from one commit, or run `rake ote:extract`.")));
    }
    policy.entries.retain(|entry| !entry.broad);
    policy.entries.extend(retired.entries.iter().cloned());
    Ok(policy)
}

fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let before = request.retired.read(ruby, schema, &BTreeSet::new())?;
        let extracted = extracted(ruby, request.policy.read(ruby, schema, &BTreeSet::new())?, &before)?;
        let broad = request.broad.read(ruby, schema, &extracted.parameters())?;
        let (schema, views) = (&*schema.0, Vec::from_iter(extracted.entries.iter().map(|entry| entry.view.clone())));
        nogvl(ruby, |stop| {
            let policy = broaden(&views, &broad, schema, Effort { limit: limit(request.seconds), stop });
            let suggested = |seconds| suggest(&policy, schema, Effort { limit: limit(seconds), stop });
            let broad_views = policy
                .broad
                .iter()
                .map(|broad| json!({ "id": view_id(&broad.view.select, schema), "line": broad.line }));
            json!({
                "policy_text": policy.policy_text(request.excluded.as_ref().unwrap_or(&extracted.excluded), schema),
                "retired_text": policy.retired_text(schema),
                "broad": Vec::from_iter(broad_views),
                "kept": Vec::from_iter(policy.kept.iter().map(|view| Described::new(view, schema))),
                "retired": policy.retired,
                "retired_before": Vec::from_iter(before.selects().map(|select| view_id(select, schema))),
                "new_parameters": &broad.parameters() - &extracted.parameters(),
                "suggestions": request.suggest_seconds.map_or_else(Vec::new, suggested),
            })
        })
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Broadening")?.define_singleton_method("call", function!(call, 2))
}
