//! The flow graph: the prefix tree, folded where paths meet again.
//!
//! A node is a call stack and an atom. An outcome may have several successors, because an earlier decision was kept
//! in a variable or a result was memoised. That is harmless until it predicts a query that a run did not issue.
//! Then the successor gets a guard: the earlier decisions that lead to it.

mod anchor;
mod confirm;
mod coverage;
mod guard;
mod predict;

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Cube, Event, Literal, Site, Transcript};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::diagram::{Diagram, Transition};
use crate::driver::{Driver, Host, Stop};
use anchor::{Anchor, Entry};
use guard::Guard;

/// One outcome of one node, or the start of the handler.
type Exit = Option<(usize, bool)>;

/// A transition: an exit, and the node that followed.
type Link = (Exit, usize);

#[derive(Default)]
struct Successor {
    runs: Vec<u32>,
    guard: Option<Guard>,
}

#[derive(Default)]
struct Edge {
    /// The first run that took it.
    taken: Option<u32>,
    successors: IndexMap<usize, Successor, FxBuildHasher>,
    /// While it is not taken: sets of literals under which it cannot be.
    refutations: Vec<Cube>,
    failures: usize,
    last_failure: Option<&'static str>,
}

struct Run {
    steps: Vec<(u32, bool)>,
    /// By atom.
    outcomes: Vec<Option<bool>>,
}

impl Run {
    fn outcome(&self, atom: AtomId) -> Option<bool> {
        self.outcomes.get(atom.0 as usize).copied().flatten()
    }

    fn exits(&self) -> impl Iterator<Item = Exit> {
        std::iter::once(None).chain(self.steps.iter().map(|(node, holds)| Some((*node as usize, *holds))))
    }

    /// How many steps it had made before coming to `node`.
    fn arrival(&self, node: usize) -> Option<usize> {
        self.steps.iter().position(|(step, _)| *step as usize == node)
    }

    /// How many steps it had made on leaving by `exit`.
    fn position(&self, exit: Exit) -> Option<usize> {
        self.exits().position(|taken| taken == exit)
    }
}

#[derive(Default)]
pub struct Graph {
    nodes: IndexMap<(Site, AtomId), [Edge; 2], FxBuildHasher>,
    /// How each node is reached.
    entries: Vec<Entry>,
    start: Edge,
    runs: Vec<Run>,
    /// Nodes below this have had their untaken outcome tried once, from the run that found them.
    flipped: usize,
    /// Right predictions in a row.
    streak: usize,
    /// Guards that some run has broken.
    broken: Vec<Link>,
    /// How often each atom has turned out to be what a guard depends on.
    causes: IndexMap<AtomId, usize>,
    /// The atoms of the first and second row of each widened result.
    widened: Vec<(AtomId, AtomId)>,
}

impl Graph {
    /// Goes on until `confirmations` runs in a row have been predicted.
    pub fn explore<H: Host>(&mut self, driver: &mut Driver<H>, confirmations: usize) -> Result<(), Stop<H::Error>> {
        loop {
            let (reach, surprised) = self.cover(driver)?;
            if surprised {
                self.streak = 0;
            }
            if self.streak >= confirmations {
                return Ok(());
            }
            self.confirm(driver, &reach, confirmations)?;
        }
    }

    /// From now on, runs see the row that `second` asks for. Those so far did not.
    pub fn widen(&mut self, first: AtomId, second: AtomId) {
        self.widened.push((first, second));
        for run in self.runs.iter_mut().filter(|run| run.outcome(first) == Some(true) && run.outcome(second).is_none())
        {
            run.outcomes.resize(run.outcomes.len().max(second.0 as usize + 1), None);
            run.outcomes[second.0 as usize] = Some(false);
        }
        self.streak = 0;
    }

    fn is_stale(&self, catalog: &Catalog) -> bool {
        (0..self.nodes.len()).map(|node| self.event(node, true)).any(|event| catalog.current(event) != Some(event))
    }

    /// Starts again from the same runs, as they would be recorded now.
    fn refresh(&mut self, catalog: &Catalog) {
        let old = std::mem::take(self);
        for run in &old.runs {
            let events = run.steps.iter().map(|(node, holds)| catalog.current(old.event(*node as usize, *holds)));
            if let Some(events) = events.collect::<Option<Vec<_>>>() {
                let events = events.into_iter().unique_by(|event| (event.site, event.literal.atom)).collect();
                self.insert(&Transcript { events, ..Transcript::default() });
            }
        }
        old.widened.into_iter().for_each(|(first, second)| self.widen(first, second));
        self.causes = old.causes;
    }

    /// Adds a run, and returns its number.
    pub fn insert(&mut self, transcript: &Transcript) -> u32 {
        let id = self.runs.len() as u32;
        let mut run = Run { steps: Vec::with_capacity(transcript.events.len()), outcomes: Vec::new() };
        for Event { site, literal } in &transcript.events {
            let entry = self.nodes.entry((*site, literal.atom));
            run.steps.push((entry.index() as u32, literal.holds));
            let node = entry.index();
            entry.or_default();
            self.entries.resize_with(self.nodes.len(), Entry::default);
            let atom = literal.atom.0 as usize;
            run.outcomes.resize(run.outcomes.len().max(atom + 1), None);
            self.entries[node].decides |= run.outcomes[atom].is_none();
            run.outcomes[atom].get_or_insert(literal.holds);
        }
        let exits: Vec<_> = run.exits().collect();
        self.runs.push(run);
        let (mut passed, mut adrift, mut joined) = (vec![None; self.nodes.len()], Vec::new(), Vec::new());
        exits.iter().for_each(|exit| _ = self.edge_mut(*exit).taken.get_or_insert(id));
        for (previous, (next, holds)) in exits.iter().zip(exits.iter().flatten()) {
            let exit = match self.entries[*next].anchor {
                Anchor::Loose => Some(*previous),
                Anchor::Start => Some(None),
                Anchor::Node(anchor) => passed[anchor].map(|holds| Some((anchor, holds))),
            };
            adrift.extend(exit.is_none().then_some(*next));
            joined.extend(self.link(id, (exit.unwrap_or(*previous), *next)).then_some(*next));
            passed[*next] = Some(*holds);
        }
        adrift.into_iter().for_each(|node| self.anchor(node));
        joined.into_iter().for_each(|node| _ = self.consider_anchoring(node));
        id
    }

    /// Notes that a run took a link. Returns whether the link is new.
    fn link(&mut self, run: u32, (exit, next): Link) -> bool {
        let edge = exit.map_or(&mut self.start, |(node, holds)| &mut self.nodes[node][usize::from(holds)]);
        let successor = edge.successors.entry(next).or_default();
        successor.runs.push(run);
        if successor.guard.as_mut().is_some_and(|guard| guard.admit(run, &self.runs[run as usize])) {
            self.broken.push((exit, next));
        }
        let new = successor.runs.len() == 1;
        self.entries[next].links.extend(new.then_some(exit));
        new
    }

    fn edge(&self, exit: Exit) -> &Edge {
        exit.map_or(&self.start, |(node, holds)| &self.nodes[node][usize::from(holds)])
    }

    fn edge_mut(&mut self, exit: Exit) -> &mut Edge {
        match exit {
            Some((node, holds)) => &mut self.nodes[node][usize::from(holds)],
            None => &mut self.start,
        }
    }

    fn event(&self, node: usize, holds: bool) -> Event {
        let (site, atom) = self.nodes.keys()[node];
        Event { site, literal: Literal { atom, holds } }
    }

    fn atom(&self, node: usize) -> AtomId {
        self.nodes.keys()[node].1
    }

    fn literals(&self, run: u32) -> impl Iterator<Item = Literal> {
        self.runs[run as usize].steps.iter().map(|(node, holds)| self.event(*node as usize, *holds).literal)
    }

    fn exits(&self) -> impl Iterator<Item = Exit> + use<> {
        std::iter::once(None).chain((0..self.nodes.len()).flat_map(|node| [Some((node, false)), Some((node, true))]))
    }

    /// For each node at which both outcomes were taken, its event.
    pub fn forks(&self) -> impl Iterator<Item = Event> {
        let forked = |node: &usize| self.nodes[*node].iter().all(|edge| edge.taken.is_some());
        (0..self.nodes.len()).filter(forked).map(|node| self.event(node, true))
    }

    /// Whether the node only reads again a decision that goes both ways elsewhere.
    fn repeats(&self, node: usize, forked: &FxHashSet<AtomId>) -> bool {
        !self.entries[node].decides && forked.contains(&self.atom(node))
    }

    /// A branch whose other side is impossible, or was never reached, is left out of the conditions.
    pub fn diagram(&self, catalog: &Catalog) -> Diagram {
        let mut diagram = Diagram::new(self.nodes.keys().map(|(_, atom)| *atom).collect());
        let forked = self.forks().map(|event| event.literal.atom).collect();
        for exit in self.exits() {
            let decided = exit.filter(|(node, holds)| {
                self.edge(Some((*node, !holds))).taken.is_some()
                    || catalog.defines(self.atom(*node)).is_some()
                    || self.repeats(*node, &forked)
            });
            let literal = decided.map(|(node, holds)| self.event(node, holds).literal);
            for (to, successor) in &self.edge(exit).successors {
                let mut when = successor.guard.as_ref().map_or_else(|| vec![Vec::new()], Guard::cubes);
                when.iter_mut().for_each(|cube| cube.extend(literal));
                let loose = successor.guard.as_ref().is_some_and(Guard::is_loose);
                diagram.connect(exit.map(|(node, _)| node), Transition { to: *to, when, loose });
            }
        }
        diagram
    }
}
