//! The prefix tree: the paper's exploration, which runs every path.

use std::collections::VecDeque;

use itertools::Itertools;
use ote_model::{Catalog, Cube, Event, Input, Literal};
use rustc_hash::FxHashSet;

use crate::diagram::{Diagram, Test, Transition};
use crate::driver::{Attempt, DIVERGED, Driver, Host, Stop, Trace, UNSOLVED};
use crate::learnt::{Course, Learnt};

/// After this many branches, the share of them that was possible predicts the size of the tree.
const FAIR_SAMPLE: usize = 30;

/// A value that Ote does not trace can make new branches for ever.
const MOST_MISSES: usize = 50;
/// While verdicts are on their way, this many runs may go to paths that they could make needless.
const SPECULATION: usize = 200;

struct Node {
    /// Its literal is the outcome that was seen first.
    event: Event,
    parent: Option<(usize, bool)>,
    /// What came after each outcome; `None` is the end of the run. A deterministic handler has at most one.
    children: [Vec<Option<usize>>; 2],
    /// The solver has refuted the other outcome, and no run has had it since.
    vacuous: bool,
    /// It is a query whose result is ignored. All that follows it is under the outcome of its event.
    idle: bool,
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    roots: Vec<Option<usize>>,
    open: VecDeque<usize>,
    /// With their ignored decisions.
    pub transcripts: Vec<Course>,
    /// How many of them differ from an earlier one only in those.
    repeats: usize,
    /// Outcomes that were wanted and not reached, with the reason.
    pub missed: Vec<(Event, &'static str)>,
    /// Events that came, or did not, after the very same decisions.
    pub erratic: Vec<Event>,
}

impl Tree {
    pub fn start<H: Host>(&mut self, driver: &mut Driver<H>, inputs: &[Input]) -> Result<(), Stop<H::Error>> {
        if let Attempt::Ran(transcript) = driver.attempt(&[])? {
            self.insert(&driver.catalog, &driver.learnt, transcript);
        }
        for input in inputs {
            if let Trace::Complete(transcript) =
                driver.run(&Input { seconds: driver.probes.seconds.clone(), ..input.clone() })?
            {
                self.insert(&driver.catalog, &driver.learnt, transcript);
            }
        }
        Ok(())
    }

    /// Whether every path was tried. It gives up once that is likely to take `limit` runs.
    pub fn explore<H: Host>(&mut self, driver: &mut Driver<H>, limit: usize) -> Result<bool, Stop<H::Error>> {
        let mut tried = 0;
        loop {
            if driver.heed_verdicts() {
                self.rebuild(&driver.catalog, &driver.learnt);
                tried = 0;
            }
            if !self.has_work_worth_doing(driver) {
                driver.receive(true)?;
                continue;
            }
            let Some(node) = self.open.pop_front() else { return Ok(true) };
            let wanted = self.wanted(node);
            let side = usize::from(wanted.literal.holds);
            if !self.nodes[node].children[side].is_empty() || driver.catalog.defines(wanted.literal.atom).is_some() {
                continue;
            }
            tried += 1;
            let runs = self.transcripts.len() - self.repeats;
            // Each open branch that proves possible takes a run, and most open more.
            let expected = if tried < FAIR_SAMPLE { 0 } else { self.open.len() * runs / tried };
            if runs + expected >= limit || self.missed.len() > MOST_MISSES {
                if !driver.relevance.is_waiting() {
                    return Ok(false);
                }
                // The verdicts may yet make the tree small.
                self.open.push_front(node);
                driver.await_verdicts()?;
                continue;
            }
            driver.open_branches = self.open.len();
            match driver.attempt(&self.path(node, wanted.literal))? {
                Attempt::Impossible(_) => self.nodes[node].vacuous = true,
                Attempt::Unknown => self.missed.push((wanted, UNSOLVED)),
                Attempt::Ran(transcript) => {
                    self.insert(&driver.catalog, &driver.learnt, transcript);
                    if self.nodes[node].children[side].is_empty() {
                        self.missed.push((wanted, DIVERGED));
                    }
                }
            }
        }
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    fn wanted(&self, node: usize) -> Event {
        Event { literal: !self.nodes[node].event.literal, ..self.nodes[node].event }
    }

    /// Once speculation has had its share, only an outcome that no run has had is, and that is put first.
    fn has_work_worth_doing<H: Host>(&mut self, driver: &Driver<H>) -> bool {
        let relevance = &driver.relevance;
        if !relevance.is_waiting() || relevance.speculated() < SPECULATION || self.open.is_empty() {
            return true;
        }
        let novel = self.open.iter().position(|node| relevance.is_novel(self.wanted(*node)));
        novel.inspect(|at| self.open.swap(0, *at)).is_some()
    }

    /// Which branches are vacuous is worked out afresh, since their paths have changed.
    fn rebuild(&mut self, catalog: &Catalog, learnt: &Learnt) {
        std::mem::take(self).transcripts.into_iter().for_each(|transcript| self.insert(catalog, learnt, transcript));
    }

    fn path(&self, node: usize, last: Literal) -> Vec<Literal> {
        let steps = std::iter::successors(self.nodes[node].parent, |(node, _)| self.nodes[*node].parent);
        let steps = steps.filter(|(node, _)| !self.nodes[*node].idle);
        let mut path: Vec<_> = steps.map(|(node, holds)| Literal { holds, ..self.nodes[node].event.literal }).collect();
        path.reverse();
        path.push(last);
        path
    }

    pub fn insert(&mut self, catalog: &Catalog, learnt: &Learnt, transcript: Course) {
        let (mut decided, mut parent) = (FxHashSet::default(), None);
        // Whether a step is made at all may now depend on an ignored decision. Spot checks see to that.
        let erratic =
            transcript.events.iter().any(|event| learnt.ignores(event.literal.atom)).then_some(self.erratic.len());
        for event in
            learnt.relevant(&transcript, catalog).events.iter().filter(|event| decided.insert(event.literal.atom))
        {
            let known = self.children(parent).clone().into_iter().flatten();
            let node = { known }.find(|node| self.nodes[*node].event.literal.atom == event.literal.atom);
            let node = node.unwrap_or_else(|| {
                let idle = learnt.ignores(event.literal.atom);
                self.nodes.push(Node { event: *event, parent, children: Default::default(), vacuous: false, idle });
                self.open.extend((!idle).then_some(self.nodes.len() - 1));
                self.nodes.len() - 1
            });
            self.link(parent, Some(node));
            let step = if self.nodes[node].idle { self.nodes[node].event } else { *event };
            self.nodes[node].vacuous &= step.literal == self.nodes[node].event.literal;
            parent = Some((node, step.literal.holds));
        }
        self.repeats += usize::from(erratic.is_some() && self.children(parent).contains(&None));
        self.link(parent, None);
        self.erratic.truncate(erratic.unwrap_or(usize::MAX));
        self.transcripts.push(transcript);
    }

    fn link(&mut self, parent: Option<(usize, bool)>, child: Option<usize>) {
        let children = self.children(parent);
        if !children.contains(&child) {
            let rival = children.first().copied();
            children.push(child);
            if let Some(node) = rival.and_then(|rival| child.or(rival)) {
                self.erratic.push(self.nodes[node].event);
            }
        }
    }

    fn children(&mut self, parent: Option<(usize, bool)>) -> &mut Vec<Option<usize>> {
        parent.map_or(&mut self.roots, |(node, holds)| &mut self.nodes[node].children[usize::from(holds)])
    }

    /// The decisions that conditions state of a path, if the tree has it from start to end.
    pub fn cube(&self, catalog: &Catalog, learnt: &Learnt, run: &Course) -> Option<Cube> {
        let (mut children, mut cube) = (&self.roots, Cube::new());
        for event in learnt.relevant(run, catalog).events.iter().unique_by(|event| event.literal.atom) {
            let mut nodes = children.iter().flatten().map(|node| &self.nodes[*node]);
            let node = nodes.find(|node| node.event.literal.atom == event.literal.atom)?;
            cube.extend((!node.vacuous && !node.idle).then_some(event.literal));
            children = &node.children[usize::from(if node.idle { node.event } else { *event }.literal.holds)];
        }
        children.contains(&None).then_some(cube)
    }

    /// The outcomes that their paths do not allow, each with the path to the other.
    pub fn refuted(&self) -> Vec<(Literal, Vec<Literal>)> {
        let nodes = self.nodes.iter().enumerate().filter(|(_, node)| node.vacuous);
        let nodes = nodes.map(|(index, node)| (index, node.event.literal)).unique_by(|(_, literal)| *literal);
        nodes.map(|(index, literal)| (!literal, self.path(index, literal))).collect()
    }

    /// For each node at which both outcomes were taken, its event.
    pub fn forks(&self) -> impl Iterator<Item = Event> {
        self.nodes.iter().filter(|node| node.children.iter().all(|next| !next.is_empty())).map(|node| node.event)
    }

    /// A branch whose other side is impossible is vacuous, and is left out of the conditions.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::new(self.nodes.iter().map(|node| node.event.literal.atom).collect());
        for (index, node) in self.nodes.iter().enumerate() {
            let decided = node.parent.filter(|(parent, _)| !self.nodes[*parent].vacuous && !self.nodes[*parent].idle);
            let literal = decided.map(|(parent, holds)| Literal { holds, ..self.nodes[parent].event.literal });
            let when = vec![literal.into_iter().map(Test::from).collect()];
            diagram.connect(node.parent.map(|(parent, _)| parent), Transition { to: index, when, loose: false });
        }
        diagram
    }
}
