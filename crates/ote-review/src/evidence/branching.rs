//! The conditions in the application's source, and the ways that they went.
//!
//! A check that is silently disabled tests no symbolic value, so no transcript has it. Ruby's branch coverage does.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Place;
use super::code::{Code, Span};
use super::excerpt::Sources;

const LONGEST_ARM: usize = 400;

/// An `if`, `unless` or `case`, as Ruby counted it.
#[derive(Clone, Debug, Deserialize)]
pub struct Counted {
    pub file: String,
    pub span: Span,
    /// Each with whether a run took it. An arm that the source leaves out has the span of the whole.
    pub arms: Vec<(Span, bool)>,
    pub before_query: bool,
}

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
}

impl Branching {
    pub(super) fn new(counted: &Counted, sources: &mut Sources) -> Self {
        let taken = counted.arms.iter().map(|(_, taken)| *taken).collect_vec();
        let one_way = taken.iter().filter(|taken| **taken).count() == 1;
        let test = counted.test();
        Self {
            place: Place(format!("{}:{}", counted.file, test.0.0)),
            span: counted.span,
            taken,
            before_query: counted.before_query,
            source: one_way.then(|| counted.source(test, sources.code(&counted.file))),
        }
    }
}

impl Counted {
    fn written_arms(&self) -> impl Iterator<Item = &(Span, bool)> {
        self.arms.iter().filter(|(span, _)| *span != self.span)
    }

    /// What comes before the first arm, or after the only arm of a modifier.
    fn test(&self) -> Span {
        let (start, end) = self.span;
        match self.written_arms().map(|(span, _)| *span).min() {
            Some(arm) if arm.0 > start => (start, arm.0),
            Some(arm) => (arm.1, end),
            None => self.span,
        }
    }

    fn source(&self, test: Span, code: &Code) -> Source {
        let skipped = self.written_arms().filter(|(_, taken)| !taken).map(|(span, _)| code.text(*span)).join("; ");
        let test = code.text(code.before_when(test));
        Source {
            test: test.trim_end_matches(" ?").trim_end_matches(" then").trim_start_matches([')', ' ']).to_owned(),
            method: code.method(self.span.0.0).map(str::to_owned),
            skipped: skipped.chars().take(LONGEST_ARM).collect(),
        }
    }
}
