//! The conditions in the application's source, and the ways that they went.
//!
//! A check that is silently disabled tests no symbolic value, so no transcript has it. Ruby's branch coverage does.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Place;
use super::excerpt::Sources;

const LONGEST_ARM: usize = 400;

/// A line from 1, and a byte in it from 0.
type Point = (usize, usize);
type Span = (Point, Point);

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
    /// As in `unless exam?`.
    pub test: String,
    pub method: Option<String>,
    /// The code of the arms that no run took.
    pub skipped: String,
}

impl Branching {
    pub(crate) fn new(counted: &Counted, sources: &mut Sources) -> Self {
        let taken = counted.arms.iter().map(|(_, taken)| *taken).collect_vec();
        let one_way = taken.iter().filter(|taken| **taken).count() == 1;
        let test = counted.test();
        Self {
            place: Place(format!("{}:{}", counted.file, test.0.0)),
            span: counted.span,
            taken,
            before_query: counted.before_query,
            source: one_way.then(|| counted.source(test, sources.lines(&counted.file))),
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

    fn source(&self, test: Span, lines: &[String]) -> Source {
        let skipped = self.written_arms().filter(|(_, taken)| !taken).map(|(span, _)| code(*span, lines)).join("; ");
        let test = code(test, lines);
        let test = test.split(" when ").next().unwrap_or_default();
        Source {
            test: test.trim_end_matches(" ?").trim_end_matches(" then").trim_start_matches([')', ' ']).to_owned(),
            method: method(self.span.0.0, lines),
            skipped: skipped.chars().take(LONGEST_ARM).collect(),
        }
    }
}

/// The text on one line, without comments.
fn code((start, end): Span, lines: &[String]) -> String {
    let pieces = (start.0..=end.0).filter_map(|number| {
        let line = lines.get(number.checked_sub(1)?)?;
        let line = if number == end.0 { line.get(..end.1)? } else { line };
        let line = if number == start.0 { line.get(start.1..)? } else { line }.trim();
        line.split(" # ").next().filter(|code| !code.starts_with("# ") && *code != "#")
    });
    pieces.flat_map(str::split_whitespace).join(" ")
}

/// The nearest `def` above the line.
fn method(line: usize, lines: &[String]) -> Option<String> {
    lines.iter().take(line).rev().find_map(|text| {
        let name = text.split_whitespace().take(3).skip_while(|word| *word != "def").nth(1)?;
        name.split(['(', ';']).next().map(str::to_owned)
    })
}
