//! What a reviewer should look at first. Each rule has a file.

mod accepted;
mod constant_condition;
mod early_fetch;
mod finding;
mod listing;
mod secret_columns;
mod weaker_sibling;
mod whole_table;

use ote_model::Schema;
use ote_policy::list;

use crate::evidence::Store;
pub use accepted::Accepted;
pub use finding::Finding;
use finding::Rule;

/// Among findings of one severity, those of an earlier rule come first.
const RULES: [&Rule; 5] =
    [&constant_condition::RULE, &whole_table::RULE, &weaker_sibling::RULE, &secret_columns::RULE, &early_fetch::RULE];

pub struct Findings {
    /// The most serious first, and the accepted ones last.
    pub all: Vec<Finding>,
    /// What was not checked, and the acceptances that match nothing.
    pub notes: Vec<String>,
}

impl Findings {
    /// `handlers` are those that the application has now.
    pub fn new(store: &Store, schema: &Schema, accepted: &Accepted, handlers: &[String]) -> Self {
        let mut all: Vec<Finding> = Vec::new();
        for mut finding in RULES.iter().flat_map(|rule| (rule.find)(store, schema)) {
            finding.note = accepted.note(&finding.fingerprint).map(str::to_owned);
            match all.iter_mut().find(|other| other.fingerprint == finding.fingerprint) {
                Some(same) => same.absorb(finding),
                None => all.push(finding),
            }
        }
        all.sort_by_key(|finding| (finding.note.is_some(), finding.severity));
        let mut notes = crate::review::gaps(store, handlers);
        let idle = list(accepted.fingerprints().filter(|name| all.iter().all(|finding| finding.fingerprint != *name)));
        if notes.is_empty() && !idle.is_empty() {
            notes.push(format!("Accepted in {}, but no longer found: {idle}.", accepted.path));
        }
        Self { all, notes }
    }

    pub fn open(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|finding| finding.note.is_none())
    }
}
