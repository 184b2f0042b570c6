//! `Ote::Native::Broadening`: joins the broad views to the extracted ones.

use magnus::{Error, Module, Object, RModule, Ruby, function};
use ote_compare::Update;

use super::schema::Schema;
use crate::helpers::errors::setup;
use crate::helpers::json::in_json;
use crate::helpers::nogvl::nogvl;

fn call(ruby: &Ruby, schema: &Schema, request: String) -> Result<String, Error> {
    in_json(ruby, &request, |update: Update| {
        nogvl(ruby, |stop| update.run(&schema.0, stop))?.map_err(|why| setup(ruby, why))
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Broadening")?.define_singleton_method("call", function!(call, 2))
}
