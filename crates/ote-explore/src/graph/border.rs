//! Runs inputs that just miss each way to a query.
//!
//! Where a query has several ways, one of them can hold a decision that only fitted by chance. An experiment on it may
//! come to the query by another way and so learn nothing, and a random run seldom misses every way by so little.

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::{AtomId, Condition, Cube, Literal};
use rustc_hash::FxHashSet;

use super::{Graph, Run};
use crate::diagram::Reach;
use crate::driver::{Driver, Host, Stop};
use crate::recorder::is_guessed;
use crate::variables::Variables;

/// A query, one of its ways with a decision turned, and the outcome that a run there was to have.
pub type Aim = (AtomId, Cube, Literal);

/// The inputs that miss one way to a query by one decision, and have no other way to it.
struct Border {
    query: AtomId,
    /// The turned decision is the first.
    way: Cube,
    /// The atoms that the query's other ways test.
    free: Vec<AtomId>,
    inputs: Bdd,
}

impl Border {
    /// Those of each factor that has several ways.
    fn of(query: AtomId, condition: &Condition, variables: &Variables) -> Vec<Self> {
        let factors = condition.factors.iter().map(|ways| variables.any(ways)).collect_vec();
        let mut borders = Vec::new();
        for (at, ways) in condition.factors.iter().enumerate().filter(|(_, ways)| ways.len() > 1) {
            let others = factors.iter().enumerate().filter(|(other, _)| *other != at);
            let stopped = others.fold(factors[at].not(), |inputs, (_, other)| inputs.and(other));
            let free = ways.iter().flatten().map(|literal| literal.atom).unique().collect_vec();
            for (way, turned) in ways.iter().flat_map(|way| way.iter().map(move |literal| (way, *literal))) {
                let way =
                    std::iter::once(!turned).chain(way.iter().copied().filter(|kept| *kept != turned)).collect_vec();
                let inputs = stopped.and(&variables.all(&way));
                borders.extend((!inputs.is_false()).then(|| Self { query, way, free: free.clone(), inputs }));
            }
        }
        borders
    }

    fn fits(&self, run: &Run) -> bool {
        !run.cut_short
            && run.outcome(self.query).is_none()
            && self.way.iter().all(|literal| run.outcome(literal.atom) == Some(literal.holds))
    }
}

impl Graph {
    /// Tries what no run has had on each border, with up to `most` inputs in the graph's life. Returns whether a run
    /// went against the graph's predictions.
    pub(super) fn try_borders<H: Host>(
        &mut self,
        driver: &mut Driver<H>,
        reach: &Reach,
        most: usize,
    ) -> Result<bool, Stop<H::Error>> {
        if self.aims.len() >= most {
            return Ok(false);
        }
        let (diagram, catalog, variables) = (self.diagram(&driver.catalog), &driver.catalog, &reach.variables);
        let find = || {
            let conditions = diagram.conditions_from(reach, catalog, &[]).into_iter();
            conditions.flat_map(|it| Border::of(catalog.found(it.query).atom, &it, variables)).collect_vec()
        };
        let mut borders = driver.host.compute(find).map_err(Stop::Host)?;
        let is_stated = |atom: &AtomId| !is_guessed(driver.catalog.atom(*atom));
        borders.retain(|border| is_stated(&border.way[0].atom));
        borders.iter_mut().for_each(|border| border.free.retain(is_stated));
        driver.random.shuffle(&mut borders);
        for border in borders {
            while self.aims.len() < most && !self.is_stale(&driver.learnt) {
                let wanted = self.untried_on(&border, variables);
                let Some(&aim) = wanted.first() else { break };
                self.aims.insert((border.query, border.way.clone(), aim));
                let prefer =
                    |atom| wanted.iter().find(|it| it.atom == atom).map_or(driver.random.bool(), |it| it.holds);
                let rest = variables.pick(&border.inputs.and(&variables.all(&[aim])), prefer).unwrap_or_default();
                let wishes = [border.way.as_slice(), &rest].concat();
                let Some(transcript) = driver.run_wishing(&[border.way[0], aim], &wishes)? else { continue };
                let right = self.learn(driver, &transcript);
                if self.flip_new(driver)? || !right {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The turned decision, if no run has been on the border. Otherwise the outcomes that its runs lack.
    fn untried_on(&self, border: &Border, variables: &Variables) -> Vec<Literal> {
        let allows = |cube: &[Literal]| !border.inputs.and(&variables.all(cube)).is_false();
        let fitting = (0..self.runs.len() as u32).filter(|run| border.fits(&self.runs[*run as usize]));
        let visits = fitting.map(|run| self.literals(run).collect_vec()).filter(|decisions| allows(decisions));
        let had: FxHashSet<_> = visits.flatten().collect();
        let outcomes = border.free.iter().flat_map(|&atom| [false, true].map(|holds| Literal { atom, holds }));
        let lacking = outcomes.filter(|it| had.contains(&!*it) && !had.contains(it) && allows(&[*it]));
        let wanted = had.is_empty().then_some(border.way[0]).into_iter().chain(lacking);
        wanted.filter(|aim| !self.aims.contains(&(border.query, border.way.clone(), *aim))).collect()
    }
}
