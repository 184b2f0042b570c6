//! Ties the code's branches to decisions, and finds those behind which little is known.
//!
//! A flag is decided where it is read, and may be tested anywhere later. Such a test is a gate whose way agrees with the
//! decision in every run. Ties only steer exploration and add to the evidence, so a wrong one cannot narrow a view.

use std::collections::BTreeMap;

use fastrand::Rng;
use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{AtomId, Literal, Name};
use rustc_hash::FxBuildHasher;

use crate::learnt::Course;
use crate::recorder::{Gate, Passes};

/// Runs through one side of a gate, after which a test of one more flag has gone both ways, but for one chance in 2^15.
const ENOUGH: usize = 16;
const PLACES_LISTED: usize = 3;

/// A gate, and whether it jumps.
pub type Opening = (usize, bool);

#[derive(Clone, Copy)]
struct Sighting {
    run: u32,
    decided: u32,
}

#[derive(Default)]
struct Side {
    runs: usize,
    /// Whether any run has taken it, the first too.
    taken: bool,
    /// A fair sample of those runs.
    sample: Vec<Sighting>,
    /// Whether the first of them went on to a gate that no run had met.
    opens: bool,
}

pub struct Gates {
    gates: Vec<(Gate, [Side; 2])>,
    /// For each run, its decisions, each with its first step.
    runs: Vec<IndexMap<Literal, u32, FxBuildHasher>>,
    /// Its own, so that the tracer changes no other random choice.
    random: Rng,
}

impl Gates {
    pub fn new(seed: u64) -> Self {
        Self { gates: Vec::new(), runs: Vec::new(), random: Rng::with_seed(seed) }
    }

    /// The first run fills caches, which would pass for an effect of its decisions, so its passes are left out.
    pub fn note(&mut self, Passes { new_gates, passes }: Passes, transcript: &Course) {
        let is_first = self.gates.is_empty();
        self.gates.extend(new_gates.into_iter().map(|gate| (gate, Default::default())));
        passes.iter().for_each(|pass| self.gates[pass.gate as usize].1[usize::from(pass.jumps)].taken = true);
        if is_first {
            return;
        }
        let (run, mut decisions, mut novel) = (self.runs.len() as u32, IndexMap::default(), Vec::<Opening>::new());
        (0..).zip(&transcript.events).for_each(|(step, event)| _ = decisions.entry(event.literal).or_insert(step));
        self.runs.push(decisions);
        for pass in passes {
            let opening = (pass.gate as usize, pass.jumps);
            if self.gates[opening.0].1.iter().all(|side| side.runs == 0) {
                novel.drain(..).for_each(|(gate, jumps)| self.gates[gate].1[usize::from(jumps)].opens = true);
            }
            let (side, sighting) =
                (&mut self.gates[opening.0].1[usize::from(pass.jumps)], Sighting { run, decided: pass.decided });
            novel.extend((side.runs == 0).then_some(opening));
            side.runs += 1;
            if side.sample.len() < ENOUGH {
                side.sample.push(sighting);
            } else if let Some(slot) = side.sample.get_mut(self.random.usize(..side.runs)) {
                *slot = sighting;
            }
        }
    }

    /// For a run that is not to be noted: where it has left the ways of the others, at its first pass of a branch.
    pub fn untaken(&mut self, Passes { new_gates, passes }: Passes) -> Vec<Opening> {
        self.gates.extend(new_gates.into_iter().map(|gate| (gate, Default::default())));
        let is_first = |(gate, _): &Opening| self.gates[*gate].0.place.is_some() && !self.gates[*gate].0.repeats;
        let openings = passes.iter().map(|pass| (pass.gate as usize, pass.jumps));
        openings.filter(is_first).filter(|opening| self.is_untaken(*opening)).collect()
    }

    pub fn is_untaken(&self, (gate, jumps): Opening) -> bool {
        !self.side((gate, jumps)).taken && self.side((gate, !jumps)).taken
    }

    fn side(&self, (gate, jumps): Opening) -> &Side {
        &self.gates[gate].1[usize::from(jumps)]
    }

    fn precedes(&self, literal: Literal, opening: Opening) -> bool {
        let had = |seen: &Sighting| self.runs[seen.run as usize].get(&literal).is_some_and(|step| *step < seen.decided);
        self.side(opening).sample.iter().all(had)
    }

    /// The decisions that every run through this side had made.
    fn common(&self, opening: Opening) -> impl Iterator<Item = Literal> {
        let first = self.side(opening).sample.first().map(|seen| &self.runs[seen.run as usize]);
        first.into_iter().flat_map(IndexMap::keys).copied().filter(move |literal| self.precedes(*literal, opening))
    }

    /// The decisions that tell this side from the other.
    fn ties(&self, (gate, jumps): Opening) -> impl Iterator<Item = Literal> {
        self.common((gate, jumps)).filter(move |literal| self.precedes(!*literal, (gate, !jumps)))
    }

    /// What a run must keep to come through this side: what both sides have in common, and the tie.
    pub fn way(&self, (gate, jumps): Opening) -> Vec<Literal> {
        let decides = |literal: &Literal| [*literal, !*literal].iter().any(|it| self.precedes(*it, (gate, !jumps)));
        self.common((gate, jumps)).filter(decides).collect()
    }

    /// The decisions of some run that came through this side.
    pub fn example(&mut self, opening: Opening) -> Vec<Literal> {
        let chosen = self.random.usize(..self.side(opening).sample.len());
        self.runs[self.side(opening).sample[chosen].run as usize].keys().copied().collect()
    }

    pub fn runs_through(&self, opening: Opening) -> usize {
        self.side(opening).runs
    }

    /// Whether few runs have come through this side, though there is code behind it.
    /// Libraries and loops also go by their caches and counts, so there it must be tied to a decision.
    pub fn is_rare(&self, opening @ (gate, jumps): Opening) -> bool {
        let (side, other, Gate { place, repeats }) =
            (self.side(opening), self.side((gate, !jumps)), &self.gates[gate].0);
        let tied = || side.runs > 1 && side.runs + other.runs >= ENOUGH && self.ties(opening).next().is_some();
        side.opens && side.runs < ENOUGH && other.runs > 0 && ((place.is_some() && !repeats) || tied())
    }

    pub fn openings(&self) -> impl Iterator<Item = Opening> + use<> {
        (0..self.gates.len()).cartesian_product([false, true])
    }

    /// For each atom, lines of the application that branch on it and on nothing else.
    pub fn tests(&self) -> BTreeMap<AtomId, Vec<Name>> {
        let mut tests = BTreeMap::<_, Vec<_>>::new();
        for (index, (gate, sides)) in self.gates.iter().enumerate() {
            if let Some(place) = gate.place.as_ref().filter(|_| sides.iter().all(|side| side.runs > 0))
                && let Ok(tie) = self.ties((index, true)).exactly_one()
            {
                let places = tests.entry(tie.atom).or_default();
                if places.len() < PLACES_LISTED && !places.contains(place) {
                    places.push(place.clone());
                }
            }
        }
        tests
    }
}
