//! A set of literals for the next run, kept clear of the conflicts that are already known.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Literal, Name, Value};
use ote_smt::{Answer, Cores};

use crate::driver::{Attempt, Driver, Host, Stop};
use crate::learnt::Course;
use crate::recorder::stored;

/// Wishes ask for at most this many different constants in one column.
const WISHED_ROWS: usize = 4;

pub struct Plan<'a> {
    catalog: &'a Catalog,
    /// Wishes that the solver could neither meet nor refute.
    banned: &'a [Literal],
    conflicts: [&'a Cores; 2],
    outcomes: IndexMap<AtomId, bool, rustc_hash::FxBuildHasher>,
}

impl Plan<'_> {
    pub fn outcome(&self, atom: AtomId) -> Option<bool> {
        self.outcomes.get(&atom).copied()
    }

    fn has(&self, literal: Literal) -> bool {
        self.outcome(literal.atom) == Some(literal.holds)
    }

    /// Adds the literal and those that it needs, or nothing if they are known not to fit.
    pub fn wish(&mut self, literal: Literal) -> bool {
        if let Some(holds) = self.outcome(literal.atom) {
            return holds == literal.holds;
        }
        if self.banned.contains(&literal) || self.crowds(literal) {
            return false;
        }
        self.all_or_none(|plan| {
            let fits = (literal.holds || !plan.catalog.always_holds(literal.atom))
                && plan.catalog.needs(literal.atom).iter().all(|needed| plan.wish(*needed))
                && plan.conflicts.iter().all(|cores| cores.completed_by(literal, |other| plan.has(other)).is_none());
            plan.outcomes.extend(fits.then_some((literal.atom, literal.holds)));
            fits
        })
    }

    /// Keeps the wishes that `wishing` makes only if it succeeds.
    pub fn all_or_none(&mut self, wishing: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.outcomes.len();
        let fits = wishing(self);
        if !fits {
            self.outcomes.truncate(before);
        }
        fits
    }

    /// Whether the literal asks for one row too many of those that must all differ, as in a test of each of ten names.
    /// The solver is slow to see that they do not fit, and larger tables would slow each later check.
    fn crowds(&self, literal: Literal) -> bool {
        pinned(self.catalog, literal).into_iter().any(|(table, column, value)| {
            let planned = self.outcomes.iter().map(|(atom, holds)| Literal { atom: *atom, holds: *holds });
            let rivals = planned.flat_map(|other| pinned(self.catalog, other));
            let others = rivals.filter(|rival| (rival.0, rival.1) == (table, column) && rival.2 != value);
            others.unique().count() >= WISHED_ROWS
        })
    }
}

/// The constants that the literal asks a row to have, each after its table and column.
fn pinned(catalog: &Catalog, literal: Literal) -> Vec<(&Name, usize, &Value)> {
    let (Atom::Query(query), true) = (catalog.atom(literal.atom), literal.holds) else { return Vec::new() };
    let select = catalog.query(*query);
    let equalities = select.filter.conjuncts().iter().filter(|_| !select.is_case()).filter_map(Expr::sides);
    let constants = equalities.filter_map(|sides| {
        let ((own, Expr::Lit(value)) | (Expr::Lit(value), own)) = sides else { return None };
        stored(select, own).map(|(table, at)| (table, at, value))
    });
    constants.collect()
}

impl<H: Host> Driver<'_, H> {
    fn plan(&self, required: &IndexSet<Literal>, banned: &[Literal], fill: impl FnOnce(&mut Plan)) -> Vec<Literal> {
        let outcomes = self.givens.iter().chain(required).map(|literal| (literal.atom, literal.holds)).collect();
        let conflicts = [self.solver.cores(), self.solver.squeezes()];
        let mut plan = Plan { catalog: &self.catalog, conflicts, banned, outcomes };
        for literal in required.iter().flat_map(|literal| self.relevance.escort(literal.atom, &self.learnt)) {
            plan.wish(literal);
        }
        fill(&mut plan);
        plan.outcomes.into_iter().map(|(atom, holds)| Literal { atom, holds }).collect()
    }

    /// An input that satisfies `required`, and as many as it can of the wishes that `fill` makes, earliest first.
    pub fn solve_with(
        &mut self,
        required: &IndexSet<Literal>,
        mut fill: impl FnMut(&mut Plan),
    ) -> Result<Answer, Stop<H::Error>> {
        let (mut banned, is_wish) = (Vec::new(), |literal: &Literal| !required.contains(literal));
        loop {
            match self.solve(&self.plan(required, &banned, &mut fill), is_wish)? {
                Answer::Impossible(core) if core.iter().any(is_wish) => {}
                Answer::Unknown(blamed) => {
                    // A row is given up only if nothing that is said of it can be.
                    let needed = blamed.iter().flat_map(|literal| self.catalog.needs(literal.atom)).collect_vec();
                    let open = |literal: &&Literal| {
                        is_wish(literal) && !self.givens.contains(literal) && !banned.contains(*literal)
                    };
                    let wishes = blamed.iter().filter(open).copied().collect_vec();
                    let last = wishes.iter().copied().filter(|wish| !needed.contains(&wish)).collect_vec();
                    if wishes.is_empty() {
                        return self.solve(&required.iter().copied().collect_vec(), |_| false);
                    }
                    banned.extend(if last.is_empty() { wishes } else { last });
                }
                settled => return Ok(settled),
            }
        }
    }

    /// A run that meets as many of the wishes as it can, earliest first.
    pub fn run_wishing(&mut self, required: &[Literal], wishes: &[Literal]) -> Result<Option<Course>, Stop<H::Error>> {
        let attempt = self.attempt_with(required, |plan| wishes.iter().for_each(|wish| _ = plan.wish(*wish)))?;
        Ok(if let Attempt::Ran(run) = attempt { Some(run) } else { None })
    }

    /// Runs an input of `solve_with`.
    pub fn attempt_with(
        &mut self,
        required: &[Literal],
        mut fill: impl FnMut(&mut Plan),
    ) -> Result<Attempt, Stop<H::Error>> {
        let (asked, required) = (required, self.catalog.closure(required.iter().copied()));
        if let Some(clash) = required.iter().find(|literal| literal.holds && required.contains(&!**literal)) {
            let readers = required.iter().filter(|literal| self.catalog.closure([**literal]).contains(clash));
            return Ok(Attempt::Impossible(
                readers.copied().filter(|reader| asked.contains(reader)).take(1).chain([!*clash]).collect(),
            ));
        }
        self.run_solution(|driver| driver.solve_with(&required, &mut fill))
    }
}
