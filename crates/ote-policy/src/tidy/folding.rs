//! Removes a source by mapping it onto another source of the same table.

use itertools::Itertools;
use ote_model::{Column, Expr, Rule, Schema, Select, Source};

use super::known::Known;
use super::mapping::{Mapping, search};
use super::terms::{inner_aliases, is_spare, mentions, rename};

/// Two sources that are equal on a key are the same row. The one that stays may be of an enclosing query.
pub fn merge_on_key(select: &Select, known: &Known, schema: &Schema) -> Option<Select> {
    let inner = known.sources.iter().enumerate();
    let mut pairs = inner.flat_map(|(n, a)| known.sources[n + 1..].iter().map(move |b| (a, b)));
    let (kept, merged) =
        pairs.find(|(a, b)| a.relation == b.relation && is_spare(b, select) && share_key(a, b, known, schema))?;
    Some(apply(select, &Mapping::from([(merged.alias, kept.alias)])))
}

fn share_key(a: &Source, b: &Source, known: &Known, schema: &Schema) -> bool {
    let Some(table) = a.table_name().and_then(|name| schema.table(name)) else { return false };
    schema.constraints.iter().any(|constraint| match &constraint.rule {
        Rule::Unique { table: name, columns, filter } if *name == table.name => {
            let equal = |index: &usize| {
                let [a, b] = [a, b].map(|source| table.column(source.alias, *index));
                // A true flag is written `flag`, not `flag = TRUE`.
                let both = |a: Expr, b: Expr| known.entails(&a) && known.entails(&b);
                known.equal(&a, &b)
                    || a.sort().ty == ote_model::Type::Boolean && (both(a.clone(), b.clone()) || both(!a, !b))
            };
            let passes = |source: &Source| {
                let subquery = filter.any(Expr::is_subquery);
                !subquery && known.entails(&rename(filter, |_| source.alias))
            };
            columns.iter().all(equal) && passes(a) && passes(b)
        }
        _ => false,
    })
}

/// Looks for a homomorphism that leaves a source out: a mapping of the sources under which the outputs stay the same
/// and the filter still follows. The image then has every row of the view, and an image never has more.
pub fn fold(select: &Select, known: &Known) -> Option<Select> {
    let in_left_join = |alias| select.from.iter().filter_map(Source::on).any(|on| mentions(on, alias));
    let movable = inner_aliases(select).filter(|alias| !in_left_join(*alias)).collect_vec();
    let relation = |alias| select.from.iter().find(|source| source.alias == alias).map(|source| &source.relation);
    let twins = |alias| inner_aliases(select).filter(move |twin| *twin != alias && relation(*twin) == relation(alias));
    let movable = movable.into_iter().filter(|alias| twins(*alias).next().is_some()).collect_vec();
    let with_aliases = |expr| (expr, movable.iter().copied().filter(|alias| mentions(expr, *alias)).collect());
    let terms = select.outputs.iter().chain(select.filter.conjuncts()).map(with_aliases).collect_vec();
    let fits = |at: usize, image: &Expr| match select.outputs.get(at) {
        Some(output) => known.substitute(image) == known.substitute(output),
        None => known.entails(image),
    };
    movable.iter().rev().find_map(|dropped| {
        let order = [dropped].into_iter().chain(movable.iter().filter(|alias| *alias != dropped));
        let targets = |alias| [alias].into_iter().chain(twins(alias)).filter(|target| target != dropped).collect();
        let choices = order.map(|alias| (*alias, targets(*alias))).collect_vec();
        search(&choices, &terms, &fits).map(|mapping| apply(select, &mapping))
    })
}

fn apply(select: &Select, mapping: &Mapping) -> Select {
    let mut image = select.rewrite(&mut |expr| match expr {
        Expr::Column(column) => Some(Expr::Column(Column { alias: *mapping.get(&column.alias)?, ..*column })),
        _ => None,
    });
    image.from.retain(|source| !mapping.contains_key(&source.alias) || mapping.values().contains(&source.alias));
    image
}
