//! Builds the flow graph again from its runs, once they would be recorded in another way.

use itertools::Itertools;
use ote_model::{Catalog, Ending, Event, Transcript};

use super::Graph;

impl Graph {
    pub(super) fn is_stale(&self, catalog: &Catalog) -> bool {
        (0..self.nodes.len()).map(|node| self.event(node, true)).any(|event| catalog.current(event) != Some(event))
    }

    /// Starts again from the same runs, as they would be recorded now.
    pub(super) fn refresh(&mut self, catalog: &Catalog) {
        let runs = self.runs.iter().map(|run| Transcript {
            events: run.steps.iter().map(|(node, holds)| self.event(*node as usize, *holds)).collect(),
            ending: if run.cut_short { Ending::CutShort } else { Ending::Returned },
        });
        self.restart(catalog, &runs.collect_vec());
    }

    pub(super) fn restart(&mut self, catalog: &Catalog, runs: &[Transcript]) {
        let old = std::mem::replace(self, Self::new(self.large));
        for Transcript { events, ending } in runs {
            let current = |event: &Event| {
                let pieces = || old.pieces.get(&(event.site, event.literal.atom))?.in_place_of(*event, events, catalog);
                catalog.current(*event).map(|event| vec![event]).or_else(pieces)
            };
            if let Some(events) = events.iter().map(current).collect::<Option<Vec<_>>>() {
                let events = events.into_iter().flatten().unique_by(|event| (event.site, event.literal.atom)).collect();
                self.insert(catalog, &Transcript { events, ending: ending.clone() });
            }
        }
        old.widened.into_iter().for_each(|(first, second)| self.widen(first, second));
        (self.causes, self.shaken, self.pursued) = (old.causes, old.shaken, old.pursued);
        (self.covering, self.pieces) = (old.covering.min(self.runs.len()), old.pieces);
        for (node, edges) in &mut self.nodes {
            let pairs = edges.iter_mut().zip(old.nodes.get(node).into_iter().flatten());
            pairs.filter(|(_, old)| old.runs.is_empty()).for_each(|(edge, old)| edge.sweeps = old.sweeps);
        }
    }
}
