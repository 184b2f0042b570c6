//! Rows fetched before the check that guards them.

use super::finding::{Finding, Rule, Severity};
use crate::evidence::{EarlyFetch, Evidence};
use crate::survey::Survey;
use crate::text::abridged;

pub const RULE: Rule = Rule {
    name: "early-fetch",
    finds: "Rows that are fetched before the check that guards them.",
    advice: "A refused request has already read these rows, so the policy allows them. Check first, or scope the query.",
    yields: true,
    find,
};

fn find(Survey { store, .. }: &Survey) -> Vec<Finding> {
    let fetches =
        store.handlers.iter().flat_map(|evidence| evidence.early_fetches.iter().map(move |early| (evidence, early)));
    fetches.map(|(evidence, early)| finding(evidence, early)).collect()
}

fn finding(evidence: &Evidence, EarlyFetch { table, fetch, check, needed, traced }: &EarlyFetch) -> Finding {
    // One line may make many queries, and which of them was met first depends on the seed. It is one finding however
    // many checks follow, since one change mends it.
    let code = evidence.excerpts.get(traced).map_or("", |excerpt| excerpt.code());
    let identity = [table, traced.file(), code];
    let why = if *needed { ", which reads them" } else { "" };
    let title = format!(
        "Rows of {table} are fetched before the check that guards them{why}: `{}`.",
        abridged(check.text.clone())
    );
    let mut finding = Finding::new(&RULE, Severity::Low, &identity, title);
    finding.handlers.insert(evidence.handler.clone());
    finding.subjects.insert((evidence.handler.clone(), table.clone()));
    let views = evidence.views.iter().filter(|own| own.witness.as_ref().is_some_and(|witness| witness.query == *fetch));
    finding.views.extend(views.map(|own| own.id.clone()));
    finding.mention("Fetched at", evidence, &fetch.place);
    finding.mention("Checked at", evidence, &check.place);
    finding
}
