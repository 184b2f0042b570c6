//! Pairs of rows that ask whether a test that a query depends on must be passed by one and the same row.

use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Literal, QueryId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::{Example, Examples};
use super::pairs::{Pair, everything};
use crate::learnt::Course;
use crate::rows::{Transfer, rests_on};

/// The most runs that are searched for one in which a query depends on what a row holds.
const SEARCHED: usize = 32;

pub struct Aim<'a> {
    pub test: Literal,
    pub queries: Vec<QueryId>,
    /// A run that issued the queries, and would not have without the test.
    example: &'a Example,
    /// All the tests of the row that those queries needed there.
    needed: IndexSet<Literal>,
}

impl Examples {
    /// For the conditions that use the list's row more than once. Each test has one aim before any has a second.
    pub fn aims<'c>(&self, catalog: &Catalog, list: QueryId, all: impl Iterator<Item = &'c Condition>) -> Vec<Aim<'_>> {
        let mut aims: Vec<Aim> = Vec::new();
        for condition in all {
            let own = catalog.found(condition.query).atom;
            let on_row = |atom: &AtomId| *atom != catalog.found(list).atom && rests_on(catalog, *atom, list);
            let tested = condition.literals().map(|literal| literal.atom).unique().filter(on_row).collect_vec();
            let fewest = if on_row(&own) { 1 } else { 2 };
            if tested.len() < fewest {
                continue;
            }
            let issues = |example: &&Example| example.outcome(own).is_some();
            let takers = self.deciding(own).collect_vec();
            let used = aims.iter().map(|aim| aim.example).unique_by(|example| std::ptr::from_ref(*example));
            let examples = used.filter(issues).chain(takers.iter().copied().step_by(takers.len() / SEARCHED + 1));
            let found = examples.map(|it| (it, it.needed(condition, &tested))).find(|(_, it)| it.len() >= fewest);
            let Some((example, needed)) = found else { continue };
            for test in needed.iter().copied() {
                let known = aims.iter().position(|aim| aim.test == test && std::ptr::eq(aim.example, example));
                let at = known.unwrap_or_else(|| {
                    aims.push(Aim { test, queries: Vec::new(), example, needed: IndexSet::new() });
                    aims.len() - 1
                });
                aims[at].queries.push(condition.query);
                aims[at].needed.extend(&needed);
            }
        }
        let mut counts: FxHashMap<Literal, usize> = FxHashMap::default();
        let ranked = aims.into_iter().map(|aim| (*counts.entry(aim.test).and_modify(|n| *n += 1).or_default(), aim));
        ranked.sorted_by_key(|(rank, _)| *rank).map(|(_, aim)| aim).collect()
    }
}

impl Aim<'_> {
    /// Both rows are like the example's, but that at position `failing` fails the test.
    pub fn pair(&self, catalog: &mut Catalog, rows @ [first, second]: [QueryId; 2], failing: usize) -> Pair {
        let example = self.example.literals.as_slice();
        let [failed, passed] = [(failing, !self.test), (1 - failing, self.test)]
            .map(|(row, test)| Transfer::new(first, rows[row]).literal(catalog, test));
        let wishes = [&[failed, passed], example, &everything(catalog, example, first, second)].concat();
        Pair { wishes, assumed: vec![failed, passed] }
    }

    /// If the run of that pair made needed tests on the failing row alone: the same, with the other row failing those.
    pub fn sequel(&self, catalog: &mut Catalog, rows: [QueryId; 2], failing: usize, run: &Course) -> Option<Pair> {
        let made: FxHashSet<_> = run.literals().collect();
        let mut transfers = [failing, 1 - failing].map(|row| Transfer::new(rows[0], rows[row]));
        let unasked = self.needed.iter().filter_map(|test| {
            let [own, other] = transfers.each_mut().map(|transfer| transfer.literal(catalog, *test));
            (made.contains(&own) && !made.contains(&other) && !made.contains(&!other)).then_some(!other)
        });
        let unasked = Some(unasked.collect_vec()).filter(|unasked| !unasked.is_empty())?;
        let assumed = [self.pair(catalog, rows, failing).assumed, unasked].concat();
        Some(Pair { wishes: assumed.iter().copied().chain(run.literals()).collect(), assumed })
    }
}
