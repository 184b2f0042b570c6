//! Gives the steps for which an access check keeps its result a node for each way into them.
//!
//! In `ok = a || b || c; log if verbose; return unless ok`, the step before `verbose` tells whether the request goes on.
//! A guard would have to learn that from refusals, and is too broad on each way for which it has seen none.

use itertools::Itertools;
use ote_model::{Event, Site};
use rustc_hash::FxHashSet;

use super::{Graph, Key, Link, Run};

/// The most sites for which a result is kept.
const LONGEST: usize = 6;
/// With fewer runs on either side, the way in may tell them apart by chance.
const FEWEST_RUNS: usize = 4;

impl Graph {
    /// The name of each step's node.
    pub(super) fn keys(&self, events: &[Event]) -> Vec<Key> {
        let mut way_in = None;
        let key = |event: &Event| {
            let is_split = self.split.contains(&event.site);
            way_in = if is_split { way_in } else { Some(*event) };
            (event.site, event.literal.atom, way_in.filter(|_| is_split))
        };
        events.iter().map(key).collect()
    }

    /// If it finds any, the graph is stale.
    pub(super) fn find_splits(&mut self) {
        let is_check = |node: usize| self.entries[node].checks && !self.is_anchored(node);
        let links = self.guards().filter(|((_, node), guard)| guard.ways.len() > 1 && is_check(*node));
        let sites = links.filter_map(|(link, _)| self.keeping_sites(link)).flatten().collect_vec();
        self.unsplit.extend(sites);
    }

    /// The fewest sites up to the link such that the step before them tells its takers from the other runs.
    fn keeping_sites(&self, link @ (exit, _): Link) -> Option<FxHashSet<Site>> {
        let (from, takers) = (exit?.0, self.takers(link).iter().map(|id| &self.runs[*id as usize]).collect_vec());
        let others = self.skippers(link).map(|id| &self.runs[id as usize]).collect_vec();
        let site = |node: usize| self.event(node, true).site;
        let mut sites = FxHashSet::from_iter([site(from)]);
        while takers.len().min(others.len()) >= FEWEST_RUNS && sites.len() <= LONGEST && sites.is_disjoint(&self.split)
        {
            let way_in = |run: &&Run| {
                let before = run.steps[..run.arrival(from)?].iter().rev();
                before.map(|(step, holds)| self.event(*step as usize, *holds)).find(|it| !sites.contains(&it.site))
            };
            let passing: FxHashSet<_> = takers.iter().map(way_in).collect::<Option<_>>()?;
            let mixed = others.iter().filter_map(way_in).filter(|event| passing.contains(event)).collect_vec();
            if mixed.is_empty() {
                return (passing.len() > 1).then_some(sites);
            }
            sites.extend(mixed.iter().map(|event| event.site));
        }
        None
    }
}
