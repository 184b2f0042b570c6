//! `Ote::Native::Verification`: tests a policy against one handler, calling back into Ruby for each run.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use magnus::block::Proc;
use magnus::{Error, Module, Object, RHash, RModule, RString, Ruby, function};
use ote_explore::FIRST_NEW_ID;
use ote_model::{Input, Name, Value};
use ote_verify::{Failure, Host, Run, Start, Verifier};
use serde::Deserialize;
use serde_json::json;

use super::exploration::tables;
use super::schema::Schema;
use super::trail;
use crate::helpers::errors::{guarded, internal, setup};
use crate::helpers::values::stored;

#[derive(Deserialize)]
struct Subject {
    definitions: Vec<String>,
    policy: String,
    /// For messages.
    path: String,
}

#[derive(Deserialize)]
struct Request {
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
        serde_json::from_str(&run.to_string()?).map_err(|error| internal(ruby, error))
    }
}

pub fn parameters(ruby: &Ruby, values: &BTreeMap<Name, Value>) -> Result<RHash, Error> {
    ruby.hash_try_from_iter(values.iter().map(|(name, value)| Ok((&**name, stored(ruby, value)))))
}

/// The inputs of an extraction, and nothing that it concluded. Verification works without them.
fn starts(path: &Path) -> Option<Vec<Start>> {
    #[derive(Deserialize)]
    struct Stored {
        input: Input,
        status: Option<u16>,
    }
    #[derive(Deserialize)]
    struct Transcripts {
        runs: Vec<Stored>,
    }
    let file: Transcripts = serde_json::from_reader(BufReader::new(GzDecoder::new(File::open(path).ok()?))).ok()?;
    Some(
        file.runs
            .into_iter()
            .map(|run| Start { input: run.input, served: matches!(run.status, Some(200..300)) })
            .collect(),
    )
}

impl Subject {
    fn parse(ruby: &Ruby, json: &str) -> Result<Self, Error> {
        serde_json::from_str(json).map_err(|error| internal(ruby, error))
    }

    fn verifier(&self, ruby: &Ruby, schema: &Schema) -> Result<Verifier, Error> {
        Verifier::new(schema.0.clone(), &self.definitions, &self.policy, FIRST_NEW_ID).map_err(|e| self.error(ruby, e))
    }

    fn error(&self, ruby: &Ruby, error: ote_verify::Error) -> Error {
        match error {
            ote_verify::Error::Policy(error) => setup(ruby, format!("{}, {error}.", self.path)),
            other => internal(ruby, other),
        }
    }
}

/// Raises unless every view runs.
fn check(ruby: &Ruby, schema: &Schema, subject: String) -> Result<(), Error> {
    guarded(ruby, || Subject::parse(ruby, &subject)?.verifier(ruby, schema).map(drop))
}

/// `subject`, `request` and the result are JSON.
fn call(ruby: &Ruby, schema: &Schema, subject: String, request: String) -> Result<String, Error> {
    guarded(ruby, || {
        let subject = Subject::parse(ruby, &subject)?;
        let request: Request = serde_json::from_str(&request).map_err(|error| internal(ruby, error))?;
        let (mut host, starts) = (RubyHost { ruby, run: ruby.block_proc()? }, starts(&request.transcripts));
        let verifier = subject.verifier(ruby, schema)?;
        let outcome = match verifier.verify(&mut host, request.databases, request.seed, starts.unwrap_or_default()) {
            Ok(outcome) => outcome,
            Err(Failure::Host(error)) => return Err(error),
            Err(Failure::Own(error)) => return Err(subject.error(ruby, error)),
        };
        let misses = outcome.misses.iter().map(|miss| json!({ "explanation": miss.explanation, "saved": miss.saved }));
        let outcome = json!({
            "databases": outcome.databases, "served": outcome.served, "answered": outcome.answered,
            "queries": outcome.shapes, "unconfirmed": outcome.unconfirmed,
            "unchecked": outcome.unchecked.values().collect::<Vec<_>>(),
            "crashes": outcome.crashes.iter().collect::<Vec<_>>(), "misses": misses.collect::<Vec<_>>(),
        });
        Ok(outcome.to_string())
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Verification")?;
    module.define_singleton_method("check", function!(check, 2))?;
    module.define_singleton_method("call", function!(call, 3))
}
