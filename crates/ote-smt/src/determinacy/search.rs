//! Runs queries on the databases of the latest model.

use std::rc::Rc;

use super::ground::Binding;
use super::query::{Arm, Code};
use super::term::{QueryId, Side, Term};
use super::world::{Distance, World};

/// The most matches that one search returns.
const MAX_MATCHES: usize = 256;

/// Rows, one for each source of an arm, that pass its filter.
pub struct Match<'a> {
    arm: &'a Arm,
    side: Side,
    pub rows: Vec<usize>,
    pub outputs: Vec<Term>,
}

struct Search<'a, 'b> {
    side: Side,
    outer: &'b [Term],
    /// The values that the outputs must have. Empty if any will do.
    wanted: &'b [Term],
    /// Rows that are more views away than this are passed over.
    reach: u8,
    limit: usize,
    rows: Vec<usize>,
    cells: Vec<Rc<[Term]>>,
    found: Vec<Match<'a>>,
}

impl<'b> Search<'_, 'b> {
    fn new(side: Side, outer: &'b [Term], wanted: &'b [Term], reach: u8, limit: usize) -> Self {
        Self { side, outer, wanted, reach, limit, rows: Vec::new(), cells: Vec::new(), found: Vec::new() }
    }
}

impl<'a> World<'a> {
    pub fn find(&mut self, query: QueryId, side: Side, outer: &[Term], wanted: &[Term]) -> Option<Match<'a>> {
        self.search(query, Search::new(side, outer, wanted, u8::MAX, 1)).pop()
    }

    pub fn matches(&mut self, query: QueryId, side: Side, reach: u8) -> Vec<Match<'a>> {
        self.search(query, Search::new(side, &[], &[], reach, MAX_MATCHES))
    }

    /// The formula which says that the rows are present and pass the filter, in any model.
    pub fn premise(&mut self, found: &Match, outer: &[Term]) -> Term {
        let cells: Vec<_> = found.rows.iter().map(|row| self.rows[*row].cells.clone()).collect();
        let binding = Binding { side: found.side, outer, rows: &cells };
        let filter = found.arm.conjuncts.iter().flatten().map(|code| self.terms.is(true, code, binding));
        let parts = filter.chain(found.rows.iter().map(|row| self.rows[*row].present)).collect();
        self.terms.all(parts)
    }

    pub fn distances(&self, found: &Match) -> impl Iterator<Item = Distance> {
        found.rows.iter().map(|row| self.rows[*row].distance)
    }

    fn search(&mut self, query: QueryId, mut search: Search<'a, '_>) -> Vec<Match<'a>> {
        for arm in &self.theory.query(query).arms {
            if arm.tables.iter().all(|table| !self.present(search.side, *table).is_empty()) {
                self.extend(arm, &mut search);
            }
        }
        search.found
    }

    fn extend(&mut self, arm: &'a Arm, search: &mut Search<'a, '_>) {
        let (level, side) = (search.rows.len(), search.side);
        let binding = Binding { side, outer: search.outer, rows: &search.cells };
        if search.found.len() >= search.limit || self.fuel == 0 {
            return;
        }
        self.fuel -= 1;
        if !arm.conjuncts[level].iter().all(|code| self.passes(code, binding)) {
            return;
        }
        for (output, wanted) in arm.outputs.iter().zip(search.wanted).filter(|(output, _)| output.level() == level) {
            let value = self.terms.value(output, binding);
            if value != *wanted && self.class(value) != self.class(*wanted) {
                return;
            }
        }
        let Some(table) = arm.tables.get(level) else {
            let outputs = self.terms.values(&arm.outputs, binding);
            return search.found.push(Match { arm, side, rows: search.rows.clone(), outputs });
        };
        for position in 0..self.present(side, *table).len() {
            let row = self.present(side, *table)[position];
            if self.rows[row].distance.views <= search.reach {
                search.rows.push(row);
                search.cells.push(self.rows[row].cells.clone());
                self.extend(arm, search);
                search.rows.pop();
                search.cells.pop();
            }
        }
    }

    fn passes(&mut self, code: &Code, binding: Binding) -> bool {
        // Nearly every test is of a join, and fails. It needs no formula.
        if let Code::Equal(pair) = code {
            let [a, b] = pair.each_ref().map(|code| {
                let value = self.terms.value(code, binding);
                self.class(value)
            });
            return a == b && a != Term::NULL;
        }
        let formula = self.terms.is(true, code, binding);
        self.holds(formula)
    }
}
