//! What a view's conditions and the check constraints say about each of its rows.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Expr, Join, Op, Rule, Schema, Select, Source, Value};

use super::mapping::search;
use super::terms::{anonymous, comparison_implies, equal_to_literal, is_strict, mentions};
use super::terms::{operand, present, rejects, rename};

#[derive(Clone, Default)]
pub struct Known {
    /// Each column or parameter that equals another term, and the one term that stands for them all.
    leaders: BTreeMap<Expr, Expr>,
    truths: Vec<Expr>,
    /// Conditions that are true or null.
    checks: Vec<Expr>,
    /// The inner-joined sources of this query and of those around it.
    pub sources: Vec<Source>,
}

impl Known {
    /// Adds the inner-joined sources, and their check constraints.
    pub fn with_sources(&self, sources: &[Source], schema: &Schema) -> Self {
        let (mut known, joined) = (self.clone(), || sources.iter().filter(|source| source.join == Join::Inner));
        known.sources.extend(joined().cloned());
        for constraint in &schema.constraints {
            let Rule::Check { table, predicate } = &constraint.rule else { continue };
            // A subquery's aliases could clash with the view's.
            let simple = || !predicate.any(Expr::is_subquery);
            for source in joined().filter(|source| source.table_name() == Some(table) && simple()) {
                for check in rename(predicate, |_| source.alias).conjuncts() {
                    if check.sort().nullable { &mut known.checks } else { &mut known.truths }.push(check.clone());
                }
            }
        }
        known
    }

    /// Adds conjuncts of `select`. Afterwards, ask only about terms that have been through [`Self::substitute`].
    pub fn with(&self, select: &Select, conjuncts: &[Expr]) -> Self {
        let mut known = Self { leaders: self.leaders.clone(), sources: self.sources.clone(), ..Self::default() };
        for class in classes(select, conjuncts) {
            let leader = known.substitute(&class[0]);
            known.leaders.extend(class.into_iter().map(|member| (member, leader.clone())));
        }
        known.checks = self.checks.iter().map(|check| known.substitute(check)).collect();
        known.truths = self.truths.iter().chain(conjuncts).map(|truth| anonymous(&known.substitute(truth))).collect();
        known
    }

    /// Adds conditions as they are.
    pub fn assuming<'a>(&self, truths: impl Iterator<Item = &'a Expr>) -> Self {
        let mut known = self.clone();
        known.truths.extend(truths.map(anonymous));
        known
    }

    pub fn substitute(&self, expr: &Expr) -> Expr {
        expr.rewrite(&mut |expr| match expr {
            Expr::Column(_) | Expr::Param(_) => self.leaders.get(expr).cloned(),
            _ => None,
        })
    }

    /// Whether SQL's `=` holds between two columns.
    pub fn equal(&self, a: &Expr, b: &Expr) -> bool {
        self.leaders.get(a).is_some_and(|leader| self.leaders.get(b) == Some(leader))
    }

    pub fn is_contradictory(&self) -> bool {
        self.truths.iter().chain(&self.checks).any(|fact| *fact == Expr::FALSE)
    }

    pub fn entails(&self, condition: &Expr) -> bool {
        self.reduce(&self.substitute(condition)) == Expr::TRUE
    }

    /// A condition that is true of the same rows. It may be false where the original is null, so never negate it.
    pub fn reduce(&self, condition: &Expr) -> Expr {
        if let Some(truth) = self.decide(&anonymous(condition)) {
            return Expr::Lit(Value::Boolean(truth));
        }
        let defined = |term: &Expr| if self.is_defined(term) { Expr::TRUE } else { !term.clone().null_test() };
        match condition {
            Expr::Apply(Op::And, args) => Expr::and(args.iter().map(|arg| self.reduce(arg))),
            Expr::Apply(Op::Or, args) => {
                let either_way = |arg: &Expr| args.contains(&!arg.clone());
                let mut args: Vec<_> = args
                    .iter()
                    .map(|arg| if either_way(arg) && is_atom(arg) { defined(arg) } else { self.reduce(arg) })
                    .collect();
                args.sort_by_cached_key(anonymous);
                Expr::or(args)
            }
            Expr::Apply(Op::Eq | Op::Le, args) if args.first() == args.get(1) => {
                args.first().map_or(Expr::NULL, defined)
            }
            _ => match operand(&Op::Not, condition).and_then(equal_to_literal) {
                Some((term, value)) if self.rules_out(term, value) => defined(term),
                _ => condition.clone(),
            },
        }
    }

    /// `Some(false)` means false or null.
    fn decide(&self, condition: &Expr) -> Option<bool> {
        let covers = |fact: &Expr| fact.disjuncts().iter().all(|case| condition.disjuncts().contains(case));
        let implies = |fact: &Expr| covers(fact) || comparison_implies(fact, condition);
        if self.truths.iter().any(implies)
            || self.checks.iter().any(|check| implies(check) && self.is_defined(check))
            || present(condition).is_some_and(|term| self.is_defined(term))
            || is_witnessed(condition, self)
        {
            return Some(true);
        }
        let opposite = !condition.clone();
        let never = matches!(&opposite, Expr::Apply(Op::Eq | Op::Le, args) if args.first() == args.get(1))
            || *condition == Expr::NULL
            || is_witnessed(&opposite, self)
            || self.checks.contains(&opposite)
            || self.truths.iter().any(|truth| *truth == opposite || comparison_implies(truth, &opposite))
            || operand(&Op::IsNull, condition).is_some_and(|term| self.is_defined(term))
            || rejects(condition, &|term| self.truths.iter().any(|truth| operand(&Op::IsNull, truth) == Some(term)))
            || equal_to_literal(condition).is_some_and(|(term, value)| self.rules_out(term, value));
        never.then_some(false)
    }

    /// Whether the term cannot be null.
    fn is_defined(&self, term: &Expr) -> bool {
        match term {
            _ if !term.sort().nullable => true,
            Expr::Apply(op, args) if is_strict(op) || matches!(op, Op::And | Op::Or) => {
                args.iter().all(|arg| self.is_defined(arg))
            }
            Expr::Lit(_) => false,
            _ => {
                self.leaders.contains_key(term) || self.truths.iter().any(|truth| rejects(truth, &|null| null == term))
            }
        }
    }

    fn rules_out(&self, term: &Expr, value: &Value) -> bool {
        self.values(term).is_some_and(|values| !values.contains(&value))
    }

    /// The values other than null that the term may have, if they are listed.
    pub fn values(&self, term: &Expr) -> Option<Vec<&Value>> {
        let lists = self.truths.iter().chain(&self.checks).filter_map(|fact| {
            let cases = fact.disjuncts().iter().filter(|case| operand(&Op::IsNull, case) != Some(term));
            let values =
                cases.map(|case| equal_to_literal(case).filter(|(found, _)| *found == term).map(|(_, value)| value));
            values.collect::<Option<Vec<_>>>()
        });
        lists.min_by_key(Vec::len)
    }
}

/// Whether the rows that are already at hand satisfy an `EXISTS`.
fn is_witnessed(condition: &Expr, known: &Known) -> bool {
    let Expr::Exists(select) = condition else { return false };
    let choices = select.from.iter().map(|source| {
        let simple = source.join == Join::Inner && source.table_name().is_some();
        let twins = known.sources.iter().filter(|twin| simple && twin.relation == source.relation);
        (source.alias, twins.map(|twin| twin.alias).collect_vec())
    });
    let choices = choices.collect_vec();
    if choices.is_empty() || !select.is_plain() || choices.iter().any(|(_, twins)| twins.is_empty()) {
        return false;
    }
    let own = |expr| choices.iter().map(|(alias, _)| *alias).filter(|alias| mentions(expr, *alias)).collect_vec();
    let conjuncts = select.filter.conjuncts().iter().map(|conjunct| (conjunct, own(conjunct))).collect_vec();
    search(&choices, &conjuncts, &|_, image| known.entails(image)).is_some()
        && conjuncts.iter().all(|(conjunct, own)| !own.is_empty() || known.entails(conjunct))
}

/// Its `IS NULL` says exactly when it is neither true nor false.
fn is_atom(condition: &Expr) -> bool {
    !matches!(condition, Expr::Apply(Op::And | Op::Or, _))
}

/// The sides of an equality that lets either stand for the other. Across types they may only look alike.
pub fn interchangeable(conjunct: &Expr) -> Option<(&Expr, &Expr)> {
    let simple = |side: &Expr| matches!(side, Expr::Column(_) | Expr::Param(_) | Expr::Lit(_));
    conjunct.sides().filter(|(a, b)| a != b && simple(a) && simple(b) && a.sort().ty == b.sort().ty)
}

/// The groups of terms that the conjuncts make equal. Each starts with its leader: a literal, or else a parameter,
/// a column of an enclosing query, or the column of the earliest source.
pub fn classes(select: &Select, conjuncts: &[Expr]) -> Vec<Vec<Expr>> {
    let mut classes: Vec<Vec<Expr>> = Vec::new();
    for (a, b) in conjuncts.iter().filter_map(interchangeable) {
        let joined = classes.extract_if(.., |class| class.contains(a) || class.contains(b));
        let class = joined.flatten().chain([a.clone(), b.clone()]).collect();
        classes.push(class);
    }
    let rank = |member: &Expr| match member {
        Expr::Column(column) => (2, select.from.iter().position(|source| source.alias == column.alias)),
        Expr::Param(_) => (1, None),
        _ => (0, None),
    };
    for class in &mut classes {
        class.sort_by(|a, b| (rank(a), a).cmp(&(rank(b), b)));
        class.dedup();
    }
    classes
}
