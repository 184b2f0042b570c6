//! Pairs in which one row gets the request past a check, and the other leads to a query.
//!
//! In `return unless admin || rows.any?(&:owner?); rows.each { read(_1) if _1.guest? }`, no row is both. With one row the
//! query seems to be for admins alone, and no run shows a test that a second row could pass in its place.

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Cube, Literal, QueryId};
use rustc_hash::FxHashSet;

use super::checks::{self, Check};
use super::examples::{Example, Examples};
use super::pairs::{Pair, everything};
use crate::rows::{Transfer, rests_on};

/// What the two rows are to be like, the tests that are done without, and the query if it reads one of the rows.
pub type Kind = ([Cube; 2], Cube, Option<QueryId>);

pub struct Crossing<'a> {
    /// The first row passes the check, and the second is like the example's.
    pub kind: Kind,
    /// The rest of the way past the check.
    others: Cube,
    /// A run that issued the query.
    example: &'a Example,
}

/// The conditions that have to do with one list.
pub struct Crossings<'a, 'e> {
    catalog: &'a Catalog,
    on_row: FxHashSet<AtomId>,
    checks: Vec<Check>,
    conditions: &'a [Condition],
    examples: &'e Examples,
}

impl<'a, 'e> Crossings<'a, 'e> {
    pub fn new(catalog: &'a Catalog, list: QueryId, conditions: &'a [Condition], examples: &'e Examples) -> Self {
        let atoms = (0..catalog.atom_count() as u32).map(AtomId).filter(|atom| *atom != catalog.found(list).atom);
        let on_row = atoms.filter(|atom| rests_on(catalog, *atom, list)).collect();
        let checks = [checks::stated(conditions, &on_row), checks::guessed(conditions, &on_row, examples)].concat();
        Self { catalog, on_row, checks, conditions, examples }
    }

    /// One of each kind. Those come first whose rows are known to differ, and then those whose query reads a row.
    pub fn all(&self) -> Vec<Crossing<'e>> {
        let conditions = self.conditions.iter().filter(|_| !self.checks.is_empty());
        let all = conditions.flat_map(|condition| self.of(condition)).unique_by(|it| it.kind.clone());
        let rank = |([passing, own], _, query): &Kind| (!differ(passing, own), query.is_none());
        all.sorted_by_key(|crossing| rank(&crossing.kind)).collect()
    }

    fn row_part(&self, literals: impl IntoIterator<Item = Literal>) -> Cube {
        literals.into_iter().filter(|literal| self.on_row.contains(&literal.atom)).sorted().collect()
    }

    fn of(&self, condition: &Condition) -> Vec<Crossing<'e>> {
        let issued = self.catalog.found(condition.query).atom;
        let reader = self.on_row.contains(&issued).then_some(condition.query);
        let (tested, rest): (Vec<_>, Vec<_>) =
            condition.literals().map(|it| it.atom).unique().partition(|atom| self.on_row.contains(atom));
        if tested.is_empty() {
            return Vec::new();
        }
        let tests = |it: &Example| {
            self.row_part(tested.iter().filter_map(|&atom| Some(Literal { atom, holds: it.outcome(atom)? })))
        };
        let takers = self.examples.deciding(issued).into_group_map_by(|it| tests(it));
        let mut crossings = Vec::new();
        for (own, alike) in takers.iter().filter(|(own, _)| !own.is_empty()).sorted_by_key(|(own, _)| *own) {
            let example = alike[0];
            for (check, way) in self.checks.iter().flat_map(|check| check.iter().map(move |way| (check, way))) {
                let passing = self.row_part(way.iter().copied());
                let suffices = || reader.is_none() && needs_no_more(condition, example, way, own);
                if suffices() || alike.iter().any(|taker| taker.meets(&passing)) {
                    continue;
                }
                let taken = check.iter().filter(|way| way.iter().all(|it| example.outcome(it.atom) != Some(!it.holds)));
                let relied = taken.flatten().filter(|test| rest.contains(&test.atom) && example.meets(&[**test]));
                let spared =
                    relied.filter(|test| !way.contains(test)).unique().map(|test| !*test).sorted().collect_vec();
                if !spared.is_empty() {
                    let others = way.iter().copied().filter(|test| !passing.contains(test)).collect();
                    crossings.push(Crossing { kind: ([passing, own.clone()], spared, reader), others, example });
                }
            }
        }
        crossings
    }
}

fn differ(one: &[Literal], other: &[Literal]) -> bool {
    one.iter().any(|test| other.contains(&!*test))
}

/// Whether the condition gives its query on `way`, with a row that has none of the example's `own` decisions.
fn needs_no_more(condition: &Condition, example: &Example, way: &[Literal], own: &[Literal]) -> bool {
    let outcome = |tests: &[Literal], atom| tests.iter().find(|test| test.atom == atom).map(|test| test.holds);
    condition.allows(|atom| {
        outcome(way, atom).or_else(|| outcome(own, atom).map(|holds| !holds)).or_else(|| example.outcome(atom))
    })
}

impl Crossing<'_> {
    /// The row at position `passing` passes the check.
    pub fn pair(&self, catalog: &mut Catalog, rows @ [first, second]: [QueryId; 2], passing: usize) -> Pair {
        let ([passes, own], spared, _) = &self.kind;
        // A row that is never asked would count as passing too.
        let fails = passes.iter().rfind(|test| !own.contains(test)).filter(|_| !differ(passes, own)).map(|test| !*test);
        let mut assumed = [self.others.as_slice(), spared].concat();
        for (tests, row) in [(passes.clone(), passing), (own.iter().copied().chain(fails).collect(), 1 - passing)] {
            assumed.extend(Transfer::new(first, rows[row]).literals(catalog, tests));
        }
        let example = self.example.literals.as_slice();
        Pair { wishes: [&assumed, example, &everything(catalog, example, first, second)].concat(), assumed }
    }
}
