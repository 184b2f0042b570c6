//! Verifies one handler: runs it on one database after another, and looks for twins of each.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use ote_model::{Change, Effect, Input, Schema};
use rustc_hash::FxHashSet;

use crate::change::Purpose;
use crate::corpus::Entry;
use crate::database::{Case, Database};
use crate::generate::Generator;
use crate::parameters::complete;
use crate::query::Query;
use crate::responses::{Responses, response};
use crate::shrink::shrink;
use crate::twin::{Baseline, agree_on_views, telling_query};
use crate::world::World;
use crate::{Ending, Error, Host, Miss, Run, writes};

/// Candidates for a twin of one database, and of one that reached something new.
const CANDIDATES: [usize; 2] = [100, 400];
/// Twins of one database that get the whole test.
const MOST_TWINS: usize = 3;
const MOST_MISSES: usize = 5;
const MOST_PARAMETERS: usize = 200;

#[derive(Debug, Default)]
pub struct Outcome {
    pub databases: usize,
    pub served: usize,
    /// Runs that ended in any response.
    pub answered: usize,
    /// How often each error ended a run.
    pub crashes: BTreeMap<String, usize>,
    /// How many different queries were checked, apart from their values.
    pub shapes: usize,
    /// How many responses were compared with a twin's, and how many changed rows were checked.
    pub responses: usize,
    pub changes: usize,
    /// At most one for each shape, one of a response and one of a change.
    pub misses: Vec<Miss>,
    /// Twins on which a second run did not issue the telling query.
    pub unconfirmed: usize,
    /// By shape, the queries that the application's database ran and SQLite could not.
    pub unchecked: BTreeMap<u64, String>,
}

/// An input of an extraction, and whether its response was 2xx.
pub struct Start {
    pub input: Input,
    pub served: bool,
}

#[derive(Debug)]
pub enum Failure<E> {
    Host(E),
    Own(Error),
}

impl<E, Cause: Into<Error>> From<Cause> for Failure<E> {
    fn from(cause: Cause) -> Self {
        Self::Own(cause.into())
    }
}

type Attempt<T, H> = Result<T, Failure<<H as Host>::Error>>;

pub struct Verifier {
    world: World,
    generator: Generator,
    seen: FxHashSet<u64>,
    missed: FxHashSet<u64>,
    /// Each is dropped at its first miss.
    responses: Option<Responses>,
    writes: Option<Vec<Change>>,
    outcome: Outcome,
}

impl Verifier {
    /// `definitions` make the tables and indexes in SQLite. Rows that a run inserts get ids after `first_new_id`.
    pub fn new(schema: Arc<Schema>, definitions: &[String], policy: &str, first_new_id: i64) -> Result<Self, Error> {
        let world = World::new(schema, definitions, policy, first_new_id)?;
        let (generator, seen, missed, outcome) = Default::default();
        Ok(Self { world, generator, seen, missed, responses: None, writes: None, outcome })
    }

    /// Also tests that the handler shows no more than these views do.
    pub fn with_shown(self, policy: &str) -> Result<Self, Error> {
        Ok(Self { responses: Some(Responses::new(self.world.read(policy)?)), ..self })
    }

    /// Also tests that it changes no more than these statements do.
    #[must_use]
    pub fn with_writes(self, statements: Vec<Change>) -> Self {
        Self { writes: Some(statements), ..self }
    }

    /// Some of `starts` are among the first databases. They only save time in reaching deep queries.
    pub fn verify<H: Host>(
        mut self,
        host: &mut H,
        databases: usize,
        seed: u64,
        starts: Vec<Start>,
    ) -> Attempt<Outcome, H> {
        self.world.rng.seed(seed);
        // The few that got past the handler's checks must not be lost among the many that did not.
        let (served, others): (Vec<_>, Vec<_>) = starts.into_iter().partition(|start| start.served);
        let served = self.world.rng.choose_multiple(served, databases.div_ceil(8));
        let others = self.world.rng.choose_multiple(others, (databases / 4).saturating_sub(served.len()));
        self.generator.starts = others.into_iter().chain(served).map(|start| start.input).collect();
        while self.outcome.databases < databases && self.outcome.misses.len() < MOST_MISSES {
            let Some(mut case) = self.generator.next(&mut self.world)? else { break };
            let run = self.run(host, &mut case)?;
            self.check_writes(&case, &run)?;
            self.check_response(host, &case, &run)?;
            self.check(host, case, &run)?;
            self.count(run.ending);
        }
        Ok(Outcome { shapes: self.seen.len(), ..self.outcome })
    }

    /// Starts again each time that the handler asks for a parameter that the case lacks.
    fn run<H: Host>(&mut self, host: &mut H, case: &mut Case) -> Attempt<Run, H> {
        let (world, declared) = (&mut self.world, &mut self.generator.declared);
        for _ in 0..MOST_PARAMETERS {
            complete(case, declared, &world.schema, &mut world.rng);
            let mut run = host.run(&case.to_input(&world.schema), self.outcome.databases).map_err(Failure::Host)?;
            world.translate(&mut run.statements);
            let Ending::Needs(parameter) = run.ending else { return Ok(run) };
            declared.retain(|known| (known.kind, &known.name) != (parameter.kind, &parameter.name));
            declared.push(parameter);
        }
        Ok(Run { ending: Ending::Crashed("it asks for new parameters without end".into()), ..Run::default() })
    }

    fn count(&mut self, ending: Ending) {
        self.outcome.databases += 1;
        self.outcome.served += usize::from(ending == Ending::Served);
        self.outcome.answered += usize::from(matches!(ending, Ending::Served | Ending::Refused));
        if let Ending::Crashed(error) = ending {
            *self.outcome.crashes.entry(error).or_default() += 1;
        }
    }

    fn check_writes(&mut self, case: &Case, run: &Run) -> Result<(), Error> {
        let Some(statements) = &self.writes else { return Ok(()) };
        self.outcome.changes += run.changes.len();
        if let Some(change) = writes::unexplained(statements, &mut self.world, case, &run.changes)? {
            self.outcome.misses.push(Miss::new(Effect::Write, &change, case, &case.database, &self.world.schema));
            self.writes = None;
        }
        Ok(())
    }

    fn check_response<H: Host>(&mut self, host: &mut H, case: &Case, run: &Run) -> Attempt<(), H> {
        let Some((first, mut responses)) = response(run).and_then(|it| Some((it, self.responses.take()?))) else {
            return Ok(());
        };
        let queries = Query::all(&run.statements, &self.world.schema);
        if let Some(twin) = responses.twin(&mut self.world, case, &queries)? {
            self.outcome.responses += 1;
            let mut changed = case.with(twin.clone());
            let other = self.run(host, &mut changed)?;
            // So many changes at once can lead where single ones have not.
            if Query::all(&other.statements, &self.world.schema).iter().any(|query| !self.seen.contains(&query.shape)) {
                self.check(host, changed, &other)?;
            }
            if responses.difference([run, &other]).is_some() {
                let again = response(&self.run(host, &mut case.clone())?);
                let is_steady = again.is_some_and(|again| responses.noise.learn(&first, &again));
                let (pair, tables) = ([case.database.clone(), twin], self.world.schema.tables.len());
                if is_steady && self.tells(host, &mut responses, case, &pair)?.is_some() {
                    let pair = shrink(pair, tables, |pair| {
                        self.tells(host, &mut responses, case, pair).map(|it| it.is_some())
                    })?;
                    let (difference, [database, twin]) =
                        (self.tells(host, &mut responses, case, &pair)?.unwrap_or_default(), pair);
                    self.outcome.misses.push(Miss::new(
                        Effect::Show,
                        &difference,
                        &case.with(database),
                        &twin,
                        &self.world.schema,
                    ));
                    return Ok(());
                }
                self.outcome.unconfirmed += usize::from(!is_steady);
            }
        }
        self.responses = Some(responses);
        Ok(())
    }

    /// How the responses on two databases differ, if no view does.
    fn tells<H: Host>(
        &mut self,
        host: &mut H,
        responses: &mut Responses,
        case: &Case,
        pair: &[Database; 2],
    ) -> Attempt<Option<String>, H> {
        if !responses.are_twins(&mut self.world, case, pair)? {
            return Ok(None);
        }
        let mut run = |side: usize| self.run(host, &mut case.with(pair[side].clone()));
        let runs = [run(0)?, run(1)?];
        for (side, first) in
            runs.iter().enumerate().filter(|_| responses.difference(runs.each_ref()).is_some()).collect::<Vec<_>>()
        {
            if let Some((first, again)) = response(first).zip(response(&run(side)?)) {
                responses.noise.learn(&first, &again);
            }
        }
        Ok(responses.difference(runs.each_ref()))
    }

    fn check<H: Host>(&mut self, host: &mut H, case: Case, run: &Run) -> Attempt<(), H> {
        let queries = Query::all(&run.statements, &self.world.schema);
        queries.iter().for_each(|query| self.learn(query));
        let mut baseline = Baseline::new(&mut self.world, &case, &queries)?;
        let sizes = baseline.queries.iter().map(|(query, rows)| (Rc::clone(query), rows.len())).collect();
        let (served, crashed) = (run.ending == Ending::Served, matches!(run.ending, Ending::Crashed(_)));
        let ran = |query: &Query| baseline.queries.iter().any(|(other, _)| other.shape == query.shape);
        for query in queries.iter().filter(|query| !crashed && !ran(query)) {
            self.outcome.unchecked.entry(query.shape).or_insert_with(|| query.sql.clone());
        }
        let entry = Rc::new(Entry { case: case.clone(), queries: sizes, served, crashed });
        let new = self.generator.corpus.add(&entry, &mut self.world.rng);
        if run.ending == Ending::Rejected {
            return Ok(());
        }
        let mut twins = 0;
        for _ in 0..CANDIDATES[usize::from(new)].min(40 * queries.len()) {
            baseline.queries.retain(|(query, _)| !self.missed.contains(&query.shape));
            let mut twin = self.candidate(&entry);
            if twins < MOST_TWINS && baseline.admits(&mut self.world, &mut twin)? {
                twins += 1;
                self.confirm(host, &case, twin, run)?;
            }
        }
        Ok(())
    }

    fn learn(&mut self, query: &Query) {
        if self.seen.insert(query.shape) {
            self.generator.read.extend(&query.tables);
            let World { pools, schema, .. } = &mut self.world;
            query.select(schema).into_iter().for_each(|select| pools.learn(select, schema));
        }
    }

    fn candidate(&mut self, entry: &Entry) -> Database {
        let mut twin = entry.case.database.clone();
        for _ in 0..if self.world.rng.u8(..8) == 0 { 2 } else { 1 } {
            if let Some(query) = self.generator.corpus.rare_query(entry, &mut self.world.rng) {
                self.world.change(&mut twin, query, &entry.case.session, Purpose::Twin);
            }
        }
        twin
    }

    fn confirm<H: Host>(&mut self, host: &mut H, case: &Case, twin: Database, run: &Run) -> Attempt<(), H> {
        let mut queries = Query::all(&run.statements, &self.world.schema);
        queries.retain(|query| !self.missed.contains(&query.shape));
        let Some(query) = telling_query(&mut self.world, (case, &twin), &run.statements, &queries)? else {
            return Ok(());
        };
        let (pair, tables) = ([case.database.clone(), twin], self.world.schema.tables.len());
        if !self.shows(host, case, &pair, &query)? {
            self.outcome.unconfirmed += 1;
            return Ok(());
        }
        let [database, twin] = shrink(pair, tables, |pair| self.shows(host, case, pair, &query))?;
        self.missed.insert(query.shape);
        self.outcome.misses.push(Miss::new(Effect::Read, &query.sql, &case.with(database), &twin, &self.world.schema));
        Ok(())
    }

    /// Whether the handler issues the query on both databases, and it tells them apart when no view does.
    fn shows<H: Host>(
        &mut self,
        host: &mut H,
        case: &Case,
        pair: &[Database; 2],
        query: &Rc<Query>,
    ) -> Attempt<bool, H> {
        let (case, twin, queries) = (case.with(pair[0].clone()), &pair[1], std::slice::from_ref(query));
        // Runs cost much, so a pair that fails without them gets none.
        if telling_query(&mut self.world, (&case, twin), std::slice::from_ref(&query.sql), queries)?.is_none() {
            return Ok(false);
        }
        for database in pair {
            let run = self.run(host, &mut case.with(database.clone()))?;
            if telling_query(&mut self.world, (&case, twin), &run.statements, queries)?.is_none() {
                return Ok(false);
            }
        }
        // The views of a large policy cost more still.
        Ok(agree_on_views(&mut self.world, &case, twin)?)
    }
}
