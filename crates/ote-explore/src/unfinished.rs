//! The outcomes that runs have had only by force, and after which they crashed or were cut. What follows is unexplored.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use ote_model::{Event, Literal};
use rustc_hash::FxHashSet;

use crate::recorder::{Force, Forcing};

#[derive(Default)]
pub struct Unfinished {
    /// Each with the place of the crash, and whether it has been the last step to be forced before that.
    steps: IndexMap<(Event, Option<String>), bool>,
    /// By place, the outcomes that every run which crashed there was forced to have.
    common: BTreeMap<String, FxHashSet<Literal>>,
}

impl Unfinished {
    pub fn note_crash(&mut self, place: &str, forcing: &Forcing) {
        // The tests that lead to it are decisions, whose other outcomes get runs of their own.
        if forcing.raised_on_purpose {
            return;
        }
        let forced = || forcing.steps.iter().filter(|(_, force)| *force != Force::Never);
        let own: FxHashSet<_> = forced().map(|(step, _)| step.literal).collect();
        self.common.entry(place.to_owned()).and_modify(|common| common.retain(|it| own.contains(it))).or_insert(own);
        for (age, (step, force)) in forced().rev().enumerate() {
            if *force != Force::Supposition {
                *self.steps.entry((*step, Some(place.to_owned()))).or_default() |= age == 0;
            }
        }
    }

    pub fn note_cut(&mut self, step: Event) {
        self.steps.insert((step, None), true);
    }

    /// Those that may have caused the end of their runs, each with the place of the crash.
    pub fn suspects(&self) -> impl Iterator<Item = (Event, Option<&String>)> {
        let is_needed = |step: &Event, place: &String| self.common[place].contains(&step.literal);
        let steps = self.steps.iter().map(|((step, place), was_last)| (*step, place.as_ref(), *was_last));
        let suspects =
            steps.filter(move |(step, place, was_last)| *was_last || place.is_some_and(|it| is_needed(step, it)));
        suspects.map(|(step, place, _)| (step, place))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use ote_model::{AtomId, Site};

    use super::*;

    fn suspects(crashes: &[&[u32]], on_purpose: bool) -> Vec<u32> {
        let step = |atom: &u32| Event { site: Site(0), literal: Literal { atom: AtomId(*atom), holds: true } };
        let mut unfinished = Unfinished::default();
        for atoms in crashes {
            let mut forcing = Forcing::default();
            forcing.steps = atoms.iter().map(|atom| (step(atom), Force::Outcome)).collect();
            forcing.raised_on_purpose = on_purpose;
            unfinished.note_crash("a.rb:1", &forcing);
        }
        unfinished.suspects().map(|(step, _)| step.literal.atom.0).sorted().collect()
    }

    #[test]
    fn an_earlier_step_is_cleared_by_the_same_crash_without_it_and_a_last_one_never() {
        assert_eq!(suspects(&[&[1, 2]], false), [1, 2]);
        assert_eq!(suspects(&[&[1, 2], &[2]], false), [2]);
        assert_eq!(suspects(&[&[1], &[2]], false), [1, 2]);
    }

    #[test]
    fn the_applications_own_raise_is_an_end_like_any_other() {
        assert!(suspects(&[&[1, 2]], true).is_empty());
    }
}
