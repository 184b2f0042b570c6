//! The prefix tree: the paper's exploration, which runs every path.

use std::collections::VecDeque;

use itertools::Itertools;
use ote_model::{Event, Input, Literal, Transcript};
use rustc_hash::FxHashSet;

use crate::diagram::{Diagram, Test, Transition};
use crate::driver::{Attempt, DIVERGED, Driver, Host, Stop, Trace, UNSOLVED};

/// After this many branches, the share of them that was possible predicts the size of the tree.
const FAIR_SAMPLE: usize = 30;

/// A value that Ote does not trace can make new branches for ever.
const MOST_MISSES: usize = 50;

#[derive(Clone, Default, PartialEq)]
enum Outcome {
    #[default]
    Open,
    Impossible,
    /// What came next; `None` is the end of the run. A deterministic handler has exactly one.
    Taken(Vec<Option<usize>>),
}

struct Node {
    /// Its literal is the outcome that was seen first.
    event: Event,
    parent: Option<(usize, bool)>,
    outcomes: [Outcome; 2],
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    roots: Vec<Option<usize>>,
    open: VecDeque<usize>,
    pub transcripts: Vec<Transcript>,
    /// Outcomes that were wanted and not reached, with the reason.
    pub missed: Vec<(Event, &'static str)>,
    /// Events that came, or did not, after the very same decisions.
    pub erratic: Vec<Event>,
}

impl Tree {
    pub fn start<H: Host>(&mut self, driver: &mut Driver<H>, inputs: &[Input]) -> Result<(), Stop<H::Error>> {
        if let Attempt::Ran(transcript) = driver.attempt(&[])? {
            self.insert(transcript);
        }
        for input in inputs {
            if let Trace::Complete(transcript) =
                driver.run(&Input { seconds: driver.probes.seconds.clone(), ..input.clone() })?
            {
                self.insert(transcript);
            }
        }
        Ok(())
    }

    /// Whether every path was tried. It gives up once that is likely to take `limit` runs.
    pub fn explore<H: Host>(&mut self, driver: &mut Driver<H>, limit: usize) -> Result<bool, Stop<H::Error>> {
        let mut tried = 0;
        while let Some(node) = self.open.pop_front() {
            let wanted = Event { literal: !self.nodes[node].event.literal, ..self.nodes[node].event };
            let side = usize::from(wanted.literal.holds);
            if self.nodes[node].outcomes[side] != Outcome::Open || driver.catalog.defines(wanted.literal.atom).is_some()
            {
                continue;
            }
            tried += 1;
            let runs = self.transcripts.len();
            // Each open branch that proves possible takes a run, and most open more.
            let expected = if tried < FAIR_SAMPLE { 0 } else { self.open.len() * runs / tried };
            if runs + expected >= limit || self.missed.len() > MOST_MISSES {
                return Ok(false);
            }
            driver.open_branches = self.open.len();
            match driver.attempt(&self.path(node, wanted.literal))? {
                Attempt::Impossible(_) => self.nodes[node].outcomes[side] = Outcome::Impossible,
                Attempt::Unknown => self.missed.push((wanted, UNSOLVED)),
                Attempt::Ran(transcript) => {
                    self.insert(transcript);
                    if self.nodes[node].outcomes[side] == Outcome::Open && !driver.excuse(wanted) {
                        self.missed.push((wanted, DIVERGED));
                    }
                }
            }
        }
        Ok(true)
    }

    fn path(&self, node: usize, last: Literal) -> Vec<Literal> {
        let steps = std::iter::successors(self.nodes[node].parent, |(node, _)| self.nodes[*node].parent);
        let mut path: Vec<_> = steps.map(|(node, holds)| Literal { holds, ..self.nodes[node].event.literal }).collect();
        path.reverse();
        path.push(last);
        path
    }

    pub fn insert(&mut self, transcript: Transcript) {
        let (mut decided, mut parent) = (FxHashSet::default(), None);
        for event in transcript.events.iter().filter(|event| decided.insert(event.literal.atom)) {
            let known = self.children(parent).clone().into_iter().flatten();
            let node = { known }.find(|node| self.nodes[*node].event.literal.atom == event.literal.atom);
            let node = node.unwrap_or_else(|| {
                self.nodes.push(Node { event: *event, parent, outcomes: Default::default() });
                self.open.push_back(self.nodes.len() - 1);
                self.nodes.len() - 1
            });
            self.link(parent, Some(node));
            parent = Some((node, event.literal.holds));
        }
        self.link(parent, None);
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
        let Some((node, holds)) = parent else { return &mut self.roots };
        let outcome = &mut self.nodes[node].outcomes[usize::from(holds)];
        if !matches!(outcome, Outcome::Taken(_)) {
            *outcome = Outcome::Taken(Vec::new());
        }
        match outcome {
            Outcome::Taken(children) => children,
            _ => &mut self.roots,
        }
    }

    /// The outcomes that their paths do not allow, each with the path to the other.
    pub fn refuted(&self) -> Vec<(Literal, Vec<Literal>)> {
        let nodes = self.nodes.iter().enumerate().filter(|(_, node)| node.outcomes.contains(&Outcome::Impossible));
        let nodes = nodes.map(|(index, node)| (index, node.event.literal)).unique_by(|(_, literal)| *literal);
        nodes.map(|(index, literal)| (!literal, self.path(index, literal))).collect()
    }

    /// For each node at which both outcomes were taken, its event.
    pub fn forks(&self) -> impl Iterator<Item = Event> {
        let taken = |outcome: &Outcome| matches!(outcome, Outcome::Taken(_));
        self.nodes.iter().filter(move |node| node.outcomes.iter().all(taken)).map(|node| node.event)
    }

    /// A branch whose other side is impossible is vacuous, and is left out of the conditions.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::new(self.nodes.iter().map(|node| node.event.literal.atom).collect());
        for (index, node) in self.nodes.iter().enumerate() {
            let literal = node.parent.and_then(|(parent, holds)| {
                let vacuous = self.nodes[parent].outcomes[usize::from(!holds)] == Outcome::Impossible;
                (!vacuous).then_some(Literal { holds, ..self.nodes[parent].event.literal })
            });
            let from = node.parent.map(|(parent, _)| parent);
            diagram.connect(
                from,
                Transition { to: index, when: vec![literal.into_iter().map(Test::from).collect()], loose: false },
            );
        }
        diagram
    }
}
