//! Pairs of rows that ask whether the tests before a write, or before what is shown, must be passed by one and the same row.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Catalog, Literal, QueryId};
use rustc_hash::FxHashSet;

use super::pairs::{Pair, everything, is_null_test};
use crate::effects::Observation;
use crate::recorder::Term;
use crate::rows::{Transfer, rests_on};

const MOST_SPLITS: usize = 6;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Write(usize),
    Status(u16),
    Shown(Term),
}

/// Of two tests that an outcome needs, each row passes one and fails the other.
pub fn splits(catalog: &mut Catalog, runs: &[Observation], rows @ [first, second]: [QueryId; 2]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (tests, example) in needed(catalog, runs, first) {
        let example = example.literals().collect_vec();
        let alike = everything(catalog, &example, first, second);
        for [one, other] in [tests, [tests[1], tests[0]]] {
            let own = rows.into_iter().zip([[one, !other], [!one, other]]);
            let assumed = own.flat_map(|(row, tests)| Transfer::new(first, row).literals(catalog, tests.into()));
            let assumed = assumed.collect_vec();
            pairs.push(Pair { wishes: [assumed.as_slice(), &example, &alike].concat(), assumed });
        }
    }
    pairs
}

/// Neighbours among the tests of the row that all runs with some outcome have passed, each with such a run.
fn needed<'a>(catalog: &Catalog, runs: &'a [Observation], list: QueryId) -> Vec<([Literal; 2], &'a Observation)> {
    let runs = runs.iter().filter(|run| !run.probe);
    let had: FxHashSet<_> = runs.clone().flat_map(Observation::literals).collect();
    let is_test = |literal: &&Literal| {
        had.contains(&!**literal)
            && literal.atom != catalog.found(list).atom
            && !is_null_test(catalog, **literal)
            && rests_on(catalog, literal.atom, list)
    };
    let tests: FxHashSet<_> = had.iter().filter(is_test).collect();
    let mut common = BTreeMap::<Outcome, (Vec<Literal>, &Observation)>::new();
    for run in runs {
        let own = run.literals().filter(|literal| tests.contains(literal)).unique().collect_vec();
        let writes = run.writes.iter().map(|(write, _)| Outcome::Write(*write));
        let shown = run.blanks.iter().flatten().map(|term| Outcome::Shown(*term));
        for outcome in writes.chain(run.status.map(Outcome::Status)).chain(shown).filter(|_| !own.is_empty()) {
            common.entry(outcome).or_insert_with(|| (own.clone(), run)).0.retain(|test| own.contains(test));
        }
    }
    let neighbours = common.values().flat_map(|(tests, run)| tests.windows(2).map(|it| ([it[0], it[1]], *run)));
    neighbours.unique_by(|(tests, _)| *tests).take(MOST_SPLITS).collect()
}
