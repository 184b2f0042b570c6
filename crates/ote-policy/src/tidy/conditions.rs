//! Simplifies a filter, and states its equalities in one fixed way.

use itertools::Itertools;
use ote_model::{Expr, Op, Select};

use super::known::{Known, classes, interchangeable};
use super::terms::{anonymous, equal_to_literal, operand};

/// Tidies a subquery, given what is true around it.
type Subquery<'a> = dyn FnMut(Select, &Known) -> Option<Select> + 'a;

/// The filter of `select` without what `given` or its other conjuncts imply. `None` if it is never true.
pub fn simplify(select: &Select, given: &Known, subquery: &mut Subquery) -> Option<Expr> {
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
        others[index] = subqueries(&known.reduce(&conjunct), &known, subquery);
    }
    list_remaining_values(&mut others, &known);
    let equalities = classes(select, &equalities)
        .into_iter()
        .flat_map(|class| (1..class.len()).map(|index| class[index].clone().equals(class[0].clone())).collect_vec());
    let filter = Expr::and(equalities.sorted().chain(others));
    (filter != Expr::FALSE && !known.is_contradictory()).then_some(filter)
}

fn subqueries(condition: &Expr, known: &Known, subquery: &mut Subquery) -> Expr {
    match condition {
        Expr::Exists(select) if select.is_plain() => {
            let select = Select::plain(Vec::new(), select.from.clone(), select.filter.clone());
            subquery(select, known).map_or(Expr::FALSE, Expr::exists)
        }
        Expr::Apply(op @ (Op::And | Op::Or | Op::Not), args) => {
            Expr::apply(op.clone(), args.iter().map(|arg| subqueries(arg, known, subquery)).collect())
        }
        _ => condition.clone(),
    }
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
