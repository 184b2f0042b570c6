//! Finds the earlier decisions on which a successor depends, by bisecting between a run that took it and one that did not.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_model::{Cube, Literal};

use super::{Graph, Link, Run};
use crate::driver::{Attempt, Driver, Host, Stop};

/// Experiments for one literal. Bisection needs about the logarithm of the number of decisions.
const MOST_EXPERIMENTS: usize = 16;
/// This many runs that agree on a known cause make an experiment needless.
const CONVINCING: usize = 6;

#[derive(Default)]
pub struct Guard {
    /// Each with a run that took the link and satisfies the cube. Every such run satisfies some cube.
    ways: Vec<(Cube, u32)>,
    /// Runs that could have taken the link, and did not.
    refusals: Vec<u32>,
    /// Refusals that no traced decision explains.
    unexplained: Vec<u32>,
}

impl Guard {
    pub fn cubes(&self) -> Vec<Cube> {
        self.ways.iter().map(|(cube, _)| cube.clone()).collect()
    }

    pub fn may_pass(&self, run: &Run) -> bool {
        self.ways.iter().any(|(cube, _)| allows(run, cube))
    }

    pub fn excuses(&self, run: u32) -> bool {
        self.unexplained.contains(&run)
    }

    /// Whether something untraced has a say. Experiments would then blame decisions by chance, and so make views too
    /// narrow. Such a guard has one way, of what every run that took the link agrees on.
    pub fn is_loose(&self) -> bool {
        !self.unexplained.is_empty()
    }

    /// Makes room for a run that took the link. Returns whether that needed a new or broader way.
    pub fn admit(&mut self, id: u32, run: &Run) -> bool {
        let (new, loose) = (!self.ways.iter().any(|(cube, _)| satisfies(run, cube)), self.is_loose());
        match self.ways.first_mut() {
            Some((cube, _)) if loose => cube.retain(|literal| satisfies(run, &[*literal])),
            _ if new => self.ways.push((Vec::new(), id)),
            _ => {}
        }
        new
    }

    fn excuse(&mut self, refusal: u32) {
        self.refusals.retain(|run| *run != refusal);
        self.unexplained.push(refusal);
        self.ways.truncate(1);
    }
}

fn satisfies(run: &Run, cube: &[Literal]) -> bool {
    cube.iter().all(|literal| run.outcome(literal.atom) == Some(literal.holds))
}

fn allows(run: &Run, cube: &[Literal]) -> bool {
    cube.iter().all(|literal| run.outcome(literal.atom) != Some(!literal.holds))
}

impl Graph {
    /// Makes the graph say that `run` does not take `link`. Returns whether a traced decision explains why.
    pub(super) fn exclude<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        link: Link,
        run: u32,
    ) -> Result<bool, Stop<H::Error>> {
        self.entries[link.1].optional = true;
        if self.consider_anchoring(link.1) {
            return Ok(true);
        }
        self.guard(link).refusals.push(run);
        self.broken.push(link);
        self.mend(driver)?;
        Ok(!self.has(link) || !self.guard(link).excuses(run))
    }

    /// An experiment can anchor a node, and so take away its links.
    fn has(&self, (exit, next): Link) -> bool {
        self.edge(exit).successors.contains_key(&next)
    }

    /// Restores each broken guard: every run that took its link passes it, and no refusal does.
    pub(super) fn mend<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<(), Stop<H::Error>> {
        while let Some(link) = self.broken.pop() {
            while let Some((way, refusal)) = self.leak(link) {
                let (cube, example) = self.guard(link).ways[way].clone();
                let cause = self.cause(driver, link, &cube, example, refusal)?;
                if !self.has(link) || self.guard(link).ways.get(way) != Some(&(cube, example)) {
                    break;
                }
                if let Some(cause) = cause {
                    *self.causes.entry(cause.atom).or_default() += 1;
                    self.guard(link).ways[way].0.push(cause);
                } else {
                    let place = driver.catalog.place(self.event(link.1, true).site);
                    driver
                        .warnings
                        .insert(format!("{place}: reaching this depends on something that Ote does not trace"));
                    self.guard(link).excuse(refusal);
                }
            }
        }
        Ok(())
    }

    fn guard(&mut self, (exit, next): Link) -> &mut Guard {
        self.edge_mut(exit).successors[&next].guard.get_or_insert_default()
    }

    /// Admits every run that took the link, then finds a way that lets a refusal through.
    fn leak(&mut self, link: Link) -> Option<(usize, u32)> {
        let mut guard = std::mem::take(self.guard(link));
        for run in &self.edge(link.0).successors[&link.1].runs {
            guard.admit(*run, &self.runs[*run as usize]);
        }
        let mut pairs = (0..guard.ways.len()).cartesian_product(guard.refusals.iter().copied());
        let leak = pairs.find(|(way, refusal)| allows(&self.runs[*refusal as usize], &guard.ways[*way].0));
        *self.guard(link) = guard;
        leak
    }

    /// The decisions of `taker` before the link that `refuser` made the other way, likeliest cause first.
    fn suspects(&self, link: Link, takers: &[u32], taker: u32, refuser: u32) -> Vec<(Literal, usize)> {
        let before = self.runs[taker as usize].arrival(link.1).unwrap_or_default();
        let differs = |literal: &Literal| self.runs[refuser as usize].outcome(literal.atom) == Some(!literal.holds);
        let against = |literal: Literal| {
            takers.iter().filter(|run| self.runs[**run as usize].outcome(literal.atom) != Some(literal.holds)).count()
        };
        let suspects = self.literals(taker).take(before).filter(differs).unique().map(|l| (l, against(l)));
        suspects.sorted_by_key(|(l, against)| (*against, Reverse(self.causes.get(&l.atom).copied()))).collect()
    }

    /// A literal of `example` that decides whether the link is taken, and that `refusal` breaks.
    fn cause<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        link: Link,
        cube: &[Literal],
        example: u32,
        refusal: u32,
    ) -> Result<Option<Literal>, Stop<H::Error>> {
        let takers = |graph: &Self| {
            let runs =
                graph.edge(link.0).successors.get(&link.1).into_iter().flat_map(|link| link.runs.iter().copied());
            runs.filter(|run| satisfies(&graph.runs[*run as usize], cube)).collect_vec()
        };
        let mut suspects = self.suspects(link, &takers(self), example, refusal);
        if self.guard(link).is_loose() {
            let agreed =
                suspects.iter().find(|(literal, against)| *against == 0 && self.causes.contains_key(&literal.atom));
            return Ok(agreed.map(|(literal, _)| *literal).filter(|_| takers(self).len() >= CONVINCING));
        }
        let mut taker = example;
        for experiment in 0..MOST_EXPERIMENTS {
            let unanimous = suspects.iter().take_while(|(_, against)| *against == 0).count();
            let Some(&(likeliest, _)) = suspects.first() else { break };
            let known = self.causes.contains_key(&likeliest.atom);
            if suspects.len() == 1 || (unanimous == 1 && known && takers(self).len() >= CONVINCING) {
                break;
            }
            let count = if experiment == 0 && (known || unanimous == 1) { 1 } else { suspects.len() / 2 };
            let flips = suspects[..count].iter().map(|(literal, _)| *literal).collect_vec();
            let outcome = self.experiment(driver, link, &flips, taker, refusal)?;
            let flipped =
                |run: u32, literal: Literal| self.runs[run as usize].outcome(literal.atom) == Some(!literal.holds);
            let before = suspects.clone();
            match outcome {
                Some((run, true)) => {
                    suspects.retain(|(literal, _)| !flipped(run, *literal) && !flips.contains(literal));
                    taker = run;
                }
                Some((run, false)) if count == 1 && flipped(run, likeliest) => break,
                Some((run, false)) => suspects.retain(|(literal, _)| flipped(run, *literal)),
                None => {}
            }
            if suspects.is_empty() {
                suspects = before;
                break;
            }
            if suspects.len() == before.len() {
                driver.random.shuffle(&mut suspects);
            }
        }
        let ranked = self.suspects(link, &takers(self), example, refusal).into_iter().map(|(literal, _)| literal);
        Ok({ ranked }.find(|literal| suspects.iter().any(|(suspect, _)| suspect == literal)))
    }

    /// Runs `taker` with `flips` reversed. If the run gets as far as the link, returns it and whether it took the link.
    fn experiment<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        link: Link,
        flips: &[Literal],
        taker: u32,
        refuser: u32,
    ) -> Result<Option<(u32, bool)>, Stop<H::Error>> {
        let required = flips.iter().map(|literal| !*literal).collect_vec();
        let attempt = driver.attempt_with(&required, |plan| {
            self.literals(taker).chain(self.literals(refuser)).for_each(|literal| _ = plan.wish(literal));
        })?;
        let Attempt::Ran(transcript) = attempt else { return Ok(None) };
        let id = self.insert(&transcript);
        let run = &self.runs[id as usize];
        Ok(run.position(link.0).map(|_| (id, run.arrival(link.1).is_some())))
    }
}
