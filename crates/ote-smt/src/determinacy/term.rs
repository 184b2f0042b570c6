//! Ground terms and formulas, each stored once. Null is a value like any other here, so the logic has two values.

use indexmap::IndexSet;
use ote_model::{Sort, Type, Value};
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub u32);

impl Term {
    pub const NULL: Self = Self(0);
    /// SQL's `TRUE`, a value.
    pub const YES: Self = Self(1);
    /// SQL's `FALSE`, a value.
    pub const NO: Self = Self(2);
    pub const ALWAYS: Self = Self(3);
    pub const NEVER: Self = Self(4);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct QueryId(pub usize);

/// One of the two databases that agree on the views.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// It gives the query's row.
    First,
    /// It does not.
    Second,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }
}

/// Whether there is another value between any two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scale {
    Whole,
    Dense,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Plus,
    Minus,
}

/// A function about which nothing is known but its sort. One that reads tables has a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub id: usize,
    pub side: Option<Side>,
    pub sort: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Literal(Value),
    Variable(u32, Sort),
    Apply(Function, Vec<Term>),
    Sum(Term, Sign, Term),
    If(Term, Term, Term),

    Flag(u32),
    Same(Term, Term),
    Less(Term, Term, Scale),
    /// The subquery, given these outer values, has a row.
    Exists(QueryId, Side, Vec<Term>),
    Not(Term),
    All(Vec<Term>),
}

#[derive(Clone)]
pub struct Terms(IndexSet<Node, FxBuildHasher>);

impl Terms {
    pub fn new() -> Self {
        let values = [Value::Null, Value::Boolean(true), Value::Boolean(false)].map(Node::Literal);
        Self(values.into_iter().chain([Node::All(Vec::new()), Node::Not(Term::ALWAYS)]).collect())
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.0[term.0 as usize]
    }

    pub fn add(&mut self, node: Node) -> Term {
        Term(self.0.insert_full(node).0 as u32)
    }

    pub fn variable(&mut self, sort: Sort) -> Term {
        self.add(Node::Variable(self.0.len() as u32, sort))
    }

    pub fn flag(&mut self) -> Term {
        self.add(Node::Flag(self.0.len() as u32))
    }

    fn sort(&self, term: Term) -> Sort {
        match self.node(term) {
            Node::Literal(value) => value.sort(),
            Node::Variable(_, sort) | Node::Apply(Function { sort, .. }, _) => *sort,
            Node::Sum(..) => Sort::required(Type::Other),
            _ => Sort::optional(Type::Other),
        }
    }

    pub fn same(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (a.min(b), a.max(b));
        match (self.node(a), self.node(b)) {
            _ if a == b => Term::ALWAYS,
            _ if a == Term::NULL && !self.sort(b).nullable => Term::NEVER,
            (Node::Literal(a), Node::Literal(b)) if differ(a, b) => Term::NEVER,
            _ => self.add(Node::Same(a, b)),
        }
    }

    pub fn all_same(&mut self, left: &[Term], right: &[Term]) -> Term {
        let pairs = left.iter().zip(right).map(|(a, b)| self.same(*a, *b)).collect();
        self.all(pairs)
    }

    pub fn not_null(&mut self, values: &[Term]) -> Term {
        let nulls = values.iter().map(|value| self.same(*value, Term::NULL)).collect();
        let some = self.any(nulls);
        self.not(some)
    }

    /// The value may stand in a column of this sort.
    pub fn fits(&mut self, value: Term, sort: Sort) -> Term {
        let present = if sort.nullable { Term::ALWAYS } else { self.not_null(&[value]) };
        if sort.ty != Type::Boolean || self.sort(value).ty == Type::Boolean {
            return present;
        }
        let cases = [Term::NULL, Term::YES, Term::NO].map(|case| self.same(value, case));
        let boolean = self.any(cases.into());
        self.all(vec![present, boolean])
    }

    pub fn choose(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match condition {
            Term::ALWAYS => then,
            Term::NEVER => otherwise,
            _ => self.add(Node::If(condition, then, otherwise)),
        }
    }

    pub fn not(&mut self, formula: Term) -> Term {
        match self.node(formula) {
            Node::Not(inner) => *inner,
            _ => self.add(Node::Not(formula)),
        }
    }

    pub fn all(&mut self, mut formulas: Vec<Term>) -> Term {
        formulas.retain(|formula| *formula != Term::ALWAYS);
        formulas.sort_unstable();
        formulas.dedup();
        match formulas.as_slice() {
            [] => Term::ALWAYS,
            [only] | [only @ Term::NEVER, ..] => *only,
            _ => self.add(Node::All(formulas)),
        }
    }

    pub fn any(&mut self, formulas: Vec<Term>) -> Term {
        let negated = formulas.into_iter().map(|formula| self.not(formula)).collect();
        let none = self.all(negated);
        self.not(none)
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let excuse = self.not(premise);
        self.any(vec![excuse, conclusion])
    }
}

/// Whether two literals are surely different values. One real number has many spellings.
pub fn differ(a: &Value, b: &Value) -> bool {
    a != b && a.sort() == b.sort() && a.sort().ty != Type::Real
}

/// A literal's place in its order, as a fraction. Long decimals have none, since a float column would round them.
pub fn fraction(value: &Value) -> Option<(i64, i64)> {
    match value {
        Value::Integer(n) | Value::Time(n) | Value::Date(n) => Some((*n, 1)),
        Value::Real(digits) if digits.len() <= 15 => {
            let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
            Some((format!("{whole}{part}").parse().ok()?, 10_i64.pow(part.len() as u32)))
        }
        _ => None,
    }
}
