//! What a reviewer should look at first. Each rule has a file.

mod accepted;
mod constant_condition;
mod early_fetch;
mod listing;
mod secret_columns;
mod weaker_sibling;
mod whole_table;

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_evidence::{Evidence, Excerpt, Place, Step, Store};
use ote_model::Schema;
use sha2::{Digest, Sha256};

use crate::text::list;
pub use accepted::Accepted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    High,
    Medium,
    Low,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::High => "high",
            Self::Medium => "medium",
            Self::Low => "low",
        }
    }
}

pub struct Rule {
    pub name: &'static str,
    pub advice: &'static str,
    find: fn(&Store, &Schema) -> Vec<Finding>,
}

/// Among findings of one severity, those of an earlier rule come first.
const RULES: [&Rule; 5] =
    [&constant_condition::RULE, &whole_table::RULE, &weaker_sibling::RULE, &secret_columns::RULE, &early_fetch::RULE];

pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// It has no line numbers in it, so it outlives edits elsewhere.
    pub fingerprint: String,
    pub title: String,
    pub handlers: BTreeSet<String>,
    pub views: BTreeSet<String>,
    pub mentions: Vec<Mention>,
    /// Why it was accepted, if it was.
    pub note: Option<String>,
}

/// A line of the application that has a part in a finding.
pub struct Mention {
    pub role: &'static str,
    pub place: Place,
    pub excerpt: Option<Excerpt>,
}

impl Finding {
    /// `identity` is what must stay the same for it to be the same finding.
    fn new(rule: &'static Rule, severity: Severity, identity: &[&str], title: String) -> Self {
        let digest = Sha256::digest(identity.join("\0")).iter().take(4).map(|byte| format!("{byte:02x}")).join("");
        let (fingerprint, handlers, views) = (format!("{}-{digest}", rule.name), BTreeSet::new(), BTreeSet::new());
        Self { rule, severity, fingerprint, title, handlers, views, mentions: Vec::new(), note: None }
    }

    fn mention(&mut self, role: &'static str, evidence: &Evidence, place: &Place) {
        if !self.mentions.iter().any(|mention| (mention.role, &mention.place) == (role, place)) {
            self.mentions.push(Mention { role, place: place.clone(), excerpt: evidence.excerpts.get(place).cloned() });
        }
    }

    /// Adds a view that shows what the finding is about.
    fn cite(&mut self, evidence: &Evidence, view: &str, query: Option<&Step>) {
        self.handlers.insert(evidence.handler.clone());
        self.views.insert(view.to_owned());
        query.inspect(|query| self.mention("Read at", evidence, &query.place));
    }

    fn absorb(&mut self, other: Self) {
        if other.severity < self.severity {
            (self.severity, self.title) = (other.severity, other.title);
        }
        self.handlers.extend(other.handlers);
        self.views.extend(other.views);
        for new in other.mentions {
            if !self.mentions.iter().any(|old| (old.role, &old.place) == (new.role, &new.place)) {
                self.mentions.push(new);
            }
        }
    }
}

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
        if store.handlers.iter().any(|evidence| evidence.branchings.is_none()) {
            notes.push("Conditions that go one way were not looked for: something stopped Ruby's Coverage.".into());
        }
        Self { all, notes }
    }

    pub fn open(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|finding| finding.note.is_none())
    }
}
