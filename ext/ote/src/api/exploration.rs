//! `Ote::Native::Exploration`: explores one handler, calling back into Ruby for each run.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use magnus::block::Proc;
use magnus::{Error, Module, Object, RHash, RModule, Ruby, Value, function};
use ote_evidence::TranscriptFile;
use ote_explore::{
    Exploration, FIRST_NEW_ID, Host, Judge, Learnt, NEW_TOKEN, Passes, Progress, Recorder, Revealed, Settings, Status,
    Trace,
};
use ote_model::{Catalog, Ending, Input, View};
use ote_policy::SignIn;
use serde::{Deserialize, Serialize};

use super::judge::RubyJudge;
use super::schema::Schema;
use super::{interpreter, policy, tracer, trail};
use crate::helpers::errors::{guarded, internal, unwritable};
use crate::helpers::misses;
use crate::helpers::nogvl::nogvl_here;
use crate::helpers::stack::Directories;
use crate::helpers::values::stored_row;

/// A partial policy is never committed, and can have many large views, so all its proofs share this much time.
const HASTY_SECONDS: f64 = 60.0;
const OVERSIZED: &str =
    "a view is left out, since it has more conditions and values than a policy may have in one view";

#[derive(Deserialize)]
struct Request {
    handler: String,
    settings: Settings,
    prune_seconds: f64,
    transcripts: PathBuf,
    #[serde(default)]
    misses: PathBuf,
    sign_in: Option<SignIn>,
    directories: Directories,
    #[serde(default)]
    deadly: Vec<trail::Step>,
}

#[derive(Serialize)]
struct Outcome {
    status: Status,
    runs: usize,
    views: usize,
    policy_sql: String,
    warnings: Vec<String>,
    crash: Option<String>,
    /// The views with their origins, as JSON.
    origins: String,
}

struct RubyHost<'a> {
    ruby: &'a Ruby,
    /// Takes the rows by table, the runs so far and the open branches. Returns nil or an error with its place,
    /// and the status of the response.
    run: Proc,
    file: TranscriptFile,
    judge: Option<RubyJudge<'a>>,
    path: &'a Path,
}

impl Host for RubyHost<'_> {
    type Error = Error;

    fn run(
        &mut self,
        catalog: &mut Catalog,
        learnt: &mut Learnt,
        input: &Input,
        progress: Progress,
    ) -> Result<Trace, Error> {
        let ruby = self.ruby;
        tracer::with(ruby, |tracer| tracer.recorder.begin(catalog, learnt, input))?;
        let run = || self.run.call((tables(ruby, input)?, progress.runs, progress.open_branches));
        let (crash, status): (Option<(String, String)>, _) = trail::during(input, || interpreter::watching(run))?;
        let ending = crash.map_or(Ending::Returned, |(error, place)| Ending::Crashed { error, place });
        let (trace, input) = tracer::with(ruby, |tracer| tracer.recorder.finish(catalog, learnt, ending))?;
        if let Trace::Complete(transcript) = &trace {
            self.file.add(&input, transcript, status).map_err(|error| unwritable(ruby, self.path, &error))?;
        }
        Ok(trace)
    }

    fn passes(&mut self) -> Result<Passes, Error> {
        tracer::with(self.ruby, |tracer| tracer.recorder.take_passes())
    }

    fn met_chance(&self) -> Result<bool, Error> {
        tracer::with(self.ruby, |tracer| tracer.recorder.met_chance)
    }

    fn judge(&mut self) -> Option<&mut dyn Judge<Error = Error>> {
        self.judge.as_mut().map(|judge| judge as _)
    }

    fn compute<T>(&mut self, work: impl FnMut() -> T) -> Result<T, Error> {
        nogvl_here(self.ruby, work)
    }
}

pub fn tables(ruby: &Ruby, input: &Input) -> Result<RHash, Error> {
    let rows = |rows: &Vec<Vec<_>>| ruby.ary_from_iter(rows.iter().map(|row| stored_row(ruby, row)));
    ruby.hash_try_from_iter(input.tables.iter().map(|(name, table)| Ok((&**name, rows(table)))))
}

fn views(exploration: &Exploration, schema: &ote_model::Schema, prune: impl Fn(Vec<View>) -> Vec<View>) -> Vec<View> {
    let Exploration { conditions, catalog, revealed, .. } = exploration;
    let whole = revealed.iter().flat_map(|Revealed { table, why, after }| {
        let table = &schema.tables[table];
        match conditions.iter().find(|condition| Some(condition.query) == *after) {
            Some(condition) => ote_policy::whole_table_after(condition, table, why, catalog, schema),
            None => vec![ote_policy::whole_table(table, why)],
        }
    });
    ote_policy::pruned_views(conditions, whole.collect(), catalog, schema, prune)
}

/// Both `request` and the result are JSON.
fn call(ruby: &Ruby, schema: &Schema, request: String, counsel: Option<Value>) -> Result<String, Error> {
    guarded(ruby, || {
        let request: Request = serde_json::from_str(&request).map_err(|error| internal(ruby, error))?;
        let file = TranscriptFile::create(&request.transcripts, &request.handler)
            .map_err(|e| unwritable(ruby, &request.transcripts, &e))?;
        let (starts, unread) = misses::read(&request.misses, &schema.0);
        let judge = counsel.map(|counsel| RubyJudge { ruby, counsel });
        let mut host = RubyHost { ruby, run: ruby.block_proc()?, file, judge, path: &request.transcripts };
        let (recorder, directories) = (Recorder::new(schema.0.clone()), request.directories);
        let tracer =
            tracer::Tracer { recorder, directories, deadly: request.deadly, stacks: counsel.map(|_| Vec::new()) };
        let (exploration, recorder) =
            tracer::lend(ruby, tracer, || ote_explore::explore(&mut host, &schema.0, &request.settings, &starts))?;
        let exploration = exploration.with_findings(&recorder);
        host.file
            .finish(&exploration.catalog, &exploration.tests, &schema.0)
            .map_err(|error| unwritable(ruby, host.path, &error))?;
        let seconds = |views: &[View]| {
            let share = (exploration.status == Status::Partial).then(|| HASTY_SECONDS / views.len() as f64);
            share.unwrap_or(f64::INFINITY).min(request.prune_seconds)
        };
        let (policy_sql, views, oversized) = nogvl_here(ruby, || {
            let prune = |mut views: Vec<View>| {
                if let Some(sign_in) = &request.sign_in {
                    views = views.into_iter().map(|view| sign_in.tie(view, &schema.0)).collect();
                }
                policy::prune(&views, &schema.0, seconds(&views), &AtomicBool::new(false))
            };
            let fits = |view: &View| ote_policy::fits_in_policy(&view.select, &schema.0);
            let (mut views, oversized): (Vec<_>, _) = views(&exploration, &schema.0, prune).into_iter().partition(fits);
            views.iter_mut().for_each(|view| _ = view.handlers.insert(request.handler.clone()));
            (ote_policy::write_policy(&views, &schema.0), views, !oversized.is_empty())
        })?;
        let (origins, views) = (serde_json::to_string(&views).map_err(|e| internal(ruby, e))?, views.len());
        let Exploration { mut status, runs, mut warnings, crash, .. } = exploration;
        if oversized {
            status = status.max(Status::Partial);
            warnings.insert(0, OVERSIZED.into());
        }
        warnings.extend(unread);
        serde_json::to_string(&Outcome { status, runs, views, policy_sql, warnings, crash, origins })
            .map_err(|e| internal(ruby, e))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Exploration")?;
    module.const_set("FIRST_NEW_ID", FIRST_NEW_ID)?;
    module.const_set("NEW_TOKEN", NEW_TOKEN)?;
    module.define_singleton_method("call", function!(call, 3))
}
