//! The cases that reached something new, from which further cases are made.

use std::rc::Rc;

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::database::Case;
use crate::query::Query;

/// A query's shape and whether it gave no row, one or more; or no query, for a request that was served.
type Feature = Option<(u64, usize)>;

const TOURNAMENT: usize = 4;

pub struct Entry {
    pub case: Case,
    /// Each with its number of rows.
    pub queries: Vec<(Rc<Query>, usize)>,
    pub served: bool,
    pub crashed: bool,
}

impl Entry {
    fn features(&self) -> impl Iterator<Item = Feature> {
        self.queries.iter().map(feature).chain(self.served.then_some(None)).unique()
    }
}

fn feature((query, rows): &(Rc<Query>, usize)) -> Feature {
    Some((query.shape, *rows.min(&2)))
}

#[derive(Default)]
pub struct Corpus {
    served: Vec<Rc<Entry>>,
    others: Vec<Rc<Entry>>,
    hits: FxHashMap<Feature, usize>,
}

impl Corpus {
    /// Whether the entry reached something new.
    pub fn add(&mut self, entry: &Rc<Entry>, rng: &mut Rng) -> bool {
        let mut new = false;
        for feature in entry.features() {
            let hits = self.hits.entry(feature).or_default();
            *hits += 1;
            new |= *hits == 1;
        }
        // A branch in Ruby shows in no query until all its conditions hold, so some cases are kept on trust.
        if new || entry.served && rng.u8(..8) == 0 {
            if entry.served { &mut self.served } else { &mut self.others }.push(Rc::clone(entry));
        }
        new
    }

    /// Favours cases that were served, and those that reached much that is rarely reached.
    pub fn pick(&self, rng: &mut Rng) -> Option<Rc<Entry>> {
        let served = self.others.is_empty() || !self.served.is_empty() && rng.u8(..6) != 0;
        let entries = if served { &self.served } else { &self.others };
        let rarity =
            |entry: &Entry| entry.features().map(|feature| 1_000_000 / self.hits(feature).max(1)).sum::<usize>();
        (0..TOURNAMENT).filter_map(|_| rng.choice(entries)).max_by_key(|entry| rarity(entry)).cloned()
    }

    /// A query of the entry, more likely a rare one.
    pub fn rare_query<'a>(&self, entry: &'a Entry, rng: &mut Rng) -> Option<&'a Query> {
        let contenders = (0..2).filter_map(|_| rng.choice(&entry.queries));
        contenders.min_by_key(|query| self.hits(feature(query))).map(|(query, _)| &**query)
    }

    /// A query that gave the entry no row, more likely one that seldom gives any.
    pub fn empty_query<'a>(&self, entry: &'a Entry, rng: &mut Rng) -> Option<&'a Query> {
        let empty = entry.queries.iter().filter(|(_, rows)| *rows == 0).map(|(query, _)| &**query).collect_vec();
        // The last one is the likeliest reason for a refusal.
        if !entry.served && rng.u8(..3) == 0 {
            return empty.last().copied();
        }
        (0..2).filter_map(|_| rng.choice(&empty)).min_by_key(|query| self.hits(Some((query.shape, 1)))).copied()
    }

    fn hits(&self, feature: Feature) -> usize {
        self.hits.get(&feature).copied().unwrap_or(0)
    }
}
