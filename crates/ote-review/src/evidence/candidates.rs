//! Finds the runs in which a view's query was issued while the view's own alternative held.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_extract::Transcripts;
use ote_model::{AtomId, Cube, Effect, Ending, Event, Literal, Origin, View};

#[derive(Clone)]
pub struct Candidate {
    pub run: usize,
    pub origin: Origin,
}

/// For each literal, the runs in which it held.
pub struct Index<'a> {
    transcripts: &'a Transcripts,
    held: Vec<[FixedBitSet; 2]>,
}

impl<'a> Index<'a> {
    pub fn new(transcripts: &'a Transcripts) -> Self {
        let none = FixedBitSet::with_capacity(transcripts.runs.len());
        let mut held = vec![[none.clone(), none]; transcripts.catalog.atom_count()];
        for (run, outline) in transcripts.runs.iter().enumerate() {
            for Event { literal, .. } in &outline.events {
                held[literal.atom.0 as usize][usize::from(literal.holds)].insert(run);
            }
        }
        Self { transcripts, held }
    }

    /// The best come first. If no run met all of the conditions, they are those that came nearest.
    pub fn candidates(&self, view: &View, most: usize) -> Vec<Candidate> {
        let origins = if view.origins.is_empty() { &self.probed_origins(view) } else { &view.origins };
        let mut all = Vec::new();
        for origin in origins {
            let found = self.transcripts.catalog.found(origin.query);
            let sightings = self.transcripts.sightings.get(&origin.query).into_iter().flatten();
            let runs = match view.effect {
                Effect::Read => self.runs(found).union(self.runs(!found)).collect_vec(),
                _ => sightings.map(|(run, _)| *run).collect(),
            };
            all.extend(runs.into_iter().map(|run| (self.misses(origin, run), run, origin)));
        }
        let nearest = all.into_iter().min_set_by_key(|(misses, ..)| *misses).into_iter();
        let best = nearest.k_smallest_by_key(most, |(_, run, origin)| {
            let outline = &self.transcripts.runs[*run];
            let empty = match view.effect {
                Effect::Show => self.transcripts.catalog.query(origin.query).outputs.is_empty(),
                _ => !self.held(self.transcripts.catalog.found(origin.query), *run),
            };
            // A short run is the easiest to follow, and the least likely to go another way in a replay.
            (outline.probe, outline.ending != Ending::Returned, empty, outline.events.len(), outline.rows, *run)
        });
        best.map(|(_, run, origin)| Candidate { run, origin: origin.clone() }).collect()
    }

    /// The records of the origin, with the cube of each choice that suits the run best.
    pub fn alternative(&self, Candidate { run, origin }: &Candidate) -> Vec<Literal> {
        let chosen = origin.choices.iter().filter_map(|choice| self.nearest(choice, *run)).flatten();
        self.transcripts.catalog.closure(origin.records.iter().chain(chosen).copied()).into_iter().collect()
    }

    pub fn held(&self, literal: Literal, run: usize) -> bool {
        self.runs(literal).contains(run)
    }

    /// The run that issued the most queries.
    pub fn longest(&self) -> Option<usize> {
        let runs = self.transcripts.runs.iter().enumerate().filter(|(_, outline)| !outline.probe);
        let is_query = |event: &&Event| self.transcripts.catalog.issued(event.literal.atom).is_some();
        runs.min_by_key(|(_, outline)| Reverse(outline.events.iter().filter(is_query).count())).map(|(run, _)| run)
    }

    /// Some that ended with this error at this place.
    pub fn crashed_with(&self, (error, place): &(String, String), most: usize) -> Vec<usize> {
        let ending = Ending::Crashed { error: error.clone(), place: place.clone() };
        self.transcripts
            .runs
            .iter()
            .positions(|outline| !outline.probe && outline.ending == ending)
            .take(most)
            .collect()
    }

    fn runs(&self, literal: Literal) -> &FixedBitSet {
        &self.held[literal.atom.0 as usize][usize::from(literal.holds)]
    }

    fn unmet(&self, cube: &Cube, run: usize) -> usize {
        cube.iter().filter(|literal| !self.held(**literal, run)).count()
    }

    fn nearest<'c>(&self, choice: &'c [Cube], run: usize) -> Option<&'c Cube> {
        choice.iter().min_by_key(|cube| self.unmet(cube, run))
    }

    fn misses(&self, origin: &Origin, run: usize) -> usize {
        let cubes = origin.choices.iter().filter_map(|choice| self.nearest(choice, run)).chain([&origin.records]);
        cubes.map(|cube| self.unmet(cube, run)).sum()
    }

    /// A table that is revealed whole has no origin. The cause may be a query that only several rows bring about.
    fn probed_origins(&self, view: &View) -> Vec<Origin> {
        let (Transcripts { catalog, runs, .. }, tables) = (self.transcripts, view.select.tables());
        let origins = (0..catalog.atom_count() as u32).map(AtomId).filter_map(|atom| {
            let query = catalog.issued(atom)?;
            let found = catalog.found(query);
            let probed = self.runs(found).union(self.runs(!found)).all(|run| runs[run].probe);
            let reads = catalog.query(query).tables().iter().any(|table| tables.contains(table));
            let origin = Origin { query, records: Vec::new(), choices: Vec::new() };
            (probed && reads && catalog.defines(atom).is_none()).then_some(origin)
        });
        origins.collect()
    }
}
