//! Rewrites any query as plain ones over tables, whose rows together include the query's own.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Expr, Join, Op, Relation, Select, Source};

use super::rows;
use super::state::{Generator, is_foreign};

impl Generator<'_> {
    /// Each result has the outputs of `select`.
    pub(super) fn flatten(&mut self, select: &Select, approximations: &mut BTreeSet<String>) -> Vec<Select> {
        approximations.extend(rows::limit_note(select, self.assumed));
        let plain = self.ungroup(select);
        let Some((at, source)) = plain.from.iter().find_position(|source| is_awkward(source)) else {
            return vec![plain];
        };
        let simpler = if source.on().is_some() {
            approximations.insert("a LEFT JOIN is taken to keep every row unmatched as well".to_owned());
            split_left_join(&plain, at).to_vec()
        } else {
            let arms = source.arms().iter().flat_map(|arm| self.flatten(arm, approximations));
            arms.map(|arm| plain.inline(at, &arm)).collect()
        };
        simpler.iter().flat_map(|select| self.flatten(select, approximations)).collect()
    }

    /// One row for each member of each group, with every aggregate as a subquery over the member's group.
    fn ungroup(&mut self, select: &Select) -> Select {
        if !select.is_aggregate() {
            return Select::plain(select.outputs.clone(), select.from.clone(), select.filter.clone());
        }
        let mut over_group = |term: &Expr| {
            term.rewrite(&mut |expr| match expr {
                Expr::Apply(Op::Aggregate { .. }, _) => Some(self.aggregate_over_group(select, expr)),
                Expr::Exists(_) | Expr::Scalar(_) => Some(expr.clone()),
                _ => None,
            })
        };
        let outputs = select.outputs.iter().map(&mut over_group).collect();
        let having = Expr::and(select.having.iter().map(&mut over_group));
        if select.group_by.is_empty() {
            Select::plain(outputs, Vec::new(), having)
        } else {
            Select::plain(outputs, select.from.clone(), Expr::and([select.filter.clone(), having]))
        }
    }

    fn aggregate_over_group(&mut self, select: &Select, aggregate: &Expr) -> Expr {
        let outputs = std::iter::once(aggregate).chain(&select.group_by).cloned().collect();
        let mut group =
            Select::plain(outputs, select.from.clone(), select.filter.clone()).renumber(&mut self.next_alias);
        let keys = group.outputs.split_off(1).into_iter().zip(select.group_by.iter().cloned());
        let same_key =
            keys.map(|(a, b)| Expr::or([a.clone().equals(b.clone()), Expr::and([a.null_test(), b.null_test()])]));
        group.filter = Expr::and(same_key.chain([group.filter.clone()]));
        Expr::Scalar(Box::new(group))
    }
}

/// A derived table could not refer to earlier rows, and a join condition cannot simply lose a request parameter.
pub fn is_awkward(source: &Source) -> bool {
    matches!(source.relation, Relation::Derived(_)) || matches!(&source.join, Join::Left(on) if on.any(is_foreign))
}

/// The matched rows, and every row of the other sources as if it had no match.
pub fn split_left_join(select: &Select, at: usize) -> [Select; 2] {
    let (mut matched, mut unmatched) = (select.clone(), select.clone());
    if let Join::Left(on) = std::mem::replace(&mut matched.from[at].join, Join::Inner) {
        matched.filter = Expr::and([matched.filter, on]);
    }
    let alias = unmatched.from.remove(at).alias;
    [matched, unmatched.substitute(alias, |_| Expr::NULL)]
}
