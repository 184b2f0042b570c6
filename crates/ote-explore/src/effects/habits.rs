//! What a run with two rows has shown, going by how the runs with one show their values. Its own are not tested.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Expr, Site};

use super::observation::{Look, Observation};
use super::subject::Subject;

#[derive(Default)]
pub struct Habits<'a> {
    /// Whether a term has been shown whenever it was read at the place.
    printing: BTreeMap<(&'a Expr, Site), bool>,
    /// The most times that one response has spelt a term out.
    repeats: BTreeMap<&'a Expr, usize>,
}

impl<'a> Habits<'a> {
    pub fn new(runs: &[Observation], looks: &[Look], subject: &'a Subject) -> Self {
        let mut habits = Self::default();
        for (run, look) in runs.iter().zip(looks).filter(|(run, _)| !run.probe && run.status.is_some()) {
            for (term, moment) in run.reads.iter().filter(|(term, _)| run.has_value(*term)) {
                let Some(expr) = subject.stored(*term) else { continue };
                *habits.printing.entry((expr, moment.site)).or_insert(true) &= look.shown.contains(term);
            }
            for (term, count) in run.blanks.iter().flatten().filter_map(|term| subject.stored(*term)).counts() {
                habits.repeats.entry(term).and_modify(|most| *most = count.max(*most)).or_insert(count);
            }
        }
        habits
    }

    /// Lists of terms, of each of which at least one is shown. `twin` gives a term as it would be for a single row.
    pub fn shown(
        &self,
        run: &Observation,
        subject: &'a Subject,
        mut twin: impl FnMut(&Expr) -> Expr,
    ) -> Vec<Vec<&'a Expr>> {
        let mut shown = Vec::new();
        for (owners, count) in run.blanks.iter().counts().into_iter().sorted() {
            let Some(owners) = owners.iter().map(|term| subject.stored(*term)).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let twins = owners.iter().map(|term| twin(term)).unique().collect_vec();
            // Two rows have this value, and one alone would not have spelt it out so often.
            if count > twins.iter().filter_map(|twin| self.repeats.get(twin)).sum() {
                shown.extend(
                    owners.iter().filter(|term| self.repeats.contains_key(&twin(term))).map(|term| vec![*term]),
                );
            }
            shown.push(owners);
        }
        for (term, moment) in run.reads.iter().filter(|(term, _)| run.has_value(*term)) {
            let term =
                subject.stored(*term).filter(|term| self.printing.get(&(&twin(term), moment.site)) == Some(&true));
            shown.extend(term.map(|term| vec![term]));
        }
        shown.into_iter().unique().collect()
    }
}
