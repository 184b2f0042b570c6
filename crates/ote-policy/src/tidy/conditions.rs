//! Simplifies a filter, and states its equalities in one fixed way.

use itertools::Itertools;
use ote_model::{Expr, Op, Schema, Select};

use super::known::{Known, classes, interchangeable};
use super::terms::{anonymous, equal_to_literal, operand};

/// Tidies a subquery, given what is known around it. `None` if it never has a row.
type Subquery<'a> = &'a mut dyn FnMut(Select, &Known) -> Option<Select>;

/// The filter of `select` without what `given` or its other conjuncts imply. `None` if it is never true.
pub fn simplify(select: &Select, given: &Known, schema: &Schema, tidy: Subquery) -> Option<Expr> {
    let filter = given.reduce(&given.substitute(&select.filter));
    let (equalities, others): (Vec<_>, Vec<_>) =
        filter.conjuncts().iter().cloned().partition(|conjunct| interchangeable(conjunct).is_some());
    let known = given.with(select, &equalities);
    let mut others = Expr::and(others.iter().map(|other| known.substitute(other))).conjuncts().to_vec();
    others.sort_by_cached_key(anonymous);
    // One at a time, or two conjuncts that imply each other would both go.
    for index in (0..others.len()).rev() {
        let conjunct = std::mem::replace(&mut others[index], Expr::TRUE);
        let known = known.assuming(others.iter());
        others[index] = subqueries(&known.reduce(&conjunct), &known, schema, tidy);
    }
    list_remaining_values(&mut others, &known);
    let equalities = classes(select, &equalities)
        .into_iter()
        .flat_map(|class| (1..class.len()).map(|index| class[index].clone().equals(class[0].clone())).collect_vec());
    let filter = Expr::and(equalities.sorted().chain(others));
    (filter != Expr::FALSE && !known.is_contradictory()).then_some(filter)
}

/// Like [`Known::reduce`], it may turn false into null, so it does not look under a `NOT` but for an `EXISTS`.
fn subqueries(condition: &Expr, known: &Known, schema: &Schema, tidy: Subquery) -> Expr {
    match condition {
        Expr::Exists(select) if select.is_plain() => {
            match tidy(Select::plain(Vec::new(), select.from.clone(), select.filter.clone()), known) {
                Some(select) if select.from.is_empty() => select.filter,
                other => other.map_or(Expr::FALSE, Expr::exists),
            }
        }
        Expr::Apply(Op::Not, args) if matches!(args[0], Expr::Exists(_)) => {
            subqueries(&args[0], known, schema, tidy).untrue()
        }
        Expr::Apply(Op::And, args) => Expr::and(args.iter().map(|arg| subqueries(arg, known, schema, tidy))),
        Expr::Apply(Op::Or, args) => {
            let cases = Expr::or(args.iter().map(|arg| subqueries(arg, known, schema, tidy)));
            drop_narrower(cases.disjuncts().to_vec(), known, schema)
        }
        _ => condition.clone(),
    }
}

/// The disjunction without the cases that imply the others.
fn drop_narrower(mut cases: Vec<Expr>, known: &Known, schema: &Schema) -> Expr {
    for index in (0..cases.len()).rev() {
        let case = cases.remove(index);
        let scope = match &case {
            Expr::Exists(select) if select.is_plain() => (**select).clone(),
            Expr::Apply(Op::And, _) => Select::plain(Vec::new(), Vec::new(), case.clone()),
            _ => Select::plain(Vec::new(), Vec::new(), Expr::TRUE),
        };
        let within = || known.with_sources(&scope.from, schema).with(&scope, scope.filter.conjuncts());
        let is_narrower =
            (scope.filter != Expr::TRUE || !scope.from.is_empty()) && within().entails(&Expr::or(cases.clone()));
        if !is_narrower {
            cases.insert(index, case);
        }
    }
    Expr::or(cases)
}

/// Turns `x <> 'a' AND x <> 'b'` into `x = 'c'` where a constraint lists the values, and fewer remain than are excluded.
fn list_remaining_values(conjuncts: &mut Vec<Expr>, known: &Known) {
    let exclusion = |conjunct: &Expr| {
        operand(&Op::Not, conjunct).and_then(equal_to_literal).map(|(term, value)| (term.clone(), value.clone()))
    };
    let terms = conjuncts.iter().filter_map(exclusion).map(|(term, _)| term).unique().collect_vec();
    for term in terms {
        let Some(mut values) = known.values(&term) else { continue };
        let excluded = conjuncts.iter().filter_map(exclusion).filter(|(found, _)| *found == term).collect_vec();
        values.retain(|value| excluded.iter().all(|(_, other)| other != *value));
        if values.len() < excluded.len().max(2) {
            conjuncts.retain(|conjunct| exclusion(conjunct).is_none_or(|(found, _)| found != term));
            conjuncts.push(Expr::or(values.into_iter().map(|value| term.clone().equals(Expr::Lit(value.clone())))));
        }
    }
}
