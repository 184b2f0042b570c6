//! `Ote::Native::Exploration`: extracts the policy of one handler, calling back into Ruby for each run.

use magnus::block::Proc;
use magnus::{Error, Module, Object, RModule, RString, Ruby, Value, function};
use ote_explore::{FIRST_NEW_ID, Host, Judge, NEW_TOKEN, Progress, Ran, Recorder};
use ote_extract::{Extraction, extract};
use ote_model::{Effect, Ending, Input};
use ote_response::Response;
use serde::Deserialize;
use serde_json::json;

use super::judge::RubyJudge;
use super::schema::Schema;
use super::tracer::{self, Tracer};
use super::{interpreter, trail};
use crate::helpers::errors::unwritable;
use crate::helpers::json::{in_json, json};
use crate::helpers::nogvl::nogvl_here;
use crate::helpers::stack::Directories;
use crate::helpers::values::tables;

#[derive(Deserialize)]
struct Request {
    #[serde(flatten)]
    extraction: ote_extract::Request,
    directories: Directories,
    deadly: Vec<trail::Step>,
}

struct RubyHost<'a> {
    ruby: &'a Ruby,
    /// Takes the rows by table, the runs so far and the open branches. Returns nil or an error with its place,
    /// the status of the response, and its text if there was no error.
    run: Proc,
    judge: Option<RubyJudge<'a>>,
}

impl Host for RubyHost<'_> {
    type Error = Error;

    fn run(&mut self, input: &Input, progress: Progress) -> Result<Ran, Error> {
        let run = || self.run.call((tables(self.ruby, input)?, progress.runs, progress.open_branches));
        let (crash, status, text): (Option<(String, String)>, Option<u16>, Option<RString>) =
            trail::during(input, || interpreter::watching(run))?;
        // SAFETY: the bytes are copied before Ruby runs again.
        let response =
            status.zip(text).map(|(status, text)| Response { status, text: unsafe { text.as_slice() }.into() });
        let ending = crash.map_or(Ending::Returned, |(error, place)| Ending::Crashed { error, place });
        Ok(Ran { ending, status, response })
    }

    fn recorder<T>(&mut self, work: impl FnOnce(&mut Recorder) -> T) -> Result<T, Error> {
        tracer::with(self.ruby, |tracer| work(&mut tracer.recorder))
    }

    fn judge(&mut self) -> Option<&mut dyn Judge<Error = Error>> {
        self.judge.as_mut().map(|judge| judge as _)
    }

    fn compute<T>(&mut self, work: impl FnMut() -> T) -> Result<T, Error> {
        nogvl_here(self.ruby, work)
    }
}

/// In the result, `origins` has the views with their origins, as JSON again.
fn call(ruby: &Ruby, schema: &Schema, request: String, counsel: Option<Value>) -> Result<String, Error> {
    in_json(ruby, &request, |Request { extraction, directories, deadly }| {
        let judge = counsel.map(|counsel| RubyJudge { ruby, counsel });
        let mut host = RubyHost { ruby, run: ruby.block_proc()?, judge };
        let (recorder, stacks) = (Recorder::new(schema.0.clone()), counsel.map(|_| Vec::new()));
        let Extraction { status, runs, views, policies, warnings, crash } =
            tracer::lend(Tracer { recorder, directories, deadly, stacks }, || {
                extract(&mut host, &schema.0, &extraction, |error| unwritable(ruby, &extraction.transcripts, &error))
            })?;
        let reads = views.iter().filter(|view| view.effect == Effect::Read).count();
        Ok(json!({ "status": status, "runs": runs, "views": reads, "policies": policies, "warnings": warnings,
                   "crash": crash, "origins": json(ruby, &views)? }))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Exploration")?;
    module.const_set("FIRST_NEW_ID", FIRST_NEW_ID)?;
    module.const_set("NEW_TOKEN", NEW_TOKEN)?;
    module.const_set("EXAMPLE_NUMBER", ote_explore::EXAMPLE_NUMBER)?;
    module.const_set("EXAMPLE_WORD", ote_explore::EXAMPLE_WORD)?;
    module.define_singleton_method("call", function!(call, 3))
}
