//! A cache that forgets what was used longest ago, once its entries weigh too much.

use std::borrow::Borrow;
use std::hash::Hash;

use lru::LruCache;

pub struct Bounded<K, V> {
    entries: LruCache<K, (V, usize)>,
    weight: usize,
    most: usize,
}

impl<K: Hash + Eq, V: Clone> Bounded<K, V> {
    pub fn new(most: usize) -> Self {
        Self { entries: LruCache::unbounded(), weight: 0, most }
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.entries.get(key).map(|(value, _)| value.clone())
    }

    pub fn put(&mut self, key: K, value: V, weight: usize) {
        self.weight += weight;
        self.weight -= self.entries.put(key, (value, weight)).map_or(0, |(_, old)| old);
        while self.weight > self.most
            && let Some((_, (_, old))) = self.entries.pop_lru()
        {
            self.weight -= old;
        }
    }

    pub fn weight(&self) -> usize {
        self.weight
    }
}
