//! Runs with one row of each result, from which probes are made.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_model::{AtomId, Condition, Literal};
use rustc_hash::FxHashMap;

pub struct Example {
    pub literals: Vec<Literal>,
    outcomes: FxHashMap<AtomId, bool>,
}

/// The longest first.
pub struct Examples(Vec<Example>);

impl Example {
    pub fn outcome(&self, atom: AtomId) -> Option<bool> {
        self.outcomes.get(&atom).copied()
    }

    pub fn meets(&self, tests: &[Literal]) -> bool {
        tests.iter().all(|test| self.outcome(test.atom) == Some(test.holds))
    }

    /// The decisions among `tested` without each of which the condition would fail.
    pub fn needed(&self, condition: &Condition, tested: &[AtomId]) -> Vec<Literal> {
        let allows_without = |test: Option<AtomId>| {
            condition.allows(|atom| self.outcome(atom).map(|holds| holds != (Some(atom) == test)))
        };
        let made = self.literals.iter().copied().filter(|literal| tested.contains(&literal.atom));
        if allows_without(None) { made.filter(|test| !allows_without(Some(test.atom))).collect() } else { Vec::new() }
    }
}

impl Examples {
    pub fn new(runs: Vec<Vec<Literal>>) -> Self {
        let examples = runs.into_iter().map(|run| {
            let literals = run.into_iter().unique_by(|literal| literal.atom).collect_vec();
            Example { outcomes: literals.iter().map(|literal| (literal.atom, literal.holds)).collect(), literals }
        });
        Self(examples.sorted_by_key(|example| Reverse(example.literals.len())).collect())
    }

    /// At most `most`, of all lengths.
    pub fn sample(&self, most: usize) -> Vec<&Example> {
        self.0.iter().step_by(self.0.len() / most.max(1) + 1).take(most).collect()
    }

    pub fn deciding(&self, atom: AtomId) -> impl Iterator<Item = &Example> {
        self.0.iter().filter(move |example| example.outcome(atom).is_some())
    }
}
