//! Anchors the nodes of a large graph without waiting for mistakes, of which it would make too many.
//!
//! What comes after a part of the page then does not depend on the ways through that part, so conditions stay small.
//! An access check keeps its links, since not every run gets past it.

use itertools::Itertools;

use super::anchor::{Anchor, MANY};
use super::{Exit, Graph};

/// The least runs between two passes.
const INTERVAL: usize = 10;
/// Only a check that bears much of the graph has this many ways past it.
const CROWD: usize = 24;

impl Graph {
    pub(super) fn simplify(&mut self) {
        if !self.is_large() || self.runs.len() < self.simplified + INTERVAL {
            return;
        }
        if std::mem::replace(&mut self.simplified, self.runs.len()) == 0 {
            // They may have tests that a large graph does without.
            self.broken = self.guards().map(|(link, _)| link).collect();
        }
        self.weigh();
        self.find_splits();
        self.retry_guards();
        for node in 0..self.nodes.len() {
            self.release(node);
            let predecessors = self.entries[node].links.iter().map(|exit| exit.map(|(from, _)| from)).unique().count();
            if self.is_anchored(node) || predecessors < 2 {
                continue;
            }
            self.entries[node].inevitable = self.is_inevitable(node);
            if self.entries[node].inevitable || (predecessors >= MANY && self.follows_by_chance(node)) {
                self.anchor(node);
            }
        }
    }

    /// Gives a node its own links back once it has proved not to be inevitable. They say how runs get past the check that
    /// was found, which a guard would have to learn. Returns whether it did.
    pub(super) fn release(&mut self, node: usize) -> bool {
        let entry = &self.entries[node];
        let is_bound = self.is_anchored(node) && (entry.inevitable || entry.bears);
        if !is_bound || entry.links.iter().all(|exit| self.leads_to(*exit, node)) {
            return false;
        }
        let previous = |id: u32| {
            let run = &self.runs[id as usize];
            let before = run.exits().take(run.arrival(node).map_or(0, |step| step + 1)).flatten();
            (id, before.filter(|(step, _)| !self.entries[*step].is_case).last())
        };
        self.relink(node, self.visitors(node).into_iter().map(previous).collect());
        (self.entries[node].anchor, self.entries[node].inevitable) = (Anchor::Loose, false);
        true
    }

    pub(super) fn is_inevitable(&self, node: usize) -> bool {
        self.visits(node).1.into_iter().map(|(_, exit)| exit).unique().all(|exit| self.leads_to(exit, node))
    }

    /// Whether most of the steps before it have no say in whether it is reached, as in a loop over a sorted list.
    fn follows_by_chance(&self, node: usize) -> bool {
        let links = &self.entries[node].links;
        let unsure = links.iter().filter(|exit| !self.leads_to(**exit, node)).count();
        (unsure * 2 > links.len() || links.len() >= CROWD) && !self.entries[node].bears
    }

    /// Whether every run that took the exit and had the node's rows came to the node.
    fn leads_to(&self, exit: Exit, node: usize) -> bool {
        self.skippers((exit, node)).next().is_none()
    }
}
