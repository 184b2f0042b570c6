//! Tests each "irrelevant" by running the other side, and overrules those that change which queries are issued.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Literal, QueryId};

use super::Verdict;
use crate::driver::{Driver, Host, Stop};
use crate::learnt::Course;

/// On this many relevant paths, all ignored decisions are also turned at once. That finds `if ignored && relevant`.
const MOST_SWEEPS: usize = 100;

/// What came of running an input again with some ignored decisions turned.
struct Trial {
    turned: Vec<AtomId>,
    /// The queries that only one of the two runs issued.
    differing: Vec<QueryId>,
    /// Whether no earlier run had issued one of them.
    unseen: bool,
}

impl<H: Host> Driver<'_, H> {
    /// Waits for the verdicts, and checks those that are new. Returns the runs that it made, or none if the search may end.
    pub fn spot_check(&mut self) -> Result<Option<Vec<Course>>, Stop<H::Error>> {
        self.await_verdicts()?;
        let (ignored, first) = (self.relevance.ignorable(&self.catalog), self.relevance.runs.len());
        if ignored != self.learnt.ignored {
            return Ok(Some(Vec::new()));
        }
        for atom in ignored.iter().filter(|atom| !self.relevance.checked.contains(*atom)).copied().collect_vec() {
            self.relevance.checked.insert(atom);
            self.try_alone(self.relevance.first_runs[&atom], atom)?;
        }
        for base in 0..if ignored.is_empty() { 0 } else { first } {
            self.sweep(base)?;
        }
        let runs = self.relevance.runs[first..].to_vec();
        if runs.is_empty() {
            self.restore_unconfirmed();
        }
        let settled = runs.is_empty() && self.relevance.ignorable(&self.catalog) == ignored;
        Ok((!settled).then_some(runs))
    }

    /// Returns whether the atom was seen to matter.
    fn try_alone(&mut self, base: usize, atom: AtomId) -> Result<bool, Stop<H::Error>> {
        match self.turn(base, &[atom])? {
            Some(trial) if !trial.differing.is_empty() => self.blame(atom, &trial).map(|()| true),
            _ => Ok(false),
        }
    }

    fn sweep(&mut self, base: usize) -> Result<(), Stop<H::Error>> {
        let literals = self.relevance.runs[base].literals().unique();
        let (ignored, path): (Vec<_>, Vec<_>) = literals.partition(|literal| self.learnt.ignores(literal.atom));
        if ignored.is_empty() || self.relevance.swept.len() >= MOST_SWEEPS || !self.relevance.swept.insert(path) {
            return Ok(());
        }
        let atoms = ignored.iter().map(|literal| literal.atom).filter(|atom| self.is_trusted(*atom)).collect_vec();
        let Some(trial) = self.turn(base, &atoms)?.filter(|trial| !trial.differing.is_empty()) else { return Ok(()) };
        let mut explained = false;
        for atom in trial.turned.iter().filter(|_| trial.turned.len() > 1) {
            explained |= self.try_alone(base, *atom)?;
        }
        trial.turned.iter().filter(|_| !explained).try_for_each(|atom| self.blame(*atom, &trial))
    }

    /// None unless the new run turned some of the atoms, and no relevant decision with them.
    fn turn(&mut self, base: usize, atoms: &[AtomId]) -> Result<Option<Trial>, Stop<H::Error>> {
        if atoms.is_empty() {
            return Ok(None);
        }
        let (earlier, before) = (self.relevance.runs.len(), self.relevance.runs[base].clone());
        let literals = before.literals().unique().collect_vec();
        let (ignored, relevant): (Vec<Literal>, Vec<Literal>) =
            literals.iter().partition(|it| self.learnt.ignores(it.atom));
        let opposites = ignored.iter().filter(|it| atoms.contains(&it.atom)).map(|it| !*it).collect_vec();
        let wishes = [relevant.as_slice(), &opposites, &ignored].concat();
        let Some(after) = self.run_wishing(&[], &wishes)? else { return Ok(None) };
        let has = |literal: Literal| after.events.iter().any(|event| event.literal == literal);
        let turned = opposites.iter().filter(|it| has(**it)).map(|it| it.atom).collect_vec();
        let cut_short = before.cut_short || after.cut_short;
        if turned.is_empty() || cut_short || relevant.iter().any(|literal| has(!*literal)) {
            return Ok(None);
        }
        self.relevance.confirmed.extend(&turned);
        let differing = Vec::from_iter(&queries(&before, &self.catalog) ^ &queries(&after, &self.catalog));
        let known = |query: &QueryId| {
            self.relevance.first_runs.get(&self.catalog.found(*query).atom).is_some_and(|run| *run < earlier)
        };
        Ok(Some(Trial { turned, unseen: !differing.iter().all(known), differing }))
    }

    /// A rule may take a condition out of a view. An agent may not, and neither may hide a query.
    fn blame(&mut self, atom: AtomId, trial: &Trial) -> Result<(), Stop<H::Error>> {
        let cases = self.cases_of(atom);
        if !trial.unseen && cases.iter().all(|id| self.relevance.cases[*id].verdict == Some(Verdict::Waived)) {
            trial
                .differing
                .iter()
                .for_each(|query| _ = self.relevance.broadened.entry(*query).or_default().insert(atom));
            return Ok(());
        }
        let mut tables = trial.differing.iter().flat_map(|query| self.catalog.query(*query).tables()).unique();
        let why = format!("it decides whether {} is read", tables.join(", "));
        for id in cases {
            let (site, _) = self.relevance.cases.keys()[id];
            let (place, condition) = (self.catalog.place(site), self.describe(Literal { atom, holds: true }));
            self.warnings
                .insert(format!("{place}: overruled the verdict that `{condition}` is irrelevant, since {why}"));
            self.host.judge().map(|judge| judge.overrule(id, &why)).transpose().map_err(Stop::Host)?;
        }
        self.restore(atom);
        Ok(())
    }

    /// An atom that goes both ways, but never without a relevant decision, cannot be checked.
    fn restore_unconfirmed(&mut self) {
        let forked = self.relevance.cases.iter().filter(|(_, case)| case.seen == [true; 2]).map(|((_, atom), _)| *atom);
        let doubtful = forked.filter(|atom| self.learnt.ignores(*atom) && !self.relevance.confirmed.contains(atom));
        doubtful.collect_vec().into_iter().for_each(|atom| self.restore(atom));
    }

    fn restore(&mut self, atom: AtomId) {
        self.cases_of(atom).into_iter().for_each(|id| self.relevance.cases[id].verdict = Some(Verdict::Relevant));
        self.relevance.broadened.values_mut().for_each(|atoms| _ = atoms.remove(&atom));
        self.relevance.unheeded = true;
    }

    /// False once it has been overruled, though the search still ignores it.
    fn is_trusted(&self, atom: AtomId) -> bool {
        self.cases_of(atom).iter().all(|id| self.relevance.cases[*id].verdict != Some(Verdict::Relevant))
    }
}

fn queries(run: &Course, catalog: &Catalog) -> BTreeSet<QueryId> {
    run.events.iter().filter_map(|event| catalog.issued(event.literal.atom)).collect()
}
