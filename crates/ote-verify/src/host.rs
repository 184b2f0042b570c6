//! What verification needs from the application.

use ote_model::{Input, Name, ParamKind, Type};
use serde::Deserialize;

pub trait Host {
    type Error;

    /// Runs the handler once. `databases` is how many have been checked so far.
    fn run(&mut self, input: &Input, databases: usize) -> Result<Run, Self::Error>;
}

#[derive(Clone, Debug, Deserialize)]
pub struct Run {
    /// Everything that the database ran, in order, with the bound values written in.
    pub statements: Vec<String>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// The response was 2xx.
    Served,
    /// Any other response.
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
