//! Covers a large graph with runs that each aim at many untaken outcomes.

use itertools::Itertools;
use ote_model::Catalog;

use super::Graph;
use super::lead::Guide;
use super::odds::Odds;
use crate::driver::{Attempt, Driver, Host, Stop};

/// For a new outcome, before it gets a run of its own.
const FIRST_SWEEPS: usize = 2;
/// For one that no run has had anywhere.
const MOST_SWEEPS: usize = 6;
/// Fewer new outcomes all get runs of their own.
const FEWEST: usize = 4;
/// In one run.
const MOST_AIMS: usize = 24;

/// A node, its untaken outcome, and a run that took the other.
type Aim = (usize, (bool, u32));

impl Graph {
    /// Makes one sweep, and returns whether it went against the graph's predictions. None if none is due.
    pub(super) fn sweep_new<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<Option<bool>, Stop<H::Error>> {
        let open = if self.is_large() { self.unswept(&driver.catalog, FIRST_SWEEPS) } else { Vec::new() };
        (open.len() >= FEWEST).then(|| self.sweep(driver, open)).transpose()
    }

    /// Tries further ways to the outcomes that the first path to their nodes did not allow. A large graph has too many
    /// ways to refute them all. Returns whether a run went against the graph's predictions.
    pub(super) fn sweep_again<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
        let (mut surprised, nodes) = (false, self.nodes.len());
        while self.nodes.len() == nodes {
            let mut open = self.unswept(&driver.catalog, MOST_SWEEPS);
            open.retain(|(node, (holds, _))| !self.outcomes.contains(&self.event(*node, *holds).literal));
            if open.is_empty() {
                break;
            }
            surprised |= self.sweep(driver, open)?;
        }
        Ok(surprised)
    }

    fn unswept(&self, catalog: &Catalog, most: usize) -> Vec<Aim> {
        let untaken = (0..self.nodes.len()).filter_map(|node| Some((node, self.untaken(catalog, node)?)));
        untaken.filter(|(node, (holds, _))| self.edge(Some((*node, *holds))).sweeps < most).collect()
    }

    fn sweep<H: Host>(&mut self, driver: &mut Driver<H>, mut open: Vec<Aim>) -> Result<bool, Stop<H::Error>> {
        driver.solver.hasty = true;
        self.simplify();
        driver.open_branches = open.len();
        driver.random.shuffle(&mut open);
        let (random, mut aimed) = (driver.random.fork(), Vec::new());
        let (depths, odds) = (self.depths(), Odds::new(&driver.catalog));
        let attempt = driver.attempt_with(&[], |plan| {
            let mut guide = Guide::new(self, random.clone());
            let fitting = open.iter().filter(|(node, (holds, _))| guide.aim(plan, (*node, *holds)));
            aimed = fitting.take(MOST_AIMS).copied().collect_vec();
            // A decision that was kept in a variable may matter too. Random ones show early which queries are assembled.
            match aimed.first().filter(|_| random.clone().bool()) {
                Some((_, (_, base))) => self.literals(*base).for_each(|literal| _ = plan.wish(literal)),
                None => self.walk(plan, &depths, &odds, &mut random.clone()),
            }
        })?;
        // Those before the first that fitted do not fit even alone.
        let alone = open.iter().take_while(|aim| aimed.first() != Some(aim)).map(|aim| (aim, MOST_SWEEPS));
        for ((node, (holds, _)), spent) in alone.chain(aimed.iter().map(|aim| (aim, 1))) {
            self.edge_mut(Some((*node, *holds))).sweeps += spent;
        }
        Ok(matches!(attempt, Attempt::Ran(run) if !self.learn(driver, &run)))
    }
}
