//! Compares the queries that the graph predicts for a run with those that the run issued.

use ote_model::{AtomId, Catalog, Event};

use super::{Exit, Graph, Key, Link, Run};
use crate::driver::{Driver, Host};
use crate::learnt::Course;

impl Graph {
    /// Adds a run and corrects the graph by it. Returns whether the graph had predicted the run's queries.
    pub(super) fn learn<H: Host>(&mut self, driver: &mut Driver<H>, run: &Course) -> bool {
        let run = &driver.learnt.relevant(run, &driver.catalog);
        let missed = self.unforeseen(&driver.catalog, run);
        let id = self.insert(&driver.catalog, &driver.learnt, run);
        // Where many ways meet, the links to come are too many and too rare to wait for.
        if let Some((query, step)) = missed {
            let [node, lost] = [query, step].map(|step| self.runs[id as usize].steps[step].0 as usize);
            self.consider_anchoring(lost, true);
            self.concede_miss(driver, node, lost);
        } else {
            self.tolerate(driver, id..id + 1);
        }
        // A large graph learns guards to the end. Those that it ends with fit every run, so only a miss counts.
        let right = (self.reconcile(driver, id) || self.is_large()) && missed.is_none();
        self.mispredicted += usize::from(!right);
        right
    }

    /// Adds a run that the confirmed graph did not predict.
    pub fn relearn<H: Host>(&mut self, driver: &mut Driver<H>, run: &Course) {
        self.learn(driver, run);
        self.streak = 0;
    }

    /// Adds guards until the graph predicts no query that the run did not issue. Returns whether none was needed.
    pub(super) fn reconcile<H: Host>(&mut self, driver: &mut Driver<H>, run: u32) -> bool {
        let mut right = true;
        self.mend(driver);
        while let Some((link, node)) = self.spurious(run, |node| self.unissued(&driver.catalog, run, node)) {
            right &= !self.concede_stray(driver, node) && !self.exclude(driver, link, run);
        }
        self.distrust(run);
        self.mend(driver);
        right
    }

    /// No run comes to a node without having fetched the rows that it reads.
    pub(super) fn has_rows(&self, run: &Run, node: usize) -> bool {
        self.entries[node].needs.iter().all(|needed| run.outcome(needed.atom) == Some(true))
    }

    /// The runs that took the link's exit with the rows of its node, and went on without coming there.
    pub(super) fn skippers(&self, (exit, node): Link) -> impl Iterator<Item = u32> {
        let skips = move |run: &Run| !run.cut_short && run.arrival(node).is_none() && self.has_rows(run, node);
        self.edge(exit).runs.iter().copied().filter(move |id| skips(&self.runs[*id as usize]))
    }

    pub(super) fn unissued(&self, catalog: &Catalog, run: u32, node: usize) -> bool {
        let atom = self.atom(node);
        self.runs[run as usize].outcome(atom).is_none()
            && (catalog.issued(atom).is_some() || self.watched.contains(&atom))
    }

    /// The step of a new run's query that its decisions do not lead to, and the step at which the graph lost the run.
    fn unforeseen(&self, catalog: &Catalog, transcript: &Course) -> Option<(usize, usize)> {
        let mut run = Run::default();
        transcript.events.iter().enumerate().for_each(|(step, event)| _ = run.decide(event.literal, step));
        let (mut nodes, mut atoms) = (vec![false; self.nodes.len()], vec![false; catalog.atom_count()]);
        let mut stack: Vec<Exit> = vec![None];
        while let Some(exit) = stack.pop() {
            for (next, successor) in &self.edge(exit).successors {
                if !nodes[*next]
                    && self.has_rows(&run, *next)
                    && successor.guard.as_ref().is_none_or(|guard| guard.may_pass(&run))
                {
                    (nodes[*next], atoms[self.atom(*next).0 as usize]) = (true, true);
                    let decided =
                        run.outcome(self.atom(*next)).filter(|holds| !self.is_vacuous(catalog, (*next, !holds)));
                    stack.extend(
                        [false, true]
                            .into_iter()
                            .filter(|holds| decided != Some(!holds))
                            .map(|holds| Some((*next, holds))),
                    );
                }
            }
        }
        let missed =
            |event: &Event| !atoms[event.literal.atom.0 as usize] && catalog.issued(event.literal.atom).is_some();
        let query = transcript.events.iter().position(missed)?;
        let reached = |key: &Key| self.nodes.get_index_of(key).is_some_and(|node| nodes[node]);
        Some((query, self.keys(&transcript.events[..query]).iter().rposition(reached).map_or(0, |step| step + 1)))
    }

    /// A node that is `wrong`, after the link by which the graph leaves the run's real path on its way there.
    pub(super) fn spurious(&self, run: u32, wrong: impl FnMut(usize) -> bool) -> Option<(Link, usize)> {
        self.search(&self.runs[run as usize], true, wrong)
    }

    /// Whether the graph leads the run to an atom that it did not decide, if need be through a loose guard.
    pub(super) fn reaches(&self, run: u32, atom: AtomId) -> bool {
        self.search(&self.runs[run as usize], false, |node| self.atom(node) == atom).is_some()
    }

    /// Follows every link that the run's decisions allow, and both outcomes of what the run did not decide.
    fn search(&self, run: &Run, lenient: bool, mut wrong: impl FnMut(usize) -> bool) -> Option<(Link, usize)> {
        if run.cut_short || (lenient && run.excused) {
            return None;
        }
        let mut seen = vec![false; self.nodes.len()];
        run.steps.iter().for_each(|(node, _)| seen[*node as usize] = true);
        let mut stack: Vec<(_, Option<Link>)> = run.exits().map(|exit| (exit, None)).collect();
        stack.reverse();
        while let Some((exit, departure)) = stack.pop() {
            for (next, successor) in &self.edge(exit).successors {
                let shut = |guard: &super::Guard| {
                    (lenient && guard.loose && (departure.is_none() || self.entries[*next].conceded))
                        || !guard.may_pass(run)
                };
                if seen[*next] || !self.has_rows(run, *next) || successor.guard.as_ref().is_some_and(shut) {
                    continue;
                }
                seen[*next] = true;
                let departure = departure.or(Some((exit, *next)));
                if wrong(*next) {
                    return departure.map(|link| (link, *next));
                }
                let outcomes = [false, true].into_iter().filter(|holds| run.outcome(self.atom(*next)) != Some(!holds));
                stack.extend(outcomes.map(|holds| (Some((*next, holds)), departure)));
            }
        }
        None
    }
}
