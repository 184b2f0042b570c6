//! Orders a view's sources by the part that each plays, so that the order in which they were joined leaves no trace.

use itertools::Itertools;
use ote_model::{Alias, Expr, Join, Select};

use super::known::classes;
use super::terms::{anonymous, mentions, rename};

/// How many joins away a difference between two sources of one table is noticed.
const ROUNDS: usize = 3;

/// The view with its inner joins sorted, those with outputs first, and numbered in that order.
pub fn sources(select: &Select) -> Select {
    let classes = classes(select, select.filter.conjuncts());
    // How a condition on equal columns is written depends on the present order, so it cannot help to choose the next.
    let is_stable = |conjunct: &&Expr| {
        !conjunct.any(|expr| classes.iter().any(|class| class.contains(expr) && matches!(expr, Expr::Column(_))))
    };
    let equalities = classes.iter().flat_map(|class| class.iter().cartesian_product(class).filter(|(a, b)| a != b));
    let facts = (equalities.map(|(a, b)| a.clone().equals(b.clone())))
        .chain(select.filter.conjuncts().iter().filter(is_stable).map(anonymous))
        .collect_vec();
    let mut ranks = vec![0; select.from.len()];
    for _ in 0..ROUNDS {
        let roles = select.from.iter().zip(&ranks).map(|(source, rank)| {
            let seen_from_here = |alias| match select.from.iter().position(|other| other.alias == alias) {
                _ if alias == source.alias => Alias(0),
                Some(other) => Alias(1 + ranks[other] as u32),
                None => alias,
            };
            let own = |terms: &[Expr]| {
                let terms = terms.iter().filter(|term| mentions(term, source.alias));
                terms.map(|term| rename(&anonymous(term), seen_from_here)).sorted().dedup().collect_vec()
            };
            let outputs = own(&select.outputs);
            (*rank, outputs.is_empty(), &source.relation, outputs, own(&facts))
        });
        let roles = roles.collect_vec();
        ranks = roles.iter().map(|role| roles.iter().filter(|other| *other < role).count()).collect();
    }
    let sorted = select.from.iter().zip(ranks).sorted_by_key(|(source, rank)| match source.join {
        Join::Inner => *rank,
        Join::Left(_) => usize::MAX,
    });
    Select { from: sorted.map(|(source, _)| source.clone()).collect(), ..select.clone() }.renumber(&mut 0)
}
