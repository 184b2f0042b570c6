//! Ties a node that can follow many others to the last node that always comes before it.
//!
//! Twenty optional steps in a row have two hundred links, most too rare to be seen. Anchored, each step has one link
//! and one guard, and what follows them depends on none.

use itertools::Itertools;
use ote_model::Literal;

use super::{Exit, Graph};

/// A node with this many different predecessors may be anchored.
const MANY: usize = 3;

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

    /// The last node that every run has passed before this one, and each such run with its exit there.
    fn visits(&self, node: usize) -> (Option<usize>, Vec<(u32, Exit)>) {
        let visitors = self.nodes[node].iter().flat_map(|edge| &edge.runs).copied().sorted().collect_vec();
        let before = |run: u32| self.runs[run as usize].steps.iter().take_while(|(step, _)| *step as usize != node);
        let mut counts = vec![0; self.nodes.len()];
        visitors.iter().flat_map(|run| before(*run)).for_each(|(step, _)| counts[*step as usize] += 1);
        let common = visitors.iter().take(1).flat_map(|run| before(*run)).map(|(step, _)| *step as usize);
        let anchor = common.filter(|step| counts[*step] == visitors.len()).collect_vec();
        let anchor = anchor.into_iter().nth_back((1 << self.entries[node].height.min(16)) - 1);
        let exit = |run: u32| {
            before(run).map(|(step, holds)| (*step as usize, *holds)).find(|(step, _)| Some(*step) == anchor)
        };
        (anchor, visitors.iter().map(|run| (*run, exit(*run))).collect())
    }

    pub(super) fn anchor(&mut self, node: usize) {
        for exit in std::mem::take(&mut self.entries[node].links) {
            self.edge_mut(exit).successors.shift_remove(&node);
        }
        self.broken.retain(|(_, next)| *next != node);
        let (anchor, visits) = self.visits(node);
        for (run, exit) in visits {
            self.link(run, (exit, node));
        }
        self.entries[node].anchor = anchor.map_or(Anchor::Start, Anchor::Node);
    }
}
