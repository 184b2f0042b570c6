//! One statement of a policy.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Cube, Effect, Literal, QueryId, Select};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct View {
    pub effect: Effect,
    /// A plain query, read as a set. It has no fields, request parameters or Ruby operations.
    /// Subqueries and derived tables in it need not be plain.
    pub select: Select,
    /// The handlers that have the effect on what it reveals.
    pub handlers: BTreeSet<String>,
    /// Each reason why it may reveal more than the code does.
    pub approximations: BTreeSet<String>,
    /// Each conditioned query that gave it. A view that is read from a file has none.
    pub origins: Vec<Origin>,
}

impl View {
    /// With nothing said of where it comes from.
    pub fn new(effect: Effect, select: Select) -> Self {
        Self { effect, select, handlers: BTreeSet::new(), approximations: BTreeSet::new(), origins: Vec::new() }
    }
}

/// A conditioned query, in terms of its handler's catalog.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    pub query: QueryId,
    /// The prior records, all of which hold.
    pub records: Cube,
    /// Guards that can be passed in several ways: of each list, one cube holds.
    pub choices: Vec<Vec<Cube>>,
}

impl Origin {
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.records.iter().chain(self.choices.iter().flatten().flatten()).copied()
    }
}
