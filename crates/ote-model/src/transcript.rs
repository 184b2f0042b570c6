//! What one run of a handler was given, and what it did.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{Literal, Name, QueryId, Site, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Event {
    pub site: Site,
    #[serde(flatten)]
    pub literal: Literal,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    #[default]
    Returned,
    Crashed {
        error: String,
        place: String,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transcript {
    pub events: Vec<Event>,
    pub ending: Ending,
}

/// A database and the parameters of a request.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Input {
    /// Whole rows, in the order of the table's columns. A table that is not listed is empty.
    pub tables: BTreeMap<Name, Vec<Vec<Value>>>,
    pub session: BTreeMap<Name, Value>,
    pub request: BTreeMap<Name, Value>,
    /// A handler sees one row of each result. This says which, by some of its outputs.
    /// A count may be picked above the real one, to stand for rows beyond the bounds.
    pub picks: BTreeMap<QueryId, Vec<(usize, Value)>>,
    /// The queries of which the handler sees a second row, each with the query that stands for that row.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub seconds: BTreeMap<QueryId, QueryId>,
    /// Whether the run only looks for what several rows would change, and is no part of the conditions.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub probe: bool,
    /// The queries of which the handler sees the other rows too, as concrete values.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub whole: BTreeSet<QueryId>,
    /// Whether it sees them for every query.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unabridged: bool,
    /// The outcomes that the handler is given whatever its rows and parameters say, since the solver only guessed at them.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub forced: BTreeSet<Literal>,
}
