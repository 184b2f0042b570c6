//! Spares the rows of subqueries that a model calls true without need.
//!
//! A long access check is an `OR` of subqueries, of which the solver picks any, though the premises have rows for one.
//! Making up rows for each would fill the databases. A doubt only steers the model, and is never part of a proof.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::facts::Facts;
use super::solver::Answer;
use super::term::Term;

#[derive(Default)]
pub struct Doubts {
    wanted: bool,
    raised: FxHashSet<Term>,
    /// The atoms that models are still to call false.
    standing: IndexSet<Term, FxBuildHasher>,
}

impl Doubts {
    pub fn new(wanted: bool) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub fn count(&self) -> usize {
        self.raised.len()
    }

    /// How many views away a subquery gets its rows before the views have had their turn. A view brings its whole
    /// access check to the other database, about rows that it does not show. No doubt stands against that, since the
    /// check must hold there, and yet a proof seldom needs to know by which rows.
    pub fn reach(&self) -> u8 {
        if self.wanted { 0 } else { u8::MAX }
    }

    /// Returns whether the atom is doubted, which it is only once.
    pub fn raise(&mut self, atom: Term) -> bool {
        self.wanted && self.raised.insert(atom) && self.standing.insert(atom)
    }

    /// Gives up each doubt that stands in the way of a model.
    pub fn solve(&mut self, facts: &mut Facts, assumptions: &[Term], give_up: impl Fn() -> bool) -> Answer {
        while !give_up() {
            let denials: Vec<_> = self.standing.iter().map(|atom| facts.world.terms.not(*atom)).collect();
            let answer = facts.solver.solve(&[assumptions, &denials].concat(), &facts.world.terms);
            let Answer::Impossible(core) = &answer else { return answer };
            let Some(at) = denials.iter().position(|denial| core.contains(denial)) else { return answer };
            self.standing.shift_remove_index(at);
        }
        Answer::Unknown
    }
}
