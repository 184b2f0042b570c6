//! What a handler can do with the database. Each effect has a policy of its own.

use serde::{Deserialize, Serialize};

/// A condition, a view and its evidence are each about one effect, and views of two effects never stand for each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    /// It fetches the result of a query.
    #[default]
    Read,
    /// Its response depends on something in the database.
    Show,
    /// It changes rows, or enqueues a job.
    Write,
}

/// How messages speak of an effect.
pub struct Words {
    /// A handler *reads* a table.
    pub does: &'static str,
    /// The table is *read*.
    pub done: &'static str,
    /// The table is *readable*.
    pub possible: &'static str,
    /// Where the policy is.
    pub file: &'static str,
}

impl Effect {
    pub const ALL: [Self; 3] = [Self::Read, Self::Show, Self::Write];

    pub fn words(self) -> Words {
        let (does, done, possible, file) = match self {
            Self::Read => ("reads", "read", "readable", "db/policy.sql"),
            Self::Show => ("shows", "shown", "shown", "db/policy.shown.sql"),
            Self::Write => ("changes", "changed", "writable", "db/policy.writes.sql"),
        };
        Words { does, done, possible, file }
    }
}
