//! The driver's side of the relevance judge: which conditions it is asked about, and what its verdicts change.
//!
//! A condition is an atom at a site. It is sent once runs have taken it both ways, which shows that it is not vacuous.
//! An atom is *ignored* while it is irrelevant at every site, and no query or relevant branch reads its row.

mod spot_check;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Cube, Event, Literal, QueryId, Site};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::driver::{Driver, Host, Stop};
use crate::learnt::{Course, Learnt};
use crate::recorder::{columns_read, condition_text};

#[derive(Clone, Debug)]
pub struct Question {
    pub id: usize,
    pub site: Site,
    /// Whether the condition is that a query finds a row.
    pub query: bool,
    /// The branch's test or the query, as SQL.
    pub condition: String,
    /// Those that a branch reads, as `table.column`.
    pub columns: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Relevant,
    Irrelevant,
    /// Irrelevant by a rule of the user's, which is allowed to make views broader.
    Waived,
}

/// Rules, saved verdicts and an agent.
pub trait Judge {
    type Error;

    /// The verdict, if no agent is needed for it.
    fn known(&mut self, question: &Question) -> Result<Option<Verdict>, Self::Error>;

    /// Asks the agent about a question that `known` has had. False if there is no agent.
    fn send(&mut self, id: usize) -> Result<bool, Self::Error>;

    /// The verdicts that have arrived. With `wait`, there is at least one.
    fn receive(&mut self, wait: bool) -> Result<Vec<(usize, Verdict)>, Self::Error>;

    fn overrule(&mut self, id: usize, why: &str) -> Result<(), Self::Error>;
}

struct Case {
    seen: [bool; 2],
    verdict: Option<Verdict>,
    sent: bool,
}

#[derive(Default)]
pub struct Relevance {
    cases: IndexMap<(Site, AtomId), Case>,
    /// Every run, with its ignored decisions, since a verdict can be overruled. Empty if there is no judge.
    pub runs: Vec<Course>,
    /// For each atom, the first run that decided it.
    first_runs: FxHashMap<AtomId, usize>,
    pending: usize,
    /// How many runs there were when a question was last sent.
    asked_at: usize,
    /// Whether the catalog's ignored atoms may be out of date.
    unheeded: bool,
    /// The atoms that have had a spot check of their own, and those for which some spot check was conclusive.
    checked: FxHashSet<AtomId>,
    confirmed: FxHashSet<AtomId>,
    /// The relevant paths on which all ignored atoms have been turned at once.
    swept: FxHashSet<Cube>,
    /// For each query, the atoms that a rule has taken out of its condition.
    pub broadened: BTreeMap<QueryId, BTreeSet<AtomId>>,
}

impl Relevance {
    pub fn is_waiting(&self) -> bool {
        self.pending > 0
    }

    /// The runs that have been made since the last question.
    pub fn speculated(&self) -> usize {
        self.runs.len() - self.asked_at
    }

    /// Whether no run has had this outcome here.
    pub fn is_novel(&self, Event { site, literal }: Event) -> bool {
        self.cases.get(&(site, literal.atom)).is_none_or(|case| !case.seen[usize::from(literal.holds)])
    }

    /// The ignored decisions by which a run came to an atom. No plan asks for them, but it may not come there without.
    pub fn escort<'a>(&'a self, atom: AtomId, learnt: &'a Learnt) -> impl Iterator<Item = Literal> + 'a {
        let run = self.first_runs.get(&atom).filter(|_| !learnt.ignored.is_empty());
        let literals = run.into_iter().flat_map(|run| &self.runs[*run].events).map(|event| event.literal);
        literals.take_while(move |literal| literal.atom != atom).filter(|literal| learnt.ignores(literal.atom))
    }

    /// The first site of an atom.
    pub fn site(&self, atom: AtomId) -> Option<Site> {
        self.cases.keys().find(|(_, other)| *other == atom).map(|(site, _)| *site)
    }

    fn ignorable(&self, catalog: &Catalog) -> BTreeSet<AtomId> {
        let is_kept = |case: &Case| case.verdict.is_none_or(|verdict| verdict == Verdict::Relevant);
        let kept: BTreeSet<_> =
            self.cases.iter().filter(|(_, case)| is_kept(case)).map(|((_, atom), _)| *atom).collect();
        let atoms = || self.cases.keys().map(|(_, atom)| *atom);
        let readers = atoms().filter(|atom| kept.contains(atom) || matches!(catalog.atom(*atom), Atom::Query(_)));
        let read: BTreeSet<_> = readers.flat_map(|atom| catalog.needs(atom)).map(|row| row.atom).collect();
        atoms().filter(|atom| !kept.contains(atom) && !read.contains(atom)).collect()
    }
}

impl<H: Host> Driver<'_, H> {
    /// Puts the run's conditions to the judge.
    pub fn note_conditions(&mut self, transcript: &Course) -> Result<(), Stop<H::Error>> {
        if self.host.judge().is_none() {
            return Ok(());
        }
        for Event { site, literal } in &transcript.events {
            self.relevance.first_runs.entry(literal.atom).or_insert(self.relevance.runs.len());
            let id = match self.relevance.cases.get_index_of(&(*site, literal.atom)) {
                Some(id) => id,
                None => self.open_case(*site, literal.atom)?,
            };
            let case = &mut self.relevance.cases[id];
            case.seen[usize::from(literal.holds)] = true;
            if case.seen == [true; 2] && case.verdict.is_none() && !std::mem::replace(&mut case.sent, true) {
                self.send(id, literal.atom)?;
            }
        }
        self.relevance.runs.push(transcript.clone());
        self.receive(false)
    }

    fn open_case(&mut self, site: Site, atom: AtomId) -> Result<usize, Stop<H::Error>> {
        let (id, catalog) = (self.relevance.cases.len(), &self.catalog);
        let query = matches!(catalog.atom(atom), Atom::Query(_));
        let is_condition = !catalog.always_holds(atom)
            && (!query || catalog.issued(atom).is_some())
            && !self.givens.iter().any(|given| given.atom == atom);
        let verdict = match self.host.judge().filter(|_| is_condition) {
            Some(judge) => {
                let (condition, columns) =
                    (condition_text(catalog, self.schema, atom), columns_read(catalog, self.schema, atom));
                judge.known(&Question { id, site, query, condition, columns }).map_err(Stop::Host)?
            }
            None => Some(Verdict::Relevant),
        };
        self.relevance.cases.insert((site, atom), Case { seen: [false; 2], verdict, sent: false });
        self.relevance.unheeded = true;
        Ok(id)
    }

    fn send(&mut self, id: usize, atom: AtomId) -> Result<(), Stop<H::Error>> {
        let mut queries = self.relevance.cases.keys().filter(|(_, other)| self.catalog.issued(*other).is_some());
        let feeds_query = queries.any(|(_, query)| self.catalog.needs(*query).iter().any(|row| row.atom == atom));
        if let Some(judge) = self.host.judge().filter(|_| !feeds_query)
            && judge.send(id).map_err(Stop::Host)?
        {
            self.relevance.pending += 1;
            self.relevance.asked_at = self.relevance.runs.len();
        }
        Ok(())
    }

    /// Time that is spent waiting does not count against `max_seconds`.
    pub fn receive(&mut self, wait: bool) -> Result<(), Stop<H::Error>> {
        let Some(judge) = self.host.judge().filter(|_| self.relevance.is_waiting()) else { return Ok(()) };
        let start = Instant::now();
        for (id, verdict) in judge.receive(wait).map_err(Stop::Host)? {
            self.relevance.cases[id].verdict = Some(verdict);
            self.relevance.pending -= 1;
            self.relevance.unheeded = true;
        }
        self.started += start.elapsed();
        Ok(())
    }

    pub fn await_verdicts(&mut self) -> Result<(), Stop<H::Error>> {
        while self.relevance.is_waiting() {
            self.receive(true)?;
        }
        Ok(())
    }

    /// Brings the ignored atoms up to date. If they have changed, the search must be rebuilt from its runs.
    pub fn heed_verdicts(&mut self) -> bool {
        if !std::mem::take(&mut self.relevance.unheeded) {
            return false;
        }
        let ignored = self.relevance.ignorable(&self.catalog);
        std::mem::replace(&mut self.learnt.ignored, ignored) != self.learnt.ignored
    }

    fn cases_of(&self, atom: AtomId) -> Vec<usize> {
        self.relevance.cases.keys().positions(|(_, other)| *other == atom).collect()
    }
}
