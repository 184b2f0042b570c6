//! When a handler has an effect.

use crate::{AtomId, Catalog, Effect, Literal, QueryId};

/// Literals that all hold.
pub type Cube = Vec<Literal>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub effect: Effect,
    /// The rows that the effect is on.
    pub query: QueryId,
    /// All of the factors hold, and a factor holds when one of its cubes does.
    pub factors: Vec<Vec<Cube>>,
    /// The true condition was too large to state, and this one is weaker.
    pub weakened: bool,
    /// The results of which the code may want exactly one row, where this condition allows more.
    pub lone_rows: Vec<QueryId>,
    /// The copies of results, each for tests that another of its rows may pass.
    pub copied_rows: Vec<QueryId>,
    /// The files of the conditions that a rule calls irrelevant, and that the query was seen to depend on.
    pub waived: Vec<String>,
    /// The results whose rows a response tells apart, so that its views must show their keys.
    pub listed: Vec<QueryId>,
    /// Why the handler may not have the effect at all.
    pub doubt: Option<&'static str>,
    /// Whether the response shows how its tests go, and no other condition says so.
    pub decisive: bool,
}

impl Condition {
    pub fn new(effect: Effect, query: QueryId, factors: Vec<Vec<Cube>>, weakened: bool) -> Self {
        let (lone_rows, copied_rows, waived, listed) = Default::default();
        Self { effect, query, factors, weakened, lone_rows, copied_rows, waived, listed, doubt: None, decisive: false }
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.factors.iter().flatten().flatten().copied()
    }

    /// Whether it can hold, given the outcomes that are known.
    pub fn allows(&self, outcome: impl Fn(AtomId) -> Option<bool>) -> bool {
        let fits = |literal: &Literal| outcome(literal.atom) != Some(!literal.holds);
        self.factors.iter().all(|factor| factor.iter().any(|cube| cube.iter().all(fits)))
    }

    /// Whether the query, or every cube of some factor, reads the row.
    pub fn requires(&self, row: Literal, catalog: &Catalog) -> bool {
        let has_row = |cube: &Cube| catalog.closure(cube.iter().copied()).contains(&row);
        has_row(&vec![catalog.found(self.query)]) || self.factors.iter().any(|factor| factor.iter().all(has_row))
    }
}
