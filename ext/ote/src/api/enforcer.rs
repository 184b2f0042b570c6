//! `Ote::Native::Enforcer`, and the `Ote::Native::Session` of each block that it checks.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use magnus::value::ReprValue;
use magnus::{Error, IntoValue, Module, Object, RArray, RModule, RString, Ruby, function, method};
use ote_enforce::{Refusal, Verdict};
use ote_model::Value;
use ote_policy::Policy;
use parking_lot::{Mutex, MutexGuard};

use super::policy::mended;
use super::schema::Schema;
use crate::helpers::errors::{guarded, internal, setup};
use crate::helpers::json::{json, parse};
use crate::helpers::nogvl::nogvl;
use crate::helpers::values::exactly;

#[magnus::wrap(class = "Ote::Native::Enforcer", free_immediately)]
struct Enforcer(Arc<ote_enforce::Enforcer>);

#[magnus::wrap(class = "Ote::Native::Session", free_immediately)]
struct Session {
    enforcer: Arc<ote_enforce::Enforcer>,
    state: Mutex<ote_enforce::Session>,
    /// If the last statement was a query, the verdict that refused it, if any.
    last: Mutex<Option<Option<Verdict>>>,
}

/// The method's block turns a time or a decimal into text.
fn value(ruby: &Ruby, value: magnus::Value) -> Option<Value> {
    exactly(value).or_else(|| exactly(ruby.yield_value(value).ok().filter(|text: &magnus::Value| !text.is_nil())?))
}

impl Enforcer {
    /// `proofs` has their folder, and a digest of this build.
    fn new(
        ruby: &Ruby,
        schema: &Schema,
        path: String,
        reactions: String,
        bytes: usize,
        proofs: Option<(PathBuf, String)>,
    ) -> Result<Self, Error> {
        let reactions = parse(ruby, &reactions)?;
        guarded(ruby, || {
            let policy = mended(ruby, Policy::load(&path, &schema.0, &BTreeSet::new()))?;
            let views: Vec<_> = policy.selects().cloned().collect();
            let mut enforcer = ote_enforce::Enforcer::new(&schema.0, &views, reactions, bytes);
            if let Some((folder, build)) = &proofs {
                enforcer.keep_proofs(folder, build).map_err(|why| setup(ruby, format!("{why}.")))?;
            }
            Ok(Self(Arc::new(enforcer)))
        })
    }

    fn session(
        ruby: &Ruby,
        this: &Self,
        names: Vec<String>,
        values: RArray,
        now: i64,
        seconds: f64,
    ) -> Result<Session, Error> {
        let given: Vec<_> = names.into_iter().zip(values.into_iter().map(|it| value(ruby, it))).collect();
        let limit = Duration::try_from_secs_f64(seconds.min(1e6)).map_err(|error| setup(ruby, error))?;
        let state = this.0.session(&given, now, limit).map_err(|why| setup(ruby, format!("{why}.")))?;
        Ok(Session::new(&this.0, state))
    }

    fn parameters(&self) -> Vec<String> {
        self.0.parameters().map(str::to_owned).collect()
    }

    fn counts(ruby: &Ruby, this: &Self) -> Result<String, Error> {
        json(ruby, &this.0.counts())
    }
}

impl Session {
    fn new(enforcer: &Arc<ote_enforce::Enforcer>, state: ote_enforce::Session) -> Self {
        Self { enforcer: enforcer.clone(), state: Mutex::new(state), last: Mutex::new(None) }
    }

    /// Adds the last check to the policy's counts.
    fn count(&self) {
        self.last.lock().take().into_iter().for_each(|verdict| self.enforcer.count(verdict));
    }

    /// To wait here, with the GVL, for a thread that is in a proof would never end.
    fn state(&self, ruby: &Ruby) -> Result<MutexGuard<'_, ote_enforce::Session>, Error> {
        self.state.try_lock().ok_or_else(|| internal(ruby, "two threads share one session"))
    }

    /// True for a query that is allowed, false for another statement, and otherwise the refusal as JSON.
    fn check(ruby: &Ruby, this: &Self, sql: RString, binds: RArray, now: i64) -> Result<magnus::Value, Error> {
        let binds: Vec<_> = binds.into_iter().map(|bind| value(ruby, bind)).collect();
        // SAFETY: the bytes are copied before Ruby runs again.
        let bytes = unsafe { sql.as_slice() }.to_vec();
        let sql = String::from_utf8_lossy(&bytes);
        let outcome = guarded(ruby, || {
            this.enforcer.check(&mut *this.state(ruby)?, (&sql, &binds, now), |work| nogvl(ruby, work))
        })?;
        let outcome = match outcome {
            Ok(true) if sql.as_bytes() != bytes => Err(Refusal::unknown("it is not in UTF-8")),
            outcome => outcome,
        };
        *this.last.lock() = (!matches!(outcome, Ok(false))).then(|| outcome.as_ref().err().map(|it| it.verdict));
        outcome.map_or_else(|it| Ok(json(ruby, &it)?.into_value_with(ruby)), |query| Ok(query.into_value_with(ruby)))
    }

    /// Takes the result of the last query. Nil, or a refusal as JSON.
    fn record(ruby: &Ruby, this: &Self, rows: RArray, width: usize) -> Result<Option<String>, Error> {
        let read = |row: usize, output: usize| {
            let row = rows.entry::<RArray>(row as isize).ok().filter(|row| output < row.len())?;
            value(ruby, row.entry(output as isize).ok()?)
        };
        let outcome = guarded(ruby, || Ok(this.state(ruby)?.record(rows.len(), width, &read)))?;
        outcome.err().map(|refusal| json(ruby, &refusal)).transpose()
    }

    fn fresh(ruby: &Ruby, this: &Self) -> Result<Self, Error> {
        Ok(Self::new(&this.enforcer, this.state(ruby)?.fresh()))
    }

    fn inserted(ruby: &Ruby, this: &Self, columns: Vec<String>, values: RArray) -> Result<(), Error> {
        let made =
            columns.into_iter().zip(values).filter_map(|(column, it)| Some((column, value(ruby, it)?))).collect();
        this.state(ruby).map(|mut state| this.enforcer.inserted(&mut state, made))
    }

    fn forget(ruby: &Ruby, this: &Self) -> Result<(), Error> {
        this.state(ruby).map(|mut state| state.forget())
    }

    fn follows_clock(ruby: &Ruby, this: &Self) -> Result<bool, Error> {
        Ok(this.state(ruby)?.follows_clock())
    }

    fn writes(ruby: &Ruby, this: &Self) -> Result<usize, Error> {
        Ok(this.state(ruby)?.writes)
    }
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Enforcer", ruby.class_object())?;
    class.define_singleton_method("new", function!(Enforcer::new, 5))?;
    class.define_method("session", method!(Enforcer::session, 4))?;
    class.define_method("parameters", method!(Enforcer::parameters, 0))?;
    class.define_method("counts", method!(Enforcer::counts, 0))?;
    let class = native.define_class("Session", ruby.class_object())?;
    class.define_method("check", method!(Session::check, 3))?;
    class.define_method("count", method!(Session::count, 0))?;
    class.define_method("record", method!(Session::record, 2))?;
    class.define_method("fresh", method!(Session::fresh, 0))?;
    class.define_method("inserted", method!(Session::inserted, 2))?;
    class.define_method("forget", method!(Session::forget, 0))?;
    class.define_method("clock?", method!(Session::follows_clock, 0))?;
    class.define_method("writes", method!(Session::writes, 0))
}
