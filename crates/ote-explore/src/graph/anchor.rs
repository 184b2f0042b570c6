//! Ties a node that can follow many others to the last node that always comes before it.
//!
//! Twenty optional steps in a row have two hundred links, most too rare to be seen. Anchored, each step has one link
//! and one guard, and what follows them depends on none.

use itertools::Itertools;

use super::{Exit, Graph};

/// A node with this many different predecessors is anchored, once guards are involved.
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
    /// Some run could have come here by a link, and did not.
    pub optional: bool,
    /// Some run decided its atom here, and not earlier.
    pub decides: bool,
}

impl Graph {
    /// Returns whether the node's links were replaced.
    pub(super) fn consider_anchoring(&mut self, node: usize) -> bool {
        let entry = &self.entries[node];
        let predecessors = entry.links.iter().map(|exit| exit.map(|(node, _)| node)).unique().collect_vec();
        let guarded = entry.optional || predecessors.iter().flatten().any(|node| self.entries[*node].optional);
        let due = entry.anchor == Anchor::Loose && guarded && predecessors.len() >= MANY;
        if due {
            self.anchor(node);
        }
        due
    }

    pub(super) fn anchor(&mut self, node: usize) {
        let mut visitors = Vec::new();
        for exit in std::mem::take(&mut self.entries[node].links) {
            visitors.extend(self.edge_mut(exit).successors.shift_remove(&node).into_iter().flat_map(|link| link.runs));
        }
        visitors.sort_unstable();
        self.broken.retain(|(_, next)| *next != node);
        let before = |run: u32| self.runs[run as usize].steps.iter().take_while(|(step, _)| *step as usize != node);
        let mut counts = vec![0; self.nodes.len()];
        visitors.iter().flat_map(|run| before(*run)).for_each(|(step, _)| counts[*step as usize] += 1);
        let common = visitors.iter().take(1).flat_map(|run| before(*run)).map(|(step, _)| *step as usize);
        let anchor = common.filter(|step| counts[*step] == visitors.len()).last();
        let exit = |run: u32| {
            before(run).map(|(step, holds)| (*step as usize, *holds)).find(|(step, _)| Some(*step) == anchor)
        };
        for (run, exit) in visitors.iter().map(|run| (*run, exit(*run))).collect_vec() {
            self.link(run, (exit, node));
        }
        self.entries[node].anchor = anchor.map_or(Anchor::Start, Anchor::Node);
    }
}
