//! The templates that a policy has so far, by the query that each allows.

use std::sync::Arc;

use itertools::Itertools;

use crate::bounded::Bounded;
use crate::pattern::PatternId;
use crate::template::Template;

/// For one key.
const MOST: usize = 64;
const OVERHEAD: usize = 64;

/// A pattern, and which session parameters have a value.
pub type Key = (PatternId, Arc<[bool]>);

pub struct Templates(Bounded<Key, Arc<[Arc<Template>]>>);

impl Templates {
    pub fn new(bytes: usize) -> Self {
        Self(Bounded::new(bytes))
    }

    /// The newest first.
    pub fn of(&mut self, key: &Key) -> Arc<[Arc<Template>]> {
        self.0.get(key).unwrap_or_default()
    }

    pub fn add(&mut self, key: Key, template: Template) {
        let older = self.of(&key);
        let all: Arc<[_]> = [Arc::new(template)].into_iter().chain(older.iter().cloned()).dedup().take(MOST).collect();
        let weight = all.iter().map(|template| template.weight()).sum::<usize>() + OVERHEAD;
        self.0.put(key, all, weight);
    }

    pub fn weight(&self) -> usize {
        self.0.weight()
    }
}
