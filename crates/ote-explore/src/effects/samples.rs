//! The ways to something that is no node of the flow graph: those out of the decision that came just before it.
//!
//! That says too much or too little if a flag that was stored earlier has a say. The runs show where it has.

use std::collections::BTreeMap;

use biodivine_lib_bdd::Bdd;
use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Catalog, Event, Literal};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::observation::{Look, Observation};
use super::ways::Deed;
use crate::diagram::Reach;

/// With fewer runs than this, a decision that they all made may have come by chance.
pub const ENOUGH: usize = 16;
const CHANCE: f64 = 1e-9;
const MOST_FLAGS: usize = 6;

/// An outcome of the nodes at one place.
struct Exit {
    /// Each with whether conditions state the outcome there.
    nodes: Vec<(usize, bool)>,
    takers: FixedBitSet,
}

/// The responses with one status.
struct Answer {
    runs: FixedBitSet,
    /// As `exits_of` gives them.
    exits: Option<Vec<usize>>,
    ways: Option<(Bdd, bool)>,
}

pub struct Samples<'a> {
    runs: &'a [Observation],
    exits: IndexMap<Event, Exit, FxBuildHasher>,
    holders: FxHashMap<Literal, FixedBitSet>,
    /// Those that were no probes and did not crash, and so are evidence that something is not done.
    witnesses: FixedBitSet,
    answers: BTreeMap<u16, Answer>,
    /// The exits whose ways a large graph is asked for.
    kept: FixedBitSet,
}

impl<'a> Samples<'a> {
    pub fn new(outcomes: impl Iterator<Item = (Event, usize, bool)>, runs: &'a [Observation]) -> Self {
        let none = FixedBitSet::with_capacity(runs.len());
        let (exits, holders, answers, kept) = Default::default();
        let mut samples = Self { runs, exits, holders, witnesses: none.clone(), answers, kept };
        for (event, node, stated) in outcomes {
            let exit = samples.exits.entry(event).or_insert_with(|| Exit { nodes: Vec::new(), takers: none.clone() });
            exit.nodes.push((node, stated));
        }
        for (at, run) in runs.iter().enumerate().filter(|(_, run)| !run.probe) {
            for event in &run.events {
                samples.exits.get_mut(event).into_iter().for_each(|exit| exit.takers.insert(at));
                samples.holders.entry(event.literal).or_insert_with(|| none.clone()).insert(at);
            }
            samples.witnesses.set(at, !run.crashed);
            let empty = || Answer { runs: none.clone(), exits: None, ways: None };
            run.status
                .into_iter()
                .for_each(|status| samples.answers.entry(status).or_insert_with(empty).runs.insert(at));
        }
        let exits = samples.answers.values().map(|answer| samples.exits_of(&answer.runs)).collect_vec();
        samples.answers.values_mut().zip(exits).for_each(|(answer, exits)| answer.exits = exits);
        samples
    }

    /// The nodes whose ways will be needed.
    pub fn wanted(&mut self, looks: &[Look], catalog: &Catalog) -> Vec<usize> {
        let before = self.runs.iter().zip(looks).flat_map(|(run, look)| {
            let shown = run.reads.iter().filter(|(term, _)| look.shown.contains(term) || look.doubtful.contains(term));
            let moments = shown.map(|(_, moment)| moment).chain(run.writes.iter().map(|(_, moment)| moment));
            moments.filter_map(|moment| self.exit_before(run, moment.step))
        });
        let before = before.unique().filter_map(|exit| Some(*self.exits.get_index(exit)?.0));
        let before = before.flat_map(|event| self.outcomes_like(event));
        let queries = self.exits.keys().positions(|event| catalog.fetched(event.literal.atom).is_some());
        let exits = self
            .answers
            .values()
            .flat_map(|answer| answer.exits.iter().flatten().copied())
            .chain(before)
            .chain(queries);
        self.kept = exits.collect();
        self.kept.ones().flat_map(|exit| &self.exits[exit].nodes).map(|(node, _)| *node).collect()
    }

    pub fn settle(&mut self, reach: &Reach) {
        let ways = |answer: &Answer| match &answer.exits {
            Some(exits) => {
                let (ways, weakened) = self.out_of(exits.iter().copied(), reach);
                let (ways, loosened) = self.allowing(&answer.runs, ways, reach);
                let strays = self.leads_any(self.witnesses.difference(&answer.runs), &ways, reach);
                (ways, weakened || loosened || strays)
            }
            None => self.narrowed((reach.variables.all(&[]), false), &answer.runs, self.witnesses.clone(), reach),
        };
        let all = self.answers.values().map(ways).collect_vec();
        self.answers.values_mut().zip(all).for_each(|(answer, ways)| answer.ways = Some(ways));
    }

    /// Each status of a response that shows something, with its runs, its ways, and whether those are too many.
    pub fn answers(&self) -> impl Iterator<Item = (u16, &FixedBitSet, &(Bdd, bool))> {
        self.answers.iter().filter_map(|(status, answer)| Some((*status, &answer.runs, answer.ways.as_ref()?)))
    }

    /// Each outcome of the graph, with the runs that had it.
    pub fn outcomes(&self) -> impl Iterator<Item = (Event, &FixedBitSet)> {
        self.exits.iter().map(|(event, exit)| (*event, &exit.takers))
    }

    /// The ways on which all of the rows are fetched, or other decisions are made.
    pub fn with_rows(&self, rows: &[Literal], reach: &Reach) -> (Bdd, bool) {
        rows.iter().fold((reach.variables.all(&[]), false), |(ways, weakened), row| {
            let exits = self.exits.keys().positions(|event| event.literal == *row).collect_vec();
            let (own, vague) = match exits.iter().all(|exit| !reach.is_partial || self.kept.contains(*exit)) {
                _ if exits.is_empty() => (reach.variables.all(&[]), true),
                true => self.out_of(exits, reach),
                false => (reach.variables.all(&[*row]), false),
            };
            (ways.and(&own), weakened || vague)
        })
    }

    /// The runs that came to their end with all of the rows.
    pub fn having(&self, rows: &[Literal]) -> FixedBitSet {
        let none = FixedBitSet::new();
        rows.iter().fold(self.witnesses.clone(), |runs, row| &runs & self.holders.get(row).unwrap_or(&none))
    }

    pub fn ways(&self, deed: &Deed, reach: &Reach) -> (Bdd, bool) {
        let eligible = self.having(&deed.rows);
        if !deed.is_sent {
            let done = deed.done.ones().filter(|run| !self.runs[*run].probe).collect();
            return self.among(deed, &done, &eligible, reach);
        }
        let answers = self.answers().filter(|(_, runs, _)| !runs.is_disjoint(&deed.done));
        answers.fold((reach.variables.any(&[]), false), |(all, weakened), (_, runs, (answer, vague))| {
            let (ways, loose) = self.among(deed, &(&deed.done & runs), &(&eligible & runs), reach);
            (all.or(&ways.and(answer)), weakened || loose || *vague)
        })
    }

    /// Ways that all the `done` runs took, and as few others of the `eligible` as can be.
    fn among(&self, deed: &Deed, done: &FixedBitSet, eligible: &FixedBitSet, reach: &Reach) -> (Bdd, bool) {
        if deed.is_sent && eligible.is_subset(done) {
            return self.with_rows(&deed.rows, reach);
        }
        let mut chances = BTreeMap::<Option<usize>, FixedBitSet>::new();
        for (run, step) in &deed.chances {
            chances.entry(self.exit_before(&self.runs[*run], *step)).or_default().grow_and_insert(*run);
        }
        let around = self.around(&chances, deed);
        chances.retain(|_, runs| !runs.is_disjoint(done));
        let takers =
            |exit: Option<usize>| exit.map_or_else(|| eligible.clone(), |exit| &self.exits[exit].takers & eligible);
        // Those after which it is always done, and then those after which the chance at least always comes.
        let (mut chosen, mut left) = (Vec::new(), done.clone());
        for sure in [true, false] {
            let open = left.clone();
            for (exit, runs) in chances.iter().filter(|(_, runs)| !runs.is_disjoint(&open)) {
                if takers(*exit).is_subset(if sure { done } else { runs }) {
                    chosen.push(*exit);
                    left.difference_with(runs);
                }
            }
        }
        let (mut ways, mut passed) = (self.with_rows(&deed.rows, reach), eligible.clone());
        if let Some(exits) = chosen.into_iter().collect::<Option<Vec<_>>>().filter(|_| left.is_clear()).or(around) {
            passed = exits.iter().fold(FixedBitSet::new(), |all, exit| &all | &takers(Some(*exit)));
            let (out, weakened) = self.out_of(exits, reach);
            ways = (out.and(&reach.variables.all(&deed.rows)), weakened);
        }
        let (ways, weakened, excused) = match self.varying(deed, done, &passed) {
            Some(facts) if facts.is_empty() => (ways.0, ways.1, passed),
            facts => {
                let (ways, weakened) = self.narrowed(ways, done, passed.clone(), reach);
                let needed = facts.into_iter().flatten().filter(|fact| self.is_needed(*fact, done, &passed));
                (ways.and(&reach.variables.all(&needed.collect_vec())), weakened, done.clone())
            }
        };
        let (ways, loosened) = self.allowing(done, ways, reach);
        let strays = weakened || loosened || self.leads_any(eligible.difference(&excused), &ways, reach);
        (ways, strays)
    }

    /// The graph has guards only where queries need them, so it may lead runs to where they never came.
    fn leads_any(&self, runs: impl Iterator<Item = usize>, ways: &Bdd, reach: &Reach) -> bool {
        runs.take(4 * ENOUGH).any(|run| !reach.variables.can_be(ways, false, &self.runs[run].literals().collect_vec()))
    }

    /// Both outcomes of each decision that came just before a chance, if free atoms can be why it did not always come.
    fn around(&self, chances: &BTreeMap<Option<usize>, FixedBitSet>, deed: &Deed) -> Option<Vec<usize>> {
        let events = chances.keys().map(|exit| Some(*self.exits.get_index((*exit)?)?.0)).collect::<Option<Vec<_>>>()?;
        let exits = events.into_iter().flat_map(|event| self.outcomes_like(event)).unique().collect();
        (!deed.free.is_empty() && deed.chances.len() >= ENOUGH).then_some(exits)
    }

    /// Takes out of the ways each decision that they demand and one of the runs did without. Also whether there was one.
    fn allowing(&self, runs: &FixedBitSet, ways: Bdd, reach: &Reach) -> (Bdd, bool) {
        let demanded = reach.variables.demanded(&ways).into_iter();
        let spared = demanded.filter(|literal| self.holders.get(literal).is_some_and(|own| !runs.is_subset(own)));
        let spared = spared.map(|literal| literal.atom).collect_vec();
        (reach.variables.without(&ways, |atom| spared.contains(&atom)), !spared.is_empty())
    }

    /// If the deed has free atoms: the other decisions that came before it, and that some run which `passed` made otherwise.
    fn varying(&self, deed: &Deed, done: &FixedBitSet, passed: &FixedBitSet) -> Option<Vec<Literal>> {
        let chances = deed.chances.iter().filter(|(run, _)| done.contains(*run));
        let earlier =
            chances.flat_map(|(run, step)| &self.runs[*run].events[..*step as usize]).map(|event| event.literal);
        let facts = earlier.unique().filter(|literal| !deed.free.contains(&literal.atom));
        let varies = |fact: &Literal| self.holders.get(&!*fact).is_some_and(|runs| !runs.is_disjoint(passed));
        (!deed.free.is_empty()).then(|| facts.filter(varies).collect())
    }

    /// Whether it is beyond chance that all the `done` runs had the literal.
    fn is_needed(&self, literal: Literal, done: &FixedBitSet, passed: &FixedBitSet) -> bool {
        let [with, without] = [literal, !literal].map(|it| self.holders[&it].intersection_count(passed) as f64);
        done.is_subset(&self.holders[&literal]) && (with / (with + without)).powf(done.count_ones(..) as f64) < CHANCE
    }

    /// Adds the decisions that every `done` run made, if a few of those account for all the others that `passed`.
    fn narrowed(
        &self,
        (ways, weakened): (Bdd, bool),
        done: &FixedBitSet,
        mut passed: FixedBitSet,
        reach: &Reach,
    ) -> (Bdd, bool) {
        passed.difference_with(done);
        let Some(first) = done.minimum().filter(|_| !passed.is_clear() && done.count_ones(..) >= ENOUGH) else {
            return (ways, weakened || !passed.is_clear());
        };
        let common = self.runs[first].literals().unique().filter(|literal| done.is_subset(&self.holders[literal]));
        let (common, mut flags) = (common.collect_vec(), Vec::new());
        while flags.len() < MOST_FLAGS && !passed.is_clear() {
            // A run that never made the decision could have had either outcome.
            let against =
                |literal: &Literal| self.holders.get(&!*literal).map_or(0, |runs| runs.intersection_count(&passed));
            let Some(flag) =
                common.iter().copied().filter(|it| against(it) > 0).min_by_key(|it| usize::MAX - against(it))
            else {
                break;
            };
            passed.intersect_with(&self.holders[&flag]);
            flags.push(flag);
        }
        if !passed.is_clear() {
            return (ways, true);
        }
        // The runs that never came to a flag are accounted for too, so the ways to it count.
        let (flagged, vague) = self.with_rows(&flags, reach);
        (ways.and(&flagged), weakened || vague)
    }

    /// Outcomes that only these runs had, and that they have between them. None if there are no such, or no other runs.
    fn exits_of(&self, runs: &FixedBitSet) -> Option<Vec<usize>> {
        let mut others = self.witnesses.clone();
        others.difference_with(runs);
        if others.is_clear() {
            return None;
        }
        let own = self.exits.values().positions(|exit| exit.takers.is_disjoint(&others)).collect_vec();
        let (mut left, mut chosen) = (runs.clone(), Vec::new());
        while let Some(run) = left.minimum() {
            let exits = self.runs[run].events.iter().filter_map(|event| self.exits.get_index_of(event));
            let exits = exits.filter(|exit| own.binary_search(exit).is_ok());
            let best = exits.max_set_by_key(|exit| self.exits[*exit].takers.intersection_count(&left));
            // The ways to the earliest are the simplest. But a rare outcome may only happen to have had this status.
            let exit = *best.first().filter(|it| self.exits[**it].takers.count_ones(..) >= ENOUGH).or(best.last())?;
            left.difference_with(&self.exits[exit].takers);
            chosen.push(exit);
        }
        Some(chosen)
    }

    fn outcomes_like(&self, event: Event) -> impl Iterator<Item = usize> {
        [event, Event { literal: !event.literal, ..event }].into_iter().filter_map(|it| self.exits.get_index_of(&it))
    }

    fn exit_before(&self, run: &Observation, step: u32) -> Option<usize> {
        run.events[..step as usize].iter().rev().find_map(|event| self.exits.get_index_of(event))
    }

    fn out_of(&self, exits: impl IntoIterator<Item = usize>, reach: &Reach) -> (Bdd, bool) {
        let (mut ways, mut weakened) = (reach.variables.any(&[]), false);
        for (event, exit) in exits.into_iter().filter_map(|exit| self.exits.get_index(exit)) {
            for (node, stated) in &exit.nodes {
                ways =
                    ways.or(&reach.ways[*node].and(&reach.variables.all(stated.then_some(event.literal).as_slice())));
                weakened |= reach.weakened[*node];
            }
        }
        (ways, weakened)
    }
}
