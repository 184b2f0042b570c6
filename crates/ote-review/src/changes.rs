//! What has changed since the committed policies, and why.

mod cause;
mod edits;
mod shift;

use std::collections::{BTreeMap, BTreeSet};

use ote_compare::{Differences, Effort, Explored, as_a_whole, by_handler};
use ote_model::{Effect, Schema};
use ote_policy::{FileError, Location, Policy};
use serde::{Deserialize, Serialize};

pub use cause::Cause;
pub use edits::Edits;

use crate::Mistake;
use crate::evidence::Store;
use crate::origins::{Origin, origins};

/// Two policies of one effect.
pub struct Pair {
    pub effect: Effect,
    pub fresh: Policy,
    pub committed: Policy,
}

#[derive(Serialize)]
pub struct Changes {
    /// For each effect whose policy is committed.
    pub effects: BTreeMap<Effect, Differences>,
    /// Those that give the most come first.
    pub causes: Vec<Cause>,
}

/// What `ote:check` asks.
#[derive(Deserialize)]
pub struct Check {
    /// The fresh policy and the committed one, of each effect.
    policies: Vec<(Location, Location)>,
    explored: Explored,
    evidence: std::path::PathBuf,
    edits: Edits,
    pub seconds: f64,
}

#[derive(Serialize)]
pub struct Checked {
    #[serde(flatten)]
    changes: Changes,
    origins: BTreeMap<String, Origin>,
}

impl Changes {
    pub fn new(
        pairs: &[Pair],
        explored: &Explored,
        (store, edits): (&Store, &Edits),
        schema: &Schema,
        effort: Effort,
    ) -> Self {
        let differences = |Pair { effect, fresh, committed }: &Pair| match effect {
            Effect::Read => (*effect, as_a_whole(fresh, committed, explored, schema, effort)),
            _ => (*effect, by_handler(fresh, committed, explored, schema, effort)),
        };
        let effects = pairs.iter().map(differences).collect();
        let causes = cause::all(&shift::all(pairs, &effects, store, schema), edits);
        Self { effects, causes }
    }
}

impl Check {
    pub fn run(&self, schema: &Schema, effort: Effort) -> Result<Checked, Mistake> {
        let pair = |(fresh, committed): &(Location, Location)| -> Result<Pair, FileError> {
            let policy = fresh.read(schema, &BTreeSet::new())?;
            Ok(Pair { effect: fresh.effect, committed: committed.read(schema, &policy.parameters())?, fresh: policy })
        };
        let pairs: Vec<_> =
            self.policies.iter().map(pair).collect::<Result<_, _>>().map_err(|it| Mistake(format!("{it}.")))?;
        let mut store = Store::open(&self.evidence, schema)?;
        let Explored { complete, incomplete, .. } = &self.explored;
        store.handlers.retain(|it| complete.contains(&it.handler) || incomplete.contains(&it.handler));
        let changes = Changes::new(&pairs, &self.explored, (&store, &self.edits), schema, effort);
        Ok(Checked { changes, origins: origins(&store) })
    }
}
