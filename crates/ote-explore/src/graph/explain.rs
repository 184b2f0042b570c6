//! Explains a guard of a large graph by what the page's access check found.
//!
//! A page often asks again, for each of its parts, which role the user has and what that role may do. Among all of the
//! graph's tests, those that fit by chance hide the real ones. Among the check's few they seldom do.

use itertools::Itertools;
use ote_model::AtomId;
use rustc_hash::FxHashSet;

use super::guard::Guard;
use super::induce::{MOST_EXPERIMENTS, MOST_WAYS};
use super::sample::{Sample, tests};
use super::{Graph, Link};
use crate::diagram::Test;

impl Graph {
    /// Gives the link's guard what its takers agree on, with the ways of an explanation. Returns whether one fits.
    pub(super) fn explain(&mut self, link @ (_, node): Link) -> bool {
        let Some(guard) = self.guard(link) else { return false };
        let is_due = (guard.loose || guard.ways.len() > 1) && guard.tried.len() < MOST_EXPERIMENTS;
        if !self.is_large() || self.is_huge() || self.entries[node].checks || !is_due {
            self.guard_mut(link).explanation = None;
            return false;
        }
        let sample = self.sample(link);
        let agreed = tests(&sample.agreed());
        let sample = sample.within(&self.checked());
        self.guard_mut(link).explanation = sample.explanation(MOST_WAYS);
        let Some(ways) = self.explanation_of(&sample) else { return false };
        let ways = ways.iter().map(|way| agreed.iter().chain(way).copied().unique_by(|test| test.literal).collect());
        let explained = Guard { ways: self.own_ways(link, ways), ..Guard::default() };
        let refusals = self.guard(link).into_iter().filter(|guard| !guard.loose).flat_map(|guard| &guard.refusals);
        let fits = refusals.map(|run| &self.runs[*run as usize]).all(|run| run.cut_short || !explained.may_pass(run));
        if fits {
            self.guard_mut(link).ways = explained.ways;
        }
        fits
    }

    /// The atoms of the access check.
    fn checked(&self) -> FxHashSet<AtomId> {
        (0..self.nodes.len()).filter(|node| self.entries[*node].checks).map(|node| self.atom(node)).collect()
    }

    /// Of the guards whose explanations fit, the one with most takers has seen most of the rare ways.
    fn explanation_of(&self, sample: &Sample) -> Option<&Vec<Vec<Test>>> {
        let known = self.guards().filter_map(|(link, it)| Some((self.takers(link).len(), it.explanation.as_ref()?)));
        known.filter(|(_, ways)| sample.is_explained_by(ways)).max_by_key(|(takers, _)| *takers).map(|(_, ways)| ways)
    }
}
