//! How often a random run should take each decision's first outcome.

use fastrand::Rng;
use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr};
use rustc_hash::FxHashMap;

/// A term is compared with its values in turn. With even odds at each, the tenth would come once in a thousand runs.
pub struct Odds {
    /// For each such comparison, how many values are left to try.
    left: FxHashMap<AtomId, usize>,
}

impl Odds {
    pub fn new(catalog: &Catalog) -> Self {
        let comparisons = (0..catalog.atom_count() as u32).map(AtomId).filter_map(|atom| {
            let Atom::Branch(condition) = catalog.atom(atom) else { return None };
            match condition.sides()? {
                (Expr::Lit(_), term) | (term, Expr::Lit(_)) => Some((term, atom)),
                _ => None,
            }
        });
        let chains = comparisons.into_group_map().into_values();
        Self { left: chains.flat_map(|chain| chain.into_iter().rev().zip(1..)).collect() }
    }

    pub fn toss(&self, atom: AtomId, random: &mut Rng) -> bool {
        random.usize(..self.left.get(&atom).map_or(2, |left| (*left).max(2))) == 0
    }
}
