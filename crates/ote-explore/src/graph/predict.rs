//! Compares the queries that the graph predicts for a run with those that the run issued.

use ote_model::{AtomId, Catalog, Transcript};
use rustc_hash::FxHashSet;

use super::{Graph, Link, Run};
use crate::driver::{Driver, Host, Stop};

impl Graph {
    /// Adds a run and corrects the graph by it. Returns whether the graph had predicted the run's queries.
    pub(super) fn learn<H: Host>(&mut self, driver: &mut Driver<H>, run: &Transcript) -> Result<bool, Stop<H::Error>> {
        let foreseen = self.foresees(&driver.catalog, run);
        let id = self.insert(run);
        Ok(self.reconcile(driver, id)? && foreseen)
    }

    /// Adds guards until the graph predicts no query that the run did not issue. Returns whether none was needed.
    pub(super) fn reconcile<H: Host>(&mut self, driver: &mut Driver<H>, run: u32) -> Result<bool, Stop<H::Error>> {
        let mut right = true;
        self.mend(driver)?;
        while let Some(link) = self.spurious(run, |node| self.unissued(&driver.catalog, run, node)) {
            right &= !self.exclude(driver, link, run)?;
        }
        Ok(right)
    }

    fn unissued(&self, catalog: &Catalog, run: u32, node: usize) -> bool {
        let atom = self.atom(node);
        self.runs[run as usize].outcome(atom).is_none() && catalog.issued(atom).is_some()
    }

    /// Whether every query of a new run is one that its decisions lead to.
    fn foresees(&self, catalog: &Catalog, transcript: &Transcript) -> bool {
        let mut run = Run { steps: Vec::new(), outcomes: vec![None; catalog.atom_count()] };
        for event in &transcript.events {
            run.outcomes[event.literal.atom.0 as usize].get_or_insert(event.literal.holds);
        }
        let mut reached: FxHashSet<AtomId> = FxHashSet::default();
        self.search(&run, None, |node| {
            reached.insert(self.atom(node));
            false
        });
        let mut atoms = transcript.events.iter().map(|event| event.literal.atom);
        atoms.all(|atom| reached.contains(&atom) || catalog.issued(atom).is_none())
    }

    /// The link by which the graph leaves the run's real path on its way to a node that is `wrong`.
    pub(super) fn spurious(&self, run: u32, wrong: impl FnMut(usize) -> bool) -> Option<Link> {
        self.search(&self.runs[run as usize], Some(run), wrong)
    }

    /// Follows every link that the run's decisions allow, and both outcomes of what the run did not decide.
    fn search(&self, run: &Run, id: Option<u32>, mut wrong: impl FnMut(usize) -> bool) -> Option<Link> {
        let mut seen = vec![false; self.nodes.len()];
        run.steps.iter().for_each(|(node, _)| seen[*node as usize] = true);
        let mut stack: Vec<(_, Option<Link>)> = run.exits().map(|exit| (exit, None)).collect();
        stack.reverse();
        while let Some((exit, departure)) = stack.pop() {
            for (next, successor) in &self.edge(exit).successors {
                let guard = successor.guard.as_ref();
                let excused = || departure.is_none() && guard.zip(id).is_some_and(|(guard, id)| guard.excuses(id));
                if seen[*next] || !guard.is_none_or(|guard| guard.may_pass(run)) || excused() {
                    continue;
                }
                seen[*next] = true;
                let departure = departure.or(Some((exit, *next)));
                if wrong(*next) {
                    return departure;
                }
                let outcomes = [false, true].into_iter().filter(|holds| run.outcome(self.atom(*next)) != Some(!holds));
                stack.extend(outcomes.map(|holds| (Some((*next, holds)), departure)));
            }
        }
        None
    }
}
