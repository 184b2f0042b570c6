//! Two databases of symbolic rows, and what they hold in the solver's latest model.
//!
//! The model only guides the choice of instances. A mistake here can lose a proof but cannot make a wrong one.

use std::rc::Rc;

use ote_model::{Sort, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::query::TableId;
use super::solver::Reading;
use super::term::{Function, Node, Side, Sign, Term, Terms, fraction};
use super::theory::Theory;

/// The rows that one check may try against a source, in all.
const FUEL: usize = 2_000_000;

/// How far a row is from those that the query reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// Steps from one database to the other, through a view.
    pub views: u8,
    /// Steps within a database since then, through a containment constraint.
    pub constraints: u8,
}

pub struct Row {
    pub side: Side,
    pub table: TableId,
    /// The formula under which the row is in its table.
    pub present: Term,
    pub cells: Rc<[Term]>,
    pub distance: Distance,
}

pub struct World<'a> {
    pub theory: &'a Theory,
    pub terms: Terms,
    pub rows: Vec<Row>,
    pub fuel: usize,
    /// By side and table, the rows that are present. Of rows with equal values only the nearest is listed.
    present: [Vec<Vec<usize>>; 2],
    classes: FxHashMap<Term, Term>,
    truths: FxHashMap<Term, bool>,
    ranks: FxHashMap<Term, f64>,
    /// The result of each function on the classes of its arguments.
    results: FxHashMap<Node, Term>,
}

impl<'a> World<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let (rows, present, classes, truths, ranks, results) = Default::default();
        Self {
            theory,
            terms: theory.compiled.terms.clone(),
            rows,
            fuel: FUEL,
            present,
            classes,
            truths,
            ranks,
            results,
        }
    }

    pub fn adopt(&mut self, reading: Reading) {
        self.present = Side::BOTH.map(|_| vec![Vec::new(); self.theory.compiled.layout.table_count()]);
        self.classes = reading.classes.iter().copied().collect();
        self.truths = reading.truths.into_iter().collect();
        self.results.clear();
        self.ranks.clear();
        for (term, class) in reading.classes {
            if let Some(call) = self.call(term) {
                self.results.insert(call, class);
            }
            if let Some(rank) = self.literal_rank(term) {
                self.ranks.insert(class, rank);
            }
        }
        for (term, rank) in reading.ranks {
            let class = self.class(term);
            self.ranks.insert(class, rank);
        }
        let (mut order, mut seen) = ((0..self.rows.len()).collect::<Vec<_>>(), FxHashSet::default());
        order.sort_by_key(|row| self.rows[*row].distance);
        for index in order {
            let Row { side, table, present, .. } = self.rows[index];
            if self.holds(present) && seen.insert((side, table, self.classes(&self.rows[index].cells.clone()))) {
                self.present[side as usize][table.0].push(index);
            }
        }
    }

    pub fn present(&self, side: Side, table: TableId) -> &[usize] {
        &self.present[side as usize][table.0]
    }

    pub fn classes(&mut self, values: &[Term]) -> Vec<Term> {
        values.iter().map(|value| self.class(*value)).collect()
    }

    /// One term for all the terms with this value. What the solver has not seen is false, or else unlike all others.
    pub fn class(&mut self, value: Term) -> Term {
        if let Some(class) = self.classes.get(&value) {
            return *class;
        }
        let unseen = match *self.terms.node(value) {
            Node::If(condition, then, otherwise) => {
                let chosen = if self.holds(condition) { then } else { otherwise };
                return self.class(chosen);
            }
            Node::Variable(_, Sort { ty: Type::Boolean, .. })
            | Node::Apply(Function { sort: Sort { ty: Type::Boolean, .. }, .. }, _) => Term::NO,
            _ => value,
        };
        let class = self.call(value).map_or(unseen, |call| *self.results.entry(call).or_insert(unseen));
        self.classes.insert(value, class);
        class
    }

    fn call(&mut self, value: Term) -> Option<Node> {
        match *self.terms.node(value) {
            Node::Apply(function, ref args) => Some(Node::Apply(function, self.classes(&args.clone()))),
            Node::Sum(a, sign, b) => Some(Node::Sum(self.class(a), sign, self.class(b))),
            _ => None,
        }
    }

    fn rank(&mut self, value: Term) -> f64 {
        let class = self.class(value);
        match (self.ranks.get(&class), self.terms.node(class)) {
            (Some(rank), _) => *rank,
            (None, &Node::Sum(a, Sign::Plus, b)) => self.rank(a) + self.rank(b),
            (None, &Node::Sum(a, Sign::Minus, b)) => self.rank(a) - self.rank(b),
            _ => self.literal_rank(class).unwrap_or(f64::from(class.0) + 1e12),
        }
    }

    fn literal_rank(&self, term: Term) -> Option<f64> {
        let Node::Literal(value) = self.terms.node(term) else { return None };
        fraction(value).map(|(above, below)| above as f64 / below as f64)
    }

    pub fn holds(&mut self, formula: Term) -> bool {
        if let Some(truth) = self.truths.get(&formula) {
            return *truth;
        }
        let truth = match self.terms.node(formula).clone() {
            Node::Not(inner) => !self.holds(inner),
            Node::All(parts) => parts.into_iter().all(|part| self.holds(part)),
            Node::Same(a, b) => self.class(a) == self.class(b),
            Node::Less(a, b, _) => self.rank(a) < self.rank(b),
            Node::Exists(query, side, outer) => self.find(query, side, &outer, &[]).is_some(),
            _ => false,
        };
        self.truths.insert(formula, truth);
        truth
    }
}
