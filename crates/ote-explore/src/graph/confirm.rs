//! Tests the graph on random inputs that get deep into it.

use fastrand::Rng;
use ote_model::{Atom, Cube};

use super::lead::Guide;
use super::odds::Odds;
use super::{Exit, Graph};
use crate::diagram::{Reach, Test};
use crate::driver::{Attempt, Driver, Host, Stop};
use crate::plan::Plan;

/// Runs between two recomputations of the ways through the graph.
pub const BATCH: usize = 100;
/// One walk in this many takes a given outcome that skips most of the request.
const RARELY: usize = 20;
/// One walk in this many does not avoid such outcomes at all.
const RECKLESS: usize = 3;
/// Of this many outcomes, a run aims at the rarest.
const RIVALS: usize = 8;
const AIMS: usize = 8;

impl Graph {
    pub(super) fn confirm<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        reach: Option<&Reach>,
        confirmations: usize,
    ) -> Result<(), Stop<H::Error>> {
        let depths = self.depths();
        let is_query = |node: &usize| matches!(driver.catalog.atom(self.atom(*node)), Atom::Query(_));
        let queries: Vec<_> = (0..self.nodes.len()).filter(is_query).collect();
        let odds = Odds::new(&driver.catalog);
        for _ in 0..BATCH {
            if self.streak >= confirmations || self.is_stale(&driver.learnt) {
                break;
            }
            self.simplify();
            let mut random = driver.random.fork();
            let way = reach.and_then(|reach| self.aim(reach, &odds, &queries, &mut random));
            let rare = if reach.is_none() { self.rare_outcomes(&depths, &queries, &mut random) } else { Vec::new() };
            let walk = |plan: &mut Plan| {
                let mut guide = Guide::new(self, random.clone());
                rare.iter().for_each(|outcome| _ = guide.aim(plan, *outcome));
                self.walk(plan, &depths, &odds, &mut random.clone());
            };
            let attempt = match driver.attempt_with(&way.unwrap_or_default(), walk)? {
                Attempt::Ran(transcript) => Attempt::Ran(transcript),
                _ => driver.attempt_with(&[], walk)?,
            };
            if let Attempt::Ran(transcript) = attempt {
                let right = self.learn(driver, &transcript);
                let known = self.queries.len();
                let surprised = self.flip_new(driver)?;
                self.streak = if right && !self.is_upset(surprised, known) { self.streak + 1 } else { 0 };
            }
        }
        Ok(())
    }

    /// Half of the runs aim at a query, or at an outcome that few runs have had. The others are free to find a way that
    /// the graph lacks.
    fn aim(&self, reach: &Reach, odds: &Odds, queries: &[usize], random: &mut Rng) -> Option<Cube> {
        let ways = match random.u8(..4) {
            0 => reach.ways[random.choice(queries.iter().copied())?].clone(),
            1 => {
                let exits = (0..RIVALS).filter_map(|_| Some((random.choice(0..reach.ways.len() - 1)?, random.bool())));
                let runs = |exit: &(usize, bool)| self.edge(Some(*exit)).runs.len();
                let (node, holds) = exits.filter(|exit| runs(exit) > 0).min_by_key(runs)?;
                reach.ways[node].and(&reach.variables.all(&[self.event(node, holds).literal]))
            }
            _ => return None,
        };
        reach.variables.pick(&ways, |atom| odds.toss(atom, random))
    }

    /// In a large graph, of which a walk sees little, such a run has several aims.
    fn rare_outcomes(&self, depths: &[[usize; 2]], queries: &[usize], random: &mut Rng) -> Vec<(usize, bool)> {
        if random.bool() {
            return Vec::new();
        }
        let runs = |exit: &(usize, bool)| self.edge(Some(*exit)).runs.len();
        let goes_on = |(node, holds): &(usize, bool)| {
            depths[*node][usize::from(*holds)] * 2 >= depths[*node][usize::from(!holds)]
        };
        let rarest = |aim: usize| {
            let exits = (0..RIVALS).filter_map(|_| {
                let query = random.choice(queries).copied().filter(|_| aim.is_multiple_of(2));
                Some((query.or_else(|| random.choice(0..depths.len()))?, random.bool()))
            });
            exits.filter(|exit| runs(exit) > 0 && goes_on(exit)).min_by_key(runs)
        };
        (0..AIMS).filter_map(rarest).collect()
    }

    /// The runs that took an outcome, if all were cut short. Such a run tests nothing that comes after.
    fn wasted(&self, exit: (usize, bool)) -> usize {
        let runs = &self.edge(Some(exit)).runs;
        if runs.iter().all(|run| self.runs[*run as usize].cut_short) { runs.len() } else { 0 }
    }

    /// For each outcome of each node, the most steps that a run has made after it.
    pub(super) fn depths(&self) -> Vec<[usize; 2]> {
        let mut depths = vec![[0; 2]; self.nodes.len()];
        for run in &self.runs {
            for (after, (node, holds)) in run.steps.iter().rev().enumerate() {
                let depth = &mut depths[*node as usize][usize::from(*holds)];
                *depth = after.max(*depth);
            }
        }
        depths
    }

    pub(super) fn walk(&self, plan: &mut Plan, depths: &[[usize; 2]], odds: &Odds, random: &mut Rng) {
        let (mut exits, mut seen): (Vec<Exit>, _) = (vec![None], vec![false; self.nodes.len()]);
        let longest = depths.iter().flatten().max().copied().unwrap_or_default();
        // An outcome may look like a dead end only because no run has yet reached it after the right decisions.
        let cautious = random.usize(..RECKLESS) > 0;
        while let Some(exit) = exits.pop() {
            let possible = |way: &Vec<Test>| {
                way.iter().all(|Test { literal, .. }| plan.outcome(literal.atom) != Some(!literal.holds))
            };
            let successors = self.edge(exit).successors.iter().filter(|(next, successor)| {
                let fetched = self.entries[**next].needs.iter().all(|row| plan.outcome(row.atom) == Some(true));
                !seen[**next] && fetched && successor.guard.as_ref().is_none_or(|guard| guard.ways.iter().any(possible))
            });
            let mut nodes: Vec<_> = successors.map(|(next, _)| *next).collect();
            random.shuffle(&mut nodes);
            for node in nodes {
                seen[node] = true;
                let [low, high] = depths.get(node).copied().unwrap_or_default();
                let cuts_short = low.abs_diff(high) * 2 > longest;
                let first = if cautious && cuts_short && random.usize(..RARELY) > 0 {
                    high > low
                } else {
                    odds.toss(self.atom(node), random)
                };
                // The more runs an outcome has cut short, and none that it has not, the rarer it is made.
                let first = first != (random.usize(..=self.wasted((node, first))) > 0);
                let wished = [first, !first].into_iter().find(|holds| plan.wish(self.event(node, *holds).literal));
                exits.extend(wished.map(|holds| Some((node, holds))));
            }
        }
    }
}
