//! Tests the graph on random inputs that get deep into it.

use fastrand::Rng;
use ote_model::{Atom, Literal};

use super::{Exit, Graph};
use crate::diagram::Reach;
use crate::driver::{Attempt, Driver, Host, Stop};
use crate::plan::Plan;

/// Runs between two recomputations of the ways through the graph.
const BATCH: usize = 100;
/// One walk in this many takes a given outcome that skips most of the request.
const RARELY: usize = 20;
/// One walk in this many does not avoid such outcomes at all.
const RECKLESS: usize = 3;

impl Graph {
    pub(super) fn confirm<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        reach: &Reach,
        confirmations: usize,
    ) -> Result<(), Stop<H::Error>> {
        let depths = self.depths();
        let is_query = |node: &usize| matches!(driver.catalog.atom(self.atom(*node)), Atom::Query(_));
        let queries: Vec<_> = (0..self.nodes.len()).filter(is_query).collect();
        let known = self.nodes.len();
        for _ in 0..BATCH {
            if self.streak >= confirmations || self.is_stale(&driver.catalog) {
                break;
            }
            let mut random = driver.random.fork();
            // Half of the runs aim at a node. The others are free to find a way that the graph lacks.
            let target = match random.u8(..4) {
                0 => random.choice(queries.iter().copied()),
                1 => random.choice(0..known),
                _ => None,
            };
            let way = target.and_then(|node| reach.variables.pick(&reach.ways[node], |_| random.bool()));
            let walk = |plan: &mut Plan| self.walk(plan, &depths, &mut random.clone());
            let attempt = match driver.attempt_with(&way.unwrap_or_default(), walk)? {
                Attempt::Ran(transcript) => Attempt::Ran(transcript),
                _ => driver.attempt_with(&[], walk)?,
            };
            if let Attempt::Ran(transcript) = attempt {
                let right = self.learn(driver, &transcript)?;
                let surprised = self.flip_new(driver)?;
                self.streak = if right && !surprised { self.streak + 1 } else { 0 };
            }
        }
        Ok(())
    }

    /// For each outcome of each node, the most steps that a run has made after it.
    fn depths(&self) -> Vec<[usize; 2]> {
        let mut depths = vec![[0; 2]; self.nodes.len()];
        for run in &self.runs {
            for (after, (node, holds)) in run.steps.iter().rev().enumerate() {
                let depth = &mut depths[*node as usize][usize::from(*holds)];
                *depth = after.max(*depth);
            }
        }
        depths
    }

    fn walk(&self, plan: &mut Plan, depths: &[[usize; 2]], random: &mut Rng) {
        let (mut exits, mut seen): (Vec<Exit>, _) = (vec![None], vec![false; self.nodes.len()]);
        let longest = depths.iter().flatten().max().copied().unwrap_or_default();
        // An outcome may look like a dead end only because no run has yet reached it after the right decisions.
        let cautious = random.usize(..RECKLESS) > 0;
        while let Some(exit) = exits.pop() {
            let possible = |cube: &Vec<Literal>| cube.iter().all(|l| plan.outcome(l.atom) != Some(!l.holds));
            let successors = self.edge(exit).successors.iter().filter(|(next, successor)| {
                !seen[**next] && successor.guard.as_ref().is_none_or(|guard| guard.cubes().iter().any(possible))
            });
            let mut nodes: Vec<_> = successors.map(|(next, _)| *next).collect();
            random.shuffle(&mut nodes);
            for node in nodes {
                seen[node] = true;
                let [low, high] = depths.get(node).copied().unwrap_or_default();
                let cuts_short = low.abs_diff(high) * 2 > longest;
                let first =
                    if cautious && cuts_short && random.usize(..RARELY) > 0 { high > low } else { random.bool() };
                let wished = [first, !first].into_iter().find(|holds| plan.wish(self.event(node, *holds).literal));
                exits.extend(wished.map(|holds| Some((node, holds))));
            }
        }
    }
}
