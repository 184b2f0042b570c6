//! Reduces the flow graph to what conditions need.

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Event};

use super::Graph;
use crate::diagram::{Diagram, Test, Transition, Undecided};

impl Graph {
    /// An outcome is left out of the conditions if the other is impossible, was never reached, or has only cut runs
    /// short. It stays if the node only reads again a decision that goes both ways elsewhere.
    pub(super) fn is_vacuous(&self, catalog: &Catalog, (node, holds): (usize, bool)) -> bool {
        let repeats = !self.entries[node].decides && self.is_forked(self.atom(node));
        let other = &self.edge(Some((node, !holds))).runs;
        let untaken = other.iter().all(|run| self.runs[*run as usize].cut_short);
        self.entries[node].ignored || (untaken && catalog.defines(self.atom(node)).is_none() && !repeats)
    }

    /// Each outcome of each node, with the node's position in the diagram, and whether conditions state it.
    pub fn outcomes(&self, catalog: &Catalog) -> impl Iterator<Item = (Event, usize, bool)> {
        self.exits().flatten().map(|exit| (self.event(exit.0, exit.1), exit.0, !self.is_vacuous(catalog, exit)))
    }

    pub fn diagram(&self, catalog: &Catalog) -> Diagram {
        self.diagram_keeping(&[], catalog)
    }

    /// The ways to the `kept` nodes are wanted too, and not only those to queries.
    pub fn diagram_keeping(&self, kept: &[usize], catalog: &Catalog) -> Diagram {
        let mut diagram = Diagram::new(self.nodes.keys().map(|(_, atom, _)| *atom).collect());
        for exit in self.exits() {
            let decided = exit.filter(|exit| !self.is_vacuous(catalog, *exit));
            let literal = decided.map(|(node, holds)| Test::from(self.event(node, holds).literal));
            for (to, successor) in &self.edge(exit).successors {
                let mut when = successor.guard.as_ref().map_or_else(|| vec![Vec::new()], |guard| guard.ways.clone());
                let rows =
                    self.entries[*to].needs.iter().map(|row| Test { literal: *row, undecided: Undecided::Fails });
                when.iter_mut().for_each(|way| way.extend(rows.clone().chain(literal)));
                let loose = self.entries[*to].tolerated || successor.guard.as_ref().is_some_and(|guard| guard.loose);
                diagram.connect(exit.map(|(node, _)| node), Transition { to: *to, when, loose });
            }
        }
        if self.is_large() { diagram.without_dead_ends(self.ranking(), kept, catalog) } else { diagram }
    }

    /// The atoms, by the earliest step at which a run decided each.
    fn ranking(&self) -> Vec<AtomId> {
        let earliest = |atom: &AtomId| self.runs.iter().filter_map(|run| Some(run.decision(*atom)?.step)).min();
        self.nodes.keys().map(|(_, atom, _)| *atom).unique().sorted_by_cached_key(earliest).collect()
    }
}
