//! When a handler issues a query.

use serde::{Deserialize, Serialize};

use crate::{Literal, QueryId};

/// Literals that all hold.
pub type Cube = Vec<Literal>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub query: QueryId,
    /// All of the factors hold, and a factor holds when one of its cubes does.
    pub factors: Vec<Vec<Cube>>,
    /// The true condition was too large to state, and this one is weaker.
    pub weakened: bool,
    /// The results of which the code may want exactly one row, where this condition allows more.
    #[serde(default)]
    pub lone_rows: Vec<QueryId>,
    /// The files of the conditions that a rule calls irrelevant, and that the query was seen to depend on.
    #[serde(default)]
    pub waived: Vec<String>,
}
