//! Where an `if`, `unless` or `case` and its arms are written, for a finding that quotes them.

use ruby_prism::{Location, Node, StatementsNode};

/// A line from 1, and a byte in it from 0.
pub type Point = (usize, usize);
pub type Span = (Point, Point);

#[derive(Clone, Debug)]
pub struct Outline {
    pub span: Span,
    /// For each way that it can go, the code that it then runs, if there is any.
    pub arms: Vec<Option<Span>>,
}

impl Outline {
    pub(crate) fn new(whole: &Node, arms: impl IntoIterator<Item = Option<Span>>) -> Self {
        Self { span: span(&whole.location()), arms: arms.into_iter().collect() }
    }
}

pub fn span(code: &Location) -> Span {
    let point = |line, column| (line as usize, column as usize);
    (point(code.start_line(), code.start_column()), point(code.end_line(), code.end_column()))
}

/// Without parentheses around the whole of it. A finding's fingerprint has the text up to here.
pub fn arm(statements: Option<StatementsNode>) -> Option<Span> {
    let statements = statements?;
    let only = statements.body().first().filter(|_| statements.body().len() == 1);
    let inner = only.and_then(|only| only.as_parentheses_node()?.body()?.as_statements_node());
    arm(inner).or(Some(span(&statements.location())))
}
