//! Turns literals in hand-built SQL back into the terms that they came from.
//!
//! Generated values are unusual, so a literal that equals one of them is taken to be it.

use ote_model::{Expr, Op, Site, Type, Value};
use ote_sql::Slot;
use rustc_hash::FxHashMap;

use super::operation::is_clock_in_seconds;
use super::{Recorder, Term};

/// Integers from here up are recognised if the handler turned them into text.
const UNUSUAL: i64 = 1_000;

#[derive(Default)]
pub struct Sightings {
    /// For each value, the terms that had it when turned into text, with the time of that.
    printed: FxHashMap<Value, Vec<Print>>,
    /// For each value, the last term that the handler was given with it.
    held: FxHashMap<Value, Term>,
    clock: usize,
    /// The clock at the last query.
    queried: usize,
}

/// When a term was turned into text.
pub type Print = (usize, Term);

/// How far back `lift` has worked, by the clock of the sightings.
#[derive(Clone, Copy)]
struct Cursor {
    /// Among the values that were printed since the last query.
    before: usize,
    /// That of the value after this one, whenever it was printed.
    last: Option<usize>,
}

impl Recorder {
    /// The handler has been given `value`, which is the value of `term`.
    pub fn note_held(&mut self, term: Term, value: Value) {
        let unusual = match &value {
            Value::Integer(n) => ote_smt::is_generated_id(*n) || is_clock_in_seconds(self.expr(term)),
            Value::Text(text) => is_generated(text) || (text.parse::<i64>().is_ok() && !is_small(&value)),
            // The solver may well give a column the very time that the code compares it with.
            Value::Time(_) | Value::Date(_) => !self.expr(term).any(|it| it.field().is_some() || it.is_request()),
            Value::Null | Value::Boolean(_) | Value::Real(_) => false,
        };
        if let Value::Text(text) = &value {
            self.hold_parts(term, text);
        }
        // What an opaque step makes of a generated value is as unusual, and must not pass for a constant.
        let unusual = unusual && !self.is_opaque(term);
        if unusual || (self.is_opaque(term) && is_distinctive(&value)) {
            self.run
                .sightings
                .held
                .entry(value)
                .and_modify(|held| *held = if unusual { term } else { *held })
                .or_insert(term);
        }
    }

    /// The handler has turned `value`, which is the value of `term`, into text.
    pub fn note_printed(&mut self, term: Term, value: Value) {
        // Counts are small, and pages print them all the time.
        let counted =
            |expr: &Expr| matches!(expr, Expr::Field(field) if self.catalog.query(field.query).is_aggregate());
        if is_small(&value) && self.expr(term).any(counted) {
            return;
        }
        let sightings = &mut self.run.sightings;
        sightings.clock += 1;
        sightings.printed.entry(value).or_default().push((sightings.clock, term));
    }

    /// The term for a concrete operand: a constant, unless it is a generated value that lost its term on the way.
    pub fn constant(&mut self, value: Value) -> Term {
        // A branch on the clock moves it onto the very constant that it is compared with.
        let held = self.run.sightings.held.get(&value).filter(|_| !matches!(value, Value::Time(_) | Value::Date(_)));
        held.copied().unwrap_or_else(|| self.term(Expr::Lit(value)))
    }

    /// Fills in the terms that are missing. Text is built from left to right, so this works back from the last value.
    /// `contexts` are those of the slots, if known.
    pub(super) fn lift(
        &mut self,
        site: Site,
        slots: &[Slot],
        contexts: &[u64],
        values: &[Value],
        terms: &mut [Option<Term>],
    ) {
        self.habits.guesses.clear();
        let mut cursor = Cursor { before: usize::MAX, last: None };
        for (at, (value, term)) in values.iter().zip(terms).enumerate().rev().filter(|(_, (_, term))| term.is_none()) {
            if matches!(slots[at], Slot::Bind(_)) && is_small(value) {
                continue;
            }
            let readings = match value {
                Value::Text(_) => [Type::Integer, Type::Text, Type::Time].map(|ty| value.clone().coerce(ty)).to_vec(),
                _ => vec![value.clone()],
            };
            let sightings = &self.run.sightings;
            let role = |term: Term| match &self.terms[term.0 as usize] {
                Expr::Field(field) => Ok((self.catalog.first_row(field.query), field.index)),
                _ => Err(term),
            };
            let printed = readings.iter().find_map(|value| {
                let is_usual = |term| contexts.get(at).is_some_and(|it| self.habits.has((site, *it), role(term)));
                let prints = sightings.prints(value, is_usual);
                let choose = |prints: &[Print]| cursor.choose(prints, is_small(value));
                match contexts.get(at) {
                    Some(context) => self.habits.choose((site, *context), prints, role, choose),
                    None => choose(&prints),
                }
            });
            if let Some((clock, printed)) = printed {
                let before = if clock > sightings.queried { clock } else { cursor.before };
                (cursor, *term) = (Cursor { before, last: Some(clock) }, Some(printed));
            } else {
                *term = readings.iter().find_map(|value| sightings.held.get(value).copied());
            }
            // A date has numbers in it that are no generated values.
            if let (None, Value::Text(text), Some(Value::Text(_))) = (&term, value, readings.last()) {
                *term = self.embedded(text);
            }
        }
        self.run.sightings.queried = self.run.sightings.clock;
    }

    /// The term of which `text` is the unusual value.
    pub(super) fn recognise(&self, text: &str) -> Option<Term> {
        let (sightings, value) = (&self.run.sightings, Value::text(text).coerce(Type::Integer));
        let printed = sightings.printed.get(&value).and_then(|times| times.last()).filter(|_| !is_small(&value));
        printed.map(|(_, term)| *term).or_else(|| sightings.held.get(&value).copied())
    }

    pub(super) fn generated_within(&self, text: &str) -> Option<Term> {
        self.run.sightings.first_within(text).map(|(.., term)| term)
    }

    /// Text with generated values inside it, such as a `LIKE` pattern, is a concatenation.
    fn embedded(&mut self, text: &str) -> Option<Term> {
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some((at, length, term)) = self.run.sightings.first_within(rest) {
            parts.extend([Expr::Lit(Value::text(&rest[..at])), self.expr(term).clone().cast(Type::Text)]);
            rest = &rest[at + length..];
        }
        parts.first()?;
        parts.push(Expr::Lit(Value::text(rest)));
        parts.retain(|part| *part != Expr::Lit(Value::text("")));
        let whole = parts.into_iter().reduce(|left, right| Expr::apply(Op::Concat, vec![left, right]))?;
        Some(self.term(whole))
    }
}

impl Cursor {
    fn choose(self, prints: &[Print], small: bool) -> Option<Print> {
        // A piece of text has its values next to each other, even if it was built before other queries.
        let adjacent = prints.iter().find(|(clock, _)| Some(clock + 1) == self.last);
        let unused = || prints.iter().find(|(clock, _)| *clock < self.before);
        adjacent.or_else(unused).or(prints.first().filter(|_| !small)).copied()
    }
}

impl Sightings {
    pub fn hold(&mut self, value: Value, term: Term) {
        self.held.insert(value, term);
    }

    /// Latest first. A small number is likelier to be a constant, unless it was printed for this very query, or
    /// from a term that `is_usual` in its place.
    fn prints(&self, value: &Value, is_usual: impl Fn(Term) -> bool) -> Vec<Print> {
        let (all, small) = (self.printed.get(value).into_iter().flatten().rev(), is_small(value));
        all.filter(|(clock, term)| !small || *clock > self.queried || is_usual(*term)).copied().collect()
    }

    fn first_within(&self, text: &str) -> Option<(usize, usize, Term)> {
        if !text.contains("ote") && text.bytes().filter(u8::is_ascii_digit).count() < 4 {
            return None;
        }
        let values = self.held.iter().filter(|(value, _)| matches!(value, Value::Text(_) | Value::Integer(_)));
        let found = values.filter_map(|(value, term)| {
            let needle = value.to_text()?;
            let is_digit =
                |at: Option<usize>| at.and_then(|at| text.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
            let apart = |at: &usize| {
                is_generated(&needle) || !(is_digit(at.checked_sub(1)) || is_digit(Some(at + needle.len())))
            };
            Some((text.match_indices(&needle).map(|(at, _)| at).find(apart)?, needle.len(), *term))
        });
        found.min_by_key(|(at, length, term)| (*at, std::cmp::Reverse(*length), term.0))
    }
}

fn is_small(value: &Value) -> bool {
    matches!(value.clone().coerce(Type::Integer), Value::Integer(n) if n.abs() < UNUSUAL)
}

/// A large number, or one word with digits in it.
fn is_distinctive(value: &Value) -> bool {
    let Value::Text(text) = value else { return matches!(value, Value::Integer(_)) && !is_small(value) };
    text.len() > 4 && text.contains(|c: char| c.is_ascii_digit()) && !text.contains(char::is_whitespace)
}

pub fn is_generated(text: &str) -> bool {
    text.starts_with("ote") && text.ends_with('x')
}
