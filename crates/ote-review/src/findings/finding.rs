//! One thing to look at, and the rule that found it.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Name, Schema};
use serde::{Serialize, Serializer};

use crate::access::Action;
use crate::evidence::{Evidence, Excerpt, Place};
use crate::survey::{Seen, Survey};
use crate::text::capitalized;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    High,
    Medium,
    Low,
}

#[derive(Serialize)]
pub struct Rule {
    pub name: &'static str,
    pub finds: &'static str,
    pub advice: &'static str,
    /// Whether a finding is left out if graver ones are about the same tables of the same handlers.
    #[serde(skip)]
    pub(super) yields: bool,
    #[serde(skip)]
    pub(super) find: fn(&Survey) -> Vec<Finding>,
}

#[derive(Serialize)]
pub struct Finding {
    #[serde(serialize_with = "by_name")]
    pub rule: &'static Rule,
    pub severity: Severity,
    /// It has no line numbers in it, so it outlives edits elsewhere.
    pub fingerprint: String,
    /// Code is between backticks.
    pub title: String,
    /// One that shows it.
    pub request: Option<String>,
    pub handlers: BTreeSet<String>,
    pub views: BTreeSet<String>,
    /// The lines of the application that have a part in it, the most telling first.
    #[serde(rename = "places")]
    pub mentions: Vec<Mention>,
    /// Why it was accepted, if it was.
    pub note: Option<String>,
    /// Handlers, each with a table that it is about.
    #[serde(skip)]
    pub(super) subjects: BTreeSet<(String, Name)>,
}

pub struct Mention {
    pub role: &'static str,
    pub place: Place,
    pub excerpt: Option<Excerpt>,
}

fn by_name<S: Serializer>(rule: &&Rule, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(rule.name)
}

impl Serialize for Mention {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (path, line) = self.place.file_and_line().unzip();
        let code = self.excerpt.as_ref().map(Excerpt::code);
        serde_json::json!({ "path": path, "line": line, "role": self.role, "code": code }).serialize(out)
    }
}

impl Severity {
    /// A finding is high only if the code is sure to allow what it says, and low if no response was seen to have it.
    pub(super) fn of(self, seen: &Seen) -> Self {
        match (seen.is_certain(), seen.is_supposed()) {
            (true, _) => self,
            (false, false) => self.max(Self::Medium),
            (false, true) => Self::Low,
        }
    }
}

/// "Any signed-in user can", or "may be able to" if the view may be broader than the code.
pub(super) fn who_can(seen: &Seen) -> String {
    let can = if seen.is_certain() { "can" } else { "may be able to" };
    format!("{} {can}", capitalized(&seen.access.audience.to_string()))
}

impl Finding {
    /// `identity` is what must stay the same for it to be the same finding.
    pub(super) fn new(rule: &'static Rule, severity: Severity, identity: &[&str], title: String) -> Self {
        let fingerprint = format!("{}-{}", rule.name, ote_policy::digest(&identity.join("\0"), 4));
        let (handlers, views, mentions, subjects) = Default::default();
        Self { rule, severity, fingerprint, title, request: None, handlers, views, mentions, note: None, subjects }
    }

    pub fn label(&self) -> String {
        if self.note.is_some() { "accepted".into() } else { format!("{:?}", self.severity).to_lowercase() }
    }

    pub fn tables(&self) -> impl Iterator<Item = &Name> {
        self.subjects.iter().map(|(_, table)| table).unique()
    }

    pub(super) fn mention(&mut self, role: &'static str, evidence: &Evidence, place: &Place) {
        self.add(Mention { role, place: place.clone(), excerpt: evidence.excerpts.get(place).cloned() });
    }

    fn add(&mut self, mention: Mention) {
        if self.mentions.iter().all(|other| other.place != mention.place) {
            self.mentions.push(mention);
        }
    }

    /// Adds an access that shows what the finding is about.
    pub(super) fn cite(&mut self, seen: &Seen, schema: &Schema) {
        let Seen { access, evidence, own } = seen;
        self.handlers.insert(evidence.handler.clone());
        self.subjects.insert((evidence.handler.clone(), access.table.name.clone()));
        self.views.insert(own.id.clone());
        self.request = self.request.take().or_else(|| seen.request(schema));
        let Some(witness) = seen.witness() else { return };
        let role = match access.action {
            Action::Read => return self.mention("Read at", evidence, &witness.query.place),
            Action::See => "Shown at",
            Action::Create => "Created at",
            Action::Change => "Changed at",
            Action::Delete => "Deleted at",
        };
        let source = seen.lookups().map(|(step, _)| step).last().or(seen.source());
        let source = source.filter(|step| step.place != witness.query.place || !seen.is_witnessed());
        source.into_iter().for_each(|step| self.mention("Found at", evidence, &step.place));
        if seen.is_witnessed() || self.mentions.is_empty() {
            self.mention(role, evidence, &witness.query.place);
        }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        // What is only suspected of one handler must not pass for what is shown of another.
        if other.severity != self.severity {
            let mut lesser = if other.severity < self.severity { std::mem::replace(self, other) } else { other };
            return self.subjects.append(&mut lesser.subjects);
        }
        self.handlers.extend(other.handlers);
        self.views.extend(other.views);
        self.subjects.extend(other.subjects);
        other.mentions.into_iter().for_each(|mention| self.add(mention));
    }
}
