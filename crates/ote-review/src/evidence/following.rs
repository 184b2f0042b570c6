//! Keeps a handler's evidence at the right lines, after an edit to methods that the handler does not run.

use std::collections::BTreeMap;
use std::path::Path;

use ote_model::Ending;
use serde::Deserialize;

use super::excerpt::Sources;
use super::{Evidence, Place, Reason, Run};

/// For each file, in order: a line, and how far the lines after it have moved.
#[derive(Deserialize)]
pub struct Shifts(BTreeMap<String, Vec<(usize, isize)>>);

impl Shifts {
    fn line(&self, file: &str, line: usize) -> usize {
        let shift = self.0.get(file).and_then(|shifts| shifts.iter().rfind(|(after, _)| *after < line));
        line.saturating_add_signed(shift.map_or(0, |(_, by)| *by))
    }

    fn follow(&self, place: &mut Place) {
        if let Some((file, line)) = place.file_and_line() {
            *place = Place(format!("{file}:{}", self.line(file, line)));
        }
    }

    fn follow_run(&self, Run { requests, ending, .. }: &mut Run) {
        requests.iter_mut().flat_map(|it| it.sent.iter_mut().chain(&mut it.action)).for_each(|it| self.follow(it));
        if let Ending::Crashed { place, .. } = ending {
            let mut moved = Place(std::mem::take(place));
            self.follow(&mut moved);
            *place = moved.0;
        }
    }
}

impl Evidence {
    /// `root` is the application's.
    pub fn follow(&mut self, shifts: &Shifts, root: &Path) {
        self.steps().flat_map(|step| step.tests.iter_mut().chain([&mut step.place])).for_each(|it| shifts.follow(it));
        self.early_fetches.iter_mut().for_each(|early| shifts.follow(&mut early.traced));
        let witnesses = self.views.iter_mut().chain(&mut self.effects).filter_map(|view| view.witness.as_mut());
        let runs = witnesses.filter_map(|witness| witness.demonstration.as_mut()).chain(self.runs.values_mut());
        runs.for_each(|run| shifts.follow_run(run));
        for branching in &mut self.branchings {
            for (line, _) in [&mut branching.span.0, &mut branching.span.1] {
                *line = shifts.line(branching.place.file(), *line);
            }
            shifts.follow(&mut branching.place);
            if let Some(Reason::Defined(_, place)) = branching.source.as_mut().map(|source| &mut source.reason) {
                shifts.follow(place);
            }
        }
        self.quote(&mut Sources::new(root));
    }
}
