//! The access checks that many of a large handler's queries come after.
//!
//! A check's ways multiply with those of each later check that tests the same roles. A condition that then grew too large would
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
    /// That of all the conditions, and then each time that of the long ones which pass none so far. The first may lie well
    /// behind the access check, and the queries in between must not lose that.
    pub fn all(conditions: &[&Bdd], is_long: impl Fn(&Bdd) -> bool, facts: Facts) -> Vec<Self> {
        let (mut entrances, mut left) = (Vec::new(), conditions.to_vec());
        while let Some(entrance) = Self::find(&left, facts) {
            left.retain(|ways| is_long(ways) && !implies(ways, &entrance.ways));
            entrances.push(entrance);
        }
        entrances
    }

    /// The strongest of the conditions that a third of them imply.
    fn find(conditions: &[&Bdd], facts: Facts) -> Option<Self> {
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

#[cfg(test)]
mod tests {
    use ote_model::Literal;

    use crate::diagram::tests::flags_and_queries;
    use crate::diagram::{Diagram, Transition};

    #[test]
    fn a_query_between_two_checks_keeps_the_first() {
        let (catalog, atoms) = flags_and_queries(7, 4);
        let test = |n: usize, holds| Literal { atom: atoms[n], holds }.into();
        let mut diagram = Diagram::new(atoms.clone());
        // An odd number of six flags leads to the first query, and the seventh from there to the others.
        let odd = (0..1_u32 << 6).filter(|flags| flags.count_ones() % 2 == 1);
        let when = odd.map(|flags| (0..6).map(|n| test(n, flags >> n & 1 == 1)).collect()).collect();
        diagram.connect(None, Transition { to: 7, when, loose: false });
        for to in 8..11 {
            diagram.connect(Some(7), Transition { to, when: vec![vec![test(6, true)]], loose: false });
        }
        let conditions = diagram.without_dead_ends(atoms, &[], &catalog).conditions(&catalog, &[]);
        assert!(!conditions[0].weakened);
        assert_eq!(conditions[0].factors.iter().map(Vec::len).max(), Some(32));
    }
}
