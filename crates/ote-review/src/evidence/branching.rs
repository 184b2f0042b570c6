//! The conditions in the application's source, and the ways that they went.
//!
//! A check that is silently disabled tests no symbolic value, so no transcript has it. Its branch is seen all the same.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_branches::{Counted, Outline, Span};
use ote_extract::Transcripts;
use serde::{Deserialize, Serialize};

use super::Place;
use super::code::Code;
use super::excerpt::Sources;

const LONGEST_ARM: usize = 400;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branching {
    pub place: Place,
    /// Tells apart the conditions on one line.
    pub span: Span,
    /// For each arm, whether a run took it.
    pub taken: Vec<bool>,
    /// Whether a run issued a query after it.
    pub before_query: bool,
    /// Kept only for one that went one way.
    pub source: Option<Source>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    /// As in `unless exam?`. It and `method` are part of a finding's fingerprint, so their form must stay as it is.
    pub test: String,
    pub method: Option<String>,
    /// The code of the arms that no run took.
    pub skipped: String,
    pub reason: Reason,
}

/// Why a condition went one way.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reason {
    /// It tests a row or a parameter, and no input gave the other result.
    Constrained,
    /// It tests neither.
    Fixed,
    /// It tests neither, and a model defines this method of it here.
    Defined(String, Place),
}

impl Branching {
    pub(super) fn all(reached: &[Counted], transcripts: &Transcripts, sources: &mut Sources) -> Vec<Self> {
        let sites = transcripts.runs.iter().flat_map(|run| &run.events).map(|event| event.site).unique();
        let decided = sites.map(|site| transcripts.catalog.place(site)).chain(transcripts.tests.values().flatten());
        let decided: BTreeSet<&str> = decided.map(|place| &**place).collect();
        reached.iter().map(|counted| Self::new(counted, &decided, sources)).collect()
    }

    fn new(counted: &Counted, decided: &BTreeSet<&str>, sources: &mut Sources) -> Self {
        let one_way = counted.taken.iter().filter(|taken| **taken).count() == 1;
        let (test, at) = (test(&counted.outline), |line| format!("{}:{line}", counted.file));
        let mut source = one_way.then(|| Source::new(counted, test, sources.code(&counted.file)));
        if let Some(Source { test: code, reason, .. }) = &mut source {
            let mut queries =
                code.split(|c: char| !c.is_alphanumeric() && !"_?".contains(c)).filter(|it| it.ends_with('?'));
            *reason = match (test.0.0..=test.1.0).any(|line| decided.contains(&*at(line))) {
                true => Reason::Constrained,
                false => (queries.find_map(|name| Some(Reason::Defined(name.into(), sources.in_a_model(name)?))))
                    .unwrap_or(Reason::Fixed),
            };
        }
        let (span, taken) = (counted.outline.span, counted.taken.clone());
        Self { place: Place(at(test.0.0)), span, taken, before_query: counted.before_query, source }
    }

    /// The lines that a finding about it would show.
    pub(super) fn places(&self) -> Vec<Place> {
        match self.source.as_ref().map(|source| &source.reason) {
            Some(Reason::Defined(_, place)) => vec![self.place.clone(), place.clone()],
            Some(_) => vec![self.place.clone()],
            None => Vec::new(),
        }
    }
}

/// What comes before the first arm, or after the only arm of a modifier.
fn test(Outline { span, arms }: &Outline) -> Span {
    match arms.iter().flatten().min() {
        Some(arm) if arm.0 > span.0 => (span.0, arm.0),
        Some(arm) => (arm.1, span.1),
        None => *span,
    }
}

impl Source {
    fn new(Counted { outline, taken, .. }: &Counted, test: Span, code: &Code) -> Self {
        let skipped = outline.arms.iter().zip(taken).filter_map(|(arm, taken)| arm.filter(|_| !taken));
        let test = code.text(code.before_when(test));
        Self {
            test: test.trim_end_matches(" ?").trim_end_matches(" then").trim_start_matches([')', ' ']).to_owned(),
            method: code.method(outline.span.0.0).map(str::to_owned),
            skipped: skipped.map(|arm| code.text(arm)).join("; ").chars().take(LONGEST_ARM).collect(),
            reason: Reason::Fixed,
        }
    }
}
