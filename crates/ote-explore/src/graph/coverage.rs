//! Runs each outcome of each node once, or shows that no way to the node allows it.

use itertools::Itertools;
use ote_model::{Catalog, Literal};

use super::{Edge, Graph};
use crate::diagram::{Reach, Work};
use crate::driver::{Attempt, DIVERGED, Driver, Host, Stop, UNSOLVED};

/// Runs spent on an outcome that the graph says can be reached, but that runs keep missing.
const MOST_FAILURES: usize = 6;
/// Assembled queries are looked for each time that this many nodes have been flipped, since runs that issue one are lost.
const SURVEY: usize = 25;

impl Graph {
    /// Returns the ways through the covered graph, unless it is large, and whether a run went against its predictions.
    pub(super) fn cover<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<(Option<Reach>, bool), Stop<H::Error>> {
        let mut surprised = false;
        loop {
            surprised |= self.flip_new(driver)?;
            if self.heed_verdicts(driver) {
                continue;
            }
            if self.find_assemblies(driver) || self.is_stale(&driver.learnt) {
                self.refresh(&driver.catalog, &driver.learnt);
                continue;
            }
            self.simplify();
            self.presume_links(&driver.catalog);
            // New links may have opened ways that earlier runs contradict.
            self.tolerate(driver, 0..self.runs.len() as u32);
            for run in 0..self.runs.len() as u32 {
                surprised |= !self.reconcile(driver, run) && !self.is_large();
            }
            let runs = self.runs.len();
            if self.is_large() {
                surprised |= self.sweep_again(driver)?;
                if self.runs.len() == runs {
                    return Ok((None, surprised));
                }
                continue;
            }
            let (diagram, catalog) = (self.diagram(&driver.catalog), &driver.catalog);
            let reach = driver.host.compute(|| diagram.reach(catalog, Work::Slight)).map_err(Stop::Host)?;
            let nodes = self.nodes.len();
            for _ in 0..if reach.is_costly() { MOST_FAILURES } else { 1 } {
                for node in 0..nodes {
                    surprised |= self.reach_otherwise(driver, &reach, node)?;
                }
            }
            if self.runs.len() == runs {
                return Ok((Some(reach), surprised));
            }
        }
    }

    /// The outcome that has not been taken, and a run that took the other.
    pub(super) fn untaken(&self, catalog: &Catalog, node: usize) -> Option<(bool, u32)> {
        match self.nodes[node].each_ref().map(|edge| edge.runs.first().copied()) {
            _ if self.entries[node].ignored => None,
            [Some(run), None] => Some((true, run)),
            [None, Some(run)] if !catalog.always_holds(self.atom(node)) => Some((false, run)),
            _ => None,
        }
    }

    /// The cheap way: the run that found the node, with everything before this decision kept.
    pub(super) fn flip_new<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
        let mut surprised = false;
        while self.flipped < self.nodes.len() {
            let node = self.flipped;
            let swept = self.sweep_new(driver)?;
            let is_due = swept.is_some() || node % SURVEY == SURVEY - 1;
            if (is_due && self.find_assemblies(driver)) || !self.unsplit.is_empty() {
                return Ok(true);
            }
            if let Some(wrong) = swept {
                surprised |= wrong;
                continue;
            }
            self.flipped += 1;
            driver.open_branches = self.nodes.len() - node;
            let Some((holds, base)) = self.untaken(&driver.catalog, node) else { continue };
            let Edge { refutations, failures, .. } = self.edge(Some((node, holds)));
            // It was tried before the graph was built again.
            let tried = *failures > 0 || !refutations.is_empty();
            if let Some(mut way) = self.flipped_path(base, node, holds).filter(|_| !(tried && self.is_large())) {
                // To insist on all of a long path makes the tables grow, which slows every later run.
                if self.is_large() {
                    let (essentials, last) = (self.essentials(base, node), way.last().copied());
                    way.retain(|literal| essentials.contains(literal) || Some(*literal) == last);
                }
                surprised |= self.try_way(driver, node, holds, &way, base)?;
            }
        }
        Ok(surprised)
    }

    /// The run's decisions before the node, and then this outcome. None if the run had already decided otherwise.
    pub(super) fn flipped_path(&self, run: u32, node: usize, holds: bool) -> Option<Vec<Literal>> {
        let (literal, before) = (self.event(node, holds).literal, self.runs[run as usize].arrival(node)?);
        Some(self.literals(run).take(before).chain([literal]).unique().collect_vec())
            .filter(|way| !way.contains(&!literal))
    }

    /// Tries the other ways to the node, until one works or all are refuted.
    fn reach_otherwise<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        reach: &Reach,
        node: usize,
    ) -> Result<bool, Stop<H::Error>> {
        let Some((holds, base)) = self.untaken(&driver.catalog, node) else { return Ok(false) };
        let (exit, literal) = (Some((node, holds)), self.event(node, holds).literal);
        let (failures, runs) = (self.edge(exit).failures, self.runs.len());
        let mut surprised = false;
        while self.runs.len() == runs && self.edge(exit).failures == failures && failures < MOST_FAILURES {
            let refuted = reach.variables.any(&self.edge(exit).refutations);
            let open = reach.ways[node].and(&reach.variables.all(&[literal])).and_not(&refuted);
            let stray = failures > 0;
            let prefer = |atom| match self.runs[base as usize].outcome(atom) {
                Some(holds) if !stray => holds,
                _ => driver.random.bool(),
            };
            let Some(way) = reach.variables.pick(&open, prefer) else {
                self.edge_mut(exit).last_failure = None;
                break;
            };
            surprised |= self.try_way(driver, node, holds, &way, base)?;
        }
        Ok(surprised)
    }

    pub(super) fn try_way<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        node: usize,
        holds: bool,
        way: &[Literal],
        base: u32,
    ) -> Result<bool, Stop<H::Error>> {
        let exit = Some((node, holds));
        // Most decisions change only what is shown, so one run can try several.
        let later = self.runs[base as usize].steps.iter().skip_while(|(step, _)| *step as usize != node);
        let untried = later.filter_map(|(step, _)| {
            Some(self.event(*step as usize, self.untaken(&driver.catalog, *step as usize)?.0).literal)
        });
        let untried = untried.unique().filter(|_| driver.random.u8(..3) == 0).collect_vec();
        let attempt = driver.attempt_with(way, |plan| {
            let before = self.literals(base).take(self.runs[base as usize].arrival(node).unwrap_or_default());
            before.filter(|_| self.is_large()).for_each(|literal| _ = plan.wish(literal));
            untried.iter().copied().chain(self.literals(base)).for_each(|literal| _ = plan.wish(literal));
        })?;
        let (failure, surprised) = match attempt {
            Attempt::Impossible(core) => {
                self.edge_mut(exit).refutations.push(core);
                return Ok(false);
            }
            Attempt::Unknown => (UNSOLVED, false),
            Attempt::Ran(transcript) => {
                let run = self.runs.len() as u32;
                let right = self.learn(driver, &transcript);
                if !self.edge(exit).runs.is_empty() {
                    return Ok(!right);
                }
                if !self.is_large()
                    && let Some((link, _)) = self.spurious(run, |reached| reached == node)
                {
                    self.exclude(driver, link, run);
                }
                (DIVERGED, !right)
            }
        };
        let edge = self.edge_mut(exit);
        (edge.failures, edge.last_failure) = (edge.failures + 1, Some(failure));
        Ok(surprised)
    }

    /// The outcomes that no input allows, each with the decisions of a run that took the other.
    pub fn refuted(&self, catalog: &Catalog) -> Vec<(Literal, Vec<Literal>)> {
        let refuted = (0..self.nodes.len()).filter_map(|node| {
            let (holds, run) = self.untaken(catalog, node)?;
            Some((self.event(node, holds).literal, run))
        });
        refuted
            .unique_by(|(literal, _)| *literal)
            .map(|(literal, run)| (literal, self.literals(run).collect()))
            .collect()
    }
}
