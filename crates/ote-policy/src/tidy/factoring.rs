//! States once what the cases of an `OR` share. The laws used here hold in three-valued logic too.

use itertools::Itertools;
use ote_model::{Alias, Expr, Join, Op, Select, Source};

use super::terms::anonymous;

/// The conjuncts of one case.
type Case = Vec<Expr>;

pub fn factor(condition: &Expr) -> Expr {
    match condition {
        Expr::Apply(Op::Or, cases) => {
            let cases = merge_subqueries(cases).iter().map(|case| factor(case).conjuncts().to_vec()).collect_vec();
            sum(&cases)
        }
        Expr::Apply(Op::And, conjuncts) => Expr::and(conjuncts.iter().map(factor)),
        Expr::Exists(select) if select.is_plain() => {
            Expr::exists(Select { filter: factor(&select.filter), ..(**select).clone() })
        }
        _ => condition.clone(),
    }
}

/// `EXISTS (t WHERE a) OR EXISTS (t WHERE b)` is `EXISTS (t WHERE a OR b)`.
fn merge_subqueries(cases: &[Expr]) -> Vec<Expr> {
    let mut merged = Vec::<Expr>::new();
    for case in cases {
        let joined = merged.iter().enumerate().find_map(|(at, earlier)| Some((at, either(earlier, case)?)));
        match joined {
            Some((at, both)) => merged[at] = both,
            None => merged.push(case.clone()),
        }
    }
    merged
}

fn either(one: &Expr, other: &Expr) -> Option<Expr> {
    let (Expr::Exists(one), Expr::Exists(other)) = (one, other) else { return None };
    let pairs = || one.from.iter().zip(&other.from);
    let is_table = |source: &Source| source.join == Join::Inner && source.table_name().is_some();
    let alike = pairs().all(|(a, b)| is_table(a) && is_table(b) && a.table_name() == b.table_name());
    (alike && one.from.len() == other.from.len() && one.is_plain() && other.is_plain()).then(|| {
        let counterpart = |alias: Alias| pairs().find(|(_, b)| b.alias == alias).map_or(alias, |(a, _)| a.alias);
        let filter = Expr::or([one.filter.clone(), other.rename(&counterpart).filter]);
        Expr::exists(Select::plain(Vec::new(), one.from.clone(), filter))
    })
}

/// Divides the cases by what stands beside their commonest conjunct: `ac + ad + bc + bd + e` is `(a + b)(c + d) + e`.
fn sum(cases: &[Case]) -> Expr {
    let count = |conjunct: &&Expr| cases.iter().filter(|case| has(case, conjunct)).count();
    let commonest = cases.iter().flatten().rev().max_by_key(count).filter(|conjunct| count(conjunct) > 1);
    let Some(commonest) = commonest.filter(|_| !cases.iter().any(Vec::is_empty)) else {
        return Expr::or(cases.iter().cloned().map(Expr::and));
    };
    let holders = cases.iter().filter(|case| has(case, commonest)).collect_vec();
    let shared = holders[0].iter().filter(|it| holders.iter().all(|case| has(case, it))).cloned().collect_vec();
    let divisor = holders.iter().map(|case| without(case, &shared)).collect_vec();
    let is_product = |case: &Case, left: &Case, right: &Case| {
        left.iter().chain(right).all(|it| has(case, it)) && without(&without(case, left), right).is_empty()
    };
    let divides = |left: &Case| divisor.iter().all(|right| cases.iter().any(|case| is_product(case, left, right)));
    let others = cases.iter().filter(|case| !has(case, commonest)).map(|case| without(case, &divisor[0]));
    let quotient = std::iter::once(shared).chain(others.filter(divides)).collect_vec();
    let is_covered =
        |case: &Case| quotient.iter().cartesian_product(&divisor).any(|(left, right)| is_product(case, left, right));
    let rest = cases.iter().filter(|case| !is_covered(case)).cloned().collect_vec();
    Expr::or([sum(&rest), Expr::and([sum(&quotient), sum(&divisor)])])
}

fn has(case: &Case, conjunct: &Expr) -> bool {
    case.iter().map(anonymous).contains(&anonymous(conjunct))
}

fn without(case: &Case, dropped: &Case) -> Case {
    case.iter().filter(|conjunct| !has(dropped, conjunct)).cloned().collect()
}
