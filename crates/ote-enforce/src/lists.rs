//! Takes `id IN (a, b)` apart into a query for each item, so that lists of any length share their templates.

use itertools::Itertools;
use ote_model::{Expr, Op, Select};

use crate::pattern::{Place, number};
use crate::vocabulary::Vocabulary;

/// A second list is taken apart only if that makes no more queries than this.
const MOST_PIECES: usize = 64;

/// The column and the slot, if the term is `column = argument`.
fn item(term: &Expr) -> Option<(&Expr, usize)> {
    let (column, argument) = term.sides().filter(|(column, _)| matches!(column, Expr::Column(_)))?;
    Some((column, number(argument)?))
}

/// For a list that the query both asks for and shows: the output, and each item's query and slot.
pub fn shown_items(select: &Select) -> Option<(usize, Vec<(Select, usize)>)> {
    let conjuncts = select.filter.conjuncts();
    conjuncts.iter().enumerate().filter(|(_, list)| list.disjuncts().len() > 1).find_map(|(at, list)| {
        let (column, _) = item(&list.disjuncts()[0])?;
        let items = list.disjuncts().iter().map(|equality| {
            let (_, slot) = item(equality).filter(|(own, _)| *own == column)?;
            let filter = conjuncts.iter().enumerate().map(|(n, other)| if n == at { equality } else { other });
            Some((Select { filter: Expr::and(filter.cloned()), ..select.clone() }, slot))
        });
        Some((select.outputs.iter().position(|output| output == column)?, items.collect::<Option<_>>()?))
    })
}

/// Plain queries whose rows together are those of `select`. Each has one id of each list of ids.
pub fn pieces(select: &Select, places: &[Option<Place>], vocabulary: &Vocabulary) -> Vec<Select> {
    let is_id = |slot: usize| places[slot].is_some_and(|place| vocabulary.is_id(place.domain));
    let mut filters = cases(&select.filter, &is_id).unwrap_or_else(|| vec![select.filter.clone()]);
    while let Some(finer) = filters.iter().map(|filter| cases(filter, &is_id)).collect::<Option<Vec<_>>>()
        && finer.iter().map(Vec::len).sum::<usize>() <= MOST_PIECES
    {
        filters = finer.concat();
    }
    filters.into_iter().map(|filter| Select { filter, ..select.clone() }).collect()
}

/// Conditions of which one is true exactly when `condition` is, from its first list that is not negated.
fn cases(condition: &Expr, is_id: &impl Fn(usize) -> bool) -> Option<Vec<Expr>> {
    match condition {
        Expr::Apply(op @ (Op::And | Op::Or), args) => {
            let column =
                |at: &usize| item(&args[*at]).filter(|(_, slot)| *op == Op::Or && is_id(*slot)).map(|(it, _)| it);
            let listed = (0..args.len()).filter_map(|at| column(&at)).duplicates().next();
            let items = (0..args.len()).filter(|at| listed.is_some() && column(at) == listed).collect_vec();
            let (places, cases) = match listed {
                Some(_) => (items.clone(), items.iter().map(|at| args[*at].clone()).collect()),
                None => args.iter().enumerate().find_map(|(at, arg)| Some((vec![at], cases(arg, is_id)?)))?,
            };
            let others = |range: std::ops::Range<usize>| {
                range.filter(|at| places.binary_search(at).is_err()).map(|at| args[at].clone())
            };
            let (before, after) = (others(0..places[0]).collect_vec(), others(places[0]..args.len()).collect_vec());
            Some(
                cases
                    .into_iter()
                    .map(|case| Expr::apply(op.clone(), [before.as_slice(), &[case], &after].concat()))
                    .collect(),
            )
        }
        Expr::Exists(rows) if rows.is_plain() => {
            let filters = cases(&rows.filter, is_id)?.into_iter();
            Some(filters.map(|filter| Expr::exists(Select { filter, ..*rows.clone() })).collect())
        }
        _ => None,
    }
}
