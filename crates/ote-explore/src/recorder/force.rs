//! Makes a decision go the way that its input was chosen for, where the solver could only guess how to bring that about.

use ote_model::{Event, Literal, Site};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{Recorder, Term};

/// In one run. A loop whose test was forced for ever would never end.
const MOST_REPEATS: usize = 32;

/// What it takes for the host to give the handler the other outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Force {
    /// It cannot.
    Never,
    /// The other truth value, or a made-up value in place of none.
    Outcome,
    /// One of several kinds of value, of which the code is not expected to take them all.
    Supposition,
}

/// The outcomes that one run was to have, and that its input did not give it.
#[derive(Default)]
pub struct Forcing {
    pub steps: Vec<(Event, Force)>,
    repeats: FxHashMap<Literal, usize>,
    /// It was ended where no real run would be, after this step.
    pub cut: Option<Event>,
    /// It ended at a `raise` of the application's.
    pub raised_on_purpose: bool,
}

impl Recorder {
    /// Records a branch, and returns the outcome that the handler is to see.
    pub fn decide(&mut self, site: Site, condition: Term, outcome: bool, force: Force) -> bool {
        let Some(literal) = self.branch_literal(site, condition) else { return outcome };
        self.record_forcing(site, if outcome { literal } else { !literal }, force) == literal
    }

    /// Records `real` or its opposite, and returns which.
    pub(super) fn record_forcing(&mut self, site: Site, real: Literal, force: Force) -> Literal {
        let mut literal = real;
        if self.run.input.forced.contains(&!real) {
            let repeats = self.run.forcing.repeats.entry(real).or_default();
            *repeats += 1;
            literal = if force != Force::Never && *repeats <= MOST_REPEATS { !real } else { real };
            self.run.forcing.steps.extend((*repeats == 1).then_some((Event { site, literal: !real }, force)));
        }
        self.record(site, literal);
        literal
    }

    /// The handler seems to loop for ever, as it may once it has been told what is not so. Returns `is_cut`.
    pub fn cut_if_forced(&mut self) -> bool {
        let forced = self.run.forcing.steps.iter().rfind(|(_, force)| *force != Force::Never);
        self.run.forcing.cut = self.run.forcing.cut.or(forced.map(|(step, _)| *step));
        self.is_cut()
    }

    pub fn note_own_raise(&mut self) {
        self.run.forcing.raised_on_purpose = true;
    }

    /// Whether the host must end the run now.
    pub fn is_cut(&self) -> bool {
        self.run.forcing.cut.is_some()
    }
}
