//! One thing to look at, and the rule that found it.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use ote_model::Schema;

use crate::evidence::{Evidence, Excerpt, Place, Step, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    High,
    Medium,
    Low,
}

pub struct Rule {
    pub name: &'static str,
    pub advice: &'static str,
    pub(super) find: fn(&Store, &Schema) -> Vec<Finding>,
}

pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// It has no line numbers in it, so it outlives edits elsewhere.
    pub fingerprint: String,
    pub title: String,
    pub handlers: BTreeSet<String>,
    pub views: BTreeSet<String>,
    /// The lines of the application that have a part in it, each with the name of that part.
    pub mentions: IndexMap<(&'static str, Place), Option<Excerpt>>,
    /// Why it was accepted, if it was.
    pub note: Option<String>,
}

impl Finding {
    /// `identity` is what must stay the same for it to be the same finding.
    pub(super) fn new(rule: &'static Rule, severity: Severity, identity: &[&str], title: String) -> Self {
        let digest = ote_policy::digest(&identity.join("\0"), 4);
        let (fingerprint, handlers, views) = (format!("{}-{digest}", rule.name), BTreeSet::new(), BTreeSet::new());
        Self { rule, severity, fingerprint, title, handlers, views, mentions: IndexMap::new(), note: None }
    }

    pub fn label(&self) -> String {
        if self.note.is_some() { "accepted".into() } else { format!("{:?}", self.severity).to_lowercase() }
    }

    pub(super) fn mention(&mut self, role: &'static str, evidence: &Evidence, place: &Place) {
        self.mentions.entry((role, place.clone())).or_insert_with(|| evidence.excerpts.get(place).cloned());
    }

    /// Adds a view that shows what the finding is about.
    pub(super) fn cite(&mut self, evidence: &Evidence, view: &str, query: Option<&Step>) {
        self.handlers.insert(evidence.handler.clone());
        self.views.insert(view.to_owned());
        query.inspect(|query| self.mention("Read at", evidence, &query.place));
    }

    pub(super) fn absorb(&mut self, other: Self) {
        if other.severity < self.severity {
            (self.severity, self.title) = (other.severity, other.title);
        }
        self.handlers.extend(other.handlers);
        self.views.extend(other.views);
        other.mentions.into_iter().for_each(|(line, excerpt)| _ = self.mentions.entry(line).or_insert(excerpt));
    }
}
