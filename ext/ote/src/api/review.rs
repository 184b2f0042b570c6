//! `Ote::Native::Review`: what a person asks of the evidence. A `request` is an [`ote_review::Request`] as JSON.

use magnus::{Error, Module, Object, RModule, Ruby, Value, function};
use ote_compare::Effort;
use ote_review::evidence::Host;
use ote_review::{Accepted, Check, Desk, Mistake};

use super::evidence::RubyHost;
use super::schema::Schema;
use crate::helpers::errors::{guarded, setup};
use crate::helpers::json::{in_json, json, parse};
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

/// As JSON.
fn findings(ruby: &Ruby, schema: &Schema, request: String, most: Option<usize>) -> Result<String, Error> {
    json(ruby, &ask(ruby, schema, &request, |desk| desk.list_findings(most))?)
}

fn accept(ruby: &Ruby, schema: &Schema, request: String, fingerprint: String, note: String) -> Result<String, Error> {
    ask(ruby, schema, &request, |desk| desk.accept(&fingerprint, &note))
}

/// Raises unless the file of accepted findings can be read.
fn check_accepted(ruby: &Ruby, path: String) -> Result<(), Error> {
    guarded(ruby, || Accepted::read(&path).map(drop).map_err(|mistake| setup(ruby, mistake)))
}

/// Compares a new extraction with the committed policies.
fn check(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |check: Check| {
        nogvl(ruby, |stop| check.run(&schema.0, Effort::new(check.seconds, stop)))?.map_err(|it| setup(ruby, it))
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
    module.define_singleton_method("check", function!(check, 2))?;
    module.define_singleton_method("report", function!(report, 3))
}
