//! What both methods of exploration do: solve for an input, run it, and keep within the budgets.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use ote_model::{Atom, Catalog, Ending, Event, Input, Literal, Name, Schema, Transcript, Value};
use ote_response::Response;
use ote_smt::{Answer, InputSolver};
use rustc_hash::FxHashMap;

use crate::Settings;
use crate::effects::Observations;
use crate::gates::Gates;
use crate::learnt::{Course, Learnt};
use crate::probe::Probes;
use crate::recorder::{Deeds, Force, Forcing, Recorder, Term};
use crate::relevance::{Judge, Relevance};
use crate::unfinished::Unfinished;

/// For one place in the code.
pub const MISSES_LISTED: usize = 3;
/// In characters. Arithmetic on times can run to thousands.
const LONGEST_DESCRIPTION: usize = 200;

/// Whatever can run the handler, and has a recorder to which the handler reports its queries and branches.
pub trait Host {
    type Error;

    /// Loads the input's rows, and runs the handler once. The recorder has the values of its parameters.
    fn run(&mut self, input: &Input, progress: Progress) -> Result<Ran, Self::Error>;

    /// It is the same one throughout an exploration.
    fn recorder<T>(&mut self, work: impl FnOnce(&mut Recorder) -> T) -> Result<T, Self::Error>;

    /// None unless there are rules, saved verdicts or an agent.
    fn judge(&mut self) -> Option<&mut dyn Judge<Error = Self::Error>>;

    /// Does slow work that needs nothing of the host.
    fn compute<T>(&mut self, work: impl FnMut() -> T) -> Result<T, Self::Error>;
}

pub struct Ran {
    pub ending: Ending,
    /// That of the last response.
    pub status: Option<u16>,
    /// What the user got, unless the run ended in an error.
    pub response: Option<Response>,
}

/// All that comes of one run.
pub struct Performance {
    pub trace: Trace,
    /// With any parameters that the run met for the first time.
    pub input: Input,
    pub forcing: Forcing,
    pub deeds: Deeds,
    pub status: Option<u16>,
    pub response: Option<Response>,
}

/// Is given each complete run: its input, its transcript and the status of its last response.
pub type Keep<'a, E> = &'a mut dyn FnMut(&Input, &Transcript, Option<u16>) -> Result<(), E>;

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub runs: usize,
    pub open_branches: usize,
}

#[derive(Clone, Debug)]
pub enum Trace<Run = Transcript> {
    Complete(Run),
    /// The handler takes this literal for granted (the signed-in user exists), and must be run again with it.
    Rejected(Literal),
}

/// Why exploration ends early.
pub enum Stop<E> {
    Host(E),
    Budget,
}

pub enum Attempt {
    Ran(Course),
    Impossible(Vec<Literal>),
    Unknown,
}

pub struct Crash {
    pub error: String,
    pub runs: usize,
    /// For each literal, the runs in which it held and that had this crash.
    pub literals: IndexMap<Literal, usize>,
}

pub struct Driver<'a, H: Host> {
    pub host: &'a mut H,
    keep: Keep<'a, H::Error>,
    pub settings: &'a Settings,
    pub schema: &'a Schema,
    pub catalog: Catalog,
    pub learnt: Learnt,
    pub solver: InputSolver,
    pub random: fastrand::Rng,
    pub givens: Vec<Literal>,
    pub runs: usize,
    pub open_branches: usize,
    /// By place.
    pub crashes: BTreeMap<String, Crash>,
    /// For each literal, the runs in which it held and that did not crash.
    pub survived: FxHashMap<Literal, usize>,
    pub returned: usize,
    pub unfinished: Unfinished,
    /// The tables that runs have added rows to, or taken rows from.
    resized: Vec<Name>,
    /// That of the last run.
    forcing: Forcing,
    pub warnings: IndexSet<String>,
    /// Warnings that make the result partial.
    pub gaps: IndexSet<String>,
    pub probes: Probes,
    pub gates: Gates,
    pub observations: Observations,
    pub relevance: Relevance,
    pub started: Instant,
}

impl<'a, H: Host> Driver<'a, H> {
    pub fn new(host: &'a mut H, schema: &'a Arc<Schema>, settings: &'a Settings, keep: Keep<'a, H::Error>) -> Self {
        Self {
            host,
            keep,
            settings,
            schema,
            catalog: Catalog::default(),
            learnt: Learnt::default(),
            solver: InputSolver::new(schema.clone(), settings.max_rows),
            random: fastrand::Rng::with_seed(settings.seed),
            givens: Vec::new(),
            runs: 0,
            open_branches: 0,
            crashes: BTreeMap::new(),
            survived: FxHashMap::default(),
            returned: 0,
            unfinished: Unfinished::default(),
            resized: Vec::new(),
            forcing: Forcing::default(),
            warnings: IndexSet::new(),
            gaps: IndexSet::new(),
            probes: Probes::default(),
            gates: Gates::new(settings.seed),
            observations: Observations::default(),
            relevance: Relevance::default(),
            started: Instant::now(),
        }
    }

    /// The givens always hold, and are left out of a conflict.
    pub fn solve(
        &mut self,
        literals: &[Literal],
        is_wish: impl Fn(&Literal) -> bool,
    ) -> Result<Answer, Stop<H::Error>> {
        if self.started.elapsed().as_secs_f64() > self.settings.max_seconds {
            return Err(Stop::Budget);
        }
        if let Some(broken) = literals.iter().find(|literal| self.givens.contains(&!**literal)) {
            return Ok(Answer::Impossible(vec![*broken]));
        }
        let mut texts = self.learnt.offers.texts(literals, &self.catalog);
        let mut answer = loop {
            let wanted = self.givens.iter().chain(literals).chain(&texts).copied().collect_vec();
            let is_wish = |literal: &Literal| is_wish(literal) && !self.givens.contains(literal);
            let work = || self.solver.solve_wishing(&self.catalog, &wanted, is_wish);
            let answer = self.host.compute(work).map_err(Stop::Host)?;
            let (Answer::Impossible(blamed) | Answer::Unknown(blamed)) = &answer else { break answer };
            let Some(at) = texts.iter().position(|text| blamed.contains(text)) else { break answer };
            texts.remove(at);
        };
        match &mut answer {
            Answer::Impossible(core) => core.retain(|literal| !self.givens.contains(literal)),
            Answer::Found(input) => {
                input.seconds.clone_from(&self.probes.seconds);
                input.forced.extend(literals.iter().filter(|literal| self.needs_force(**literal)));
            }
            Answer::Unknown(_) => {}
        }
        Ok(answer)
    }

    /// Whether an input that the solver takes to satisfy the literal may not give the handler that outcome.
    fn needs_force(&self, literal: Literal) -> bool {
        let is_estimated = || self.catalog.parts(literal.atom).into_iter().any(ote_smt::is_estimated);
        !self.catalog.always_holds(literal.atom) && (self.learnt.searches.is_question(literal) || is_estimated())
    }

    /// Runs the handler on an input that satisfies `literals`.
    pub fn attempt(&mut self, literals: &[Literal]) -> Result<Attempt, Stop<H::Error>> {
        if !self.learnt.ignored.is_empty() {
            return self.attempt_with(literals, |_| {});
        }
        self.run_solution(|driver| driver.solve(literals, |_| false))
    }

    /// Solves again whenever the handler takes something more for granted.
    pub fn run_solution(
        &mut self,
        mut solve: impl FnMut(&mut Self) -> Result<Answer, Stop<H::Error>>,
    ) -> Result<Attempt, Stop<H::Error>> {
        let mut steered = None;
        loop {
            let input = match solve(self)? {
                Answer::Found(input) => input,
                Answer::Unknown(_) => return Ok(Attempt::Unknown),
                Answer::Impossible(core) => return Ok(Attempt::Impossible(core)),
            };
            let known = self.givens.len();
            let trace = self.execute(&input)?;
            steered = self.next_offer(steered, &trace);
            if steered.is_some() {
                continue;
            }
            match self.take(&input, trace)? {
                Trace::Complete(transcript) => return Ok(Attempt::Ran(transcript)),
                Trace::Rejected(_) if self.givens.len() == known => return Ok(Attempt::Unknown),
                Trace::Rejected(_) => {}
            }
        }
    }

    /// The outcome for which the run is to be made again, with another text or with none. `steered` is that of this run.
    fn next_offer(&mut self, steered: Option<Literal>, trace: &Trace<Course>) -> Option<Literal> {
        let Trace::Complete(run) = trace else { return None };
        let offers = &mut self.learnt.offers;
        // The run before came to the step, so the text has turned this one away, as a dot in a path does.
        let is_missed = |outcome: &Literal| run.literals().all(|literal| literal.atom != outcome.atom);
        let shunned = steered.filter(|outcome| is_missed(outcome) && offers.shun(*outcome));
        shunned.or_else(|| self.forcing.steps.iter().map(|(step, _)| step.literal).find(|it| offers.advance(*it)))
    }

    pub fn run(&mut self, input: &Input) -> Result<Trace<Course>, Stop<H::Error>> {
        let trace = self.execute(input)?;
        self.take(input, trace)
    }

    /// Learns from the last run.
    fn take(&mut self, input: &Input, mut trace: Trace<Course>) -> Result<Trace<Course>, Stop<H::Error>> {
        match &mut trace {
            Trace::Complete(transcript) => {
                let forcing = std::mem::take(&mut self.forcing);
                let (steps, cut) = (&forcing.steps, forcing.cut);
                let passes = self.host.recorder(Recorder::take_passes).map_err(Stop::Host)?;
                self.gates.note(passes, transcript);
                transcript.cut_short = cut.is_some() || self.crashes_for_want_of_rows(input, transcript)?;
                let real = transcript.literals().filter(|real| steps.iter().all(|(step, _)| step.literal != *real));
                real.filter(|real| input.forced.contains(real)).for_each(|real| self.learnt.offers.confirm(real));
                // What follows a forced step may rest on what would really have led there, so its crash is no finding.
                match &transcript.ending {
                    Ending::Crashed { place, .. } if steps.iter().any(|(_, force)| *force != Force::Never) => {
                        self.unfinished.note_crash(place, &forcing);
                    }
                    _ => self.note_ending(transcript),
                }
                cut.into_iter().for_each(|step| self.unfinished.note_cut(step));
                self.resized = self.host.recorder(|recorder| recorder.resized_tables()).map_err(Stop::Host)?;
                self.probes.note(&self.catalog, transcript);
                self.note_conditions(transcript)?;
            }
            Trace::Rejected(given) if !self.givens.contains(given) => self.givens.push(*given),
            Trace::Rejected(_) => {}
        }
        Ok(trace)
    }

    /// A run from which nothing is learnt.
    pub fn execute(&mut self, input: &Input) -> Result<Trace<Course>, Stop<H::Error>> {
        if self.runs >= self.settings.max_runs {
            return Err(Stop::Budget);
        }
        let Performance { trace, input, forcing, deeds, status, response } =
            self.perform(input, FxHashMap::default()).map_err(Stop::Host)?;
        self.forcing = forcing;
        Ok(match trace {
            Trace::Complete(transcript) => {
                (self.keep)(&input, &transcript, status).map_err(Stop::Host)?;
                self.observations.note(self.runs, input, &transcript, deeds, response, &self.probes.seconds);
                self.runs += 1;
                Trace::Complete(Course::new(transcript))
            }
            Trace::Rejected(given) => Trace::Rejected(given),
        })
    }

    /// A run that is neither counted nor kept. The handler sees the `altered` values in place of those that it fetches.
    pub fn perform(&mut self, input: &Input, altered: FxHashMap<Term, Value>) -> Result<Performance, H::Error> {
        let progress = Progress { runs: self.runs, open_branches: self.open_branches };
        let (catalog, learnt) = (&mut self.catalog, &mut self.learnt);
        let begin = |recorder: &mut Recorder| {
            recorder.begin(catalog, learnt, input);
            recorder.alter(altered);
        };
        self.host.recorder(begin)?;
        let Ran { ending, status, response } = self.host.run(input, progress)?;
        let (trace, input, forcing, deeds) = self.host.recorder(|it| it.finish(catalog, learnt, ending))?;
        Ok(Performance { trace, input, forcing, deeds, status, response })
    }

    fn note_ending(&mut self, transcript: &Course) {
        let literals = || transcript.literals();
        match &transcript.ending {
            _ if transcript.cut_short => {}
            Ending::Returned => {
                self.returned += 1;
                literals().unique().for_each(|literal| *self.survived.entry(literal).or_default() += 1);
            }
            Ending::Crashed { error, place } => {
                let first = || Crash { error: error.clone(), runs: 0, literals: IndexMap::new() };
                let crash = self.crashes.entry(place.clone()).or_insert_with(first);
                crash.runs += 1;
                literals().unique().for_each(|literal| *crash.literals.entry(literal).or_default() += 1);
            }
        }
    }

    /// The literal in words, for a message.
    pub fn describe(&self, literal: Literal) -> String {
        let mut text = crate::recorder::describe(&self.catalog, self.schema, literal);
        if let Some((end, _)) = text.char_indices().nth(LONGEST_DESCRIPTION) {
            text.replace_range(end.., "…");
        }
        text
    }

    /// Notes an outcome that may be possible, but that no run has taken.
    pub fn miss(&mut self, event: Event, why: &str) {
        let kind = if matches!(self.catalog.atom(event.literal.atom), Atom::Query(_)) { "result" } else { "branch" };
        let place = self.catalog.place(event.site);
        let start = format!("{place}: a {kind} was not explored");
        // The solver chooses the rows that a run starts with, and cannot undo what the run then does to them.
        let queries = self.catalog.closure([event.literal]).into_iter().filter_map(|it| self.catalog.issued(it.atom));
        let mut tables = queries.flat_map(|query| self.catalog.query(query).tables());
        let own = tables.find(|table| why == DIVERGED && self.resized.contains(table));
        let why = own.map_or(why.to_owned(), |table| format!("the request itself adds or deletes rows of {table}"));
        let advice = crate::recorder::sampling(&self.catalog, self.schema, event.literal.atom);
        let advice = advice.map(|line| format!(". If one value can stand for all, add to config/ote.rb: {line}"));
        let note = match crate::recorder::returning_call(&self.catalog, event.literal) {
            Some(call) => format!("{start}: `{call}` {ALWAYS_RAISES}"),
            None => format!("{start} ({}): {why}", self.describe(event.literal)),
        } + &advice.unwrap_or_default();
        let list = if own.is_some() { &mut self.warnings } else { &mut self.gaps };
        if list.iter().filter(|known| known.starts_with(&start)).count() < MISSES_LISTED {
            list.insert(note);
        }
    }
}

pub const UNSOLVED: &str = "the solver found no input within max_rows, and no proof that there is none";
pub const UNFINISHED: &str = "no run that was made to go this way came to its end";
const ALWAYS_RAISES: &str =
    "raised an error on every input. If it needs a file or a service that tests lack, stub it in the handler";
pub const DIVERGED: &str = "the run left its predicted path";
