//! What verification needs from the application.

use ote_model::{Input, Name, ParamKind, Type, Verb};
use serde::Deserialize;

pub trait Host {
    type Error;

    /// Runs the handler once. `databases` is how many have been checked so far.
    fn run(&mut self, input: &Input, databases: usize) -> Result<Run, Self::Error>;
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Run {
    /// Everything that the database ran, in order, with the bound values written in.
    pub statements: Vec<String>,
    pub ending: Ending,
    /// Its status and text, unless the run ended in an error.
    pub response: Option<(u16, String)>,
    pub changes: Vec<Made>,
}

/// A row that the request has left otherwise than it found it.
#[derive(Clone, Debug, Deserialize)]
pub struct Made {
    pub verb: Verb,
    pub table: Name,
    /// As it was before a deletion or an update, and as it is after an insertion. A value is its text.
    pub row: Vec<Option<String>>,
    /// The columns that have changed, or that differ from their defaults, with their new values.
    pub cells: Vec<(usize, Option<String>)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// The response was 2xx.
    Served,
    /// Any other response.
    #[default]
    Refused,
    Crashed(String),
    /// The database lacks the signed-in user, so there was no request.
    Rejected,
    /// The handler asked for a parameter that the input lacks.
    Needs(Declared),
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Declared {
    pub kind: ParamKind,
    pub name: Name,
    #[serde(rename = "type")]
    pub ty: Type,
    #[serde(default)]
    pub optional: bool,
    /// For `one_of`, how many options there are. The value is the position of one.
    pub options: Option<usize>,
}
