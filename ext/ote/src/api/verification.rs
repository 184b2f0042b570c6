//! `Ote::Native::Verification`: tests a policy against one handler, calling back into Ruby for each run.

use std::collections::BTreeSet;
use std::path::PathBuf;

use magnus::block::Proc;
use magnus::{Error, Module, Object, RModule, RString, Ruby, function};
use ote_explore::FIRST_NEW_ID;
use ote_extract::Transcripts;
use ote_model::{Change, Effect, Input};
use ote_policy::Location;
use ote_verify::{Failure, Host, Run, Start, Verifier};
use serde::Deserialize;
use serde_json::json;

use super::policy::mended;
use super::schema::Schema;
use super::trail;
use crate::helpers::errors::{guarded, internal, setup};
use crate::helpers::json::{in_json, parse};
use crate::helpers::values::{parameters, tables};

#[derive(Deserialize)]
struct Subject {
    definitions: Vec<String>,
    policy: String,
    /// For messages.
    path: String,
    /// The policies of other effects.
    others: Vec<Location>,
}

#[derive(Deserialize)]
struct Request {
    handler: String,
    databases: usize,
    seed: u64,
    transcripts: PathBuf,
}

struct RubyHost<'a> {
    ruby: &'a Ruby,
    /// Takes the rows by table, the session parameters, the request parameters and the databases so far.
    /// Returns a [`Run`] as JSON.
    run: Proc,
}

impl Host for RubyHost<'_> {
    type Error = Error;

    fn run(&mut self, input: &Input, databases: usize) -> Result<Run, Error> {
        let ruby = self.ruby;
        let (session, request) = (parameters(ruby, &input.session)?, parameters(ruby, &input.request)?);
        let run: RString = trail::during(input, || self.run.call((tables(ruby, input)?, session, request, databases)))?;
        parse(ruby, &run.to_string()?)
    }
}

impl Subject {
    fn verifier(&self, ruby: &Ruby, schema: &Schema) -> Result<Verifier, Error> {
        Verifier::new(schema.0.clone(), &self.definitions, &self.policy, FIRST_NEW_ID).map_err(|e| self.error(ruby, e))
    }

    /// With the handler's own views of the other effects.
    fn for_handler(&self, ruby: &Ruby, schema: &Schema, handler: &str) -> Result<Verifier, Error> {
        let (mut verifier, handler) = (self.verifier(ruby, schema)?, ote_policy::one_line(handler));
        for other in &self.others {
            let views =
                mended(ruby, other.read(&schema.0, &BTreeSet::new()))?.entries.into_iter().map(|entry| entry.view);
            let own = Vec::from_iter(views.filter(|view| view.handlers.contains(&handler)));
            verifier = match other.effect {
                Effect::Write => verifier.with_writes(own.iter().filter_map(|view| Change::of(&view.select)).collect()),
                _ => {
                    verifier.with_shown(&ote_policy::write_policy(&own, &schema.0)).map_err(|it| internal(ruby, it))?
                }
            };
        }
        Ok(verifier)
    }

    fn error(&self, ruby: &Ruby, error: ote_verify::Error) -> Error {
        match error {
            ote_verify::Error::Policy { .. } => setup(ruby, format!("{}, {error}.", self.path)),
            other => internal(ruby, other),
        }
    }
}

/// Raises unless every view runs.
fn check(ruby: &Ruby, schema: &Schema, subject: String) -> Result<(), Error> {
    guarded(ruby, || parse::<Subject>(ruby, &subject)?.for_handler(ruby, schema, "").map(drop))
}

/// `subject`, `request` and the result are JSON.
fn call(ruby: &Ruby, schema: &Schema, subject: String, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let (mut host, subject) = (RubyHost { ruby, run: ruby.block_proc()? }, parse::<Subject>(ruby, &subject)?);
        // The inputs of an extraction, and nothing that it concluded. Verification works without them.
        let starts = Transcripts::requests(&request.transcripts).unwrap_or_default().into_iter();
        let starts = starts.map(|(input, status)| Start { input, served: matches!(status, Some(200..300)) });
        let verifier = subject.for_handler(ruby, schema, &request.handler)?;
        let outcome = match verifier.verify(&mut host, request.databases, request.seed, starts.collect()) {
            Ok(outcome) => outcome,
            Err(Failure::Host(error)) => return Err(error),
            Err(Failure::Own(error)) => return Err(subject.error(ruby, error)),
        };
        let misses = outcome
            .misses
            .iter()
            .map(|miss| json!({ "effect": miss.effect, "explanation": miss.explanation, "saved": miss.saved }));
        Ok(json!({
            "databases": outcome.databases, "served": outcome.served, "answered": outcome.answered,
            "queries": outcome.shapes, "responses": outcome.responses, "changes": outcome.changes,
            "unconfirmed": outcome.unconfirmed,
            "unchecked": outcome.unchecked.values().collect::<Vec<_>>(),
            "crashes": outcome.crashes.iter().collect::<Vec<_>>(), "misses": misses.collect::<Vec<_>>(),
        }))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Verification")?;
    module.define_singleton_method("check", function!(check, 2))?;
    module.define_singleton_method("call", function!(call, 3))
}
