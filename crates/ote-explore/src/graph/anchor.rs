//! Ties a node that can follow many others to the last node that always comes before it.
//!
//! Twenty optional steps in a row have two hundred links, most too rare to be seen. Anchored, each step has one link
//! and one guard, and what follows them depends on none.

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Literal};

use super::{Exit, Graph, Run};

/// A node with this many different predecessors may be anchored.
pub const MANY: usize = 3;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Anchor {
    /// Its links come from whatever was just before it.
    #[default]
    Loose,
    Start,
    Node(usize),
}

#[derive(Default)]
pub struct Entry {
    pub anchor: Anchor,
    pub links: Vec<Exit>,
    /// The graph has given up telling exactly which runs come here.
    pub conceded: bool,
    /// The graph leads a few runs here that never came.
    pub tolerated: bool,
    /// Its anchor is further back than it need be, by two to this power, less one, of the nodes that could serve.
    pub height: usize,
    /// The queries whose rows it reads.
    pub needs: Vec<Literal>,
    /// Some run decided its atom here, and not earlier.
    pub decides: bool,
    /// Its outcome does not matter. The graph is built again whenever that changes.
    pub ignored: bool,
    /// It is a case of an assembled query, from which nothing follows.
    pub is_case: bool,
    /// It is anchored only for as long as every run at its anchor comes here.
    pub inevitable: bool,
    /// So is this, since much of a large graph lies behind it. No later node is anchored before it.
    pub bears: bool,
    /// It bears less than half of the graph.
    pub late: bool,
    /// It may be part of the page's access check: it is on a way to a node that bears more, or has not been weighed.
    pub checks: bool,
}

impl Entry {
    pub fn new(catalog: &Catalog, atom: AtomId) -> Self {
        Self { needs: catalog.needs(atom).to_vec(), is_case: catalog.is_case(atom), checks: true, ..Self::default() }
    }
}

impl Graph {
    pub(super) fn is_anchored(&self, node: usize) -> bool {
        self.entries[node].anchor != Anchor::Loose
    }

    /// Anchors a node whose links need guards, or that follows such nodes and needs none. `missed` says that a link to it
    /// was lacking. Returns whether the node's links were replaced.
    pub(super) fn consider_anchoring(&mut self, node: usize, missed: bool) -> bool {
        let guarded = |node: usize| {
            let links = self.entries[node].links.iter().filter(|exit| self.guard((**exit, node)).is_some());
            links.map(|exit| exit.map(|(from, _)| from)).unique().count()
        };
        let predecessors =
            self.entries[node].links.iter().map(|exit| exit.map(|(from, _)| from)).unique().collect_vec();
        if self.is_anchored(node) || predecessors.len() < MANY - usize::from(missed) {
            return false;
        }
        if self.entries[node].bears && !self.is_inevitable(node) {
            return false;
        }
        let follows = missed || predecessors.iter().flatten().any(|from| guarded(*from) > 0);
        let due = guarded(node) * 2 > predecessors.len() || (follows && self.is_certain(node));
        if due {
            self.anchor(node);
        }
        due
    }

    /// Whether every run that could come to the node from its anchor has done so.
    fn is_certain(&self, node: usize) -> bool {
        let (_, visits) = self.visits(node);
        let mut runs = visits.iter().map(|(_, exit)| *exit).unique().flat_map(|exit| &self.edge(exit).runs);
        runs.all(|run| {
            let run = &self.runs[*run as usize];
            run.cut_short || !self.has_rows(run, node) || run.outcome(self.atom(node)).is_some()
        })
    }

    pub(super) fn visitors(&self, node: usize) -> Vec<u32> {
        self.nodes[node].iter().flat_map(|edge| &edge.runs).copied().sorted().collect()
    }

    /// The nodes that all of the visitors have passed before this one, latest first.
    pub(super) fn dominators(&self, node: usize, visitors: &[u32]) -> impl Iterator<Item = usize> {
        let runs = || visitors.iter().map(|run| &self.runs[*run as usize]);
        let earlier = runs().take(1).flat_map(move |run| &run.steps[..run.arrival(node).unwrap_or_default()]);
        let is_common =
            move |step: &usize| runs().all(|run| run.arrival(*step).is_some_and(|at| Some(at) < run.arrival(node)));
        earlier.rev().map(|(step, _)| *step as usize).filter(is_common)
    }

    /// The node's anchor, and each run that came to the node with its exit there.
    pub(super) fn visits(&self, node: usize) -> (Option<usize>, Vec<(u32, Exit)>) {
        let (visitors, height) = (self.visitors(node), (1 << self.entries[node].height.min(16)) - 1);
        let serves = |(passed, step): &(usize, usize)| *passed == height || self.entries[*step].bears;
        let anchor = self.dominators(node, &visitors).enumerate().find(serves).map(|(_, step)| step);
        let exit = |run: &Run| anchor.and_then(|anchor| Some((anchor, run.steps[run.arrival(anchor)?].1)));
        (anchor, visitors.iter().map(|run| (*run, exit(&self.runs[*run as usize]))).collect())
    }

    pub(super) fn anchor(&mut self, node: usize) {
        let (anchor, visits) = self.visits(node);
        self.relink(node, visits);
        self.entries[node].anchor = anchor.map_or(Anchor::Start, Anchor::Node);
        self.release(node);
    }

    /// Replaces the links to the node, with their guards.
    pub(super) fn relink(&mut self, node: usize, visits: Vec<(u32, Exit)>) {
        for exit in std::mem::take(&mut self.entries[node].links) {
            self.edge_mut(exit).successors.shift_remove(&node);
        }
        self.broken.retain(|(_, next)| *next != node);
        for (run, exit) in visits {
            self.link(run, (exit, node));
        }
    }
}
