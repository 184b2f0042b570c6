//! Presumes the links of code that runs on a row which one of several queries has found.
//!
//! Such code has a node for each query, and the steps that do not read the row have one for all. A link from a shared
//! step to one twin is then likely to the others too, and would take long to see for every pair.

use std::hash::BuildHasher;

use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Field, QueryId};
use rustc_hash::FxBuildHasher;

use super::{Graph, Successor};

impl Graph {
    /// A presumed link is refused like any other.
    pub(super) fn presume_links(&mut self, catalog: &Catalog) {
        let readers = (0..self.nodes.len()).filter(|node| !self.entries[*node].needs.is_empty());
        let families = readers.into_group_map_by(|node| {
            let (site, _, way_in) = self.nodes.keys()[*node];
            (site, way_in, self.form(catalog, *node))
        });
        for twins in families.into_values().sorted() {
            for (node, twin) in twins.iter().copied().cartesian_product(twins.iter().copied()) {
                let fitting = self.runs.iter().filter(|run| self.has_rows(run, twin)).collect_vec();
                if self.is_anchored(node)
                    || self.is_anchored(twin)
                    || fitting.iter().any(|run| self.has_rows(run, node))
                {
                    continue;
                }
                let shared = self.entries[node].links.iter().flatten().filter(|(from, holds)| {
                    let successors = &self.edge(Some((*from, *holds))).successors;
                    successors[&node].guard.is_none()
                        && !successors.contains_key(&twin)
                        && fitting.iter().any(|run| run.arrival(*from).is_some())
                });
                for exit in shared.copied().map(Some).collect_vec() {
                    self.edge_mut(exit).successors.insert(twin, Successor::default());
                    self.entries[twin].links.push(exit);
                }
            }
        }
    }

    /// A digest of the node's atom, whichever queries found the rows that it reads.
    fn form(&self, catalog: &Catalog, node: usize) -> u64 {
        let mut unnamed = |expr: &Expr| Some(Expr::Field(Field { query: QueryId(0), ..expr.field()? }));
        match catalog.atom(self.atom(node)) {
            Atom::Query(query) => FxBuildHasher.hash_one(catalog.query(*query).rewrite(&mut unnamed)),
            Atom::Branch(condition) => FxBuildHasher.hash_one(condition.rewrite(&mut unnamed)),
        }
    }
}
