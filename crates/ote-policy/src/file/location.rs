//! Where a policy is read from.

use std::collections::BTreeSet;
use std::path::Path;

use ote_model::{Name, Schema};
use serde::Deserialize;

use super::error::FileError;
use super::policy::Policy;
use super::{blockaid, encoding};

/// A file or a Blockaid folder, or the text that would be at that path.
#[derive(Deserialize)]
pub struct Location {
    path: String,
    text: Option<String>,
}

impl Location {
    pub fn read(&self, schema: &Schema, known: &BTreeSet<Name>) -> Result<Policy, FileError> {
        match &self.text {
            Some(text) => Policy::from_text(&self.path, text, schema, known),
            None => Policy::load(&self.path, schema, known),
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
