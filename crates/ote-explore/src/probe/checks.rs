//! The checks that a row of a list can pass, in place of some other test.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_model::{AtomId, Condition, Cube, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::{Example, Examples};

/// Of the stated checks, those that most queries come after are kept.
const STATED: usize = 4;
const GUESSED: usize = 8;
/// The most runs that guesses are made from.
const SEARCHED: usize = 200;
/// The two sides of an `||` are taken to be at most this many decisions apart.
const NEAR: usize = 3;

/// Its ways.
pub type Check = Vec<Cube>;

/// The factors that have several ways, with a test of the row in some.
pub fn stated(conditions: &[Condition], on_row: &FxHashSet<AtomId>) -> Vec<Check> {
    let factors = conditions.iter().flat_map(|condition| &condition.factors);
    let checks = factors.filter(|ways| ways.len() > 1 && ways.iter().flatten().any(|it| on_row.contains(&it.atom)));
    let ranked = checks.counts().into_iter().sorted_by_key(|(ways, count)| (Reverse(*count), *ways));
    ranked.take(STATED).map(|(ways, _)| ways.clone()).collect()
}

/// A check is in no condition if nothing is read after the row passes it. Its two sides then show as tests that some run
/// failed together, and that are close or that no run passed together.
pub fn guessed(conditions: &[Condition], on_row: &FxHashSet<AtomId>, examples: &Examples) -> Vec<Check> {
    let tests_row = |condition: &&Condition| condition.literals().any(|test| on_row.contains(&test.atom));
    let relied = conditions.iter().filter(tests_row).flat_map(Condition::literals);
    let relied: FxHashSet<_> = relied.filter(|test| !on_row.contains(&test.atom)).collect();
    let runs = examples.sample(if relied.is_empty() { 0 } else { SEARCHED });
    let mut gaps: FxHashMap<[Literal; 2], usize> = FxHashMap::default();
    for run in &runs {
        let failed = |wanted: &dyn Fn(&Literal) -> bool| {
            run.literals.iter().map(|made| !*made).enumerate().filter(|(_, test)| wanted(test)).collect_vec()
        };
        let (others, own) = (failed(&|test| relied.contains(test)), failed(&|test| on_row.contains(&test.atom)));
        for ((at, other), (step, test)) in others.iter().cartesian_product(&own) {
            let gap = gaps.entry([*other, *test]).or_insert(usize::MAX);
            *gap = at.abs_diff(*step).min(*gap);
        }
    }
    let passed = |tests: &[Literal]| runs.iter().any(|run: &&Example| run.meets(tests));
    let ranked =
        gaps.into_iter().filter(|(tests, _)| passed(&tests[1..])).map(|(tests, gap)| (passed(&tests), gap, tests));
    let likely =
        ranked.filter(|(together, gap, _)| !together || *gap <= NEAR).sorted_by_key(|it| (it.1.max(NEAR), *it));
    likely.take(GUESSED).map(|(.., tests)| tests.map(|test| vec![test]).into()).collect()
}
