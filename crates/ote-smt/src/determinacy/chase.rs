//! One determinacy check: ask the solver for two databases, find what is wrong with them, say so, and ask again.

use indexmap::IndexMap;
use ote_model::{Sort, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::doubts::Doubts;
use super::facts::{Claim, Facts};
use super::query::TableId;
use super::solver::Answer;
use super::term::{Node, QueryId, Side, Term};
use super::theory::{Law, Statement, Theory};
use super::world::Distance;

// These bound a check by work done, so that its verdict does not depend on the machine.
const MAX_ROUNDS: usize = 200;
const MAX_ROWS: usize = 600;
const MAX_DISTANCE: Distance = Distance { views: 3, constraints: 3 };
/// Of the rows of premises. Like those that a constraint calls for, they matter only where they join the query's.
const GIVEN: Distance = Distance { views: 0, constraints: 100 };
/// The rows that a few views bring often satisfy many others, which then need none of their own.
const VIEWS_PER_ROUND: usize = 8;

/// What came of a check with premises, which it names by position.
#[derive(Debug)]
pub enum Proof {
    /// The premises that it needs.
    Found(Vec<usize>),
    /// No databases that meet the constraints have all of these.
    Contradiction(Vec<usize>),
    /// The prover had nothing left to say against two databases that differ on the query.
    Lacking,
    /// A bound was met, or the query cannot be translated.
    Undecided,
}

pub struct Chase<'a> {
    facts: Facts<'a>,
    goal: &'a Statement,
    views: Vec<(usize, &'a Statement)>,
    /// The row that the query gives on the first database only.
    row: Vec<Term>,
    /// The values in that row that come from a column which no condition reads.
    secrets: Vec<(Term, (TableId, usize))>,
    /// For each view that has been applied, the assumption that the databases agree on it.
    agreements: IndexMap<usize, Term>,
    /// For each premise, the assumption that both databases have a row for it.
    premises: IndexMap<usize, Term>,
    given_rows: usize,
    /// The assumption that they differ on the query. Premises that contradict each other must not pass for a proof.
    differs: Term,
    doubts: Doubts,
}

impl<'a> Chase<'a> {
    pub fn new(
        theory: &'a Theory,
        views: Vec<(usize, &'a Statement)>,
        goal: &'a Statement,
        given: Option<&[(usize, &Statement)]>,
    ) -> Self {
        let (mut facts, mut row, mut secrets) = (Facts::new(theory), Vec::new(), Vec::new());
        let arms = &theory.query(goal.query).arms;
        for shown in arms.iter().take(1).flat_map(|arm| arm.outputs.iter().map(|output| arm.shown(output))) {
            let shape = |table| theory.compiled.layout.shape(table);
            let sort = shown.filter(|_| arms.len() == 1).map(|(table, column)| shape(table).sorts[column]);
            let value = facts.world.terms.variable(sort.unwrap_or(Sort::optional(Type::Other)));
            row.push(value);
            secrets
                .extend(shown.filter(|(table, column)| shape(*table).untested.contains(column)).map(|at| (value, at)));
        }
        let differs = if given.is_some() { facts.world.terms.flag() } else { Term::ALWAYS };
        facts.witness(&claim(differs, goal.query, Side::First, row.clone()), Distance::default());
        let (own_rows, mut premises) = (facts.world.rows.len(), IndexMap::new());
        for (number, premise) in given.unwrap_or_default() {
            let flag = *premises.entry(*number).or_insert(facts.world.terms.flag());
            Side::BOTH.into_iter().for_each(|side| facts.witness(&claim(flag, premise.query, side, Vec::new()), GIVEN));
        }
        let (given_rows, doubts) = (facts.world.rows.len() - own_rows, Doubts::new(given.is_some()));
        Self { facts, goal, views, row, secrets, agreements: IndexMap::new(), premises, given_rows, differs, doubts }
    }

    /// The views that a proof used, if one is found.
    pub fn run(mut self, give_up: impl Fn() -> bool) -> Option<Vec<usize>> {
        let core = self.refute(give_up).ok()?;
        self.agreements.retain(|_, flag| core.contains(flag));
        Some(self.agreements.into_keys().collect())
    }

    /// The same with premises. A proof keeps none that the facts so far can do without.
    pub fn run_given(mut self, give_up: impl Fn() -> bool) -> Proof {
        let mut core = match self.refute(give_up) {
            Ok(core) => core,
            Err(failure) => return failure,
        };
        let views = self.agreements.values().copied();
        let (optional, views) = (self.premises.values().rev().copied().chain([self.differs]), Vec::from_iter(views));
        for flag in optional {
            if core.contains(&flag) {
                let rest: Vec<_> =
                    core.iter().filter(|it| **it != flag && !views.contains(it)).chain(&views).copied().collect();
                core = self.facts.solver.refute(&rest, &self.facts.world.terms).unwrap_or(core);
            }
        }
        let used = self.premises.iter().filter(|(_, flag)| core.contains(flag)).map(|(number, _)| *number).collect();
        if core.contains(&self.differs) { Proof::Found(used) } else { Proof::Contradiction(used) }
    }

    /// The assumptions that contradict the facts.
    fn refute(&mut self, give_up: impl Fn() -> bool) -> Result<Vec<Term>, Proof> {
        for _ in 0..MAX_ROUNDS {
            if self.facts.world.rows.len() > MAX_ROWS + self.given_rows {
                break;
            }
            let flags = self.agreements.values().chain(self.premises.values()).copied();
            let assumptions: Vec<_> = flags.chain((self.differs != Term::ALWAYS).then_some(self.differs)).collect();
            match self.doubts.solve(&mut self.facts, &assumptions, &give_up) {
                Answer::Possible(reading) => self.facts.world.adopt(reading),
                Answer::Impossible(core) => return Ok(core),
                Answer::Unknown => break,
            }
            if !self.object() {
                return Err(if self.facts.world.fuel > 0 { Proof::Lacking } else { Proof::Undecided });
            }
        }
        Err(Proof::Undecided)
    }

    /// Adds facts that the model breaks, and tells whether there were any. Those that need no new rows come first.
    fn object(&mut self) -> bool {
        if self.learns(Self::apply_denials) || self.learns(|chase| chase.apply_subqueries(chase.doubts.reach())) {
            return true;
        }
        let fills_in = |chase: &mut Self| {
            chase.learns(Self::apply_containments) || chase.learns(|chase| chase.apply_subqueries(u8::MAX))
        };
        if self.keeps_secret() {
            return fills_in(self);
        }
        self.learns(|chase| chase.apply_views(0))
            || fills_in(self)
            || (1..MAX_DISTANCE.views).any(|reach| self.learns(|chase| chase.apply_views(reach)))
    }

    fn learns(&mut self, step: impl FnOnce(&mut Self)) -> bool {
        let before = self.facts.count() + self.doubts.count();
        step(self);
        self.facts.count() + self.doubts.count() > before
    }

    fn apply_denials(&mut self) {
        if let Some(found) = self.facts.world.find(self.goal.query, Side::Second, &[], &self.row) {
            let excuse = self.facts.world.terms.not(self.differs);
            self.facts.deny(&found, &[], &self.row, excuse, Distance::default());
        }
        for law in &self.facts.world.theory.laws {
            for side in Side::BOTH {
                match *law {
                    Law::Key(query) => self.apply_key(query, side),
                    Law::Empty(query) => {
                        for found in self.facts.world.matches(query, side, u8::MAX) {
                            let distance = self.facts.world.distances(&found).max().unwrap_or_default();
                            self.facts.deny(&found, &[], &[], Term::NEVER, distance);
                        }
                    }
                    Law::Within(..) => {}
                }
            }
        }
    }

    fn apply_key(&mut self, query: QueryId, side: Side) {
        let mut first = FxHashMap::default();
        for found in self.facts.world.matches(query, side, u8::MAX) {
            let key = self.facts.world.classes(&found.outputs);
            if let Some(earlier) = first.get(&key) {
                self.facts.identify(earlier, &found);
            } else if !key.contains(&Term::NULL) {
                first.insert(key, found);
            }
        }
    }

    /// Makes each `EXISTS` atom true exactly when its subquery has a row. One that is more views away than `reach`
    /// may stay true without.
    fn apply_subqueries(&mut self, reach: u8) {
        for (atom, distance) in
            self.facts.solver.subqueries.clone().into_iter().zip(self.facts.subquery_distances.clone())
        {
            let Node::Exists(query, side, outer) = self.facts.world.terms.node(atom).clone() else { continue };
            match (self.facts.world.holds(atom), self.facts.world.find(query, side, &outer, &[])) {
                (true, None) if distance.views > reach || self.doubts.raise(atom) => {}
                (true, None) => self.facts.witness(&Claim { outer, ..claim(atom, query, side, Vec::new()) }, distance),
                (false, Some(found)) => self.facts.deny(&found, &outer, &[], atom, distance),
                _ => {}
            }
        }
    }

    /// Whether the query shows a value that no view shows or tests. Changing it alone would give a counterexample,
    /// so the second database need not be built. Most checks that fail end here.
    fn keeps_secret(&mut self) -> bool {
        let world = &mut self.facts.world;
        self.secrets.iter().any(|(value, column)| {
            let secret = world.class(*value);
            let mut views = self.views.iter().filter(|(_, view)| view.shows.contains(column));
            secret != Term::NULL
                && !views.any(|(_, view)| {
                    let matches = world.matches(view.query, Side::First, u8::MAX);
                    matches.iter().any(|found| world.classes(&found.outputs).contains(&secret))
                })
        })
    }

    /// Gives the other database each row that a view has on one.
    fn apply_views(&mut self, reach: u8) {
        let mut applied = 0;
        for (number, view) in &self.views {
            let before = self.facts.count();
            for side in Side::BOTH {
                let mut seen = FxHashSet::default();
                for found in self.facts.world.matches(view.query, side, reach) {
                    let world = &mut self.facts.world;
                    // Rows that only a constraint called for matter just where they join the others.
                    let idle = !found.rows.is_empty() && world.distances(&found).all(|row| row.constraints > 0);
                    if idle
                        || !seen.insert(world.classes(&found.outputs))
                        || world.find(view.query, side.other(), &[], &found.outputs).is_some()
                    {
                        continue;
                    }
                    let views = world.distances(&found).max().unwrap_or_default().views + 1;
                    let agreement = *self.agreements.entry(*number).or_insert_with(|| world.terms.flag());
                    let parts = vec![agreement, world.premise(&found, &[])];
                    let claim = claim(world.terms.all(parts), view.query, side.other(), found.outputs);
                    self.facts.witness(&claim, Distance { views, constraints: 0 });
                }
            }
            applied += usize::from(self.facts.count() > before);
            if applied == VIEWS_PER_ROUND {
                break;
            }
        }
    }

    fn apply_containments(&mut self) {
        let theory = self.facts.world.theory;
        for law in &theory.laws {
            let Law::Within(subset, superset) = *law else { continue };
            let mut targets = theory.query(superset).arms.iter().flat_map(|arm| &arm.tables);
            // Rows that came through a view need theirs only if the query could read them.
            let reach = if targets.any(|table| self.goal.reads.contains(table)) { 1 } else { 0 };
            for side in Side::BOTH {
                let mut seen = FxHashSet::default();
                for found in self.facts.world.matches(subset, side, reach) {
                    let world = &mut self.facts.world;
                    let from = world.distances(&found).max().unwrap_or_default();
                    let key = world.classes(&found.outputs);
                    if (from.constraints >= MAX_DISTANCE.constraints && (from != GIVEN || reach == 0))
                        || key.contains(&Term::NULL)
                        || !seen.insert(key)
                        || world.find(superset, side, &[], &found.outputs).is_some()
                    {
                        continue;
                    }
                    let parts = vec![world.premise(&found, &[]), world.terms.not_null(&found.outputs)];
                    let claim = claim(world.terms.all(parts), superset, side, found.outputs);
                    self.facts.witness(&claim, Distance { constraints: from.constraints + 1, ..from });
                }
            }
        }
    }
}

fn claim(premise: Term, query: QueryId, side: Side, outputs: Vec<Term>) -> Claim {
    Claim { premise, query, side, outer: Vec::new(), outputs }
}
