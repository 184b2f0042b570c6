//! `Ote::Native::Evidence`: gathers a handler's evidence, calling back into Ruby for each replay.

use std::path::PathBuf;

use magnus::value::ReprValue;
use magnus::{Error, Module, Object, RModule, Ruby, Value, function};
use ote_branches::Counted;
use ote_model::{Ending, Input};
use ote_review::evidence::{Host, Place, Replay, Store, Subject};

use super::branches::TALLY;
use super::schema::Schema;
use super::trail::{self, REPLAY, Step};
use crate::helpers::errors::{guarded, setup, unwritable};
use crate::helpers::json::parse;
use crate::helpers::values::{parameters, tables};

/// An `Ote::Replayer`.
pub struct RubyHost<'a> {
    pub ruby: &'a Ruby,
    pub replayer: Value,
    /// The steps after which earlier executors were lost.
    pub deadly: Vec<Step>,
}

impl Host for RubyHost<'_> {
    type Error = Error;

    fn replay(&mut self, input: &Input, last_query: Option<Place>) -> Result<Replay, Error> {
        let ruby = self.ruby;
        let (session, request) = (parameters(ruby, &input.session)?, parameters(ruby, &input.request)?);
        let arguments = (tables(ruby, input)?, session, request, last_query.map(|place| place.0));
        let replay: String = trail::during(input, || {
            trail::take(REPLAY);
            self.replayer.funcall("replay", arguments)
        })?;
        parse(ruby, &replay)
    }

    /// A traced run is made to crash at a deadly step, but nothing would stop its replay there.
    fn dares(&self, ending: &Ending) -> bool {
        self.deadly.is_empty() || *ending == Ending::Returned && !self.deadly.contains(&REPLAY)
    }

    fn branches(&mut self) -> Vec<Counted> {
        TALLY.lock().reached()
    }

    fn unreadable(&self, error: std::io::Error) -> Error {
        setup(self.ruby, format!("The transcripts could not be read: {error}"))
    }
}

/// `subject` and `views` are JSON. It returns the crashes that only traced runs have.
fn gather(
    ruby: &Ruby,
    schema: &Schema,
    subject: String,
    views: String,
    replayer: Value,
    path: PathBuf,
    deadly: Vec<Step>,
) -> Result<Vec<String>, Error> {
    guarded(ruby, || {
        let (subject, views): (Subject, _) = (parse(ruby, &subject)?, parse(ruby, &views)?);
        let (evidence, faults) =
            ote_review::evidence::gather(&mut RubyHost { ruby, replayer, deadly }, subject, views, &schema.0)?;
        Store::write(&path, &evidence, &schema.0).map_err(|error| unwritable(ruby, &path, &error))?;
        Ok(faults)
    })
}

/// `shifts` is JSON.
fn follow(ruby: &Ruby, schema: &Schema, path: PathBuf, root: PathBuf, shifts: String) -> Result<(), Error> {
    guarded(ruby, || {
        let shifts = parse(ruby, &shifts)?;
        Store::update(&path, &schema.0, |it| it.follow(&shifts, &root)).map_err(|error| unwritable(ruby, &path, &error))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Evidence")?;
    module.define_singleton_method("follow", function!(follow, 4))?;
    module.define_singleton_method("gather", function!(gather, 6))
}
