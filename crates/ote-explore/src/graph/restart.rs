//! Builds the flow graph again from its runs, once they would be recorded in another way.

use itertools::Itertools;
use ote_model::{Catalog, Event};

use super::Graph;
use crate::learnt::{Course, Learnt};

impl Graph {
    pub(super) fn is_stale(&self, learnt: &Learnt) -> bool {
        let mut events = (0..self.nodes.len()).map(|node| self.event(node, true));
        !self.unsplit.is_empty() || events.any(|event| learnt.current(event) != Some(event))
    }

    /// Starts again from the same runs, as they would be recorded now. A large graph does not repeat its experiments.
    pub(super) fn refresh(&mut self, catalog: &Catalog, learnt: &Learnt) {
        let runs = self.runs.iter().map(|run| Course {
            events: run.steps.iter().map(|(node, holds)| self.event(*node as usize, *holds)).collect(),
            ending: run.ending.clone(),
            cut_short: run.cut_short,
        });
        let (runs, experiments) = (runs.collect_vec(), std::mem::take(&mut self.experiments));
        let numbers = self.restart(catalog, learnt, &runs);
        let kept = |run: u32| *numbers.get(run as usize)?;
        for ((literal, taker), result) in experiments.into_iter().filter(|_| self.is_large()).collect_vec() {
            self.experiments.extend(kept(taker).map(|taker| (literal, taker)).zip(kept(result)));
        }
    }

    /// Returns the new number of each run that is kept.
    pub(super) fn restart(&mut self, catalog: &Catalog, learnt: &Learnt, runs: &[Course]) -> Vec<Option<u32>> {
        let (old, mut numbers) = (std::mem::replace(self, Self::new(self.large, self.huge)), Vec::new());
        self.split = &old.split | &old.unsplit;
        for Course { events, ending, cut_short } in runs {
            let current = |event: &Event| {
                let pieces = || old.pieces.get(&(event.site, event.literal.atom))?.in_place_of(*event, events, catalog);
                learnt.current(*event).map(|event| vec![event]).or_else(pieces)
            };
            numbers.push(events.iter().map(current).collect::<Option<Vec<_>>>().map(|events| {
                let events = events.into_iter().flatten().unique_by(|event| (event.site, event.literal.atom)).collect();
                self.insert(catalog, learnt, &Course { events, ending: ending.clone(), cut_short: *cut_short })
            }));
        }
        old.widened.into_iter().for_each(|(first, second)| self.widen(first, second));
        (self.causes, self.shaken, self.pursued) = (old.causes, old.shaken, old.pursued);
        (self.covering, self.pieces) = (old.covering.min(self.runs.len()), old.pieces);
        let large = self.is_large();
        for (node, edges) in &mut self.nodes {
            let pairs = edges.iter_mut().zip(old.nodes.get(node).into_iter().flatten());
            for (edge, old) in pairs.filter(|(_, old)| old.runs.is_empty()) {
                edge.sweeps = old.sweeps;
                if large {
                    edge.refutations.clone_from(&old.refutations);
                    (edge.failures, edge.last_failure) = (old.failures, old.last_failure);
                }
            }
        }
        if large {
            (self.mistakes, self.unpredictable) = (old.mistakes, old.unpredictable);
        }
        numbers
    }
}
