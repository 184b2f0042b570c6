//! The cache of unsat cores: sets of literals that no input satisfies together.

use ote_model::Literal;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Cores {
    cores: Vec<Vec<Literal>>,
    containing: FxHashMap<Literal, Vec<usize>>,
}

impl Cores {
    pub fn add(&mut self, core: Vec<Literal>) {
        core.iter().for_each(|literal| self.containing.entry(*literal).or_default().push(self.cores.len()));
        self.cores.push(core);
    }

    pub fn all(&self) -> &[Vec<Literal>] {
        &self.cores
    }

    /// A core that `literal` would complete, given the literals that already hold.
    pub fn completed_by(&self, literal: Literal, holds: impl Fn(Literal) -> bool) -> Option<&[Literal]> {
        let mut cores = self.containing.get(&literal)?.iter().map(|index| self.cores[*index].as_slice());
        cores.find(|core| core.iter().all(|other| *other == literal || holds(*other)))
    }
}
