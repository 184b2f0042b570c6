//! Lets different rows of a list pass the tests of one condition.
//!
//! With one row, `read(roles) if roles.any?(&:admin?)` seems to read only the roles that are admins. Each pass over the
//! list is a *group* of tests, and the condition gets a copy of the list for each.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Literal, QueryId};

use crate::rows::{Transfer, rests_on};

/// A condition that needs more has its list widened.
const MOST_GROUPS: usize = 6;
/// The copy of a list for a group has aliases from this plus the group's number.
const COPIED: u32 = 1 << 24;

/// The groups of one query's condition, for one list. Group 0 has what is in no other.
#[derive(Clone, Default)]
pub struct Groups(BTreeMap<AtomId, usize>);

impl Groups {
    pub fn count(&self) -> usize {
        self.0.values().max().map_or(1, |last| last + 1)
    }

    /// An atom that no probe has seen goes with the rows that it reads.
    pub fn of(&self, catalog: &Catalog, atom: AtomId) -> usize {
        let inherited = || catalog.needs(atom).iter().map(|row| self.of(catalog, row.atom)).max();
        if self.0.is_empty() { 0 } else { self.0.get(&atom).copied().or_else(inherited).unwrap_or_default() }
    }

    /// The same with one more group. None if there would be too many.
    pub fn with(&self, atoms: impl Iterator<Item = AtomId>) -> Option<Self> {
        let new = self.count();
        (new < MOST_GROUPS).then(|| Self(self.0.clone().into_iter().chain(atoms.map(|atom| (atom, new))).collect()))
    }

    /// The query's own group keeps the list itself.
    pub fn apply(&self, condition: &mut Condition, list: QueryId, catalog: &mut Catalog) {
        let row = catalog.found(list);
        let group = |catalog: &Catalog, literal: Literal| {
            (literal.atom != row.atom && rests_on(catalog, literal.atom, list)).then(|| self.of(catalog, literal.atom))
        };
        let kept = group(catalog, catalog.found(condition.query)).unwrap_or_default();
        let tests = condition.literals().unique().filter_map(|test| Some((group(catalog, test)?, test)));
        let (tests, required) = (tests.into_group_map(), condition.requires(row, catalog));
        for (group, tests) in tests.into_iter().sorted_by_key(|(group, _)| *group) {
            let has_test = |factor: &&Vec<Vec<Literal>>| factor.iter().flatten().any(|test| tests.contains(test));
            let shared = required && condition.factors.iter().filter(has_test).count() > 1;
            let own = if group == kept {
                list
            } else {
                catalog.intern_query(catalog.query(list).renumber(&mut (COPIED + group as u32)))
            };
            let mut transfer = Transfer::new(list, own);
            for test in condition.factors.iter_mut().flatten().flatten().filter(|test| tests.contains(test)) {
                *test = transfer.literal(catalog, *test);
            }
            // Factors share a row only if it is stated outside them.
            condition.factors.extend(shared.then(|| vec![vec![catalog.found(own)]]));
            condition.copied_rows.extend((group != kept).then_some(own));
        }
    }
}
