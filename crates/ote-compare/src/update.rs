//! Brings the files of a policy up to date with its broad views.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use ote_model::Schema;
use ote_policy::{Location, Policy, view_id};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::{Described, Effort, broaden, suggest};

#[derive(Deserialize)]
pub struct Update {
    policy: Location,
    retired: Location,
    broad: Location,
    /// The handlers that were not explored, unless `policy` has them.
    excluded: Option<Vec<String>>,
    seconds: f64,
    /// The time for suggestions, if any are wanted.
    suggest_seconds: Option<f64>,
}

impl Update {
    /// The new texts, and what became of each view. An error is a message for the user.
    pub fn run(&self, schema: &Schema, stop: &AtomicBool) -> Result<Json, String> {
        let read = |file: &Location, known: &_| file.read(schema, known).map_err(|error| format!("{error}."));
        let before = read(&self.retired, &BTreeSet::new())?;
        let extracted = extracted(read(&self.policy, &BTreeSet::new())?, &before)?;
        let broad = read(&self.broad, &extracted.parameters())?;
        let views = extracted.entries.iter().map(|entry| entry.view.clone()).collect_vec();
        let policy = broaden(&views, &broad, schema, Effort::new(self.seconds, stop));
        let broad_views = policy.broad.iter().map(|it| json!({ "id": view_id(&it.view, schema), "line": it.line }));
        let suggestions = self.suggest_seconds.map(|seconds| suggest(&policy, schema, Effort::new(seconds, stop)));
        Ok(json!({
            "policy_text": policy.policy_text(self.excluded.as_ref().unwrap_or(&extracted.excluded), schema),
            "retired_text": policy.retired_text(schema),
            "broad": broad_views.collect_vec(),
            "kept": policy.kept.iter().map(|view| Described::new(view, schema)).collect_vec(),
            "retired": policy.retired,
            "retired_before": before.entries.iter().map(|entry| view_id(&entry.view, schema)).collect_vec(),
            "new_parameters": &broad.parameters() - &extracted.parameters(),
            "suggestions": suggestions.unwrap_or_default(),
        }))
    }
}

/// The policy as it was extracted: without its broad views, and with those that they retired.
fn extracted(mut policy: Policy, retired: &Policy) -> Result<Policy, String> {
    let (expected, found) = (policy.retired, retired.entries.len());
    if expected != found {
        let mismatch = format!("{} counts {expected} retired views, but {} has {found}", policy.path, retired.path);
        return Err(format!("{mismatch}. Restore both from one commit, or run `rake ote:extract`."));
    }
    policy.entries.retain(|entry| !entry.broad);
    policy.entries.extend(retired.entries.iter().cloned());
    Ok(policy)
}
