//! Chooses a witness for each view of a handler, and confirms it with a replay.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::PathBuf;

use itertools::Itertools;
use ote_branches::Counted;
use ote_extract::{Outline, Transcripts};
use ote_model::{Change, Effect, Ending, Expr, Input, Literal, Schema, Select, Value, Verb, View};
use ote_sqlite::Judge;
use serde::Deserialize;

use super::candidates::{Candidate, Index};
use super::demonstration::{Demonstration, demonstrations};
use super::early_fetch::early_fetches;
use super::excerpt::Sources;
use super::terms::{behind, is_request};
use super::wording::Wording;
use super::{Branching, Evidence, Lookup, Place, Replay, Run, Sign, ViewEvidence, Witness};
use crate::access::Access;

/// For each view: the runs on whose rows it is tried, and those of them that may be replayed.
const CANDIDATES: usize = 12;
const REPLAYS: usize = 3;

/// Whatever can run the handler.
pub trait Host {
    type Error;

    /// `last_query` is where the traced run issued its last query.
    fn replay(&mut self, input: &Input, last_query: Option<Place>) -> Result<Replay, Self::Error>;

    /// Whether a run that ended so may be replayed.
    fn dares(&self, ending: &Ending) -> bool;

    /// The conditions that were reached in the exploration and the replays.
    fn branches(&mut self) -> Vec<Counted>;

    fn unreadable(&self, error: io::Error) -> Self::Error;
}

#[derive(Deserialize)]
pub struct Subject {
    pub handler: String,
    pub complete: bool,
    pub signed_in: bool,
    /// The application's.
    pub root: PathBuf,
    pub transcripts: PathBuf,
    /// Crashes that arose in Ote's own code, each as its error and its place.
    pub suspects: Vec<(String, String)>,
}

struct Gatherer<'a, H> {
    host: &'a mut H,
    transcripts: &'a Transcripts,
    index: Index<'a>,
    wording: Wording<'a>,
    /// The application's tables, for SQL in SQLite's dialect.
    sqlite: Schema,
    inputs: BTreeMap<usize, Input>,
    replays: BTreeMap<usize, Replay>,
    demonstrated: Vec<(Input, Replay)>,
    signed_in: bool,
}

/// `views` are the handler's own policy, with their origins. It also gives the suspects that no plain run has.
pub fn gather<H: Host>(
    host: &mut H,
    subject: Subject,
    views: Vec<View>,
    schema: &Schema,
) -> Result<(Evidence, Vec<String>), H::Error> {
    let transcripts = &Transcripts::read(&subject.transcripts).map_err(|error| host.unreadable(error))?;
    let Transcripts { catalog, tests, .. } = transcripts;
    let (index, wording) = (Index::new(transcripts), Wording { catalog, tests, schema });
    let candidates = views.iter().map(|view| index.candidates(view, CANDIDATES)).collect_vec();
    // The longest run passes the conditions on the way to queries whose views were pruned.
    let longest = index.longest();
    let suspects = subject.suspects.iter().map(|suspect| (suspect, index.crashed_with(suspect, REPLAYS))).collect_vec();
    let wanted = candidates.iter().flatten().map(|candidate| candidate.run).chain(longest);
    let wanted: BTreeSet<_> = wanted.chain(suspects.iter().flat_map(|(_, runs)| runs).copied()).collect();
    let inputs = Transcripts::inputs(&subject.transcripts, &wanted).map_err(|error| host.unreadable(error))?;
    let (sqlite, (replays, demonstrated), signed_in) = (schema.for_sqlite(), Default::default(), subject.signed_in);
    let mut gatherer = Gatherer { host, transcripts, index, wording, sqlite, inputs, replays, demonstrated, signed_in };
    let views = views.into_iter().zip(candidates).map(|(view, candidates)| {
        let (witness, lookup) = (gatherer.best_witness(&view, candidates)?, gatherer.lookup(&view));
        Ok(ViewEvidence { id: ote_policy::view_id(&view, schema), view, witness, lookup })
    });
    let views = views.collect::<Result<Vec<_>, _>>()?;
    longest.map(|run| gatherer.replay(run).map(drop)).transpose()?;
    let mut faults = Vec::new();
    for ((error, place), runs) in suspects {
        let ends: Vec<_> = runs.into_iter().map(|run| gatherer.replay(run).map(Replay::is_served)).try_collect()?;
        faults
            .extend((!ends.is_empty() && ends.iter().all(|it| *it)).then(|| format!("{place}: crashed with {error}")));
    }
    Ok((gatherer.finish(subject, views), faults))
}

impl<H: Host> Gatherer<'_, H> {
    /// One query may give several views, as a `UNION` does, so a run in which this one has rows comes first.
    fn best_witness(&mut self, view: &View, mut candidates: Vec<Candidate>) -> Result<Option<Witness>, H::Error> {
        // Of what is shown or changed, the witness is for the way that lets the most users in.
        let accesses = Access::all(&view.select, view.effect, self.signed_in, self.wording.schema).into_iter();
        let widest =
            accesses.filter(|_| view.effect != Effect::Read).min_by_key(|it| (!it.matters(), it.audience.clone()));
        let (mut best, rows) = (None, widest.as_ref().map_or_else(|| view.select.clone(), |it| it.way.rows()));
        for _ in 0..REPLAYS.min(candidates.len()) {
            let shows = |candidate: &Candidate| has_rows(&rows, &self.inputs[&candidate.run], &self.sqlite) == Ok(true);
            let candidate = candidates.remove(candidates.iter().position(shows).unwrap_or(0));
            let Some(mut witness) = self.witness(view.effect, &candidate) else { continue };
            let schema = self.wording.schema;
            let status = Sign::Status(self.transcripts.runs[candidate.run].status);
            let replay = self.replay(candidate.run)?;
            // A value may be shown only as a digest, say.
            if matches!(witness.sign, Sign::Values(_)) && replay.confirmation(&witness, schema).is_none() {
                witness.sign = status;
            }
            witness.issued = replay.confirmation(&witness, schema).map(|(text, _)| text);
            if witness.issued.is_some() {
                if let Some(access) = widest.as_ref().filter(|access| access.matters()) {
                    self.demonstrate(&mut witness, access)?;
                }
                return Ok(Some(witness));
            }
            best = best.or(Some(witness));
        }
        Ok(best)
    }

    fn demonstrate(&mut self, witness: &mut Witness, access: &Access) -> Result<(), H::Error> {
        let ending = &self.transcripts.runs[witness.run].ending;
        for Demonstration { input, columns } in demonstrations(&self.inputs[&witness.run], access) {
            let known = self.demonstrated.iter().position(|(other, _)| *other == input);
            if known.is_none() {
                self.demonstrated.push((input.clone(), self.host.replay(&input, None)?));
            }
            let (_, replay) = &self.demonstrated[known.unwrap_or(self.demonstrated.len() - 1)];
            let issued = replay.confirmation(witness, self.wording.schema).map(|(text, _)| text);
            if issued.as_ref().is_some_and(|text| columns.iter().all(|column| text.contains(&**column))) {
                witness.issued = issued;
                witness.demonstration = Some(Run { input, requests: replay.requests.clone(), ending: ending.clone() });
                break;
            }
        }
        Ok(())
    }

    fn witness(&self, effect: Effect, candidate: &Candidate) -> Option<Witness> {
        let (catalog, events) = (self.wording.catalog, &self.transcripts.runs[candidate.run].events);
        let (query, issued) = (candidate.origin.query, catalog.found(candidate.origin.query).atom);
        let literals = self.index.alternative(candidate).into_iter();
        let literals = literals.filter(|literal| catalog.defines(literal.atom).is_none() && literal.atom != issued);
        let position = |literal: Literal| events.iter().position(|event| event.literal == literal).ok_or(literal);
        let (met, unmet): (Vec<usize>, Vec<Literal>) = literals.map(position).partition_result();
        // A query that is issued in several places belongs to the first that follows its conditions.
        let after = met.iter().copied().max().unwrap_or(0);
        let site = match effect {
            Effect::Read => events[after..].iter().chain(events).find(|event| event.literal.atom == issued)?.site,
            _ => self.transcripts.sightings.get(&query)?.iter().find(|(run, _)| *run == candidate.run)?.1,
        };
        Some(Witness {
            run: candidate.run,
            query: self.wording.issue(query, site),
            select: catalog.query(query).clone(),
            conditions: met.into_iter().sorted().map(|at| self.wording.decision(events[at])).collect(),
            unmet: unmet.into_iter().map(|literal| self.wording.literal(literal)).collect(),
            issued: None,
            demonstration: None,
            sign: self.sign(effect, candidate),
        })
    }

    fn sign(&self, effect: Effect, Candidate { run, origin }: &Candidate) -> Sign {
        let (catalog, select) = (self.wording.catalog, self.wording.catalog.query(origin.query));
        if effect != Effect::Show {
            let is_job = Change::of(select).is_some_and(|change| change.verb == Verb::Enqueue);
            return if is_job { Sign::Status(self.transcripts.runs[*run].status) } else { Sign::Statement };
        }
        let fields =
            select.outputs.iter().filter_map(Expr::field).map(|field| (catalog.query(field.query), field.index));
        let columns = fields.filter_map(|(query, index)| query.stored(&query.outputs[index]));
        let cells = columns
            .flat_map(|(table, at)| self.inputs[run].tables.get(table).into_iter().flatten().map(move |row| &row[at]));
        // Texts are the surest to be there for no other reason.
        let values = cells.filter(|value| matches!(value, Value::Text(_) | Value::Integer(1_000..))).sorted().rev();
        Sign::Values(values.filter_map(Value::to_text).filter(|text| !text.is_empty()).collect())
    }

    fn lookup(&self, view: &View) -> Option<Lookup> {
        view.origins.iter().filter(|_| view.effect == Effect::Read).find_map(|origin| {
            let found = self.wording.catalog.found(origin.query);
            let params = Some(behind(self.wording.catalog, found, is_request)).filter(|params| !params.is_empty())?;
            let event =
                self.transcripts.runs.iter().flat_map(|run| &run.events).find(|event| event.literal == found)?;
            // Exploration makes up parameters too, and their names have spaces.
            let names = params.into_iter().filter_map(|term| match term {
                Expr::Param(param) if !param.name.contains(' ') => Some(param.name.clone()),
                _ => None,
            });
            Some(Lookup { params: names.unique().collect(), query: self.wording.issue(origin.query, event.site) })
        })
    }

    fn replay(&mut self, run: usize) -> Result<&Replay, H::Error> {
        let Outline { events, ending, .. } = &self.transcripts.runs[run];
        if !self.replays.contains_key(&run) && self.host.dares(ending) {
            let last = events.iter().rfind(|event| self.wording.catalog.issued(event.literal.atom).is_some());
            let replay = self.host.replay(&self.inputs[&run], last.map(|event| self.wording.place(*event)))?;
            self.replays.insert(run, replay);
        }
        Ok(self.replays.entry(run).or_default())
    }

    fn finish(mut self, subject: Subject, views: Vec<ViewEvidence>) -> Evidence {
        let requests = self.replays.values().flat_map(|replay| &replay.requests);
        let actions: BTreeMap<_, _> = requests.filter_map(|it| it.sent.clone().zip(it.action.clone())).collect();
        let assumptions = self.replays.values().flat_map(|replay| replay.assumptions.clone()).collect();
        let runs = views.iter().filter_map(|view| view.witness.as_ref()).filter_map(|Witness { run, .. }| {
            let (input, requests) = (self.inputs.remove(run)?, self.replays.remove(run)?.requests);
            Some((*run, Run { input, requests, ending: self.transcripts.runs[*run].ending.clone() }))
        });
        let runs = runs.collect();
        let mut sources = Sources::new(&subject.root);
        let early_fetches = early_fetches(&self.transcripts.runs, &self.wording);
        let branchings = Branching::all(&self.host.branches(), self.transcripts, &mut sources);
        let Subject { handler, complete, signed_in, .. } = subject;
        let (views, effects) = views.into_iter().partition(|it: &ViewEvidence| it.view.effect == Effect::Read);
        let excerpts = BTreeMap::new();
        let mut evidence = Evidence {
            handler,
            complete,
            signed_in,
            assumptions,
            views,
            effects,
            runs,
            early_fetches,
            branchings,
            excerpts,
        };
        evidence.steps().for_each(|step| step.place = actions.get(&step.place).unwrap_or(&step.place).clone());
        evidence.quote(&mut sources);
        evidence
    }
}

fn has_rows(view: &Select, input: &Input, schema: &Schema) -> ote_sqlite::Result<bool> {
    let tables = || view.tables().into_iter().unique().filter_map(|name| schema.table(name));
    let judge = Judge::new(tables().map(ote_sqlite::definition))?;
    for table in tables() {
        judge.fill(table, input.tables.get(&table.name).map_or(&[], Vec::as_slice))?;
    }
    let parameter = |name: &str| input.session.get(name).cloned().or(Some(Value::Null));
    Ok(!judge.hashes(&ote_sql::render(view, schema), parameter)?.is_empty())
}
