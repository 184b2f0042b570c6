//! Finds the values that a response shows without spelling them out, as a digest, a sum or an initial does.
//!
//! An input is run again with other values. If it takes the same path and the response differs, one of them is shown.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{Atom, Expr, Input, Literal, Op, Value};
use ote_response::{Noise, Response};
use rustc_hash::{FxHashMap, FxHashSet};

use super::observation::{Owners, blanked, is_unusual};
use super::subject::Subject;
use crate::driver::{Driver, Host, Trace};
use crate::recorder::{Deeds, Term, Write};

/// Far enough to change every part of a date, a time or a number, however it is rounded.
const FAR_DAYS: i64 = 433;
const FAR_SECONDS: i64 = FAR_DAYS * Value::DAY + 19_031;
const FAR: i64 = 60_737;
/// Among the generated ids, but those of no table.
const FIRST_OTHER_ID: i64 = 2_100_101;

#[derive(Clone)]
enum Alteration {
    /// The handler gets this in place of what the query gave.
    Cell(Value),
    /// The value becomes another throughout the input, so that what referred to it still does.
    Everywhere(Value, Value),
}

/// Terms that can only be altered together, and the ways to do so that are left.
#[derive(Clone)]
struct Candidate {
    terms: Vec<Term>,
    alterations: Vec<Alteration>,
}

pub struct Rerun {
    path: BTreeSet<Literal>,
    pub deeds: Deeds,
    /// With blanks.
    pub response: Option<(Response, Vec<Owners>)>,
}

#[derive(Default)]
pub struct Verdicts {
    /// Those that were tested.
    pub open: BTreeSet<Term>,
    pub shown: BTreeSet<Term>,
    pub doubtful: BTreeSet<Term>,
    /// As for a [`Look`](super::observation::Look).
    pub computed: BTreeSet<Term>,
    /// The response for values that depend only on their terms, if some are shown without being spelt out.
    pub standard: Option<(Response, Vec<Owners>)>,
}

pub struct Tester<'a, 'b, H: Host> {
    driver: &'a mut Driver<'b, H>,
    pub subject: &'a Subject<'a>,
    pub noise: Noise,
    /// Those that have not simply proved to be hidden. Each is tested by itself, which saves looking for it in a group.
    suspects: FxHashSet<Term>,
}

impl<'a, 'b, H: Host> Tester<'a, 'b, H> {
    pub fn new(driver: &'a mut Driver<'b, H>, subject: &'a Subject<'a>) -> Self {
        Self { driver, subject, noise: Noise::default(), suspects: FxHashSet::default() }
    }

    pub fn rerun(&mut self, input: &Input) -> Result<Option<Rerun>, H::Error> {
        self.run(input, &[])
    }

    /// Calls `work` with the writes that are known by now.
    pub fn with_writes<T>(&mut self, work: impl FnOnce(&IndexSet<Write>) -> T) -> Result<T, H::Error> {
        self.driver.host.recorder(|recorder| work(&recorder.knowledge.writes))
    }

    /// Learns the noise in the response, unless it has the `digest` of the input's first.
    pub fn calm(&mut self, input: &Input, base: &Rerun, digest: u64) -> Result<(), H::Error> {
        if let Some((response, _)) = base.response.as_ref().filter(|(it, _)| Noise::default().digest(it) != digest)
            && let Some((again, _)) = self.rerun(input)?.and_then(|run| run.response)
        {
            self.noise.learn(response, &again);
        }
        Ok(())
    }

    /// Tests the `wanted` values that `base`, a run of the input, read and did not spell out.
    pub fn test(&mut self, input: &Input, base: &Rerun, wanted: impl Fn(Term) -> bool) -> Result<Verdicts, H::Error> {
        let mut verdicts = Verdicts::default();
        let Some((response, _)) = &base.response else { return Ok(verdicts) };
        // Any outcome of a test that Ote does not model is possible with any value, as far as it knows.
        let is_guessed =
            |literal: &&Literal| self.driver.catalog.parts(literal.atom).into_iter().any(ote_smt::is_estimated);
        let forced = base.path.iter().filter(is_guessed).chain(&input.forced).copied().collect();
        let input = &Input { forced, ..input.clone() };
        let candidates = self.candidates(base, wanted);
        verdicts.open = candidates.iter().flat_map(|candidate| &candidate.terms).copied().collect();
        let (alone, together): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|candidate| self.suspects.contains(&candidate.terms[0]));
        let (mut groups, mut shown) =
            (alone.into_iter().map(|it| vec![it]).chain([together]).collect_vec(), Vec::new());
        while let Some(mut group) = groups.pop() {
            let hopeless = group.extract_if(.., |candidate| candidate.alterations.is_empty());
            verdicts.doubtful.extend(hopeless.flat_map(|candidate| candidate.terms));
            if group.is_empty() {
                continue;
            }
            let altered = self.run(input, &group)?.filter(|run| run.path == base.path).and_then(|run| run.response);
            if altered.as_ref().is_some_and(|(other, _)| self.is_same(response, other)) {
                continue;
            }
            if group.len() > 1 {
                groups.extend([group.split_off(group.len() / 2), group]);
                continue;
            }
            self.suspects.extend(&group[0].terms);
            match altered {
                None => {
                    group[0].alterations.remove(0);
                    groups.push(group);
                }
                Some(altered) if self.is_noise(input, &group, response, &altered.0)? => {}
                Some(altered) => {
                    verdicts.standard = Some(altered);
                    shown.append(&mut group);
                }
            }
        }
        if shown.len() > 1 {
            verdicts.standard =
                self.run(input, &shown)?.filter(|run| run.path == base.path).and_then(|run| run.response);
        }
        verdicts.shown = shown.into_iter().flat_map(|candidate| candidate.terms).collect();
        let is_absent = |term: &&Term| matches!(&base.deeds.values[*term], Value::Text(text) if !response.has(text));
        verdicts.computed = verdicts.shown.union(&verdicts.doubtful).filter(is_absent).copied().collect();
        Ok(verdicts)
    }

    fn is_same(&self, one: &Response, other: &Response) -> bool {
        self.noise.digest(one) == self.noise.digest(other)
    }

    /// Whether the two responses differ only as two for the same values do.
    fn is_noise(
        &mut self,
        input: &Input,
        group: &[Candidate],
        base: &Response,
        altered: &Response,
    ) -> Result<bool, H::Error> {
        // The first is made again too, since what changes only now and then, as a time does, may have done so since.
        for (group, response) in [(group, altered), (&[], base)] {
            if let Some((again, _)) = self.run(input, group)?.and_then(|run| run.response) {
                self.noise.learn(response, &again);
            }
        }
        Ok(self.is_same(base, altered))
    }

    /// Each candidate gets the first of its alterations.
    fn run(&mut self, input: &Input, group: &[Candidate]) -> Result<Option<Rerun>, H::Error> {
        let (mut input, mut cells) = (Input { probe: true, ..input.clone() }, FxHashMap::default());
        for candidate in group {
            match &candidate.alterations[0] {
                Alteration::Cell(value) => cells.extend(candidate.terms.iter().map(|term| (*term, value.clone()))),
                Alteration::Everywhere(old, new) => rename(&mut input, old, new),
            }
        }
        let run = self.driver.perform(&input, cells)?;
        let Trace::Complete(transcript) = run.trace else { return Ok(None) };
        let response = run.response.filter(|response| !response.is_bare()).map(|it| blanked(&it, &run.deeds));
        let path = transcript.events.iter().map(|event| event.literal).collect();
        Ok(Some(Rerun { path, deeds: run.deeds, response }))
    }

    fn candidates(&self, base: &Rerun, wanted: impl Fn(Term) -> bool) -> Vec<Candidate> {
        let spelt: FxHashSet<_> = base.response.iter().flat_map(|(_, blanks)| blanks.iter().flatten()).collect();
        let tests = base.path.iter().filter(|literal| literal.holds).map(|it| self.driver.catalog.atom(it.atom));
        let sides = tests.filter_map(|test| if let Atom::Branch(test) = test { test.sides() } else { None });
        // The path says what these are, so a response that has them shows no more than the path does.
        let pinned =
            sides.flat_map(|(a, b)| [(a, b), (b, a)]).filter(|(_, other)| !other.any(|it| it.field().is_some()));
        let pinned: FxHashSet<&Expr> = pinned.map(|(own, _)| untrimmed(own)).collect();
        let is_open = |term: &Term| {
            self.subject.stored(*term).is_some_and(|expr| !pinned.contains(expr))
                && !self.subject.is_finite(*term)
                && !spelt.contains(term)
                && base.deeds.values[term] != Value::Null
        };
        let terms =
            base.deeds.reads.iter().map(|(term, _)| *term).sorted().dedup().filter(is_open).filter(|it| wanted(*it));
        let is_id = |value: &&Value| matches!(value, Value::Integer(n) if ote_smt::is_generated_id(*n));
        let groups = terms.into_group_map_by(|term| Some(&base.deeds.values[term]).filter(is_id).ok_or(*term));
        let candidates = groups.into_values().sorted().map(|terms| {
            let parsed = self.subject.knowledge.parsed.contains(&terms[0]);
            Candidate {
                alterations: if parsed { Vec::new() } else { alterations(terms[0], &base.deeds.values[&terms[0]]) },
                terms,
            }
        });
        candidates.collect()
    }
}

pub fn untrimmed(term: &Expr) -> &Expr {
    match term {
        Expr::Apply(Op::Call(name, _), args) if &**name == "TRIM" => &args[0],
        _ => term,
    }
}

/// Where it can, a new value depends only on its term, so that the responses of two runs can be compared.
fn alterations(Term(term): Term, old: &Value) -> Vec<Alteration> {
    let serial = i64::from(term);
    let (cells, renamed) = match old {
        Value::Integer(n) if ote_smt::is_generated_id(*n) => {
            (Vec::new(), Some(FIRST_OTHER_ID + 1_000 * (serial % 500)))
        }
        Value::Integer(_) => (vec![Value::Integer(FAR + serial), Value::Integer(-FAR - serial)], None),
        Value::Real(_) => ([1.0, -1.0].map(|sign| Value::real(sign * ((FAR + serial) as f64 + 0.37))).into(), None),
        Value::Time(at) => (
            [-FAR_SECONDS, FAR_SECONDS].map(|by| Value::Time(at.div_euclid(Value::DAY) * Value::DAY + by)).into(),
            None,
        ),
        Value::Date(at) => ([-FAR_DAYS, FAR_DAYS].map(|by| Value::Date(at + by)).into(), None),
        Value::Text(text) => {
            // The last keeps the format of a sample, such as a password's digest.
            let last = text.strip_suffix(|c: char| c.is_ascii_alphanumeric());
            let last = last.map(|start| format!("{start}{}", if text.ends_with('a') { 'e' } else { 'a' }));
            let texts = [format!("Kw{term}zv b83@q7.mj"), format!("bk{term}w")].into_iter().chain(last);
            (texts.map(|text| Value::text(&text)).collect(), None)
        }
        Value::Null | Value::Boolean(_) => (Vec::new(), None),
    };
    let renamed = match old {
        Value::Text(text) if is_unusual(old) => Some(Value::text(&match text.parse::<i64>() {
            Ok(_) => (FAR + serial).to_string(),
            Err(_) => format!("otez{term}x"),
        })),
        _ => renamed.map(Value::Integer),
    };
    let cells = cells.into_iter().map(Alteration::Cell);
    cells.chain(renamed.map(|new| Alteration::Everywhere(old.clone(), new))).collect()
}

/// An id may also stand as text, as it does in a URL.
fn rename(input: &mut Input, old: &Value, new: &Value) {
    let picks = input.picks.values_mut().flatten().map(|(_, value)| value);
    let parameters = input.session.values_mut().chain(input.request.values_mut());
    for value in input.tables.values_mut().flatten().flatten().chain(parameters).chain(picks) {
        let ty = value.sort().ty;
        if *value != Value::Null && *value == old.clone().coerce(ty) {
            *value = new.clone().coerce(ty);
        }
    }
}
