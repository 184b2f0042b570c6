//! `Ote::Native::Review`: what a person asks of the evidence. A `request` is an [`ote_review::Request`] as JSON.

use std::path::PathBuf;

use magnus::{Error, Module, Object, RModule, Ruby, Value, function};
use ote_review::evidence::{Host, Store};
use ote_review::{Accepted, Desk, Mistake};

use super::evidence::RubyHost;
use super::schema::Schema;
use crate::helpers::errors::{guarded, setup};
use crate::helpers::json::{json, parse};
use crate::helpers::nogvl::nogvl;

fn ask<T>(
    ruby: &Ruby,
    schema: &Schema,
    request: &str,
    work: impl FnOnce(&Desk) -> Result<T, Mistake>,
) -> Result<T, Error> {
    guarded(ruby, || {
        Desk::open(parse(ruby, request)?, &schema.0).and_then(|desk| work(&desk)).map_err(|it| setup(ruby, it))
    })
}

fn explain_view(ruby: &Ruby, schema: &Schema, request: String, id: String) -> Result<String, Error> {
    ask(ruby, schema, &request, |desk| desk.explain_view(&id))
}

fn explain_table(ruby: &Ruby, schema: &Schema, request: String, name: String) -> Result<String, Error> {
    ask(ruby, schema, &request, |desk| desk.explain_table(&name))
}

/// The name of the handler that a replay runs, and what to announce.
fn plan_replay(ruby: &Ruby, schema: &Schema, request: String, id: String) -> Result<(String, String), Error> {
    ask(ruby, schema, &request, |desk| desk.rerun(&id, |rerun| (rerun.evidence.handler.clone(), rerun.announcement())))
}

/// What happened, and whether the view's query was issued.
fn replay(ruby: &Ruby, schema: &Schema, request: String, id: String, replayer: Value) -> Result<(String, bool), Error> {
    let mut host = RubyHost { ruby, replayer, deadly: Vec::new() };
    ask(ruby, schema, &request, |desk| {
        desk.rerun(&id, |rerun| Ok(rerun.outcome(&host.replay(&rerun.run.input, None)?)))
    })?
}

fn findings(ruby: &Ruby, schema: &Schema, request: String, most: Option<usize>) -> Result<(String, usize), Error> {
    ask(ruby, schema, &request, |desk| desk.list_findings(most))
}

fn accept(ruby: &Ruby, schema: &Schema, request: String, fingerprint: String, note: String) -> Result<String, Error> {
    ask(ruby, schema, &request, |desk| desk.accept(&fingerprint, &note))
}

/// Raises unless the file of accepted findings can be read.
fn check_accepted(ruby: &Ruby, path: String) -> Result<(), Error> {
    guarded(ruby, || Accepted::read(&path).map(drop).map_err(|mistake| setup(ruby, mistake)))
}

/// The handlers and source lines of each view, by its id, as JSON.
fn origins(ruby: &Ruby, schema: &Schema, directory: PathBuf, handlers: Vec<String>) -> Result<String, Error> {
    guarded(ruby, || {
        let store = Store::open(&directory, &schema.0).map_err(|error| setup(ruby, error))?;
        json(ruby, &ote_review::origins(&store, &handlers))
    })
}

fn report(ruby: &Ruby, schema: &Schema, request: String, page: String) -> Result<String, Error> {
    let page = parse(ruby, &page)?;
    ask(ruby, schema, &request, |desk| match nogvl(ruby, |stop| desk.report(page, stop)) {
        Ok(html) => html.map(Ok),
        Err(interrupt) => Ok(Err(interrupt)),
    })?
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Review")?;
    module.define_singleton_method("explain_view", function!(explain_view, 3))?;
    module.define_singleton_method("explain_table", function!(explain_table, 3))?;
    module.define_singleton_method("plan_replay", function!(plan_replay, 3))?;
    module.define_singleton_method("replay", function!(replay, 4))?;
    module.define_singleton_method("findings", function!(findings, 3))?;
    module.define_singleton_method("accept", function!(accept, 4))?;
    module.define_singleton_method("check_accepted", function!(check_accepted, 1))?;
    module.define_singleton_method("origins", function!(origins, 3))?;
    module.define_singleton_method("report", function!(report, 3))
}
