//! What a handler can do with the database. Each effect has a policy of its own.

use serde::{Deserialize, Serialize};

/// A condition, a view and its evidence are each about one effect, and views of two effects never stand for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    /// It fetches the result of a query.
    Read,
}

/// How messages speak of an effect.
pub struct Words {
    /// A handler *reads* a table.
    pub does: &'static str,
    /// The table is *read*.
    pub done: &'static str,
    /// The table is *readable*.
    pub possible: &'static str,
}

impl Effect {
    pub fn words(self) -> Words {
        match self {
            Self::Read => Words { does: "reads", done: "read", possible: "readable" },
        }
    }
}
