//! A query's condition is the set of ways to any node that issues it. Branches that meet again vanish.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::{Catalog, Condition, Cube, QueryId};
use rustc_hash::FxHashMap;

use crate::cover::{self, FEW_CUBES, Facts, Issued, MOST_CUBES};
use crate::diagram::{Diagram, Reach, Work};
use crate::entrance::Entrance;
use crate::ties::Case;

impl Diagram {
    /// No input satisfies any of `impossible`, so a condition need not rule those out.
    pub fn conditions(&self, catalog: &Catalog, impossible: &[Cube]) -> Vec<Condition> {
        self.conditions_from(&self.reach(catalog, Work::Full), catalog, impossible).0
    }

    /// The same, for a caller that has this diagram's reach. Also gives the cases of assembled queries.
    pub fn conditions_from(
        &self,
        reach: &Reach,
        catalog: &Catalog,
        impossible: &[Cube],
    ) -> (Vec<Condition>, Vec<Case>) {
        let ((issued, weakened), variables) = (self.issued(reach, catalog), &reach.variables);
        let cases = issued.iter().filter(|(query, _)| catalog.query(**query).is_case());
        let mut assemblies = BTreeMap::new();
        for (query, ways) in cases {
            let reached = assemblies.entry(catalog.query(*query).mark()).or_insert_with(|| ways.clone());
            *reached = reached.or(ways);
        }
        let facts = Facts { impossible, issued: &issued, variables, catalog };
        let places = issued.iter().map(|(&query, own)| {
            // The cases of one query share the ways to its place, which are the costly part.
            let shared = assemblies.get(&catalog.query(query).mark());
            let (reached, lone_rows) = variables.with_more_rows(shared.unwrap_or(own).clone(), catalog);
            let ways = variables.without_idle_definitions(&reached, catalog.found(query), catalog);
            (shared, reached, lone_rows, ways)
        });
        let places = places.collect_vec();
        let all = places.iter().map(|(.., ways)| ways).collect_vec();
        let whole = |ways: &Bdd, most| cover::factors(ways, &variables.all(&[]), most, facts);
        let few = all.iter().filter(|_| self.is_large()).unique().map(|ways| ((*ways).clone(), whole(ways, FEW_CUBES)));
        let short: FxHashMap<_, _> = few.filter(|(_, (_, exact))| *exact).collect();
        let entrances =
            if self.is_large() { Entrance::all(&all, |ways| !short.contains_key(ways), facts) } else { Vec::new() };
        let cover = |ways: &Bdd| {
            let apart = || entrances.iter().find_map(|entrance| entrance.factors(ways, facts));
            short.get(ways).cloned().or_else(apart).unwrap_or_else(|| whole(ways, MOST_CUBES))
        };
        let (mut covers, mut conditions, mut cases) = (FxHashMap::default(), Vec::new(), Vec::new());
        for ((&query, own), (shared, reached, mut lone_rows, ways)) in issued.iter().zip(places) {
            let (mut factors, exact) = covers.entry(ways).or_insert_with_key(cover).clone();
            let mut weakened = weakened.contains(&query);
            if shared.is_some() {
                let (own, lone) = variables.with_more_rows(own.clone(), catalog);
                let (ways, exact) = cover::within(&own, &reached, facts);
                (lone_rows, weakened) = (lone, weakened || !exact);
                factors.push(ways.clone());
                cases.push(Case { query, ways, weakened });
            }
            let (copied_rows, waived) = Default::default();
            conditions.push(Condition { query, factors, weakened: weakened || !exact, lone_rows, copied_rows, waived });
        }
        (conditions, cases)
    }

    /// The ways to each query, and the queries whose ways had to be weakened.
    fn issued(&self, reach: &Reach, catalog: &Catalog) -> (Issued, BTreeSet<QueryId>) {
        let (mut issued, mut weakened) = (Issued::new(), BTreeSet::new());
        for (node, atom) in self.atoms.iter().enumerate() {
            if let Some(query) = catalog.issued(*atom) {
                let ways = &reach.ways[node];
                issued.entry(query).and_modify(|known| *known = known.or(ways)).or_insert_with(|| ways.clone());
                weakened.extend(reach.weakened[node].then_some(query));
            }
        }
        (issued, weakened)
    }
}
