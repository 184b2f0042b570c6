//! `Ote::Native::Origins`: the handlers and source lines of views, from the evidence of the last extraction.

use std::path::PathBuf;

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_review::evidence::Store;
use serde::Deserialize;

use super::schema::Schema;
use crate::helpers::errors::setup;
use crate::helpers::json::in_json;

#[derive(Deserialize)]
struct Request {
    directory: PathBuf,
    handlers: Vec<String>,
}

/// The origin of each view, by its id.
fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |request: Request| {
        let store = Store::open(&request.directory, &schema.0).map_err(|error| setup(ruby, error))?;
        Ok(ote_review::origins(&store, &request.handlers))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Origins")?.define_singleton_method("call", function!(call, 2))
}
