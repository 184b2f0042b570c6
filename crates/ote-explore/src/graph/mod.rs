//! The flow graph: the prefix tree, folded where paths meet again.
//!
//! A node is a call stack and an atom. An outcome may have several successors, because an earlier decision was kept
//! in a variable or a result was memoised. That is harmless until it predicts a query that a run did not issue.
//! Then the successor gets a guard: the earlier decisions that lead to it.

mod anchor;
mod assemble;
mod border;
mod concede;
mod confirm;
mod coverage;
mod experiment;
mod explain;
mod gaps;
mod guard;
mod induce;
mod lead;
mod odds;
mod predict;
mod pursue;
mod reduce;
mod restart;
mod run;
mod sample;
mod simplify;
mod split;
mod sweep;
mod twins;
mod verdicts;
mod weigh;

use indexmap::IndexMap;
use ote_model::{AtomId, Catalog, Cube, Event, Literal, Site};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::driver::{Driver, Host, Stop};
use crate::gates::Opening;
use crate::learnt::{Course, Learnt};
use crate::pieces::Pieces;
use anchor::{Anchor, Entry};
use border::Aim;
use confirm::BATCH;
use guard::Guard;
use run::Run;

/// Names a node. The event is the way into its site, if that is split.
type Key = (Site, AtomId, Option<Event>);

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
    /// Those that took it.
    runs: Vec<u32>,
    successors: IndexMap<usize, Successor, FxBuildHasher>,
    /// While it is not taken: sets of literals under which it cannot be.
    refutations: Vec<Cube>,
    failures: usize,
    last_failure: Option<&'static str>,
    /// The sweeps that have aimed at it.
    sweeps: usize,
}

#[derive(Default)]
pub struct Graph {
    nodes: IndexMap<Key, [Edge; 2], FxBuildHasher>,
    /// It is large once it has this many, and huge once it has that many too.
    large: usize,
    huge: usize,
    /// How each node is reached.
    entries: Vec<Entry>,
    start: Edge,
    runs: Vec<Run>,
    /// Nodes below this have had their untaken outcome tried once, from the run that found them.
    flipped: usize,
    /// How many runs there were when it was last simplified.
    simplified: usize,
    /// Right predictions in a row.
    streak: usize,
    /// Wrong predictions in all.
    mispredicted: usize,
    /// Guards that some run has broken.
    broken: Vec<Link>,
    /// Whether any confirmation has been run.
    shaken: bool,
    /// The runs that a large graph had before that. They do not count toward its age.
    covering: usize,
    /// Each decision that a run has been made again without, and the run that came of it.
    experiments: FxHashMap<(Literal, u32), u32>,
    /// The atoms that an experiment has shown some guard to depend on.
    causes: FxHashSet<AtomId>,
    /// A guard asks whether a run decides these at all, so the graph must predict that, as it does for a query.
    watched: FxHashSet<AtomId>,
    /// Those of them whose tests pass a run that does not decide them.
    avoided: FxHashSet<AtomId>,
    /// Atoms for which it cannot predict that.
    unpredictable: FxHashSet<AtomId>,
    /// For each atom, the weight of the runs that the graph was wrong about, and how many runs there were at the last.
    mistakes: FxHashMap<AtomId, (usize, usize)>,
    /// How many runs there were when the settled graph last led one to a step that it skipped.
    last_stray: u32,
    /// The atoms of its nodes that are issued queries.
    queries: FxHashSet<AtomId>,
    /// The outcomes that some run has had, and not been cut short.
    outcomes: FxHashSet<Literal>,
    /// What has been tried on the borders of conditions.
    aims: FxHashSet<Aim>,
    /// The sides of gates that runs have been sent through.
    pursued: FxHashSet<Opening>,
    /// What later runs record in place of each query that has been taken apart.
    pieces: FxHashMap<(Site, AtomId), Pieces>,
    /// The sites that have a node for each way into them, and those that will once the graph is built again.
    split: FxHashSet<Site>,
    unsplit: FxHashSet<Site>,
    /// The atoms of the first and second row of each widened result.
    widened: Vec<(AtomId, AtomId)>,
}

impl Graph {
    pub fn new(large: usize, huge: usize) -> Self {
        Self { large, huge, ..Self::default() }
    }

    /// Goes on until `confirmations` runs in a row have been predicted.
    pub fn explore<H: Host>(&mut self, driver: &mut Driver<H>, confirmations: usize) -> Result<(), Stop<H::Error>> {
        let (mut reopened, mut retraced) = (false, false);
        loop {
            let known = self.queries.len();
            // Random runs correct all the guards at once, and leave few wrong tests for experiments to find.
            let refuted = self.shaken && self.question_guards(driver)?;
            let (reach, surprised) = self.cover(driver)?;
            if self.is_upset(refuted || surprised, known) {
                self.streak = 0;
            }
            // Once the graph seems right, and before most confirmations are spent on it.
            let (settled, runs) = (confirmations.min(BATCH), self.runs.len());
            if let Some(reach) = reach.as_ref().filter(|_| (settled..settled + BATCH).contains(&self.streak))
                && self.try_borders(driver, reach, confirmations)?
            {
                self.streak = 0;
            }
            if self.runs.len() > runs {
                continue;
            }
            if self.streak >= confirmations {
                if confirmations == driver.settings.confirmations && self.pursue(driver)? {
                    self.streak = 0;
                }
                if self.runs.len() > runs {
                    continue;
                }
                if !std::mem::replace(&mut reopened, true) && self.reopen_gaps(&driver.catalog) {
                    continue;
                }
                if !std::mem::replace(&mut retraced, true) && self.retrace_gaps(driver)? {
                    self.streak = 0;
                }
                if self.runs.len() == runs {
                    return Ok(());
                }
                continue;
            }
            if !std::mem::replace(&mut self.shaken, true) && self.is_large() {
                self.covering = self.runs.len();
            }
            self.confirm(driver, reach.as_ref(), confirmations)?;
        }
    }

    /// From now on, runs see the row that `second` asks for. Those so far did not.
    pub fn widen(&mut self, first: AtomId, second: AtomId) {
        self.widened.push((first, second));
        for run in &mut self.runs {
            if let Some(found) = run.decision(first).filter(|found| found.holds) {
                run.decide(Literal { atom: second, holds: false }, found.step);
            }
        }
        self.streak = 0;
    }

    /// Whether the confirmations start again after runs that were not random, before which `known` queries had been seen.
    /// A large graph makes such runs to the end. What they correct leaves every confirmed run predicted.
    fn is_upset(&self, surprised: bool, known: usize) -> bool {
        if self.is_large() { self.queries.len() > known } else { surprised }
    }

    fn is_large(&self) -> bool {
        self.nodes.len() >= self.large
    }

    fn is_huge(&self) -> bool {
        self.is_large() && self.nodes.len() >= self.huge
    }

    /// Adds a run, and returns its number.
    pub fn insert(&mut self, catalog: &Catalog, learnt: &Learnt, transcript: &Course) -> u32 {
        let id = self.runs.len() as u32;
        let mut run = Run::default();
        run.cut_short = transcript.cut_short;
        run.ending = transcript.ending.clone();
        let events = learnt.relevant(transcript, catalog).events;
        for (step, (key, Event { literal, .. })) in self.keys(&events).into_iter().zip(&events).enumerate() {
            let entry = self.nodes.entry(key);
            let node = entry.index();
            entry.or_default();
            run.visit(node, literal.holds);
            self.entries.resize_with(self.nodes.len(), || Entry::new(catalog, literal.atom));
            self.entries[node].needs.retain(|needed| run.outcome(needed.atom) == Some(true));
            self.entries[node].ignored = learnt.ignores(literal.atom);
            self.entries[node].decides |= run.decide(*literal, step);
            self.queries.extend(catalog.issued(literal.atom).map(|_| literal.atom));
            self.outcomes.extend((!run.cut_short).then_some(*literal));
        }
        let exits: Vec<_> = run.exits().collect();
        self.runs.push(run);
        self.forgive_crash(id);
        let (mut passed, mut adrift, mut joined) = (vec![None; self.nodes.len()], Vec::new(), Vec::new());
        exits.iter().for_each(|exit| self.edge_mut(*exit).runs.push(id));
        let mut previous = None;
        for (next, holds) in exits.iter().flatten() {
            let exit = match self.entries[*next].anchor {
                Anchor::Loose => Some(previous),
                Anchor::Start => Some(None),
                Anchor::Node(anchor) => passed[anchor].map(|holds| Some((anchor, holds))),
            };
            adrift.extend(exit.is_none().then_some(*next));
            joined.extend(self.link(id, (exit.unwrap_or(previous), *next)).then_some(*next));
            passed[*next] = Some(*holds);
            // Nothing follows from a case, so each hangs by itself from the opening of its query.
            if !self.entries[*next].is_case {
                previous = Some((*next, *holds));
            }
        }
        adrift.into_iter().for_each(|node| self.anchor(node));
        joined.into_iter().for_each(|node| _ = self.consider_anchoring(node, false));
        id
    }

    /// Notes that a run took a link. Returns whether the link is new.
    fn link(&mut self, run: u32, (exit, next): Link) -> bool {
        let edge = exit.map_or(&mut self.start, |(node, holds)| &mut self.nodes[node][usize::from(holds)]);
        let new = !edge.successors.contains_key(&next);
        let successor = edge.successors.entry(next).or_default();
        if new && self.entries[next].conceded {
            successor.guard = Some(Guard { loose: true, ..Guard::default() });
        }
        successor.runs.push(run);
        if successor.guard.as_ref().is_some_and(|guard| !guard.admits(&self.runs[run as usize], next)) {
            self.broken.push((exit, next));
        }
        self.entries[next].links.extend(new.then_some(exit));
        new
    }

    fn edge(&self, exit: Exit) -> &Edge {
        exit.map_or(&self.start, |(node, holds)| &self.nodes[node][usize::from(holds)])
    }

    fn edge_mut(&mut self, exit: Exit) -> &mut Edge {
        exit.map_or(&mut self.start, |(node, holds)| &mut self.nodes[node][usize::from(holds)])
    }

    fn event(&self, node: usize, holds: bool) -> Event {
        let (site, atom, _) = self.nodes.keys()[node];
        Event { site, literal: Literal { atom, holds } }
    }

    fn atom(&self, node: usize) -> AtomId {
        self.nodes.keys()[node].1
    }

    fn literals(&self, run: u32) -> impl Iterator<Item = Literal> {
        self.runs[run as usize].steps.iter().map(|(node, holds)| self.event(*node as usize, *holds).literal)
    }

    /// The decisions of each run.
    pub fn paths(&self) -> impl Iterator<Item = Vec<Literal>> {
        (0..self.runs.len() as u32).map(|run| self.literals(run).collect())
    }

    fn exits(&self) -> impl Iterator<Item = Exit> + use<> {
        std::iter::once(None).chain((0..self.nodes.len()).flat_map(|node| [Some((node, false)), Some((node, true))]))
    }

    /// For each node at which both outcomes were taken, its event.
    pub fn forks(&self) -> impl Iterator<Item = Event> {
        let forked = |node: &usize| self.nodes[*node].iter().all(|edge| !edge.runs.is_empty());
        (0..self.nodes.len()).filter(forked).map(|node| self.event(node, true))
    }

    fn is_forked(&self, atom: AtomId) -> bool {
        [false, true].into_iter().all(|holds| self.outcomes.contains(&Literal { atom, holds }))
    }
}
