//! Hands ground formulas to Z3 and reads its answers.
//!
//! Values have one uninterpreted sort, so a model keeps apart any two that nothing forces together. That keeps views
//! from matching rows by accident. Order and arithmetic go through a function that ranks values by real numbers.

use indexmap::{IndexMap, IndexSet};
use ote_model::{Type, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};
use z3::ast::{Ast, Bool, Dynamic, Real};
use z3::{FuncDecl, Params, SatResult, Sort};

use super::term::{Node, Scale, Sign, Term, Terms, differ, fraction};

/// For one call.
const EFFORT: u32 = 1_000_000;

pub enum Answer {
    /// The assumptions that the contradiction needs.
    Impossible(Vec<Term>),
    Possible(Reading),
    Unknown,
}

/// What a model says about the terms that Z3 has seen.
#[derive(Default)]
pub struct Reading {
    /// For each value, the earliest term that is equal to it.
    pub classes: Vec<(Term, Term)>,
    pub truths: Vec<(Term, bool)>,
    pub ranks: Vec<(Term, f64)>,
}

pub struct Solver {
    z3: z3::Solver,
    sort: Sort,
    rank: FuncDecl,
    values: IndexMap<Term, Dynamic, FxBuildHasher>,
    formulas: IndexMap<Term, Bool, FxBuildHasher>,
    ranked: IndexSet<Term, FxBuildHasher>,
    literals: Vec<(Value, Dynamic)>,
    /// The `EXISTS` atoms that Z3 has seen, in order.
    pub subqueries: Vec<Term>,
}

impl Solver {
    pub fn new(terms: &Terms) -> Self {
        let mut params = Params::new();
        params.set_u32("relevancy", 0);
        let z3 = crate::session::solver(None, EFFORT, params);
        // Chooses the incremental solver, which skips the preprocessing that small formulas do not repay.
        z3.push();
        let sort = Sort::uninterpreted("Value".into());
        let rank = FuncDecl::new("rank", &[&sort], &Sort::real());
        let (values, formulas, ranked, literals, subqueries) = Default::default();
        let mut solver = Self { z3, sort, rank, values, formulas, ranked, literals, subqueries };
        for term in [Term::NULL, Term::YES, Term::NO] {
            solver.value(term, terms);
        }
        solver
    }

    pub fn assert(&mut self, formula: Term, terms: &Terms) {
        let formula = self.formula(formula, terms);
        self.z3.assert(formula);
    }

    pub fn solve(&mut self, assumptions: &[Term], terms: &Terms) -> Answer {
        match self.check(assumptions, terms) {
            Ok(core) => Answer::Impossible(core),
            Err(SatResult::Sat) => self.read(terms).map_or(Answer::Unknown, Answer::Possible),
            Err(_) => Answer::Unknown,
        }
    }

    /// Those of the assumptions that a contradiction needs, if there is one.
    pub fn refute(&mut self, assumptions: &[Term], terms: &Terms) -> Option<Vec<Term>> {
        self.check(assumptions, terms).ok()
    }

    fn check(&mut self, assumptions: &[Term], terms: &Terms) -> Result<Vec<Term>, SatResult> {
        let flags: Vec<_> = assumptions.iter().map(|flag| self.formula(*flag, terms)).collect();
        match self.z3.check_assumptions(&flags) {
            SatResult::Unsat => {
                let core = self.z3.get_unsat_core();
                Ok(assumptions.iter().zip(&flags).filter(|(_, flag)| core.contains(flag)).map(|(it, _)| *it).collect())
            }
            other => Err(other),
        }
    }

    fn read(&self, terms: &Terms) -> Option<Reading> {
        let (model, mut reading, mut first) = (self.z3.get_model()?, Reading::default(), FxHashMap::default());
        for (term, value) in &self.values {
            let element = match terms.node(*term) {
                Node::Literal(_) | Node::Variable(..) => model.get_const_interp(value),
                Node::If(..) => None,
                _ => model.eval(value, false),
            };
            reading.classes.extend(element.map(|element| (*term, *first.entry(element).or_insert(*term))));
        }
        for (term, formula) in &self.formulas {
            let truth = match terms.node(*term) {
                Node::Flag(_) => model.get_const_interp(formula),
                Node::Exists(..) => model.eval(formula, true),
                _ => None,
            };
            reading.truths.extend(truth.and_then(|truth| truth.as_bool()).map(|truth| (*term, truth)));
        }
        for term in &self.ranked {
            let rank = model.eval(&self.rank.apply(&[self.values.get(term)?]), true)?.as_real()?;
            reading.ranks.extend(rank.as_rational().map(|(above, below)| (*term, above as f64 / below as f64)));
        }
        Some(reading)
    }

    fn formula(&mut self, term: Term, terms: &Terms) -> Bool {
        if let Some(formula) = self.formulas.get(&term) {
            return formula.clone();
        }
        let formula = match terms.node(term) {
            Node::Not(inner) => self.formula(*inner, terms).not(),
            Node::All(parts) if parts.is_empty() => Bool::from_bool(true),
            Node::All(parts) => Bool::and(&parts.iter().map(|part| self.formula(*part, terms)).collect::<Vec<_>>()),
            Node::Same(a, b) => self.value(*a, terms).eq(self.value(*b, terms)),
            Node::Less(a, b, scale) => self.less(*a, *b, *scale, terms),
            Node::Exists(query, side, outer) => {
                self.subqueries.push(term);
                let atom = self.apply(format!("exists {} {side:?}", query.0), outer, &Sort::bool(), terms);
                atom.as_bool().unwrap_or_else(|| Bool::new_const(term.0))
            }
            _ => Bool::new_const(term.0),
        };
        self.formulas.insert(term, formula.clone());
        formula
    }

    fn less(&mut self, a: Term, b: Term, scale: Scale, terms: &Terms) -> Bool {
        let (low, high) = (self.rank(a, terms), self.rank(b, terms));
        let (a, b, null) = (self.value(a, terms), self.value(b, terms), self.value(Term::NULL, terms));
        let below = |low: &Real, high: &Real| match scale {
            Scale::Whole => (low + z3::ast::Int::from_i64(1).to_real()).le(high),
            Scale::Dense => low.lt(high),
        };
        self.z3.assert(Bool::or(&[a.eq(&null), b.eq(&null), a.eq(&b), below(&low, &high), below(&high, &low)]));
        low.lt(high)
    }

    fn rank(&mut self, term: Term, terms: &Terms) -> Real {
        let value = self.value(term, terms);
        self.ranked.insert(term);
        self.rank_of(&value)
    }

    fn rank_of(&self, value: &Dynamic) -> Real {
        self.rank.apply(&[value]).as_real().unwrap_or_else(|| Real::fresh_const("rank"))
    }

    fn value(&mut self, term: Term, terms: &Terms) -> Dynamic {
        if let Some(value) = self.values.get(&term) {
            return value.clone();
        }
        let value = match terms.node(term) {
            Node::If(condition, then, otherwise) => {
                self.formula(*condition, terms).ite(&self.value(*then, terms), &self.value(*otherwise, terms))
            }
            Node::Apply(function, args) => {
                let value = self.apply(format!("{function:?}"), args, &self.sort.clone(), terms);
                self.restrict(value, function.sort, terms)
            }
            Node::Sum(a, sign, b) => {
                let value = self.apply(format!("{sign:?}"), &[*a, *b], &self.sort.clone(), terms);
                let (a, b) = (self.rank(*a, terms), self.rank(*b, terms));
                self.z3.assert(self.rank_of(&value).eq(if *sign == Sign::Plus { a + b } else { a - b }));
                self.ranked.insert(term);
                self.restrict(value, ote_model::Sort::required(Type::Other), terms)
            }
            Node::Variable(_, sort) => self.restrict(Dynamic::new_const(term.0, &self.sort), *sort, terms),
            Node::Literal(literal) => self.literal(term, literal),
            _ => Dynamic::new_const(term.0, &self.sort),
        };
        self.values.insert(term, value.clone());
        value
    }

    fn literal(&mut self, term: Term, literal: &Value) -> Dynamic {
        let value = Dynamic::new_const(term.0, &self.sort);
        for (_, other) in self.literals.iter().filter(|(other, _)| *other == Value::Null || differ(other, literal)) {
            self.z3.assert(value.ne(other));
        }
        let rank = fraction(literal);
        if let Some(rank) = rank.and_then(|(a, b)| Real::from_rational_str(&a.to_string(), &b.to_string())) {
            self.z3.assert(self.rank_of(&value).eq(rank));
        }
        self.literals.push((literal.clone(), value.clone()));
        value
    }

    fn restrict(&mut self, value: Dynamic, sort: ote_model::Sort, terms: &Terms) -> Dynamic {
        if !sort.nullable {
            let null = self.value(Term::NULL, terms);
            self.z3.assert(value.ne(null));
        }
        if sort.ty == Type::Boolean {
            let cases = [Term::NO, Term::YES, Term::NULL].map(|case| value.eq(self.value(case, terms)));
            self.z3.assert(Bool::or(&cases));
        }
        value
    }

    fn apply(&mut self, name: String, args: &[Term], range: &Sort, terms: &Terms) -> Dynamic {
        let args: Vec<_> = args.iter().map(|arg| self.value(*arg, terms)).collect();
        let function = FuncDecl::new(name, &vec![&self.sort; args.len()], range);
        function.apply(&args.iter().map(|arg| arg as &dyn Ast).collect::<Vec<_>>())
    }
}
