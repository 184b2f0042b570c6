//! What a reviewer should look at first. Each rule has a file.

mod accepted;
mod constant_condition;
mod early_fetch;
mod finding;
mod listing;
mod mass_assignment;
mod open_rows;
mod secret_columns;
mod secret_shown;
mod unscoped_permission;
mod weaker_sibling;
mod whole_table;

use std::collections::BTreeSet;

use ote_policy::list;
use serde::Serialize;

use crate::survey::Survey;
pub use accepted::Accepted;
use finding::Rule;
pub use finding::{Finding, Severity};

/// Among findings of one severity, those of an earlier rule come first.
const RULES: [&Rule; 10] = [
    &secret_shown::RULE,
    &mass_assignment::RULE,
    &open_rows::VISITOR,
    &open_rows::OTHERS,
    &unscoped_permission::RULE,
    &constant_condition::RULE,
    &whole_table::RULE,
    &weaker_sibling::RULE,
    &secret_columns::RULE,
    &early_fetch::RULE,
];

#[derive(Serialize)]
pub struct Findings {
    /// The most serious first, and the accepted ones last.
    #[serde(rename = "findings")]
    pub all: Vec<Finding>,
    /// What was not checked, and the acceptances that match nothing.
    pub notes: Vec<String>,
    rules: [&'static Rule; RULES.len()],
}

impl Findings {
    /// `handlers` are those that the application has now.
    pub fn new(survey: &Survey, accepted: &Accepted, handlers: &[String]) -> Self {
        let mut all: Vec<Finding> = Vec::new();
        for mut finding in RULES.iter().flat_map(|rule| (rule.find)(survey)) {
            finding.note = accepted.note(&finding.fingerprint).map(str::to_owned);
            match all.iter_mut().find(|other| other.fingerprint == finding.fingerprint) {
                Some(same) => same.absorb(finding),
                None => all.push(finding),
            }
        }
        all.sort_by_key(|finding| finding.severity);
        // One that says no more than a graver one has the same cause.
        let mut told = BTreeSet::new();
        all.retain(|finding| {
            let is_news = !finding.rule.yields || !finding.subjects.is_subset(&told);
            told.extend(finding.subjects.iter().cloned());
            is_news || finding.note.is_some()
        });
        all.sort_by_key(|finding| finding.note.is_some());
        let mut notes = crate::review::gaps(survey.store, handlers);
        let idle = list(accepted.fingerprints().filter(|name| all.iter().all(|finding| finding.fingerprint != *name)));
        if notes.is_empty() && !idle.is_empty() {
            notes.push(format!("Accepted in {}, but no longer found: {idle}.", accepted.path));
        }
        Self { all, notes, rules: RULES }
    }

    pub fn open(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|finding| finding.note.is_none())
    }
}
