//! Rows fetched before the check that guards them.

use ote_model::Schema;

use super::finding::{Finding, Rule, Severity};
use crate::evidence::{EarlyFetch, Evidence, Store};

pub const RULE: Rule = Rule {
    name: "early-fetch",
    advice: "A refused request has already read these rows, so the policy allows them. Check first, or scope the query.",
    find,
};

fn find(store: &Store, _: &Schema) -> Vec<Finding> {
    let fetches =
        store.handlers.iter().flat_map(|evidence| evidence.early_fetches.iter().map(move |early| (evidence, early)));
    fetches.map(|(evidence, early)| finding(evidence, early)).collect()
}

fn finding(evidence: &Evidence, EarlyFetch { table, fetch, check, needed }: &EarlyFetch) -> Finding {
    // One line may make many queries, and which of them was met first depends on the seed. It is one finding however
    // many checks follow, since one change mends it.
    let code = evidence.excerpts.get(&fetch.place).map_or("", |excerpt| excerpt.code());
    let identity = [table, fetch.place.file(), code];
    let (severity, why) = if *needed { (Severity::Low, ", which reads them") } else { (Severity::Medium, "") };
    let title = format!("Rows of {table} are fetched before the check that guards them{why}: {}.", check.text);
    let mut finding = Finding::new(&RULE, severity, &identity, title);
    finding.handlers.insert(evidence.handler.clone());
    let views = evidence.views.iter().filter(|own| own.witness.as_ref().is_some_and(|witness| witness.query == *fetch));
    finding.views.extend(views.map(|own| own.id.clone()));
    finding.mention("Fetched at", evidence, &fetch.place);
    finding.mention("Checked at", evidence, &check.place);
    finding
}
