//! The conditions in the application's source, and the ways that they went.
//!
//! A check that is silently disabled tests no symbolic value, so no transcript has it. Its branch is seen all the same.

use itertools::Itertools;
use ote_branches::{Counted, Outline, Span};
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
}

impl Branching {
    pub(super) fn new(counted: &Counted, sources: &mut Sources) -> Self {
        let one_way = counted.taken.iter().filter(|taken| **taken).count() == 1;
        let test = test(&counted.outline);
        Self {
            place: Place(format!("{}:{}", counted.file, test.0.0)),
            span: counted.outline.span,
            taken: counted.taken.clone(),
            before_query: counted.before_query,
            source: one_way.then(|| Source::new(counted, test, sources.code(&counted.file))),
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
        }
    }
}
