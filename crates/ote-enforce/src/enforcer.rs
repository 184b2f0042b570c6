//! A policy with its caches, which all threads share.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use itertools::Itertools;
use ote_model::{Effect, Expr, Param, Schema, Select, Value, View};
use parking_lot::Mutex;
use serde::Serialize;

use crate::bounded::Bounded;
use crate::decide::{Decision, Refusal, Verdict, negated_tables};
use crate::form::{Form, Goal};
use crate::pattern::{Part, Pattern};
use crate::problem::Problem;
use crate::prover::{Candidate, Prover, shared_outputs};
use crate::reactions::Reactions;
use crate::selection::{Breadth, select};
use crate::session::Session;
use crate::statements::{Reading, Statements};
use crate::store::Store;
use crate::templates::{Key, Templates};
use crate::trace::Trace;
use crate::values::{SECOND, exactly};
use crate::vocabulary::Vocabulary;
use crate::with_room;

/// The caches, which share the memory equally.
const CACHES: usize = 6;
const REFUSAL_BYTES: usize = 4_096;
/// Tried in turn. The last does not replace the third, since long results can use up its rows before the later ones.
const BREADTHS: [Breadth; 4] = [
    Breadth { per_result: 2, rows: 30, unrelated: false },
    Breadth { per_result: 10, rows: 90, unrelated: false },
    Breadth { per_result: 2, rows: 90, unrelated: true },
    Breadth { per_result: 10, rows: 90, unrelated: true },
];

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Counts {
    pub allowed: usize,
    pub denied: usize,
    pub unknown: usize,
    /// Times that no cache had the answer.
    pub proofs: usize,
    /// Proofs that were read from a folder, and that were written to it.
    pub loaded: usize,
    pub stored: usize,
    /// An estimate of what the caches hold.
    pub bytes: usize,
}

struct Caches {
    statements: Statements,
    templates: Templates,
    /// By a digest of the problem. A collision could only refuse a query.
    refusals: Bounded<u64, Refusal>,
    counts: Counts,
}

pub struct Enforcer {
    schema: Arc<Schema>,
    views: Vec<(String, Select)>,
    vocabulary: Vocabulary,
    digests: RandomState,
    /// For each cache.
    bytes: usize,
    store: Option<Store>,
    /// It is never held during a proof.
    caches: Mutex<Caches>,
}

impl Enforcer {
    pub fn new(schema: &Schema, views: &[Select], reactions: Reactions, bytes: usize) -> Self {
        // Stored rows may break any other, and must not be returned on its strength.
        let schema = Arc::new(schema.enforced().into_owned());
        let selects = views.iter().map(|view| ote_policy::inlined(view, &schema)).collect_vec();
        let (vocabulary, bytes) = (Vocabulary::new(&selects, &schema), bytes / CACHES);
        let id = |select: &Select| ote_policy::view_id(&View::new(Effect::Read, select.clone()), &schema);
        let views = views.iter().map(id).zip(selects).collect();
        let (statements, templates, refusals) =
            (Statements::new(bytes, reactions), Templates::new(bytes), Bounded::new(bytes));
        let caches = Mutex::new(Caches { statements, templates, refusals, counts: Counts::default() });
        Self { schema, views, vocabulary, digests: RandomState::new(), bytes, store: None, caches }
    }

    /// Loads the proofs that the folder has for this policy, schema and `build` of Ote, and adds later ones to it.
    pub fn keep_proofs(&mut self, folder: &Path, build: &str) -> Result<(), String> {
        let store = Store::new(folder, &(build, &*self.schema, &self.views), self.bytes);
        let caches = self.caches.get_mut();
        for (key, template) in store.read()? {
            caches.counts.loaded += 1;
            caches.templates.add(key, template);
        }
        self.store = Some(store);
        Ok(())
    }

    pub fn counts(&self) -> Counts {
        let Caches { statements, templates, refusals, counts } = &*self.caches.lock();
        Counts { bytes: statements.weight() + templates.weight() + refusals.weight(), ..*counts }
    }

    /// `now` is in microseconds, and `limit` is the time for each proof. A value is None if it has no form.
    pub fn session(&self, given: &[(String, Option<Value>)], now: i64, limit: Duration) -> Result<Session, String> {
        let mut clock = None;
        let values = self.vocabulary.params.iter().enumerate().map(|(at, param @ Param { name, sort, .. })| {
            match given.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value.clone()) {
                None if *param == Param::now() => {
                    // A column that keeps no fractions is compared with the start of the second.
                    clock = Some((at, now - now.rem_euclid(SECOND)));
                    Ok(Some(Value::Time(now)))
                }
                None => Err(format!("the policy needs the session parameter {name}. Give nil if it has no value")),
                Some(Some(Value::Null)) => Ok(None),
                Some(value) => (value.and_then(|it| exactly(it, sort.ty)).map(Some))
                    .ok_or_else(|| format!("the session parameter {name} must be of type {:?}, or nil", sort.ty)),
            }
        });
        let values = values.try_collect()?;
        Ok(Session::new(values, clock, limit))
    }

    /// Says whether the statement is a query, if it is not refused. `aside` runs a proof, which may take long.
    pub fn check<E>(
        &self,
        session: &mut Session,
        (sql, binds, now): (&str, &[Option<Value>], i64),
        aside: impl Fn(&(dyn Fn(&AtomicBool) -> Decision + Sync)) -> Result<Decision, E>,
    ) -> Result<Result<bool, Refusal>, E> {
        let reading = self.caches.lock().statements.read(sql, binds, (&self.schema, &self.vocabulary));
        Ok(match reading {
            Ok(Reading::Housekeeping) => Ok(false),
            Ok(Reading::Reset) => Ok(false).inspect(|_| session.forget()),
            Ok(Reading::Insert(changes, table, cells)) => {
                session.note_write(changes.as_deref());
                session.own.attempt(Some((table, cells)));
                Ok(false)
            }
            Ok(Reading::Write(changes, returned)) => {
                let refusal = returned.map(|(form, values)| self.judge(session, (&form, &values, now), &aside));
                session.note_write(changes.as_deref());
                refusal.transpose()?.flatten().map_or(Ok(false), Err)
            }
            Ok(Reading::Query(form, values)) => {
                let refusal = self.judge(session, (&form, &values, now), &aside)?;
                session.pending = refusal.is_none().then_some((form, values));
                refusal.map_or(Ok(true), Err)
            }
            Err(why) => {
                session.pending = None;
                if ote_sql::may_change(sql, self.schema.dialect) {
                    session.forget();
                }
                Err(Refusal::unknown(why))
            }
        })
    }

    fn judge<E>(
        &self,
        session: &mut Session,
        (form, values, now): (&Form, &[Value], i64),
        aside: &impl Fn(&(dyn Fn(&AtomicBool) -> Decision + Sync)) -> Result<Decision, E>,
    ) -> Result<Option<Refusal>, E> {
        let mut refusal = |parts: &[Part]| {
            let refusal = parts.iter().find_map(|part| {
                let arguments = part.arguments(values);
                if session.own.hold(&part.pattern.select, &arguments, &self.schema) {
                    return None;
                }
                session.tell_time(now, &part.pattern, &arguments);
                self.refusal(session, &part.pattern, &arguments, aside).transpose()
            });
            refusal.transpose()
        };
        for Goal { pieces, whole } in &form.goals {
            if let Some(first) = refusal(pieces)?
                && (whole.is_none() || refusal(whole.as_slice())?.is_some())
            {
                return Ok(Some(first));
            }
        }
        Ok(None)
    }

    /// The `INSERT` that was checked last has succeeded, and the database gave its row these values.
    pub fn inserted(&self, session: &mut Session, made: Vec<(String, Value)>) {
        session.own.succeed(made, &self.schema);
    }

    /// The names of the session parameters that the policy has.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.vocabulary.params.iter().map(|param| &*param.name)
    }

    pub fn count(&self, verdict: Option<Verdict>) {
        let counts = &mut self.caches.lock().counts;
        *match verdict {
            None => &mut counts.allowed,
            Some(Verdict::Denied) => &mut counts.denied,
            Some(Verdict::Unknown) => &mut counts.unknown,
        } += 1;
    }

    fn refusal<E>(
        &self,
        session: &Session,
        pattern: &Pattern,
        arguments: &[Value],
        aside: &impl Fn(&(dyn Fn(&AtomicBool) -> Decision + Sync)) -> Result<Decision, E>,
    ) -> Result<Option<Refusal>, E> {
        let key = (pattern.id, session.given.clone());
        let templates = self.caches.lock().templates.of(&key);
        let traces = || session.moments.traces(&pattern.select);
        if traces().any(|trace| templates.iter().any(|template| template.matches(arguments, &session.values, trace))) {
            return Ok(None);
        }
        let (views, mut refusals) = (self.candidates(&pattern.select, &session.given), Vec::new());
        for trace in traces() {
            let problems = self.problems(session, trace, (pattern, arguments), &views);
            let Some(refusal) = self.prove(session, key.clone(), (&problems, &views), aside)? else { return Ok(None) };
            refusals.push(refusal);
        }
        // If the time ran out for any moment, another try may end otherwise.
        Ok(refusals.into_iter().min_by_key(|refusal| !refusal.late))
    }

    fn prove<E>(
        &self,
        session: &Session,
        key: Key,
        (problems, views): (&[Problem], &[Candidate]),
        aside: &impl Fn(&(dyn Fn(&AtomicBool) -> Decision + Sync)) -> Result<Decision, E>,
    ) -> Result<Option<Refusal>, E> {
        let stated = problems.iter().map(|it| (&it.goal.1, it.premises.iter().map(|(_, it)| it).collect_vec()));
        let digest = self.digests.hash_one((&key, stated.collect_vec()));
        if let Some(refusal) = self.caches.lock().refusals.get(&digest) {
            return Ok(Some(refusal));
        }
        let decision = aside(&|stop| {
            let prover = Prover { schema: &self.schema, deadline: Instant::now() + session.limit, stop };
            with_room(|| prover.decide(problems, views, session.values.len())).unwrap_or(Decision::Unfinished)
        })?;
        let stored = matches!((&self.store, &decision), (Some(store), Decision::Allowed(it)) if store.add(&key, it));
        let caches = &mut *self.caches.lock();
        caches.counts.proofs += 1;
        caches.counts.stored += usize::from(stored);
        Ok(match decision {
            Decision::Allowed(template) => {
                caches.templates.add(key, template);
                None
            }
            Decision::Refused(refusal) => {
                caches.refusals.put(digest, refusal.clone(), REFUSAL_BYTES);
                Some(refusal)
            }
            Decision::Unfinished => Some(Refusal { late: true, ..Refusal::unknown("the time for its proof ran out") }),
        })
    }

    /// The views that read one of the query's tables, those that show the most of it first.
    fn candidates(&self, goal: &Select, given: &[bool]) -> Vec<Candidate<'_>> {
        let tables = goal.tables();
        let absent = self.vocabulary.params.iter().zip(given).filter(|(_, given)| !**given);
        let absent = absent.map(|(param, _)| Expr::Param(param.clone())).collect_vec();
        let views = self.views.iter().filter(|(_, view)| view.tables().iter().any(|table| tables.contains(table)));
        let views = views.map(|(id, view)| Candidate {
            id,
            select: view.rewrite(&mut |term| absent.contains(term).then_some(Expr::NULL)),
        });
        let rank =
            |view: &Candidate| (std::cmp::Reverse(shared_outputs(&view.select, goal)), view.select.tables().len());
        views.sorted_by_cached_key(rank).collect()
    }

    fn problems(
        &self,
        session: &Session,
        trace: &Trace,
        (pattern, arguments): (&Pattern, &[Value]),
        views: &[Candidate],
    ) -> Vec<Problem> {
        let vocabulary = &self.vocabulary;
        let negated: BTreeSet<_> = views.iter().flat_map(|view| negated_tables(&view.select)).collect();
        let own = session.values.iter().enumerate();
        let own = own.filter_map(|(at, it)| Some((vocabulary.domain(vocabulary.param(at)), it.clone()?))).collect_vec();
        let asked = pattern.arguments.iter().map(|place| place.domain).zip(arguments.iter().cloned()).collect_vec();
        let selections = BREADTHS.map(|breadth| select(trace, asked.clone(), &own, breadth, vocabulary));
        let problems = selections.iter().dedup_by(|a, b| a.rows == b.rows && a.results == b.results).map(|selection| {
            let mut problem = Problem::new(pattern, arguments, &session.values, vocabulary);
            problem.assume(trace, selection, &negated, vocabulary);
            problem
        });
        problems.collect()
    }
}
