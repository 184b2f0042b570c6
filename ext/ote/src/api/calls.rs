//! What the application's rewritten calls report to. Most have no symbolic operand, and never reach Ruby's listener.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use magnus::rb_sys::AsRawValue;
use magnus::value::{Opaque, ReprValue};
use magnus::{ArgList, Error, Object, RArray, RHash, RModule, RString, Ruby, Value, function};
use once_cell::sync::OnceCell;
use ote_branches::{Form, Frame, Frames, Repeats, Taint};
use parking_lot::Mutex;

use super::branches::TALLY;
use super::hooks::{is_record, is_symbolic};
use super::tracer::{ALL_COMPARISONS, end_if_forced};

/// Methods that take the name of a method or a constant.
const BY_NAME: &str =
    "send __send__ public_send try try! respond_to? method const_get const_defined? constantize safe_constantize";
/// An operand is searched this deep for symbolic values, and through this many elements at each level.
const DEEPEST: usize = 3;
const WIDEST: usize = 32;

struct Listener {
    module: Opaque<Value>,
    /// The `self` and the operands of each frame. Here the garbage collector sees them.
    operands: Opaque<RArray>,
    /// By identity, the objects of no symbolic class that an input has a part in.
    tables: [Opaque<RHash>; 2],
    /// Those of the results that could also have been nil.
    doubtful: Opaque<RHash>,
}

static LISTENER: OnceCell<Listener> = OnceCell::new();
static ACTIVE: AtomicBool = AtomicBool::new(false);
/// No Ruby method is called while this is locked.
pub static FRAMES: Mutex<Frames> = Mutex::new(Frames::EMPTY);
static REPEATS: Mutex<Repeats> = Mutex::new(Repeats::NONE);

fn listener() -> Option<&'static Listener> {
    LISTENER.get().filter(|_| ACTIVE.load(Relaxed))
}

impl Listener {
    /// The texts that it compares in its turn are none of the application's.
    fn tell(&self, ruby: &Ruby, event: &str, arguments: impl ArgList) -> Result<Value, Error> {
        let watching = ALL_COMPARISONS.swap(false, Relaxed);
        let result = ruby.get_inner(self.module).funcall(event, arguments);
        ALL_COMPARISONS.fetch_or(watching, Relaxed);
        result
    }

    fn taint(&self, ruby: &Ruby, value: Value, depth: usize) -> Taint {
        let is_listed = |table: &Opaque<RHash>| has(ruby.get_inner(*table), value);
        // SAFETY: the value is live.
        if unsafe { is_symbolic(value.as_raw()) } || self.tables.iter().any(is_listed) {
            return Taint::Direct;
        }
        let is_tainted = |element: Value| self.taint(ruby, element, depth + 1) > Taint::None;
        let mut found = false;
        if let Some(list) = RArray::from_value(value).filter(|_| depth < DEEPEST) {
            found = list.into_iter().take(WIDEST).any(is_tainted);
        } else if let Some(hash) = RHash::from_value(value).filter(|hash| depth < DEEPEST && hash.len() <= WIDEST) {
            _ = hash.foreach(|key: Value, value: Value| {
                found = found || is_tainted(key) || is_tainted(value);
                Ok(magnus::r_hash::ForEach::Continue)
            });
        }
        if found { Taint::Inside } else { Taint::None }
    }

    /// Whether a record has made plain text, as a library does of its columns with no hook to see it.
    fn is_text_of_record(&self, ruby: &Ruby, frame: &Frame, result: Value) -> bool {
        let has_receiver = TALLY.lock().call(frame.call).is_some_and(|it| it.form == Form::Method { receiver: true });
        let receiver = ruby.get_inner(self.operands).entry::<Value>((frame.base + usize::from(has_receiver)) as isize);
        // SAFETY: both values are live.
        RString::from_value(result).is_some()
            && unsafe { !is_symbolic(result.as_raw()) && receiver.is_ok_and(|it| is_record(it.as_raw())) }
    }

    /// Takes the frame's values off the stack, and gives them if they are `wanted`.
    fn close(&self, ruby: &Ruby, frame: &Frame, wanted: bool) -> Option<RArray> {
        let stack = ruby.get_inner(self.operands);
        let values = wanted.then(|| ruby.ary_from_iter(stack.into_iter().skip(frame.base)));
        // SAFETY: the stack is an array, and only gets shorter.
        unsafe { rb_sys::rb_ary_resize(stack.as_raw(), frame.base.min(stack.len()) as _) };
        values
    }

    fn fail(&self, ruby: &Ruby, frame: Frame) -> Result<(), Error> {
        let Some(values) = self.close(ruby, &frame, frame.may_have_failed()) else { return Ok(()) };
        self.tell(ruby, "failed", (frame.call, values, facts(frame))).map(drop)
    }

    /// Closes the frames from this depth on, which an exception or a jump has left.
    fn unwind(&self, ruby: &Ruby, depth: usize) -> Result<(), Error> {
        std::iter::from_fn(|| FRAMES.lock().pop_from(depth)).try_for_each(|frame| self.fail(ruby, frame))
    }
}

fn has(table: RHash, key: Value) -> bool {
    !table.is_empty() && table.get(key).is_some()
}

/// Whether it is a hash with several keys, one of them symbolic.
fn has_rival_keys(value: Value) -> bool {
    let mut found = false;
    if let Some(hash) = RHash::from_value(value).filter(|hash| (2..=WIDEST).contains(&hash.len())) {
        _ = hash.foreach(|key: Value, _: Value| {
            // SAFETY: the key is live.
            found |= unsafe { is_symbolic(key.as_raw()) };
            Ok(magnus::r_hash::ForEach::Continue)
        });
    }
    found
}

fn facts(frame: Frame) -> (Vec<u32>, u64, bool, bool, bool, bool, bool) {
    (frame.escapes, frame.literals, frame.decided, frame.queried, frame.nested, frame.ran_block, frame.escaped_directly)
}

fn enter(ruby: &Ruby, call: usize, caller: Value) -> Result<Option<usize>, Error> {
    let Some(listener) = listener() else { return Ok(None) };
    let (stack, awaited) = (ruby.get_inner(listener.operands), TALLY.lock().call(call).map(|it| it.operands));
    if awaited.is_some() && REPEATS.lock().count(call) {
        end_if_forced(ruby)?;
    }
    let awaited = awaited.unwrap_or_default();
    let frame =
        Frame { call, base: stack.len(), awaited, taint: listener.taint(ruby, caller, DEEPEST), ..Frame::default() };
    stack.push(caller)?;
    Ok(Some(FRAMES.lock().enter(frame)))
}

fn operand(ruby: &Ruby, call: usize, value: Value, is_literal: bool) -> Result<Value, Error> {
    let Some((listener, depth)) = listener().and_then(|it| Some((it, FRAMES.lock().depth(call)?))) else {
        return Ok(value);
    };
    listener.unwind(ruby, depth + 1)?;
    let (stack, taint) =
        (ruby.get_inner(listener.operands), if is_literal { Taint::None } else { listener.taint(ruby, value, 0) });
    stack.push(value)?;
    let frame = FRAMES.lock().at(depth).map(|frame| {
        (frame.awaited, frame.taint) = (frame.awaited.saturating_sub(1), frame.taint.max(taint));
        frame.literals |= u64::from(is_literal).unbounded_shl((stack.len() - 1).saturating_sub(frame.base) as u32);
        (frame.base, frame.awaited == 0 && (frame.fetched || taint > Taint::None))
    });
    let Some((base, is_last)) = frame.filter(|(_, is_last)| *is_last || taint == Taint::Direct) else {
        return Ok(value);
    };
    let event = TALLY.lock().call(call).and_then(|call| match call.form {
        Form::Store => is_last.then_some("storing"),
        _ => (taint == Taint::Direct && BY_NAME.split(' ').any(|name| name == call.name)).then_some("naming"),
    });
    event
        .map_or(Ok(value), |event| listener.tell(ruby, event, (call, ruby.ary_from_iter(stack.into_iter().skip(base)))))
}

fn leave(ruby: &Ruby, depth: Option<usize>, result: Value) -> Result<Value, Error> {
    let Some((listener, depth)) = listener().zip(depth) else { return Ok(result) };
    listener.unwind(ruby, depth + 1)?;
    let Some(mut frame) = FRAMES.lock().pop_from(depth) else { return Ok(result) };
    if !frame.reads.is_empty() && !frame.nested && listener.is_text_of_record(ruby, &frame, result) {
        frame.escapes.append(&mut frame.reads);
    }
    let Some(values) = listener.close(ruby, &frame, frame.is_notable() || frame.awaited == 0 && has_rival_keys(result))
    else {
        return Ok(result);
    };
    listener.tell(ruby, "finished", (frame.call, values, facts(frame), result))
}

fn ran(call: usize) {
    let mut frames = FRAMES.lock();
    frames.depth(call).and_then(|depth| frames.at(depth)).into_iter().for_each(|frame| frame.ran_block = true);
}

fn rescued(ruby: &Ruby) -> Result<(), Error> {
    let failed = listener().and_then(|listener| Some((listener, FRAMES.lock().pop_failed()?)));
    failed.map_or(Ok(()), |(listener, frame)| listener.fail(ruby, frame))
}

/// The value that a branch is to test in place of this one.
pub fn tested(ruby: &Ruby, value: Value) -> Result<Value, Error> {
    let listener = listener().filter(|listener| has(ruby.get_inner(listener.doubtful), value));
    listener.map_or(Ok(value), |listener| listener.tell(ruby, "tested", (value,)))
}

fn listen(ruby: &Ruby, module: Value, tags: RHash, opaque: RHash, doubtful: RHash) {
    let operands = ruby.ary_new();
    for object in [module, operands.as_value(), tags.as_value(), opaque.as_value(), doubtful.as_value()] {
        ruby.gc_register_mark_object(object);
    }
    let (module, operands, doubtful) = (module.into(), operands.into(), doubtful.into());
    _ = LISTENER.set(Listener { module, operands, tables: [tags.into(), opaque.into()], doubtful });
}

fn activate(ruby: &Ruby, active: bool) -> Result<(), Error> {
    let unwound = listener().map_or(Ok(()), |listener| listener.unwind(ruby, 0));
    ACTIVE.store(active, Relaxed);
    *REPEATS.lock() = Repeats::NONE;
    unwound
}

/// Its form, name, place, whether its value is used, whether it has a block, and its texts.
type Description = (&'static str, String, Option<String>, bool, bool, Option<RArray>);

fn describe(ruby: &Ruby, number: usize) -> Option<Description> {
    let (call, place) = Some(TALLY.lock()).and_then(|it| Some((it.call(number)?.clone(), it.place_of_call(number))))?;
    let (form, texts) = match call.form {
        Form::Method { receiver } => (if receiver { "method" } else { "function" }, None),
        Form::Text(texts) => ("text", Some(texts)),
        Form::Subject(names) => ("subject", names),
        Form::Keys => ("keys", None),
        Form::Store => ("store", None),
    };
    let texts =
        texts.map(|texts| ruby.ary_from_iter(texts.iter().map(|text| ruby.str_new(&String::from_utf8_lossy(text)))));
    Some((form, call.name, place, call.used, call.has_block, texts))
}

pub fn define(module: RModule) -> Result<(), Error> {
    module.define_singleton_method("enter", function!(enter, 2))?;
    module
        .define_singleton_method("pass", function!(|ruby: &Ruby, call, value| operand(ruby, call, value, false), 2))?;
    module.define_singleton_method(
        "literal",
        function!(|ruby: &Ruby, call, value| operand(ruby, call, value, true), 2),
    )?;
    module.define_singleton_method("leave", function!(leave, 2))?;
    module.define_singleton_method("ran", function!(ran, 1))?;
    module.define_singleton_method("rescued", function!(rescued, 0))?;
    module.define_singleton_method("listen", function!(listen, 4))?;
    module.define_singleton_method("activate", function!(activate, 1))?;
    module.define_singleton_method("describe", function!(describe, 1))
}
