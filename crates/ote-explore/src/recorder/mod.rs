//! Builds the transcript of a run from what the tracer reports.

mod assembled;
mod chains;
mod deeds;
mod describe;
mod drift;
mod fields;
mod force;
mod habits;
mod implied;
mod inserts;
mod lift;
mod lost;
mod naming;
mod opaque;
mod operation;
mod passes;
mod query;
mod reading;
mod results;
mod text;
mod writes;

use std::hash::BuildHasher;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use ote_model::{
    Atom, AtomId, Catalog, Ending, Event, Expr, Input, Literal, Name, Op, Param, ParamKind, QueryId, Schema, Site,
    Transcript, Value,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::driver::Trace;
use crate::learnt::Learnt;
pub use deeds::{Deeds, Knowledge, Moment, Stage, UNQUOTED, Write};
pub use describe::{columns_read, condition_text, describe, remedy, returning_call, sampling};
pub use fields::{allowed_values, known, origin, stored};
pub use force::{Force, Forcing};
pub use lift::is_generated;
pub use opaque::{EXAMPLE_NUMBER, EXAMPLE_WORD};
pub use operation::{Operation, is_guessed};
pub use passes::{Gate, Passes};
pub use query::{Bind, Fetch};
pub use reading::Reading;
pub use writes::{FIRST_NEW_ID, NEW_TOKEN, before_writes};

/// A term that a Ruby object can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub u32);

#[derive(Default)]
struct Run {
    input: Input,
    events: Vec<Event>,
    seen: FxHashSet<(Site, AtomId)>,
    outcomes: FxHashMap<AtomId, bool>,
    rejected: Option<Literal>,
    sightings: lift::Sightings,
    /// Of the decisions so far, in their order.
    digest: u64,
    /// Whether it has had an outcome that no run had before.
    novel: bool,
    steps: drift::Steps,
    draws: drift::Draws,
    written: Vec<Name>,
    /// Those among them that it has added rows to, or taken rows from.
    resized: Vec<Name>,
    inserted: Vec<inserts::Inserted>,
    results: Vec<results::Whole>,
    sources: opaque::Sources,
    forcing: Forcing,
    journal: deeds::Journal,
}

/// Lives as long as one handler is explored.
#[derive(Default)]
pub struct Recorder {
    schema: Arc<Schema>,
    catalog: Catalog,
    learnt: Learnt,
    terms: IndexSet<Expr, FxBuildHasher>,
    sites: FxHashMap<u64, Site>,
    /// The application's calls that have given an unknown.
    calls: IndexSet<usize>,
    /// The code of each unknown, as it was first met.
    codes: FxHashMap<(String, Expr), String>,
    /// For each condition, the literal that holds when it does. None if it is constant.
    branches: FxHashMap<Term, Option<Literal>>,
    statements: query::Statements,
    drift: drift::Drift,
    habits: habits::Habits,
    renamings: FxHashMap<QueryId, Option<naming::Renaming>>,
    /// The parameters that stand for rows which the request chooses.
    chosen: FxHashSet<Name>,
    ruled_out: FxHashSet<Term>,
    /// The conditions that some run passed over, since none had decided them yet.
    passed_over: FxHashSet<Term>,
    /// For a place that compares plain text with a constant, the term that the text was once seen to be.
    lost: FxHashMap<(Site, String), Term>,
    run: Run,
    log: passes::Log,
    pub(crate) knowledge: Knowledge,
    /// The tables with fixed rows that were read.
    pub listed: IndexSet<Name>,
    /// Whether the application has drawn at random.
    pub met_chance: bool,
    pub warnings: IndexSet<String>,
    /// For each step that could not be followed: why, and the tables that it names.
    pub unmodelled: IndexMap<String, Vec<Name>>,
}

impl Recorder {
    pub fn new(schema: Arc<Schema>) -> Self {
        Self { schema, ..Self::default() }
    }

    /// Borrows the catalog and what is learnt until `finish`.
    pub(crate) fn begin(&mut self, catalog: &mut Catalog, learnt: &mut Learnt, input: &Input) {
        std::mem::swap(&mut self.catalog, catalog);
        std::mem::swap(&mut self.learnt, learnt);
        self.run = Run { input: input.clone(), ..Run::default() };
        self.log.begin();
    }

    /// Forgets what the run has done so far. The host runs the same input again.
    pub fn start_over(&mut self) {
        let Run { input, journal, .. } = std::mem::take(&mut self.run);
        self.run.input = input;
        self.alter(journal.altered);
        self.log.begin();
    }

    /// Returns the trace, and the input with any parameters that the run met for the first time.
    pub(crate) fn finish(
        &mut self,
        catalog: &mut Catalog,
        learnt: &mut Learnt,
        ending: Ending,
    ) -> (Trace, Input, Forcing, Deeds) {
        std::mem::swap(&mut self.catalog, catalog);
        std::mem::swap(&mut self.learnt, learnt);
        let Run { mut input, events, rejected, forcing, journal, .. } = std::mem::take(&mut self.run);
        input.forced = forcing.steps.iter().map(|(event, _)| event.literal).collect();
        let trace = rejected.map_or(Trace::Complete(Transcript { events, ending }), Trace::Rejected);
        (trace, input, forcing, journal.into_deeds())
    }

    /// The site of the call stack with this digest, if it has been seen.
    pub fn site(&self, stack: u64) -> Option<Site> {
        self.sites.get(&stack).copied()
    }

    /// `method` is the innermost one of the application.
    pub fn new_site(&mut self, stack: u64, place: &str, method: Option<Name>) -> Site {
        let site = self.catalog.new_site(place.into(), method);
        self.sites.insert(stack, site);
        site
    }

    pub fn term(&mut self, expr: Expr) -> Term {
        Term(self.terms.insert_full(expr).0 as u32)
    }

    pub fn expr(&self, term: Term) -> &Expr {
        &self.terms[term.0 as usize]
    }

    /// The parameter's term, and its value in this run.
    pub fn param(&mut self, param: Param) -> (Term, Value) {
        let input = &mut self.run.input;
        let serial = (input.session.len() + input.request.len()) as i64;
        let values = if param.kind == ParamKind::Session { &mut input.session } else { &mut input.request };
        let value = values.entry(param.name.clone()).or_insert_with(|| ote_smt::filler(param.sort.ty, -1 - serial));
        let value = value.clone();
        (self.term(Expr::Param(param)), value)
    }

    /// Whether the outcome of `condition` depends on the input.
    pub fn is_open(&self, condition: Term) -> bool {
        self.branches.get(&condition) != Some(&None)
    }

    pub fn record_branch(&mut self, site: Site, condition: Term, outcome: bool) {
        self.decide(site, condition, outcome, Force::Never);
    }

    /// The literal that holds when the condition does, unless it is constant.
    fn branch_literal(&mut self, site: Site, condition: Term) -> Option<Literal> {
        let literal = *self.branches.entry(condition).or_insert_with(|| {
            let (atom, holds) = normalise(&self.terms[condition.0 as usize])?;
            Some(Literal { atom: self.catalog.intern(Atom::Branch(atom)), holds })
        });
        Some(if self.is_opaque(condition) { literal? } else { self.steady_branch(site, condition, literal?) })
    }

    fn record(&mut self, site: Site, literal: Literal) {
        // One place can make several steps, so a retired one may be recorded after all.
        self.learnt.retired.remove(&(site, literal.atom));
        self.knowledge.deliberate.extend((!self.run.journal.is_routine()).then_some(literal.atom));
        // Only a write can make a run decide one thing both ways. The input decided it the first way.
        let consistent = *self.run.outcomes.entry(literal.atom).or_insert(literal.holds) == literal.holds;
        if consistent && self.run.seen.insert((site, literal.atom)) {
            self.run.events.push(Event { site, literal });
            self.catalog.note_decided(literal.atom, site);
            self.run.novel |= self.drift.literals.insert(literal);
            self.run.digest = FxBuildHasher.hash_one((self.run.digest, site, literal));
        }
    }

    pub fn last_event(&self) -> Option<Event> {
        self.run.events.last().copied()
    }

    /// Anything has drawn at random, the application or a library.
    pub fn note_draw(&mut self) {
        self.run.draws.count += 1;
    }

    pub fn note_chance(&mut self, site: Site) {
        self.met_chance = true;
        self.warn(site, "draws at random, so a query that depends on a rare draw can be missed");
    }

    /// Gives up the run, and asks for inputs in which its last query finds a row.
    pub fn reject(&mut self) {
        let mut literals = self.run.events.iter().rev().map(|event| event.literal);
        let query = literals.find(|literal| matches!(self.catalog.atom(literal.atom), Atom::Query(_)));
        self.run.rejected = query.map(|literal| Literal { holds: true, ..literal });
    }

    /// Rules out the inputs in which `condition` holds. The first time, that costs the run.
    pub fn rule_out(&mut self, condition: Term) {
        if let Some((atom, holds)) = normalise(self.expr(condition)).filter(|_| self.run.rejected.is_none()) {
            let literal = Literal { atom: self.catalog.intern(Atom::Branch(atom)), holds: !holds };
            self.run.rejected = self.ruled_out.insert(condition).then_some(literal);
        }
    }

    /// The handler does something here that no run can follow, so its policy may lack what comes of that.
    pub fn give_up(&mut self, site: Site, why: &str) {
        self.unmodelled.entry(format!("{}: {why}", self.catalog.place(site))).or_default();
    }

    pub fn warn(&mut self, site: Site, message: &str) {
        // What only a probe does is no part of the policy.
        if self.run.input.probe {
            return;
        }
        self.warnings.insert(format!("{}: {message}", self.catalog.place(site)));
    }
}

/// Gives a condition and its negation the same atom. Ruby's operands are never null, so this is exact.
fn normalise(condition: &Expr) -> Option<(Expr, bool)> {
    match writes::without_new_ids(condition) {
        Expr::Lit(_) => None,
        Expr::Apply(Op::Eq | Op::Lt | Op::Le, args) if args[0] == args[1] => None,
        negative @ Expr::Apply(Op::Not | Op::Le, _) => normalise(&!negative).map(|(atom, holds)| (atom, !holds)),
        atom => Some((atom, true)),
    }
}
