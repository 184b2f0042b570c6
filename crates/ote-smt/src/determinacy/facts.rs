//! Everything that the solver is told. Each fact is true of any two databases that agree on the views, meet the
//! constraints, and differ on the query; so if the facts contradict each other, there are no such databases.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ground::Binding;
use super::query::{Arm, Code};
use super::search::Match;
use super::solver::Solver;
use super::term::{QueryId, Side, Term};
use super::theory::Theory;
use super::world::{Distance, Row, World};

/// If `premise` holds, the query has a row with these outputs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Claim {
    pub premise: Term,
    pub query: QueryId,
    pub side: Side,
    pub outer: Vec<Term>,
    pub outputs: Vec<Term>,
}

pub struct Facts<'a> {
    pub world: World<'a>,
    pub solver: Solver,
    /// For each of the solver's subqueries, the distance of the fact that first named it.
    pub subquery_distances: Vec<Distance>,
    formulas: FxHashSet<Term>,
    claims: FxHashSet<Claim>,
}

impl<'a> Facts<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let (world, (subquery_distances, formulas, claims)) = (World::new(theory), Default::default());
        Self { solver: Solver::new(&world.terms), world, subquery_distances, formulas, claims }
    }

    pub fn count(&self) -> usize {
        self.formulas.len() + self.claims.len()
    }

    /// The rows of `found` do not give these outputs, unless `excuse` holds.
    pub fn deny(&mut self, found: &Match, outer: &[Term], outputs: &[Term], excuse: Term, distance: Distance) {
        let parts = vec![self.world.premise(found, outer), self.world.terms.all_same(&found.outputs, outputs)];
        let premise = self.world.terms.all(parts);
        self.add(premise, excuse, distance);
    }

    /// Two rows with the same key are the same in every column.
    pub fn identify(&mut self, a: &Match, b: &Match) {
        let world = &mut self.world;
        let cells = |found: &Match| found.rows.iter().flat_map(|row| world.rows[*row].cells.to_vec()).collect();
        let (left, right): (Vec<_>, Vec<_>) = (cells(a), cells(b));
        let mut parts = vec![world.premise(a, &[]), world.premise(b, &[])];
        parts.extend([world.terms.all_same(&a.outputs, &b.outputs), world.terms.not_null(&a.outputs)]);
        let (premise, same) = (world.terms.all(parts), world.terms.all_same(&left, &right));
        self.add(premise, same, Distance::default());
    }

    /// Makes up the rows that bear the claim out. Nothing says that they differ from any other row.
    pub fn witness(&mut self, claim: &Claim, distance: Distance) {
        if !self.claims.insert(claim.clone()) {
            return;
        }
        let arms = &self.world.theory.query(claim.query).arms;
        let mut remaining = claim.premise;
        for (index, arm) in arms.iter().enumerate() {
            let terms = &mut self.world.terms;
            let chosen = if index + 1 == arms.len() { Term::ALWAYS } else { terms.flag() };
            let (present, passed) = (terms.all(vec![remaining, chosen]), terms.not(chosen));
            remaining = terms.all(vec![remaining, passed]);
            self.witness_arm(arm, claim, present, distance);
        }
    }

    fn witness_arm(&mut self, arm: &Arm, claim: &Claim, present: Term, distance: Distance) {
        let (layout, terms) = (&self.world.theory.compiled.layout, &mut self.world.terms);
        let (mut rows, mut parts) = (Vec::<Rc<[Term]>>::new(), Vec::new());
        for (source, table) in arm.tables.iter().enumerate() {
            let cells = layout.shape(*table).sorts.iter().enumerate().map(|(column, sort)| {
                // Sharing the term spares the solver an equation, and often the column altogether.
                let known = known_cell(&Code::Cell { source, column }, arm, claim, &rows);
                let cell = known.unwrap_or_else(|| terms.variable(*sort));
                parts.push(terms.fits(cell, *sort));
                cell
            });
            let cells: Rc<[Term]> = cells.collect();
            self.world.rows.push(Row { side: claim.side, table: *table, present, cells: cells.clone(), distance });
            rows.push(cells);
        }
        let binding = Binding { side: claim.side, outer: &claim.outer, rows: &rows };
        parts.extend(arm.conjuncts.iter().flatten().map(|code| terms.is(true, code, binding)));
        let outputs = terms.values(&arm.outputs, binding);
        parts.push(terms.all_same(&outputs, &claim.outputs));
        let conclusion = terms.all(parts);
        self.add(present, conclusion, distance);
    }

    fn add(&mut self, premise: Term, conclusion: Term, distance: Distance) {
        let formula = self.world.terms.implies(premise, conclusion);
        if formula != Term::ALWAYS && self.formulas.insert(formula) {
            self.solver.assert(formula, &self.world.terms);
            self.subquery_distances.resize(self.solver.subqueries.len(), distance);
        }
    }
}

/// A term that the cell is sure to equal, given the claim and the rows of the sources before it.
fn known_cell(cell: &Code, arm: &Arm, claim: &Claim, rows: &[Rc<[Term]>]) -> Option<Term> {
    let output = |code: &Code| claim.outputs.get(arm.outputs.iter().position(|output| output == code)?).copied();
    let known = |code: &Code| match code {
        Code::Constant(term) => Some(*term),
        Code::Outer(index) => Some(claim.outer[*index]),
        Code::Cell { source, column } => rows.get(*source).map(|row| row[*column]).or_else(|| output(code)),
        _ => None,
    };
    output(cell).or_else(|| {
        arm.conjuncts.iter().flatten().find_map(|code| match code {
            Code::Equal(pair) if pair[0] == *cell => known(&pair[1]),
            Code::Equal(pair) if pair[1] == *cell => known(&pair[0]),
            _ => None,
        })
    })
}
