//! Reads a subquery that the prover does not look into as a function of the values that it is given.

use ote_model::{Expr, Join, Op, Param, ParamKind, Select, Sort};

/// The subquery with a numbered hole for each outer column, parameter and compared constant, and what fills the holes.
/// A view's count of a user's rows is then the same function as a query's count for one id.
pub fn with_holes(subquery: &Expr) -> (Expr, Vec<Expr>) {
    let outer = subquery.free_columns();
    let is_given = |term: &Expr| match term {
        Expr::Column(column) => outer.contains(column),
        _ => matches!(term, Expr::Param(_)),
    };
    let (Expr::Exists(select) | Expr::Scalar(select)) = subquery else { return (subquery.clone(), Vec::new()) };
    let mut select = *select.clone();
    if select.from.iter().all(|source| source.join == Join::Inner) {
        select.from.sort_by(|a, b| a.relation.cmp(&b.relation));
    }
    // Far from the aliases of the outer columns.
    let select = select.renumber(&mut (u32::MAX / 2));
    let mut conjuncts = select.filter.conjuncts().to_vec();
    conjuncts.sort_by_cached_key(|conjunct| punch(conjunct, &is_given, &mut |_| 0));
    let sorted = Box::new(Select { filter: Expr::and(conjuncts), ..select });
    let sorted = if matches!(subquery, Expr::Exists(_)) { Expr::Exists(sorted) } else { Expr::Scalar(sorted) };

    let mut fillings = Vec::new();
    let pattern = punch(&sorted, &is_given, &mut |term| {
        fillings.push(term.clone());
        fillings.len()
    });
    (Select::plain(Vec::new(), Vec::new(), pattern).renumber(&mut 0).filter, fillings)
}

fn punch(term: &Expr, is_given: &impl Fn(&Expr) -> bool, number: &mut dyn FnMut(&Expr) -> usize) -> Expr {
    term.rewrite(&mut |part| match part {
        _ if is_given(part) => Some(hole(part, number)),
        Expr::Apply(op @ (Op::Eq | Op::Lt | Op::Le), sides) => {
            let side = |side: &Expr| match side {
                Expr::Lit(_) => hole(side, number),
                _ => punch(side, is_given, number),
            };
            Some(Expr::apply(op.clone(), sides.iter().map(side).collect()))
        }
        _ => None,
    })
}

fn hole(term: &Expr, number: &mut dyn FnMut(&Expr) -> usize) -> Expr {
    let (name, sort) = (number(term).to_string().into(), Sort::optional(term.sort().ty));
    Expr::Param(Param { kind: ParamKind::Request, name, sort })
}
