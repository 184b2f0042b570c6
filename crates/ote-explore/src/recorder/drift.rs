//! Notices a constant that is really a random value, or one that lost its term, as in `limit < (late / 1.day).ceil`.
//!
//! Each run would find a new branch or query there, for ever, and views would have generated values in them. The
//! constant becomes an unknown, in earlier runs too.

use std::hash::BuildHasher;

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Literal, Name, Op, QueryId, Site, Type, Value};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::query::Filling;
use super::{FIRST_NEW_ID, NEW_TOKEN, Recorder, Term, is_guessed};

/// A constant can depend on earlier decisions, but seldom takes more new values than this after decisions that are not new.
const MOST_CONSTANTS: usize = 16;
const MARGIN: i64 = 1_000;
const COMPUTED: &str = "a computation that is not traced";

/// A digest of a place and of the terms that are used there, and how many other such steps came first in the run.
pub type Step = (u64, usize);

struct Forms<T> {
    /// Those that one step has taken, each with the digest of the decisions before its first sighting.
    known: Vec<(T, u64)>,
    /// How many of them were new to the place, in a run that had decided nothing new.
    unprompted: usize,
}

impl<T: PartialEq> Forms<T> {
    fn new() -> Self {
        Self { known: Vec::new(), unprompted: 0 }
    }

    /// Adds a form, and says whether the step has been shown to drift.
    fn drifts(&mut self, form: T, digest: u64, unprompted: bool) -> bool {
        if self.known.iter().any(|(known, _)| *known == form) {
            return false;
        }
        // After the very same decisions, only something untraced can change a step.
        let erratic = self.known.iter().any(|(_, before)| *before == digest);
        self.known.push((form, digest));
        self.unprompted += usize::from(unprompted);
        erratic || self.unprompted > MOST_CONSTANTS
    }
}

#[derive(Default)]
pub struct Drift {
    subjects: FxHashMap<(Site, AtomId), u64>,
    /// For each step that is a branch: the literals that say that it is taken, or the one that has replaced them.
    branches: FxHashMap<Step, Result<Forms<Literal>, Literal>>,
    /// The lines at which one of those has drifted. Under another call, or for another row, a second form is then enough.
    unsteady: FxHashSet<Name>,
    /// For each step that is a branch on guessed arithmetic: its first form, and the unknown for all others.
    guesses: FxHashMap<Step, (Literal, Option<Literal>)>,
    /// For each constant of each step that is a query: its forms, or the term that has replaced them.
    constants: FxHashMap<(Step, usize), Result<Forms<Filling>, Term>>,
    queries: FxHashMap<Step, Vec<AtomId>>,
    /// The digest of each form, with that of its place and terms.
    forms: FxHashSet<(u64, u64)>,
    pub literals: FxHashSet<Literal>,
}

/// For each place and terms, a digest of each form that one run has had there.
pub type Steps = FxHashMap<u64, Vec<u64>>;

/// The random draws of one run.
#[derive(Default)]
pub struct Draws {
    pub count: usize,
    /// Their count when the run last made a query of each place and terms.
    before: FxHashMap<u64, usize>,
}

impl Recorder {
    /// The literal to record for `condition`, whose own is `literal`.
    pub(super) fn steady_branch(&mut self, site: Site, condition: Term, literal: Literal) -> Literal {
        let subject = *self.drift.subjects.entry((site, literal.atom)).or_insert_with(|| {
            let is_read = |expr: &&Expr| matches!(expr, Expr::Field(_) | Expr::Param(_));
            let read = self.catalog.parts(literal.atom).into_iter().filter(is_read);
            FxBuildHasher.hash_one((site, read.sorted().dedup().collect_vec()))
        });
        let (step, unprompted) = self.step(subject, literal.atom.0.into());
        if is_guessed(self.catalog.atom(literal.atom)) {
            return self.steady_guess(step, condition, literal);
        }
        let state = self.drift.branches.entry(step).or_insert(Ok(Forms::new()));
        let forms = match state {
            Ok(forms) => forms,
            Err(unknown) => return *unknown,
        };
        let place = self.catalog.place(site);
        let varies = |forms: &Forms<_>| forms.known.len() > 1 && self.drift.unsteady.contains(place);
        if self.run.input.probe || !(forms.drifts(literal, self.run.digest, unprompted) || varies(forms)) {
            return literal;
        }
        self.drift.unsteady.insert(place.clone());
        let guesses = [true, false].map(|holds| by_far(&self.terms[condition.0 as usize], holds));
        let unknown = unknown(&mut self.catalog, guesses);
        for (old, _) in &forms.known {
            self.learnt.retired.insert((site, old.atom), Some(if old.holds { unknown } else { !unknown }));
        }
        *state = Err(unknown);
        self.warn(site, "a branch has a constant that changes from run to run, so views leave its condition out");
        unknown
    }

    /// Guessed arithmetic has a form for each way to it, and no view states any. All but the first share one unknown.
    fn steady_guess(&mut self, step: Step, condition: Term, literal: Literal) -> Literal {
        let (first, others) = self.drift.guesses.entry(step).or_insert((literal, None));
        if *first == literal {
            return literal;
        }
        let condition = &self.terms[condition.0 as usize];
        *others.get_or_insert_with(|| unknown(&mut self.catalog, [condition.clone(), !condition.clone()]))
    }

    /// Puts an unknown in place of each constant of a query that drifts.
    pub(super) fn steady_query(&mut self, site: Site, sql: &str, values: &[Value], fillings: &mut [Filling]) -> Step {
        let words = sql.bytes().take_while(|byte| *byte != b'\'').filter(u8::is_ascii_alphabetic).collect_vec();
        // Joined text has constant parts, and random text can seem to be joined, when it happens to spell an id.
        let is_whole = |term: &Term| !matches!(self.expr(*term), Expr::Apply(Op::Concat, _));
        let terms = fillings.iter().map(|filling| filling.clone().ok().filter(is_whole)).collect_vec();
        let (step, unprompted) =
            self.step(FxBuildHasher.hash_one((site, words, &terms)), FxBuildHasher.hash_one(&*fillings));
        let Draws { count, before } = &mut self.run.draws;
        let is_redrawn = before.insert(step.0, *count).is_some_and(|before| before < *count);
        for slot in terms.iter().positions(Option::is_none) {
            // A loop that draws until a token is free has no longest path. Its first lookup stands for all of them.
            if is_redrawn && matches!(self.drift.constants.get(&((step.0, 0), slot)), Some(Err(_))) {
                let is_text = matches!(values[slot], Value::Text(_));
                let free = if is_text { Value::text(NEW_TOKEN) } else { Value::Integer(FIRST_NEW_ID) };
                fillings[slot] = Ok(self.term(Expr::Lit(free)));
                continue;
            }
            let (filling, value) = (&mut fillings[slot], values[slot].clone());
            let drifts = match self.drift.constants.entry((step, slot)).or_insert(Ok(Forms::new())) {
                Ok(forms) => !self.run.input.probe && forms.drifts(filling.clone(), self.run.digest, unprompted),
                Err(term) => {
                    *filling = Ok(*term);
                    false
                }
            };
            if drifts && value != Value::Null {
                let (ty, guess) = (value.sort().ty, self.term(Expr::Lit(value)));
                let term = self.opaque(COMPUTED, ty, guess, vec![Value::Integer(0)]);
                self.drift.constants.insert((step, slot), Err(term));
                *filling = Ok(term);
                let stale = self.drift.queries.remove(&step).unwrap_or_default();
                self.learnt.retired.extend(stale.into_iter().map(|atom| ((site, atom), None)));
                self.warn(
                    site,
                    "a query has a constant that changes from run to run, so views leave its condition out",
                );
            }
        }
        step
    }

    pub(super) fn note_queries(&mut self, step: Step, queries: impl Iterator<Item = QueryId>) {
        let known = self.drift.queries.entry(step).or_default();
        for atom in queries.map(|query| self.catalog.found(query).atom) {
            known.extend((!known.contains(&atom)).then_some(atom));
        }
    }

    /// Also says whether the form is new to the place, with no new decision to account for that.
    fn step(&mut self, subject: u64, form: u64) -> (Step, bool) {
        let forms = self.run.steps.entry(subject).or_default();
        let nth = forms.iter().position(|known| *known == form).unwrap_or_else(|| {
            forms.push(form);
            forms.len() - 1
        });
        ((subject, nth), self.drift.forms.insert((subject, form)) && !self.run.novel)
    }
}

/// A literal that the solver may decide freely. `guesses` say when it is likely to hold, and to fail.
fn unknown(catalog: &mut Catalog, guesses: [Expr; 2]) -> Literal {
    let atom = Atom::Branch(Expr::Apply(Op::Ruby(COMPUTED.into(), Type::Boolean), guesses.to_vec()));
    Literal { atom: catalog.intern(atom), holds: true }
}

/// A condition under which `condition` is likely to have this outcome, even when its constant has moved.
fn by_far(condition: &Expr, holds: bool) -> Expr {
    let Expr::Apply(Op::Lt | Op::Le, sides) = condition else {
        return if holds { condition.clone() } else { !condition.clone() };
    };
    let (low, high) = (sides[usize::from(!holds)].clone(), sides[usize::from(holds)].clone());
    let raised = match low.sort().ty {
        Type::Integer | Type::Real => Expr::apply(Op::Add, vec![low, Expr::integer(MARGIN)]),
        Type::Time => low.shift(Expr::integer(MARGIN * MARGIN)),
        _ => low,
    };
    Expr::compare(Op::Lt, raised, high)
}

#[cfg(test)]
mod tests {
    use ote_model::{Ending, Input, Param};

    use super::*;

    /// Makes a run that decides `flag`, and then compares with `limit` under the stack. Says whether the limit is kept.
    fn keeps(recorder: &mut Recorder, catalog: &mut Catalog, flag: bool, stack: u64, limit: i64) -> bool {
        recorder.begin(catalog, &mut Default::default(), &Input::default());
        let karma = Expr::Param(Param::session("Karma", Type::Integer));
        let tests = [(0, Expr::Param(Param::session("Flag", Type::Boolean)), flag)];
        for (stack, test, holds) in tests.into_iter().chain([(stack, karma.equals(Expr::integer(limit)), false)]) {
            let site =
                recorder.site(stack).unwrap_or_else(|| recorder.new_site(stack, &format!("line {}", stack / 10), None));
            let term = recorder.term(test);
            recorder.record_branch(site, term, holds);
        }
        let atom = recorder.last_event().unwrap().literal.atom;
        _ = recorder.finish(catalog, &mut Default::default(), Ending::Returned);
        !matches!(catalog.atom(atom), Atom::Branch(Expr::Apply(Op::Ruby(..), _)))
    }

    #[test]
    fn a_second_constant_drifts_only_on_a_line_that_is_known_for_it() {
        let (mut recorder, mut catalog) = (Recorder::new(std::sync::Arc::default()), Catalog::default());
        let mut kept =
            |stack, flags: [bool; 2]| [0, 1].map(|n| keeps(&mut recorder, &mut catalog, flags[n], stack, n as i64));
        assert_eq!(kept(10, [true, false]), [true, true]);
        assert_eq!(kept(11, [true, true]), [true, false]);
        assert_eq!(kept(12, [true, false]), [true, false]);
        assert_eq!(kept(20, [true, false]), [true, true]);
    }
}
