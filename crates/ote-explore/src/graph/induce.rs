//! Finds a short guard that fits the runs so far. Every run is evidence for every guard, and none is made for this.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::{AtomId, Literal};

use super::{Graph, Link};
use crate::diagram::{Test, Undecided};

/// A guard that needs more ways, or more experiments, is taken to be fitted to chance.
const MOST_WAYS: usize = 16;
pub const MOST_EXPERIMENTS: usize = 80;
/// A loose guard has tests only once this many runs have taken its link.
const CONVINCING: usize = 6;
/// It then has those that the runs would fit by chance once in e to this power.
const SIGNIFICANT: f64 = 10.0;

/// The runs that left by a link's exit, as sets of their positions in one list.
struct Sample {
    takers: FixedBitSet,
    refusals: FixedBitSet,
    candidates: Vec<Candidate>,
}

struct Candidate {
    test: Test,
    /// The takers that meet it, and the other runs that it does not shut out.
    lets: FixedBitSet,
    /// How much more likely than others it is to be a cause, before the runs are counted.
    prior: f64,
}

/// For one literal: the runs in which it holds, and the takers in which it was decided before the link.
#[derive(Clone)]
struct Holders {
    anywhere: FixedBitSet,
    before: FixedBitSet,
}

impl Graph {
    /// The ways of the link's guard. None if no few decisions tell its takers from its refusals.
    pub(super) fn induce(&self, link: Link) -> Option<Vec<Vec<Test>>> {
        let (guard, sample) = (self.guard(link)?, self.sample(link));
        if guard.loose {
            return Some(vec![sample.agreed()]);
        }
        let (mut ways, mut left) = (Vec::new(), sample.takers.clone());
        while !left.is_clear() {
            let way = sample.way(&left).filter(|_| ways.len() < MOST_WAYS && guard.tried.len() < MOST_EXPERIMENTS)?;
            left.difference_with(&sample.passing(&way));
            ways.push(way);
        }
        for index in (0..ways.len()).rev() {
            let (way, mut own) = (ways.remove(index), sample.takers.clone());
            ways.iter().for_each(|other| own.difference_with(&sample.passing(other)));
            if !own.is_clear() {
                ways.insert(index, way);
            }
        }
        Some(ways.iter().map(|way| way.iter().map(|candidate| candidate.test).collect()).collect())
    }

    fn sample(&self, link @ (exit, node): Link) -> Sample {
        let (edge, guard) = (self.edge(exit), self.guard(link));
        let takers = self.takers(link);
        let others = edge.runs.iter().filter(|run| {
            let run = &self.runs[**run as usize];
            !run.cut_short && run.arrival(node).is_none() && self.has_rows(run, node)
        });
        let runs = takers.iter().chain(others).copied().collect_vec();
        let set = |member: &dyn Fn(usize) -> bool| {
            let mut set = FixedBitSet::with_capacity(runs.len());
            set.extend((0..runs.len()).filter(|n| member(*n)));
            set
        };
        let none = Holders { anywhere: set(&|_| false), before: set(&|_| false) };
        let mut holders: Vec<[Holders; 2]> = Vec::new();
        for (n, run) in runs.iter().map(|run| &self.runs[*run as usize]).enumerate() {
            holders.resize_with(holders.len().max(run.decisions.len()), || [none.clone(), none.clone()]);
            let arrival = run.arrival(node);
            for (made, holders) in run.decisions.iter().zip(&mut holders) {
                let Some(made) = made else { continue };
                holders[usize::from(made.holds)].anywhere.insert(n);
                holders[usize::from(made.holds)].before.set(n, Some(made.step) < arrival);
            }
        }
        let mut sample = Sample {
            takers: set(&|n| n < takers.len()),
            refusals: set(&|n| guard.is_some_and(|guard| guard.refusals.contains(&runs[n]))),
            candidates: Vec::new(),
        };
        for (atom, holders) in holders.iter().enumerate() {
            for holds in [false, true].into_iter().filter(|holds| !holders[usize::from(*holds)].before.is_clear()) {
                let literal = Literal { atom: AtomId(atom as u32), holds };
                let [own, rival] = [holds, !holds].map(|holds| &holders[usize::from(holds)]);
                let candidates = self.candidates(literal, own, rival, &sample.takers);
                sample.candidates.extend(candidates);
            }
        }
        sample
    }

    fn candidates(&self, literal: Literal, own: &Holders, rival: &Holders, takers: &FixedBitSet) -> Vec<Candidate> {
        let mut unopposed = rival.anywhere.clone();
        unopposed.toggle_range(..);
        let (mut open, mut decided) = (unopposed.clone(), own.anywhere.clone());
        for set in [&mut open, &mut decided] {
            set.difference_with(takers);
        }
        open.union_with(&(&own.anywhere & takers));
        decided.union_with(&own.before);
        // An experiment cannot tell whether a decision matters if it always goes one way.
        let usable = self.is_forked(literal.atom) && !self.unpredictable.contains(&literal.atom);
        // A large graph could not predict all the branches that would fit by chance, nor say in time what a run avoids.
        let most = if self.is_large() { 1 + usize::from(self.queries.contains(&literal.atom)) } else { 3 };
        let prior = if self.causes.contains(&literal.atom) { 1.5 } else { 1.0 };
        let kinds =
            [(Undecided::Open, open, 1.0), (Undecided::Fails, decided, 0.95), (Undecided::Passes, unopposed, 0.9)];
        let kinds = kinds.into_iter().take(if usable { most } else { 1 });
        kinds
            .map(|(undecided, lets, share)| Candidate { test: Test { literal, undecided }, lets, prior: prior * share })
            .collect()
    }
}

impl Sample {
    fn passing(&self, way: &[&Candidate]) -> FixedBitSet {
        let mut passing = FixedBitSet::with_capacity(self.takers.len());
        passing.insert_range(..);
        way.iter().for_each(|candidate| passing.intersect_with(&candidate.lets));
        passing
    }

    /// Tests that shut out every refusal, and let through many of the takers that are `left`.
    fn way(&self, left: &FixedBitSet) -> Option<Vec<&Candidate>> {
        let mut way: Vec<&Candidate> = Vec::new();
        loop {
            let passing = self.passing(&way);
            let (wanted, leaks, mut others) = (&passing & left, &passing & &self.refusals, passing);
            if leaks.is_clear() {
                break;
            }
            others.difference_with(&self.takers);
            let share = |kept: usize, strays: usize| (kept as f64 / (kept + strays) as f64).ln();
            let before = share(wanted.count_ones(..), others.count_ones(..));
            let useful = self.candidates.iter().filter(|candidate| !leaks.is_subset(&candidate.lets));
            let ranked = useful.filter_map(|candidate| {
                let kept = candidate.lets.intersection_count(&wanted);
                let gain = kept as f64 * (share(kept, candidate.lets.intersection_count(&others)) - before);
                // What every taker agrees on goes first, since it splits no way in two.
                (kept > 0).then(|| ((wanted.is_subset(&candidate.lets), gain * candidate.prior), candidate))
            });
            way.push(ranked.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?.1);
        }
        for at in (0..way.len()).rev() {
            let candidate = way.remove(at);
            if !self.passing(&way).is_disjoint(&self.refusals) {
                way.insert(at, candidate);
            }
        }
        Some(way)
    }

    /// The tests that every taker meets, and that too many other runs fail for that to be chance.
    fn agreed(&self) -> Vec<Test> {
        let takers = self.takers.count_ones(..);
        let convincing = |candidate: &&Candidate| {
            let passing = candidate.lets.count_ones(..);
            let surprise = (self.takers.len() - passing) as f64 * -(1.0 - takers as f64 / (passing + 1) as f64).ln();
            takers >= CONVINCING && self.takers.is_subset(&candidate.lets) && surprise >= SIGNIFICANT
        };
        let plain = self.candidates.iter().filter(|candidate| candidate.test.undecided == Undecided::Open);
        plain.filter(convincing).map(|candidate| candidate.test).collect()
    }
}
