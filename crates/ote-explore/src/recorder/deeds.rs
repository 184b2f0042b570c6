//! What a run does besides deciding: the values that it reads, and the writes that it leaves behind.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use ote_model::{AtomId, Change, Expr, Input, Name, ParamKind, Secrets, Site, Type, Value, Verb};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::lift::is_generated;
use super::{Recorder, Term};

/// Quoting changes this text, so a statement that has it was built without.
pub const UNQUOTED: &str = "ote'unquoted";

/// Where in a run something was done.
#[derive(Clone, Copy)]
pub struct Moment {
    /// How many decisions came before.
    pub step: u32,
    pub site: Site,
}

#[derive(Default)]
pub struct Deeds {
    /// The first read of each term after each decision.
    pub reads: Vec<(Term, Moment)>,
    /// Of those, and of all generated texts that were fetched.
    pub values: FxHashMap<Term, Value>,
    /// Each by its position in [`Knowledge::writes`], with the moment at which it became final.
    pub writes: Vec<(usize, Moment)>,
    /// Whether a statement had [`UNQUOTED`] in it.
    pub unquoted: bool,
}

/// A change in terms of the run's rows, and whether its statement was understood.
pub type Write = (Change, bool);

/// What holds for all runs.
#[derive(Clone, Default)]
pub struct Knowledge {
    pub writes: IndexSet<Write>,
    /// The terms that a type turns into something else, such as a parsed document.
    pub parsed: FxHashSet<Term>,
    /// The atoms that have been decided other than to validate a record or to see what has changed in it.
    pub deliberate: FxHashSet<AtomId>,
    pub secrets: Secrets,
    /// An input for each request parameter that was found in a statement with no sign of having been quoted.
    pub pasted: BTreeMap<(Site, Name), Input>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    /// What comes before and after is the handler's own doing, and not the application's.
    Request,
    RequestOver,
    Begin,
    Commit,
    Rollback,
    /// The last write failed on a key. It need not with other values, so what is pending counts as made.
    Conflict,
    Routine,
    RoutineOver,
}

/// What lasts for one run.
#[derive(Default)]
pub struct Journal {
    deeds: Deeds,
    last_reads: FxHashMap<Term, usize>,
    /// For each open transaction, how many writes came before it.
    transactions: Vec<usize>,
    requested: bool,
    routine: usize,
    /// What the handler is to see in place of these terms' values.
    pub altered: FxHashMap<Term, Value>,
}

impl Journal {
    pub fn into_deeds(self) -> Deeds {
        self.deeds
    }

    pub fn is_routine(&self) -> bool {
        self.routine > 0
    }

    pub(super) fn note_fetched(&mut self, term: Term, value: Value) {
        if matches!(&value, Value::Text(text) if is_generated(text)) {
            self.deeds.values.insert(term, value);
        }
    }
}

impl Recorder {
    fn moment(&self, site: Site) -> Moment {
        Moment { step: self.run.events.len() as u32, site }
    }

    /// Whether the term has not been read since the last decision.
    pub fn is_fresh(&mut self, term: Term) -> bool {
        self.run.journal.last_reads.insert(term, self.run.events.len()) != Some(self.run.events.len())
    }

    pub fn note_read(&mut self, site: Site, term: Term, value: Value) {
        let (moment, value) = (self.moment(site), value.coerce(self.expr(term).sort().ty));
        self.run.journal.deeds.reads.push((term, moment));
        self.run.journal.deeds.values.insert(term, value);
    }

    pub fn note_parsed(&mut self, term: Term) {
        self.knowledge.parsed.insert(term);
    }

    /// The request parameters in the term have come with a valid signature.
    pub fn note_signed(&mut self, term: Term) {
        let params = self.terms[term.0 as usize].parts().into_iter().filter_map(|part| match part {
            Expr::Param(param) if param.kind == ParamKind::Request => Some(param.name.clone()),
            _ => None,
        });
        self.knowledge.secrets.signed.extend(params);
    }

    pub(super) fn note_statement(&mut self, sql: &str) {
        self.run.journal.deeds.unquoted |= self.run.input.probe && sql.contains(UNQUOTED);
    }

    /// The term was known only by its value in a statement's text.
    pub(super) fn note_pasted(&mut self, site: Site, term: Term) {
        for part in self.terms[term.0 as usize].parts().into_iter().filter(|part| part.is_request()) {
            if let Expr::Param(param) = part
                && matches!(param.sort.ty, Type::Text | Type::Integer)
            {
                self.knowledge.pasted.entry((site, param.name.clone())).or_insert_with(|| self.run.input.clone());
            }
        }
    }

    /// The condition compares something with a secret.
    pub fn note_secret_test(&mut self, condition: Term) {
        if let Some((test, _)) = super::normalise(self.expr(condition)) {
            self.knowledge.secrets.tests.insert(self.catalog.intern(ote_model::Atom::Branch(test)));
        }
    }

    pub fn note_stage(&mut self, stage: Stage) {
        let (step, journal) = (self.run.events.len() as u32, &mut self.run.journal);
        let writes = &mut journal.deeds.writes;
        match stage {
            Stage::Request => journal.requested = true,
            Stage::RequestOver => journal.requested = false,
            Stage::Begin => journal.transactions.push(writes.len()),
            Stage::Commit => {
                let start = journal.transactions.pop().unwrap_or(writes.len());
                writes.iter_mut().skip(start).for_each(|(_, moment)| moment.step = step);
            }
            Stage::Rollback => {
                let undone = writes.split_off(journal.transactions.pop().unwrap_or(writes.len()).min(writes.len()));
                let is_job = |write: usize| self.knowledge.writes[write].0.verb == Verb::Enqueue;
                writes.extend(undone.into_iter().filter(|(write, _)| is_job(*write)));
            }
            Stage::Conflict => journal.transactions.fill(writes.len()),
            Stage::Routine => journal.routine += 1,
            Stage::RoutineOver => journal.routine = journal.routine.saturating_sub(1),
        }
    }

    pub fn is_probe(&self) -> bool {
        self.run.input.probe
    }

    pub fn record_job(&mut self, site: Site, name: &str) {
        self.note_write(site, (Change::job(name.into()), true));
    }

    pub(super) fn note_write(&mut self, site: Site, write: Write) {
        let write = (self.knowledge.writes.insert_full(write).0, self.moment(site));
        self.run.journal.deeds.writes.extend(self.run.journal.requested.then_some(write));
    }

    /// An update of a row that the run has inserted is part of that insertion.
    pub(super) fn amend_insertion(&mut self, update: &Change) {
        let known = &mut self.knowledge.writes;
        let is_insertion = |change: &Change| change.verb == Verb::Insert && change.name == update.name;
        let mut made = self.run.journal.deeds.writes.iter_mut();
        let Some((write, _)) = made.rfind(|(write, _)| is_insertion(&known[*write].0)) else { return };
        let (mut change, understood) = known[*write].clone();
        for (at, value) in &update.cells {
            change.cells.retain(|(other, _)| other != at);
            change.cells.push((*at, if value.free_columns().is_empty() { value.clone() } else { Expr::any_value() }));
        }
        *write = known.insert_full((change, understood)).0;
    }

    pub(crate) fn alter(&mut self, altered: FxHashMap<Term, Value>) {
        self.run.journal.altered = altered;
    }

    /// Every term, by its number.
    pub(crate) fn all_terms(&self) -> Vec<Expr> {
        self.terms.iter().cloned().collect()
    }
}
