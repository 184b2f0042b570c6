//! The earlier decisions on which a successor depends.

use ote_model::AtomId;
use rustc_hash::FxHashSet;

use super::induce::Induced;
use super::{Graph, Link, Run};
use crate::diagram::{Test, Undecided};
use crate::driver::{Driver, Host};
use crate::recorder::is_guessed;

#[derive(Default)]
pub struct Guard {
    /// Every run that took the link meets the tests of one of these.
    pub ways: Vec<Vec<Test>>,
    /// Runs that did not take the link, and for which that mattered. None passes the guard, unless it is loose.
    pub refusals: Vec<u32>,
    /// Something untraced has a say. Tests that shut out every refusal would then be chosen by chance, and make views
    /// too narrow. Such a guard has one way, of what every run that took the link agrees on, unless it is explained.
    pub loose: bool,
    /// Ways that test only the access check, and tell the takers from all the runs that have what the takers agree on.
    pub explanation: Option<Vec<Vec<Test>>>,
    /// It is loose only for want of evidence, and is worked out again once this many runs have left by its exit.
    pub retrial: Option<usize>,
    /// The tests that an experiment has tried to do without, each with the run that it started from.
    pub tried: Vec<(Test, u32)>,
}

impl Guard {
    pub fn may_pass(&self, run: &Run) -> bool {
        self.ways.iter().any(|way| way.iter().all(|test| run.allows(*test)))
    }

    pub fn admits(&self, run: &Run, node: usize) -> bool {
        self.ways.iter().any(|way| run.meets(way, node))
    }
}

impl Run {
    /// Whether the run's input may pass the test.
    pub fn allows(&self, test: Test) -> bool {
        self.outcome(test.literal.atom).map_or(test.undecided != Undecided::Fails, |holds| holds == test.literal.holds)
    }

    /// Whether the run is known to have passed each test when it came to `node`.
    pub fn meets(&self, way: &[Test], node: usize) -> bool {
        way.iter().all(|test| match (self.decision(test.literal.atom), test.undecided) {
            (None, undecided) => undecided == Undecided::Passes,
            (Some(made), Undecided::Fails) => made.holds == test.literal.holds && Some(made.step) < self.arrival(node),
            (Some(made), _) => made.holds == test.literal.holds,
        })
    }
}

impl Graph {
    /// Makes the graph say that `run` does not take `link`. Returns whether a traced decision explains why.
    pub(super) fn exclude<H: Host>(&mut self, driver: &mut Driver<H>, link: Link, run: u32) -> bool {
        if self.release(link.1) {
            return true;
        }
        self.guard_mut(link).refusals.push(run);
        // Such arithmetic has a form for each way to it, and no view would be tighter for telling them apart.
        self.guard_mut(link).loose |= is_guessed(driver.catalog.atom(self.atom(link.1)));
        if self.consider_anchoring(link.1, false) {
            return true;
        }
        self.broken.push(link);
        self.mend(driver);
        !self.guard_mut(link).loose
    }

    /// Works out each broken guard afresh, so that a test which only fitted by chance does not stay.
    pub(super) fn mend<H: Host>(&mut self, driver: &mut Driver<H>) {
        if self.broken.is_empty() {
            return;
        }
        while let Some(link) = self.broken.pop() {
            if self.explain(link) {
                continue;
            }
            match self.induce(link) {
                Induced::Ways(ways) => {
                    self.guard_mut(link).ways = ways;
                    continue;
                }
                Induced::Unproven => self.guard_mut(link).retrial = Some(self.edge(link.0).runs.len() * 3 / 2 + 1),
                Induced::Unexplained => {
                    let place = driver.catalog.place(self.event(link.1, true).site);
                    let warning = format!("{place}: reaching this depends on something that Ote does not trace");
                    driver.warnings.insert(warning);
                }
            }
            self.guard_mut(link).loose = true;
            self.broken.push(link);
        }
        self.watched = self.atoms_tested(|test| test.undecided != Undecided::Open);
        self.avoided = self.atoms_tested(|test| test.undecided == Undecided::Passes);
    }

    /// Each guard of a huge graph would be wrong now and then, and between them they would never let it be confirmed. So
    /// those outside its access check are all loose.
    pub(super) fn is_neglected(&self, node: usize) -> bool {
        self.is_huge() && !self.entries[node].checks
    }

    /// Works out again each guard that is to be loose, and each that lacked evidence and has much more or is an access check.
    pub(super) fn retry_guards(&mut self) {
        let is_due = |((exit, node), guard): &(Link, &Guard)| {
            (!guard.loose && self.is_neglected(*node))
                || guard.retrial.is_some_and(|at| self.edge(*exit).runs.len() >= at || self.entries[*node].checks)
        };
        for link in self.guards().filter(is_due).map(|(link, _)| link).collect::<Vec<_>>() {
            let guard = self.guard_mut(link);
            (guard.loose, guard.retrial) = (false, None);
            self.broken.push(link);
        }
    }

    /// A test that passes runs which do not decide its atom would make views too narrow, if the graph could not tell
    /// which runs those are.
    pub(super) fn distrust(&mut self, run: u32) {
        for atom in self.avoided.clone() {
            if self.runs[run as usize].outcome(atom).is_none() && self.reaches(run, atom) {
                self.stop_watching(atom);
            }
        }
    }

    pub(super) fn stop_watching(&mut self, atom: AtomId) {
        self.unpredictable.insert(atom);
        self.watched.remove(&atom);
        let tests = |guard: &Guard| guard.ways.iter().flatten().any(|test| test.literal.atom == atom);
        let links: Vec<_> = self.guards().filter(|(_, guard)| tests(guard)).map(|(link, _)| link).collect();
        self.broken.extend(links);
    }

    fn atoms_tested(&self, wanted: impl Fn(&Test) -> bool) -> FxHashSet<AtomId> {
        let tests = self.guards().flat_map(|(_, guard)| guard.ways.iter().flatten());
        tests.filter(|test| wanted(test)).map(|test| test.literal.atom).collect()
    }

    pub(super) fn guards(&self) -> impl Iterator<Item = (Link, &Guard)> {
        self.exits().flat_map(move |exit| {
            let successors = self.edge(exit).successors.iter();
            successors.filter_map(move |(next, successor)| Some(((exit, *next), successor.guard.as_ref()?)))
        })
    }

    /// Anchoring a node takes away its links.
    pub(super) fn guard(&self, (exit, next): Link) -> Option<&Guard> {
        self.edge(exit).successors.get(&next)?.guard.as_ref()
    }

    pub(super) fn guard_mut(&mut self, (exit, next): Link) -> &mut Guard {
        self.edge_mut(exit).successors[&next].guard.get_or_insert_default()
    }
}
