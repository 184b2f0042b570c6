//! `Ote::Native::Tracer`: terms, `record_query` and `record_branch`. To Ruby, a term is an integer.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use magnus::block::Proc;
use magnus::{Error, Module, Object, RArray, RModule, Ruby, Symbol, Value, function};
use ote_explore::{Bind, Force, Recorder, Term};
use ote_model::{Expr, Param, Site, Sort};
use parking_lot::Mutex;

use super::calls::FRAMES;
use super::trail;
use crate::helpers::errors::{guarded, internal, runaway};
use crate::helpers::stack::{Directories, Frame};
use crate::helpers::values::{from_ruby, named, stored, stored_row};

pub struct Tracer {
    pub recorder: Recorder,
    pub directories: Directories,
    /// The steps after which an earlier executor hung or died. A run that makes one is ended there.
    pub deadly: Vec<trail::Step>,
    /// By site, if there is a judge to show them to.
    pub stacks: Option<Vec<Vec<Frame>>>,
}

/// No Ruby method is called while this is locked.
static TRACER: Mutex<Option<Tracer>> = Mutex::new(None);
/// Whether the hooks report every comparison of text, and not only those of a value that looks generated.
pub static ALL_COMPARISONS: AtomicBool = AtomicBool::new(false);

impl Tracer {
    pub fn site(&mut self) -> Site {
        let (stack, place) = self.directories.capture();
        self.recorder.site(stack).unwrap_or_else(|| self.new_site(stack, &place()))
    }

    fn new_site(&mut self, stack: u64, place: &str) -> Site {
        let frames = self.directories.frames();
        let method = frames.iter().find_map(Frame::method).map(Into::into);
        self.stacks.iter_mut().for_each(|stacks| stacks.push(frames.clone()));
        self.recorder.new_site(stack, place, method)
    }

    pub fn stack(&self, site: Site) -> &[Frame] {
        self.stacks.as_ref().and_then(|stacks| stacks.get(site.0 as usize)).map_or(&[], Vec::as_slice)
    }
}

/// Makes `tracer` the one that Ruby reports to while `work` runs.
pub fn lend<T>(tracer: Tracer, work: impl FnOnce() -> T) -> T {
    *TRACER.lock() = Some(tracer);
    let outcome = work();
    ALL_COMPARISONS.store(false, Relaxed);
    *TRACER.lock() = None;
    outcome
}

pub fn with<T>(ruby: &Ruby, work: impl FnOnce(&mut Tracer) -> T) -> Result<T, Error> {
    guarded(ruby, || TRACER.lock().as_mut().map(work).ok_or_else(|| internal(ruby, "no handler is being explored")))
}

/// As `with`, for work that may record a decision.
fn deciding<T>(ruby: &Ruby, work: impl FnOnce(&mut Tracer) -> T) -> Result<T, Error> {
    let (result, deadly) = with(ruby, |tracer| {
        let result = work(tracer);
        let step = tracer.recorder.last_event().map(trail::note);
        (result, tracer.recorder.is_cut() || step.is_some_and(|step| tracer.deadly.contains(&step)))
    })?;
    FRAMES.lock().running().into_iter().for_each(|frame| frame.decided = true);
    if deadly { Err(runaway(ruby, "an executor was lost after this step, so the run ends here")) } else { Ok(result) }
}

pub fn end_if_forced(ruby: &Ruby) -> Result<(), Error> {
    let is_cut = with(ruby, |tracer| tracer.recorder.cut_if_forced())?;
    if is_cut { Err(runaway(ruby, "a forced outcome has led to a loop with no end")) } else { Ok(()) }
}

/// Work for `with` or `deciding` that records something at the place that the application has reached.
fn at_site<T>(work: impl FnOnce(&mut Recorder, Site) -> T) -> impl FnOnce(&mut Tracer) -> T {
    |tracer| {
        let site = tracer.site();
        work(&mut tracer.recorder, site)
    }
}

/// Whether the application itself called the hook that is running. False between explorations.
pub fn is_called_directly() -> bool {
    TRACER.lock().as_ref().is_some_and(|tracer| tracer.directories.called_directly())
}

/// The interpreter calls this in the midst of an instruction, so nothing here may call Ruby or wait.
pub fn record_pass(branch: usize, jumps: bool, place: impl FnOnce(&Directories) -> Option<String>) {
    if let Some(Some(Tracer { recorder, directories, .. })) = TRACER.try_lock().as_deref_mut() {
        recorder.record_pass(branch, jumps, || place(directories).map(Into::into));
    }
}

fn param(ruby: &Ruby, kind: Symbol, name: String, ty: Symbol, nullable: bool) -> Result<(u32, Value), Error> {
    let param = Param { kind: named(ruby, kind)?, name: name.into(), sort: Sort { ty: named(ruby, ty)?, nullable } };
    let (term, value) = with(ruby, |tracer| tracer.recorder.param(param))?;
    Ok((term.0, stored(ruby, &value)))
}

fn constant(ruby: &Ruby, value: Value) -> Result<u32, Error> {
    let value = from_ruby(value);
    with(ruby, |tracer| tracer.recorder.constant(value).0)
}

fn apply(ruby: &Ruby, operation: Symbol, operands: Vec<u32>) -> Result<u32, Error> {
    let (operation, terms) = (named(ruby, operation)?, terms(operands));
    with(ruby, |tracer| tracer.recorder.apply(operation, &terms).0)
}

fn opaque(ruby: &Ruby, name: String, ty: Symbol, subject: u32, hints: RArray) -> Result<u32, Error> {
    let (ty, hints) = (named(ruby, ty)?, hints.into_iter().map(from_ruby).collect());
    with(ruby, |tracer| tracer.recorder.opaque(&name, ty, Term(subject), hints).0)
}

fn type_of(ruby: &Ruby, term: u32) -> Result<Symbol, Error> {
    let ty = with(ruby, |tracer| tracer.recorder.expr(Term(term)).sort().ty)?;
    Ok(ruby.to_symbol(format!("{ty:?}").to_lowercase()))
}

fn reads_database(ruby: &Ruby, term: u32) -> Result<bool, Error> {
    with(ruby, |tracer| tracer.recorder.expr(Term(term)).any(|expr| matches!(expr, Expr::Field(_))))
}

fn domain(ruby: &Ruby, term: u32) -> Result<Option<RArray>, Error> {
    Ok(with(ruby, |tracer| tracer.recorder.domain(Term(term)))?.map(|values| stored_row(ruby, &values)))
}

fn column_name(ruby: &Ruby, term: u32) -> Result<Option<String>, Error> {
    with(ruby, |tracer| tracer.recorder.column_name(Term(term)))
}

fn note_held(ruby: &Ruby, term: u32, value: Value) -> Result<(), Error> {
    let value = from_ruby(value);
    FRAMES.lock().running().into_iter().for_each(|frame| frame.reads.push(term));
    with(ruby, |tracer| tracer.recorder.note_held(Term(term), value))
}

fn note_printed(ruby: &Ruby, term: u32, value: Value) -> Result<(), Error> {
    let value = from_ruby(value);
    with(ruby, |tracer| tracer.recorder.note_printed(Term(term), value))
}

fn record_text_comparison(ruby: &Ruby, left: Value, right: Value, equal: bool) -> Result<bool, Error> {
    let [left, right] = [left, right].map(|side| from_ruby(side).to_text().unwrap_or_default());
    let (equal, watch) =
        deciding(ruby, at_site(|recorder, site| recorder.record_text_comparison(site, [&left, &right], equal)))?;
    ALL_COMPARISONS.store(watch, Relaxed);
    Ok(equal)
}

fn escape(term: u32) {
    if let Some(frame) = FRAMES.lock().running() {
        frame.escapes.push(term);
        frame.escaped_directly = frame.escaped_directly || is_called_directly();
    }
}

/// A library tests what it is given in order to quote and format it. An opaque value so escapes into that call's result,
/// and so does a number that it goes on calculating with.
fn record_branch(ruby: &Ruby, condition: u32, outcome: bool) -> Result<bool, Error> {
    let term = Term(condition);
    let is_in_call = FRAMES.lock().running().is_some();
    let is_idle = |tracer: &mut Tracer| {
        tracer.recorder.is_opaque(term)
            || (is_in_call && tracer.recorder.is_cleaned(term))
            || (tracer.recorder.is_calculated(term)
                && at_site(|it, site| it.has_calculated_enough(site, (!is_in_call).then_some(term)))(tracer))
    };
    if with(ruby, |tracer| is_idle(tracer) && !tracer.directories.called_directly())? {
        escape(condition);
        return Ok(outcome);
    }
    decide(ruby, term, outcome, Force::Outcome, None)
}

/// `call` is the number of one that is no longer on the stack.
fn force(ruby: &Ruby, condition: u32, outcome: bool, how: Symbol, call: Option<usize>) -> Result<bool, Error> {
    decide(ruby, Term(condition), outcome, named(ruby, how)?, call)
}

fn decide(ruby: &Ruby, condition: Term, outcome: bool, force: Force, call: Option<usize>) -> Result<bool, Error> {
    let place = call.and_then(|call| Some((call as u64, super::branches::TALLY.lock().place_of_call(call)?)));
    deciding(ruby, |tracer| {
        if !tracer.recorder.is_open(condition) {
            return outcome;
        }
        let site = match place {
            Some((call, place)) => tracer.recorder.site(call).unwrap_or_else(|| tracer.new_site(call, &place)),
            None => tracer.site(),
        };
        tracer.recorder.decide(site, condition, outcome, force)
    })
}

fn unknown(
    ruby: &Ruby,
    call: (String, usize),
    ty: Symbol,
    sources: Vec<u32>,
    digest: i64,
) -> Result<Option<u32>, Error> {
    let (ty, sources) = (named(ruby, ty)?, terms(sources));
    with(ruby, |tracer| tracer.recorder.unknown((&call.0, call.1), ty, &sources, digest).map(|term| term.0))
}

fn terms(numbers: Vec<u32>) -> Vec<Term> {
    numbers.into_iter().map(Term).collect()
}

/// Yields the SQL to run and how many binds it takes, for the real rows. Returns, for each row that the handler is to
/// see, its position, its terms and the values to put in it; and the result's number, if it is whole.
/// Returns nil, without yielding, if it is not traced.
fn record_query(
    ruby: &Ruby,
    sql: String,
    values: RArray,
    terms: Vec<Option<u32>>,
) -> Result<Option<(RArray, Option<usize>)>, Error> {
    let run: Proc = ruby.block_proc()?;
    let binds = binds(values, terms);
    let fetch = deciding(ruby, at_site(|recorder, site| recorder.record_query(site, &sql, &binds)))?;
    let Some(fetch) = fetch else { return Ok(None) };
    FRAMES.lock().note_query();
    let mut rows: RArray = run.call(fetch.unlimited.clone().unwrap_or((sql, binds.len())))?;
    if let Some(sql) = with(ruby, |tracer| tracer.recorder.substitute(&fetch, rows.len(), &cells(rows)))? {
        rows = run.call((sql, 0))?;
    }
    let cell = cells(rows);
    let readings = deciding(ruby, |tracer| tracer.recorder.record_rows(&fetch, rows.len(), &cell))?;
    let readings = ruby.ary_from_iter(readings.into_iter().map(|reading| {
        let replaced =
            ruby.ary_from_iter(reading.replaced.iter().map(|(output, value)| (*output, stored(ruby, value))));
        (reading.row, ruby.ary_from_iter(reading.terms.iter().map(|term| term.map(|term| term.0))), replaced)
    }));
    Ok(Some((readings, with(ruby, |tracer| tracer.recorder.note_result(&fetch, rows.len(), &cell))?)))
}

fn cells(rows: RArray) -> impl Fn(usize, usize) -> ote_model::Value {
    move |row, output| {
        let value = rows.entry::<RArray>(row as isize).and_then(|row| row.entry(output as isize));
        value.map_or(ote_model::Value::Null, from_ruby)
    }
}

fn record_bypass(ruby: &Ruby, sql: String, values: RArray, terms: Vec<Option<u32>>, why: String) -> Result<(), Error> {
    let binds = binds(values, terms);
    FRAMES.lock().note_query();
    with(ruby, at_site(|recorder, site| recorder.record_bypass(site, &sql, &binds, &why)))
}

fn binds(values: RArray, terms: Vec<Option<u32>>) -> Vec<Bind> {
    values.into_iter().map(from_ruby).zip(terms.into_iter().map(|term| term.map(Term))).collect()
}

fn record_member(ruby: &Ruby, column: usize, term: u32, value: Value) -> Result<Option<bool>, Error> {
    let value = from_ruby(value);
    deciding(ruby, at_site(|recorder, site| recorder.record_member(site, column, Term(term), &value)))
}

fn record_flag(ruby: &Ruby, result: usize, wanted: bool) -> Result<Option<bool>, Error> {
    deciding(ruby, at_site(|recorder, site| recorder.record_flag(site, result, wanted)))
}

fn record_total(ruby: &Ruby, result: usize, function: Symbol) -> Result<Option<(u32, i64)>, Error> {
    let function = named(ruby, function)?;
    let total = deciding(ruby, at_site(|recorder, site| recorder.record_total(site, result, function)))?;
    Ok(total.map(|(term, total)| (term.0, total)))
}

fn record_search(ruby: &Ruby, result: usize, start: usize, found: bool) -> Result<bool, Error> {
    deciding(ruby, at_site(|recorder, site| recorder.record_search(site, result, start, found)))
}

fn give_up(ruby: &Ruby, why: String) -> Result<(), Error> {
    with(ruby, at_site(|recorder, site| recorder.give_up(site, &why)))
}

fn settle(ruby: &Ruby, term: u32) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.settle(Term(term)))
}

fn is_settled(ruby: &Ruby, sources: Vec<u32>) -> Result<bool, Error> {
    with(ruby, |tracer| tracer.recorder.is_settled(&terms(sources)))
}

fn is_known(ruby: &Ruby, condition: u32) -> Result<bool, Error> {
    with(ruby, |tracer| tracer.recorder.is_known(Term(condition)))
}

fn offer(ruby: &Ruby, condition: u32, outcome: bool, texts: Vec<String>) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.offer(Term(condition), outcome, &texts))
}

fn steps(ruby: &Ruby) -> Result<usize, Error> {
    with(ruby, |tracer| tracer.recorder.steps())
}

fn start_over(ruby: &Ruby) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.start_over())
}

fn warn(ruby: &Ruby, message: String) -> Result<(), Error> {
    with(ruby, at_site(|recorder, site| recorder.warn(site, &message)))
}

fn note_draw(ruby: &Ruby) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.note_draw())
}

fn note_chance(ruby: &Ruby) -> Result<(), Error> {
    with(ruby, at_site(|recorder, site| recorder.note_chance(site)))
}

/// For a warning that is about no place in the code.
fn warn_once(ruby: &Ruby, message: String) -> Result<(), Error> {
    with(ruby, |tracer| _ = tracer.recorder.warnings.insert(message))
}

fn called_directly(ruby: &Ruby) -> Result<bool, Error> {
    with(ruby, |tracer| tracer.directories.called_directly())
}

fn rule_out(ruby: &Ruby, condition: u32) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.rule_out(Term(condition)))
}

fn reject(ruby: &Ruby) -> Result<(), Error> {
    with(ruby, |tracer| tracer.recorder.reject())
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Tracer")?;
    module.define_singleton_method("param", function!(param, 4))?;
    module.define_singleton_method("constant", function!(constant, 1))?;
    module.define_singleton_method("apply", function!(apply, 2))?;
    module.define_singleton_method("opaque", function!(opaque, 4))?;
    module.define_singleton_method("type_of", function!(type_of, 1))?;
    module.define_singleton_method("reads_database?", function!(reads_database, 1))?;
    module.define_singleton_method("domain", function!(domain, 1))?;
    module.define_singleton_method("column_name", function!(column_name, 1))?;
    module.define_singleton_method("note_held", function!(note_held, 2))?;
    module.define_singleton_method("note_printed", function!(note_printed, 2))?;
    module.define_singleton_method("record_text_comparison", function!(record_text_comparison, 3))?;
    module.define_singleton_method("unknown", function!(unknown, 4))?;
    module.define_singleton_method("escape", function!(escape, 1))?;
    module.define_singleton_method("force", function!(force, 4))?;
    module.define_singleton_method("offer", function!(offer, 3))?;
    module.define_singleton_method("settle", function!(settle, 1))?;
    module.define_singleton_method("settled?", function!(is_settled, 1))?;
    module.define_singleton_method("known?", function!(is_known, 1))?;
    module.define_singleton_method("steps", function!(steps, 0))?;
    module.define_singleton_method("start_over", function!(start_over, 0))?;
    module.define_singleton_method("give_up", function!(give_up, 1))?;
    module.define_singleton_method("record_flag", function!(record_flag, 2))?;
    module.define_singleton_method("record_total", function!(record_total, 2))?;
    module.define_singleton_method("record_search", function!(record_search, 3))?;
    module.define_singleton_method("record_branch", function!(record_branch, 2))?;
    module.define_singleton_method("record_query", function!(record_query, 3))?;
    module.define_singleton_method("record_bypass", function!(record_bypass, 4))?;
    module.define_singleton_method("record_member", function!(record_member, 3))?;
    module.define_singleton_method("warn", function!(warn, 1))?;
    module.define_singleton_method("note_draw", function!(note_draw, 0))?;
    module.define_singleton_method("note_chance", function!(note_chance, 0))?;
    module.define_singleton_method("warn_once", function!(warn_once, 1))?;
    module.define_singleton_method("called_directly?", function!(called_directly, 0))?;
    module.define_singleton_method("rule_out", function!(rule_out, 1))?;
    module.define_singleton_method("reject", function!(reject, 0))
}
