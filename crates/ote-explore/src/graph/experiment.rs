//! Tries to take each guarded link without each test of its guard. A test that only fitted by chance would make views
//! too narrow, and the runs that aim at the link would never show it.

use itertools::Itertools;
use ote_model::Literal;

use super::induce::MOST_EXPERIMENTS;
use super::{Graph, Link};
use crate::diagram::{Test, Undecided};
use crate::driver::{Driver, Host, Stop};

/// Of the decisions that lead to an atom, this many are tried. Those further back are left to the random runs.
const NEAREST: usize = 6;

impl Graph {
    /// Returns whether a run went against the graph's predictions.
    pub(super) fn question_guards<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
        let mispredicted = self.mispredicted;
        for link in self.guards().map(|(link, _)| link).collect_vec() {
            if self.guard(link).is_some_and(|guard| guard.loose) {
                self.broken.push(link);
                self.mend(driver);
            } else {
                // Another guard may have found an explanation since this one was worked out.
                self.explain(link);
            }
            while let Some((test, taker)) = self.untried(link) {
                self.guard_mut(link).tried.push((test, taker));
                if !self.stands(driver, link, test, taker)? {
                    self.stir(driver, link, taker)?;
                }
            }
        }
        Ok(self.mispredicted > mispredicted)
    }

    /// The tests that have not been tried for the guard's ways, each with its way.
    fn open_tests(&self, link: Link) -> impl Iterator<Item = (Test, &[Test])> {
        let guards = self.guard(link).into_iter().filter(|guard| guard.tried.len() < 2 * MOST_EXPERIMENTS);
        guards.flat_map(|guard| guard.ways.iter().map(move |way| (guard, way))).flat_map(move |(guard, way)| {
            let fits = move |id: u32| self.runs[id as usize].meets(way, link.1);
            let tried = move |test: &&Test| guard.tried.iter().any(|(old, id)| old == *test && fits(*id));
            way.iter().filter(move |test| !tried(test)).map(|test| (*test, way.as_slice()))
        })
    }

    pub(super) fn takers(&self, (exit, node): Link) -> &[u32] {
        self.edge(exit).successors.get(&node).map_or(&[], |successor| &successor.runs)
    }

    /// Whether the run passed the test on this way to the node.
    fn can_try(&self, run: u32, (test, way): (Test, &[Test]), node: usize) -> bool {
        let run = &self.runs[run as usize];
        run.meets(way, node) && run.outcome(test.literal.atom).is_some()
    }

    /// A test that has not been tried for one of the guard's ways, and a run that passed it on that way.
    fn untried(&self, link: Link) -> Option<(Test, u32)> {
        self.open_tests(link).find_map(|open @ (test, _)| {
            let takers = self.takers(link).iter().rev().copied();
            // Many guards test the same decision, and one run tries it for all the links that its taker took.
            let shared = takers.clone().filter(|id| self.experiments.contains_key(&(test.literal, *id)));
            Some((test, shared.chain(takers).find(|id| self.can_try(*id, open, link.1))?))
        })
    }

    /// Further decisions of `taker` that guards test, and that one run can do without along with `first`. None of them
    /// may be why another's link is not taken.
    fn companions(&self, link: Link, first: Literal, taker: u32) -> Vec<Literal> {
        let run = &self.runs[taker as usize];
        let taken = self.guards().map(|(link, _)| link).filter(|link| self.takers(*link).contains(&taker));
        let open = taken.flat_map(|link| {
            let tests = self.open_tests(link).filter(move |open| self.can_try(taker, *open, link.1));
            tests.map(move |(test, _)| (test.literal, link))
        });
        let links = open.chain([(first, link)]).into_group_map();
        let is_harmless = |literal: Literal, to: Literal| {
            links[&to].iter().all(|link| {
                let is_opposed = |id: &u32| self.runs[*id as usize].outcome(literal.atom) == Some(!literal.holds);
                run.decision(literal.atom).map(|made| made.step) > run.arrival(link.1)
                    || self.takers(*link).iter().any(is_opposed)
            })
        };
        let mut chosen = vec![first];
        for &literal in links.keys().sorted().filter(|literal| !self.experiments.contains_key(&(**literal, taker))) {
            if chosen.iter().all(|other| is_harmless(literal, *other) && is_harmless(*other, literal)) {
                chosen.push(literal);
            }
        }
        chosen.split_off(1)
    }

    /// Runs `taker` again without each decision that the test asks for. Returns whether the guard foresaw the result.
    fn stands<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        link: Link,
        test: Test,
        taker: u32,
    ) -> Result<bool, Stop<H::Error>> {
        for literal in std::iter::once(test.literal).chain(self.implied(link, test, taker)) {
            if self.experiments.contains_key(&(literal, taker)) {
                continue;
            }
            let id = self.runs.len();
            self.experiments.insert((literal, taker), id as u32);
            let others = if self.is_large() { self.companions(link, literal, taker) } else { Vec::new() };
            let wishes = others.iter().map(|other| !*other).chain(self.literals(taker)).collect_vec();
            let Some(transcript) = driver.run_wishing(&[!literal], &wishes)? else { continue };
            let turned =
                others.into_iter().filter(|other| transcript.events.iter().any(|event| event.literal == !*other));
            self.experiments.extend(turned.map(|other| ((other, taker), id as u32)));
            let before = self.guard(link).map(|guard| guard.ways.clone());
            self.learn(driver, &transcript);
            if self.guard(link).map(|guard| &guard.ways) != before.as_ref() {
                return Ok(false);
            }
            if self.runs[id].position(link.0).is_some() && self.runs[id].arrival(link.1).is_none() {
                self.causes.insert(literal.atom);
            }
        }
        Ok(true)
    }

    /// A test that fails where its atom is not decided also asks for the decisions that lead to that atom.
    fn implied(&self, (exit, _): Link, test: Test, taker: u32) -> Vec<Literal> {
        let Some(made) = self.runs[taker as usize].decision(test.literal.atom) else { return Vec::new() };
        let deciders = self.runs.iter().filter(|run| run.outcome(test.literal.atom).is_some()).collect_vec();
        let leads = |literal: &Literal| {
            let opposed = |run: &super::Run| run.outcome(literal.atom) == Some(!literal.holds);
            self.edge(exit).runs.iter().any(|run| opposed(&self.runs[*run as usize]))
                && !deciders.iter().any(|run| opposed(run))
        };
        let earlier = self.literals(taker).take(if test.undecided == Undecided::Fails { made.step } else { 0 });
        earlier.unique().filter(leads).tail(NEAREST).collect()
    }

    /// Runs a refusal with some of the taker's decisions. Whether that takes the link or not, it rules out a good share of
    /// the tests that fit by chance, which would otherwise fall one by one.
    fn stir<H: Host>(&mut self, driver: &mut Driver<H>, link: Link, taker: u32) -> Result<(), Stop<H::Error>> {
        let refusals = self.guard(link).map_or(&[][..], |guard| &guard.refusals);
        let Some(refusal) = driver.random.choice(refusals).copied() else { return Ok(()) };
        let opposed = |literal: &Literal| self.runs[refusal as usize].outcome(literal.atom) == Some(!literal.holds);
        let some = self.literals(taker).unique().filter(opposed).filter(|_| driver.random.u8(..3) == 0);
        let wishes = some.chain(self.literals(refusal)).chain(self.literals(taker)).collect_vec();
        if let Some(transcript) = driver.run_wishing(&[], &wishes)? {
            self.learn(driver, &transcript);
        }
        Ok(())
    }
}
