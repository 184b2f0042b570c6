//! Finds a short guard that fits the runs so far. Every run is evidence for every guard, and none is made for this.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::{AtomId, Literal};
use rustc_hash::FxHashSet;

use super::sample::{Candidate, Sample, bits, tests};
use super::{Graph, Link};
use crate::diagram::{Test, Undecided};

/// A guard that needs more ways, or more experiments, is taken to be fitted to chance.
pub const MOST_WAYS: usize = 16;
pub const MOST_EXPERIMENTS: usize = 80;
/// A decision is recent for this many steps.
const RECENT: usize = 16;

pub enum Induced {
    Ways(Vec<Vec<Test>>),
    /// The ways that fit the runs are too many for so few runs to vouch for them, or the graph is huge.
    Unproven,
    /// No few decisions tell the takers from the refusals.
    Unexplained,
}

/// For one literal: the runs in which it holds, and the takers in which it was decided before the link.
struct Holders {
    anywhere: FixedBitSet,
    before: FixedBitSet,
}

impl Graph {
    pub(super) fn induce(&self, link: Link) -> Induced {
        let Some(guard) = self.guard(link) else { return Induced::Unexplained };
        if !guard.loose && self.is_neglected(link.1) {
            return Induced::Unproven;
        }
        let sample = self.sample(link);
        if guard.loose {
            return Induced::Ways(vec![tests(&sample.agreed())]);
        }
        let Some(ways) = sample.ways(if guard.tried.len() < MOST_EXPERIMENTS { MOST_WAYS } else { 0 }) else {
            return Induced::Unexplained;
        };
        if self.is_large() && !self.entries[link.1].checks && ways.len() > 1 && !sample.vouches_for(&ways) {
            return Induced::Unproven;
        }
        Induced::Ways(self.own_ways(link, ways.iter().map(tests)))
    }

    /// A way that was learnt for the other outcome is not this link's.
    pub(super) fn own_ways(&self, (exit, _): Link, ways: impl Iterator<Item = Vec<Test>>) -> Vec<Vec<Test>> {
        let own = exit.map(|(from, holds)| self.event(from, holds).literal);
        let possible = ways.filter(|way| way.iter().all(|test| Some(!test.literal) != own));
        possible.map(|way| way.into_iter().filter(|test| Some(test.literal) != own).collect()).collect()
    }

    /// The link, and in a large graph that from the other outcome if it is guarded too. Both then learn from all the runs.
    fn pool(&self, link @ (exit, node): Link) -> Vec<Link> {
        let other = exit.map(|(from, holds)| (Some((from, !holds)), node));
        let shares = |other: &Link| self.is_large() && self.guard(*other).is_some_and(|guard| !guard.loose);
        std::iter::once(link).chain(other.filter(shares)).collect()
    }

    /// The atoms that some taker decided shortly before it came to the node.
    fn recent(&self, node: usize, takers: &[u32]) -> FxHashSet<AtomId> {
        let runs = takers.iter().map(|run| &self.runs[*run as usize]);
        let steps = runs.flat_map(|run| run.steps[..run.arrival(node).unwrap_or_default()].iter().rev().take(RECENT));
        steps.map(|(step, _)| self.atom(*step as usize)).collect()
    }

    pub(super) fn sample(&self, link @ (_, node): Link) -> Sample {
        let links = self.pool(link);
        let takers = links.iter().flat_map(|link| self.takers(*link)).copied().collect_vec();
        let guards = links.iter().filter_map(|link| self.guard(*link));
        let refusals: FxHashSet<_> = guards.flat_map(|guard| &guard.refusals).collect();
        let runs = takers.iter().copied().chain(links.iter().flat_map(|link| self.skippers(*link))).collect_vec();
        let set = |member: &dyn Fn(usize) -> bool| bits(runs.len(), member);
        let mut sample = Sample::new(set(&|n| n < takers.len()), set(&|n| refusals.contains(&runs[n])));
        for (atom, holders) in self.holders(node, &runs) {
            for holds in [false, true].into_iter().filter(|holds| !holders[usize::from(*holds)].before.is_clear()) {
                let [own, rival] = [holds, !holds].map(|holds| &holders[usize::from(holds)]);
                let candidates = self.candidates(Literal { atom, holds }, own, rival, &sample.takers);
                sample.candidates.extend(candidates);
            }
        }
        if self.is_large() {
            sample.focus(&self.recent(node, &takers));
        }
        sample
    }

    /// For each atom that some run decided before it came to the node.
    fn holders(&self, node: usize, runs: &[u32]) -> impl Iterator<Item = (AtomId, [Holders; 2])> {
        let none = || FixedBitSet::with_capacity(runs.len());
        let mut holders: Vec<Option<[Holders; 2]>> = Vec::new();
        for before in [true, false] {
            for (n, run) in runs.iter().map(|run| &self.runs[*run as usize]).enumerate() {
                let arrival = run.arrival(node);
                for (atom, made) in run.decisions().filter(|(_, made)| (Some(made.step) < arrival) == before) {
                    holders.resize_with(holders.len().max(atom.0 as usize + 1), || None);
                    let known = &mut holders[atom.0 as usize];
                    if before {
                        known.get_or_insert_with(|| [(); 2].map(|()| Holders { anywhere: none(), before: none() }));
                    }
                    let Some(holders) = known else { continue };
                    holders[usize::from(made.holds)].anywhere.insert(n);
                    holders[usize::from(made.holds)].before.set(n, before);
                }
            }
        }
        (0..).map(AtomId).zip(holders).filter_map(|(atom, holders)| Some((atom, holders?)))
    }

    fn candidates(&self, literal: Literal, own: &Holders, rival: &Holders, takers: &FixedBitSet) -> Vec<Candidate> {
        let mut unopposed = rival.anywhere.clone();
        unopposed.toggle_range(..);
        let with_takers = |others: &FixedBitSet, meeting: &FixedBitSet| {
            let mut lets = others.clone();
            lets.difference_with(takers);
            lets.union_with(meeting);
            lets
        };
        let lets = |undecided| match undecided {
            Undecided::Open => with_takers(&unopposed, &(&own.anywhere & takers)),
            Undecided::Fails => with_takers(&own.anywhere, &own.before),
            Undecided::Passes => unopposed.clone(),
        };
        // An experiment cannot tell whether a decision matters if it always goes one way.
        let usable = self.is_forked(literal.atom) && !self.unpredictable.contains(&literal.atom);
        // A large graph could not predict all the branches that would fit by chance, nor say in time what a run avoids.
        let most = if self.is_large() { 1 + usize::from(self.queries.contains(&literal.atom)) } else { 3 };
        let prior = if self.causes.contains(&literal.atom) { 1.5 } else { 1.0 };
        let kinds = [(Undecided::Open, 1.0), (Undecided::Fails, 0.95), (Undecided::Passes, 0.9)];
        let kinds = kinds.into_iter().take(if usable { most } else { 1 });
        kinds
            .map(|(undecided, share)| Candidate {
                test: Test { literal, undecided },
                lets: lets(undecided),
                prior: prior * share,
            })
            .collect()
    }
}
