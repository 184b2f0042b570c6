//! One statement of a policy.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Cube, QueryId, Select};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct View {
    /// A plain query, read as a set. It has no fields, request parameters or Ruby operations.
    /// Subqueries and derived tables in it need not be plain.
    pub select: Select,
    /// The handlers that read what it reveals.
    pub handlers: BTreeSet<String>,
    /// Each reason why it may reveal more than the code does.
    pub approximations: BTreeSet<String>,
    /// Each conditioned query that gave it. A view that is read from a file has none.
    pub origins: Vec<Origin>,
}

/// A conditioned query, in terms of its handler's catalog.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    pub query: QueryId,
    /// All of these hold.
    pub records: Cube,
    /// Of each list, one cube holds.
    pub choices: Vec<Vec<Cube>>,
}
