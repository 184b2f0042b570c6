//! Where a policy is read from.

use std::collections::BTreeSet;
use std::path::Path;

use ote_model::{Effect, Name, Schema};
use serde::Deserialize;

use super::error::FileError;
use super::policy::Policy;
use super::{blockaid, encoding};

/// A file or a Blockaid folder, or the text that would be at that path.
#[derive(Deserialize)]
pub struct Location {
    path: String,
    text: Option<String>,
    #[serde(default)]
    pub effect: Effect,
}

impl Location {
    pub fn read(&self, schema: &Schema, known: &BTreeSet<Name>) -> Result<Policy, FileError> {
        let Self { path, effect, .. } = self;
        match &self.text {
            Some(text) => Policy::of_effect(*effect, path, text, schema, known),
            None if *effect == Effect::Read => Policy::load(path, schema, known),
            None => Policy::of_effect(*effect, path, &encoding::read(path, schema.dialect)?, schema, known),
        }
    }
}

impl Policy {
    /// Reads a policy file, or a Blockaid folder. `known` gives the right spelling of session parameters.
    pub fn load(path: &str, schema: &Schema, known: &BTreeSet<Name>) -> Result<Self, FileError> {
        if Path::new(path).is_dir() {
            return blockaid::read(path, schema, known);
        }
        Self::from_text(path, &encoding::read(path, schema.dialect)?, schema, known)
    }
}
