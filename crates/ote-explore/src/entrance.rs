//! The access check that most of a large handler's queries come after.
//!
//! Its ways multiply with those of each later check that tests the same roles. A condition that then grew too large would
//! lose a part of it, so it is stated apart, once for all the queries.

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::Cube;

use crate::cover::{self, Facts, MOST_CUBES, implies};

/// For each of its factors.
const MOST_WAYS: usize = 96;

pub struct Entrance {
    ways: Bdd,
    factors: Vec<Vec<Cube>>,
    exact: bool,
}

impl Entrance {
    /// The strongest of the queries' conditions that a third of them imply.
    pub fn find(conditions: &[&Bdd], facts: Facts) -> Option<Self> {
        let mut strongest: Option<&Bdd> = None;
        for ways in conditions.iter().copied().unique() {
            let is_common = || conditions.iter().filter(|other| implies(other, ways)).count() * 3 > conditions.len();
            if strongest.is_none_or(|known| implies(ways, known)) && is_common() {
                strongest = Some(ways);
            }
        }
        let (factors, exact) = cover::factors(strongest?, &facts.variables.all(&[]), MOST_WAYS, facts);
        Some(Self { ways: strongest?.clone(), factors, exact })
    }

    /// Its own factors and those for the rest of `ways`, and whether they are exact. None if `ways` does not pass it.
    pub fn factors(&self, ways: &Bdd, facts: Facts) -> Option<(Vec<Vec<Cube>>, bool)> {
        implies(ways, &self.ways).then(|| {
            let (factors, exact) = cover::factors(&cover::beyond(ways, &self.ways), &self.ways, MOST_CUBES, facts);
            ([self.factors.clone(), factors].concat(), self.exact && exact)
        })
    }
}
