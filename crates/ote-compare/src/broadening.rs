//! Adds broad views to a policy, and retires the extracted views that they make redundant.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Schema, View};
use ote_policy::{Entry, Policy, write_broadened, write_retired};
use serde::Serialize;

use crate::proof::Prover;
use crate::{Described, Effort};

pub struct Broadened {
    /// Each has the handlers of the views that it helped to retire.
    pub broad: Vec<Entry>,
    /// With the retired views, these are the extracted views, unchanged.
    pub kept: Vec<View>,
    pub retired: Vec<Retirement>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Retirement {
    #[serde(skip)]
    pub view: View,
    #[serde(flatten)]
    pub described: Described,
    /// The lines of the broad views that the proof used.
    pub by: BTreeSet<usize>,
}

/// A broad view is never dropped, and with none, nothing is.
pub fn broaden(extracted: &[View], broad: &Policy, schema: &Schema, effort: Effort) -> Broadened {
    let first = broad.entries.len();
    // A view that was copied from the policy and edited still has the old one's notes.
    let bare = |entry: &Entry| Entry { view: View::new(entry.view.effect, entry.view.select.clone()), ..*entry };
    let mut broad = broad.entries.iter().map(bare).collect_vec();
    if broad.is_empty() {
        return Broadened { broad, kept: extracted.to_vec(), retired: Vec::new() };
    }
    let selects = broad.iter().map(|broad| &broad.view).chain(extracted).map(|view| &view.select);
    let proofs = Prover::with(selects, &schema.enforced(), effort, |prover| {
        retire(prover, first, first..first + extracted.len())
    });
    let mut retired = Vec::new();
    for (position, used) in &proofs {
        let (view, mut by) = (&extracted[position - first], BTreeSet::new());
        for heir in used.iter().filter(|used| **used < first) {
            broad[*heir].view.handlers.extend(view.handlers.iter().cloned());
            by.insert(broad[*heir].line);
        }
        retired.push(Retirement { view: view.clone(), described: Described::new(view, schema), by });
    }
    retired.sort_by(|a, b| a.described.id.cmp(&b.described.id));
    let kept = extracted.iter().zip(first..).filter(|(_, position)| proofs.iter().all(|(gone, _)| gone != position));
    Broadened { broad, kept: kept.map(|(view, _)| view.clone()).collect(), retired }
}

/// Each of `candidates` that can go, with the views that its proof used. The first `fixed` views stay.
pub(crate) fn retire(
    prover: &Prover,
    fixed: usize,
    candidates: impl IntoIterator<Item = usize>,
) -> Vec<(usize, Vec<usize>)> {
    let (candidates, mut proofs) = (prover.by_size(candidates), Vec::new());
    let mut kept = (0..fixed).chain(candidates.iter().copied()).collect_vec();
    for view in candidates.into_iter().rev() {
        let others = kept.iter().copied().filter(|other| *other != view).collect_vec();
        if let Some(used) = prover.prove(&others, view) {
            proofs.push((view, used));
            kept = others;
        }
    }
    proofs
}

impl Broadened {
    /// The text of `db/policy.sql`.
    pub fn policy_text(&self, excluded: &[String], schema: &Schema) -> String {
        let broad = self.broad.iter().map(|broad| broad.view.clone()).collect_vec();
        let retired = self.retired.iter().map(|retired| &retired.described.sql).unique().count();
        write_broadened(&self.kept, &broad, retired, excluded, schema)
    }

    /// The text of `db/policy.retired.sql`, if there is to be one.
    pub fn retired_text(&self, schema: &Schema) -> Option<String> {
        let views = self.retired.iter().map(|retired| retired.view.clone()).collect_vec();
        (!views.is_empty()).then(|| write_retired(&views, schema))
    }
}
