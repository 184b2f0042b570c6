//! A query's condition is the set of ways to any node that issues it. Branches that meet again vanish.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::{Atom, Catalog, Condition, Cube, Effect, Expr, Literal, Param, QueryId};
use rustc_hash::FxHashMap;

use crate::cover::{self, FEW_CUBES, Facts, Issued, MOST_CUBES};
use crate::diagram::{Diagram, Reach, Work};
use crate::entrance::Entrance;
use crate::ties::Case;

impl Diagram {
    /// No input satisfies any of `impossible`, so a condition need not rule those out.
    pub fn conditions(&self, catalog: &Catalog, impossible: &[Cube]) -> Vec<Condition> {
        self.conditions_from(&self.reach(catalog, Work::Full), catalog, impossible)
    }

    /// The same, for a caller that has this diagram's reach.
    pub fn conditions_from(&self, reach: &Reach, catalog: &Catalog, impossible: &[Cube]) -> Vec<Condition> {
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
        let covers = self.covers(&places.iter().map(|(.., ways)| ways).collect_vec(), facts);
        let mut conditions = Vec::new();
        for ((&query, own), (shared, reached, mut lone_rows, ways)) in issued.iter().zip(places) {
            let (mut factors, exact) = covers[&ways].clone();
            let mut weakened = weakened.contains(&query);
            if shared.is_some() {
                let (own, lone) = variables.with_more_rows(own.clone(), catalog);
                let (ways, exact) = cover::within(&own, &reached, facts);
                (lone_rows, weakened) = (lone, weakened || !exact);
                factors.push(ways);
            }
            conditions
                .push(Condition { lone_rows, ..Condition::new(Effect::Read, query, factors, weakened || !exact) });
        }
        conditions
    }

    /// Gives each of the conditions the factors that state its ways.
    pub fn state(
        &self,
        reach: &Reach,
        all: Vec<(Condition, Bdd)>,
        catalog: &Catalog,
        impossible: &[Cube],
    ) -> Vec<Condition> {
        let ((issued, _), variables) = (self.issued(reach, catalog), &reach.variables);
        let all = all.into_iter().map(|(condition, ways)| {
            let (ways, lone_rows) = variables.with_more_rows(ways, catalog);
            let ways = variables.without_idle_definitions(&ways, catalog.found(condition.query), catalog);
            (Condition { lone_rows, ..condition }, ways)
        });
        let (all, facts) = (all.collect_vec(), Facts { impossible, issued: &issued, variables, catalog });
        let covers = self.covers(&all.iter().map(|(_, ways)| ways).collect_vec(), facts);
        let stated = all.into_iter().map(|(condition, ways)| {
            let (factors, exact) = covers[&ways].clone();
            Condition { factors, weakened: condition.weakened || !exact, ..condition }
        });
        stated.collect()
    }

    /// The factors of each, and whether they are exact.
    fn covers(&self, all: &[&Bdd], facts: Facts) -> FxHashMap<Bdd, (Vec<Vec<Cube>>, bool)> {
        let whole = |ways: &Bdd, most| cover::factors(ways, &facts.variables.all(&[]), most, facts);
        let few = all.iter().filter(|_| self.is_large()).unique().map(|ways| ((*ways).clone(), whole(ways, FEW_CUBES)));
        let short: FxHashMap<_, _> = few.filter(|(_, (_, exact))| *exact).collect();
        let entrances =
            if self.is_large() { Entrance::all(all, |ways| !short.contains_key(ways), facts) } else { Vec::new() };
        let cover = |ways: &Bdd| {
            let apart = || entrances.iter().find_map(|entrance| entrance.factors(ways, facts));
            short.get(ways).cloned().or_else(apart).unwrap_or_else(|| whole(ways, MOST_CUBES))
        };
        all.iter().unique().map(|ways| ((*ways).clone(), cover(ways))).collect()
    }

    /// The cases of assembled queries. A graph can lead to a stand-in where it leads to no case, so these keep the checks
    /// that all the cases share.
    pub fn cases(&self, reach: &Reach, catalog: &Catalog, impossible: &[Cube]) -> Vec<Case> {
        let ((issued, weakened), variables) = (self.issued(reach, catalog), &reach.variables);
        let facts = Facts { impossible, issued: &issued, variables, catalog };
        let with_more_rows = |ways: Bdd| variables.with_more_rows(ways, catalog).0;
        let (mut places, mut cases) = (BTreeMap::new(), Vec::new());
        for (&query, own) in issued.iter().filter(|(query, _)| catalog.query(**query).is_case()) {
            let mark = catalog.query(query).mark();
            let place = places.entry(mark).or_insert_with(|| with_more_rows(self.opened(mark, reach, catalog)));
            let own = with_more_rows(own.clone());
            // A diagram that was weakened can have ways that its opening lacks.
            let (ways, exact) = cover::within(&own, &place.or(&own), facts);
            cases.push(Case { query, ways, weakened: weakened.contains(&query) || !exact });
        }
        cases
    }

    /// The ways past the step with which every form of an assembled query begins.
    fn opened(&self, mark: Option<&Param>, reach: &Reach, catalog: &Catalog) -> Bdd {
        let opens = |atom| matches!(catalog.atom(atom), Atom::Branch(Expr::Param(param)) if Some(param) == mark);
        let nodes = self.atoms.iter().positions(|atom| opens(*atom));
        let past = |node: usize| {
            reach.ways[node].and(&reach.variables.all(&[Literal { atom: self.atoms[node], holds: true }]))
        };
        nodes.fold(reach.variables.any(&[]), |ways, node| ways.or(&past(node)))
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

#[cfg(test)]
mod tests {
    use ote_model::{Assembly, Select, Type};

    use super::*;
    use crate::diagram::Transition;
    use crate::pieces::Pieces;

    #[test]
    fn a_case_keeps_the_check_that_every_case_has() {
        let mut catalog = Catalog::default();
        let flag = |name| Expr::Param(Param::session(name, Type::Boolean));
        let select = Select::plain(Vec::new(), Vec::new(), Expr::or([flag("Public"), flag("Own")]));
        let pieces = Pieces::new(&Assembly::of(0, []), &select, &mut catalog).unwrap();
        let flags = ["Allowed", "Guest", "Author"].map(|name| catalog.intern(Atom::Branch(flag(name))));
        let [allowed, guest, author] = flags.map(|atom| Literal { atom, holds: true });
        let cases = pieces.cases.iter().map(|case| catalog.found(*case).atom);
        let mut diagram = Diagram::new(flags.into_iter().chain([pieces.opening.atom]).chain(cases).collect());
        for to in 0..4_usize {
            diagram.connect(to.checked_sub(1), Transition { to, when: vec![Vec::new()], loose: false });
        }
        for (to, own) in [(4, guest), (5, author)] {
            let when = vec![[pieces.opening, allowed, own].map(Into::into).to_vec()];
            diagram.connect(Some(3), Transition { to, when, loose: false });
        }
        let cases = diagram.cases(&diagram.reach(&catalog, Work::Full), &catalog, &[]);
        assert_eq!(cases.into_iter().map(|case| case.ways).collect_vec(), [[[allowed, guest]], [[allowed, author]]]);
    }
}
