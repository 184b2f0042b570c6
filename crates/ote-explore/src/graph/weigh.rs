//! Tells a large graph's access check from the rest of its page, by how many nodes lie behind each.

use itertools::Itertools;
use ote_model::Ending;

use super::Graph;

/// A node bears much of the graph if one in this many of its nodes lie behind it.
const SHARE: usize = 10;

impl Graph {
    pub(super) fn weigh(&mut self) {
        let (mut behind, mut stack) = (vec![0; self.nodes.len()], Vec::new());
        // A node's dominators were in the run that found it, and so have lower numbers.
        for node in (0..self.nodes.len()).rev() {
            let (bears, most) = (behind[node] * SHARE >= self.nodes.len(), behind[node] * 2 >= self.nodes.len());
            let entry = &mut self.entries[node];
            (entry.bears, entry.late, entry.checks) = (bears, bears && !most, false);
            stack.extend(most.then_some(node));
            if let Some(dominator) = self.dominators(node, &self.visitors(node)).next() {
                behind[dominator] += behind[node] + 1;
            }
        }
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut self.entries[node].checks, true) {
                stack.extend(self.entries[node].links.iter().flatten().map(|(from, _)| from));
            }
        }
        (0..self.runs.len() as u32).for_each(|run| self.forgive_crash(run));
    }

    /// A crash late in a page is no access check, and each step that it skips would need a guard for all of its causes.
    pub(super) fn forgive_crash(&mut self, id: u32) {
        let run = &mut self.runs[id as usize];
        let crashed = run.ending != Ending::Returned && !run.cut_short;
        if crashed && run.steps.iter().any(|(node, _)| self.entries[*node as usize].late) {
            run.cut_short = true;
            let refused = self.guards().filter(|(_, guard)| guard.refusals.contains(&id));
            self.broken.extend(refused.map(|(link, _)| link).collect_vec());
        }
    }
}
