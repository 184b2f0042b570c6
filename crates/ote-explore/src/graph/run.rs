//! One run, as the flow graph keeps it.

use std::num::NonZeroU32;

use ote_model::{AtomId, Ending, Literal};

use super::Exit;

#[derive(Clone, Copy)]
pub struct Decision {
    pub holds: bool,
    /// How many steps came before the first that made it.
    pub step: usize,
}

#[derive(Default)]
pub struct Run {
    /// Nodes, with their outcomes.
    pub steps: Vec<(u32, bool)>,
    /// By node, one more than its place among the steps.
    arrivals: Vec<Option<NonZeroU32>>,
    /// By atom, one more than twice its step plus its outcome. Thousands of runs each have thousands.
    decisions: Vec<Option<NonZeroU32>>,
    /// The atoms that have one.
    decided: Vec<AtomId>,
    /// It ended where no real run would, so it is no evidence that anything is skipped.
    pub cut_short: bool,
    pub ending: Ending,
    /// The graph leads it to steps that it skipped, and is left so.
    pub excused: bool,
}

impl Run {
    pub fn visit(&mut self, node: usize, holds: bool) {
        self.steps.push((node as u32, holds));
        self.arrivals.resize(self.arrivals.len().max(node + 1), None);
        self.arrivals[node] = self.arrivals[node].or(NonZeroU32::new(self.steps.len() as u32));
    }

    /// Returns whether the atom was still open.
    pub fn decide(&mut self, literal: Literal, step: usize) -> bool {
        let atom = literal.atom.0 as usize;
        self.decisions.resize(self.decisions.len().max(atom + 1), None);
        let open = self.decisions[atom].is_none();
        self.decisions[atom] = self.decisions[atom].or(NonZeroU32::new(1 + 2 * step as u32 + u32::from(literal.holds)));
        self.decided.extend(open.then_some(literal.atom));
        open
    }

    pub fn decision(&self, atom: AtomId) -> Option<Decision> {
        let code = self.decisions.get(atom.0 as usize).copied()??.get() - 1;
        Some(Decision { holds: code % 2 == 1, step: code as usize / 2 })
    }

    pub fn decisions(&self) -> impl Iterator<Item = (AtomId, Decision)> {
        self.decided.iter().filter_map(|atom| Some((*atom, self.decision(*atom)?)))
    }

    pub fn outcome(&self, atom: AtomId) -> Option<bool> {
        self.decision(atom).map(|decision| decision.holds)
    }

    pub fn exits(&self) -> impl Iterator<Item = Exit> {
        std::iter::once(None).chain(self.steps.iter().map(|(node, holds)| Some((*node as usize, *holds))))
    }

    /// How many steps it had made before coming to `node`.
    pub fn arrival(&self, node: usize) -> Option<usize> {
        Some(self.arrivals.get(node).copied()??.get() as usize - 1)
    }

    /// How many steps it had made on leaving by `exit`.
    pub fn position(&self, exit: Exit) -> Option<usize> {
        let Some((node, holds)) = exit else { return Some(0) };
        self.arrival(node).filter(|step| self.steps[*step].1 == holds).map(|step| step + 1)
    }
}
