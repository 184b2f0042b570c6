//! Removes a source by mapping it onto another source of the same table.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Rule, Schema, Select, Source};

use super::known::Known;
use super::terms::{mentions, rename};
use super::{inner_aliases, is_spare};

/// The most partial mappings to try for one source.
const MAX_STEPS: usize = 500;

type Mapping = BTreeMap<Alias, Alias>;

/// Two sources that are equal on a key are the same row. The one that stays may be of an enclosing query.
pub fn merge_on_key(select: &Select, known: &Known, schema: &Schema) -> Option<Select> {
    let inner = known.sources.iter().enumerate();
    let mut pairs = inner.flat_map(|(n, a)| known.sources[n + 1..].iter().map(move |b| (a, b)));
    let (kept, merged) =
        pairs.find(|(a, b)| a.relation == b.relation && is_spare(b, select) && share_key(a, b, known, schema))?;
    Some(apply(select, &Mapping::from([(merged.alias, kept.alias)])))
}

/// Whether the rows that are already at hand satisfy an `EXISTS`.
pub fn is_witnessed(condition: &Expr, known: &Known) -> bool {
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
    let mut search = Search { known, conjuncts: &conjuncts, outputs: &[], mapping: Mapping::new(), steps: 0 };
    search.extend(&choices) && conjuncts.iter().all(|(conjunct, own)| !own.is_empty() || known.entails(conjunct))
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
                let subquery = filter.any(|expr| matches!(expr, Expr::Exists(_) | Expr::Scalar(_)));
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
    let in_left_join =
        |alias| select.from.iter().any(|source| matches!(&source.join, Join::Left(on) if mentions(on, alias)));
    let movable = inner_aliases(select).filter(|alias| !in_left_join(*alias)).collect_vec();
    let relation = |alias| select.from.iter().find(|source| source.alias == alias).map(|source| &source.relation);
    let twins = |alias| inner_aliases(select).filter(move |twin| *twin != alias && relation(*twin) == relation(alias));
    let movable = movable.into_iter().filter(|alias| twins(*alias).next().is_some()).collect_vec();
    let with_aliases = |expr| (expr, movable.iter().copied().filter(|alias| mentions(expr, *alias)).collect());
    let conjuncts = select.filter.conjuncts().iter().map(with_aliases).collect_vec();
    let outputs = select.outputs.iter().map(with_aliases).collect_vec();
    movable.iter().rev().find_map(|dropped| {
        let order = [dropped].into_iter().chain(movable.iter().filter(|alias| *alias != dropped));
        let targets = |alias| [alias].into_iter().chain(twins(alias)).filter(|target| target != dropped).collect();
        let choices = order.map(|alias| (*alias, targets(*alias))).collect_vec();
        let mut search = Search { known, conjuncts: &conjuncts, outputs: &outputs, mapping: Mapping::new(), steps: 0 };
        search.extend(&choices).then(|| apply(select, &search.mapping))
    })
}

struct Search<'a> {
    known: &'a Known,
    /// Each term comes with the sources in it that may move.
    conjuncts: &'a [(&'a Expr, Vec<Alias>)],
    outputs: &'a [(&'a Expr, Vec<Alias>)],
    mapping: Mapping,
    steps: usize,
}

impl Search<'_> {
    fn extend(&mut self, choices: &[(Alias, Vec<Alias>)]) -> bool {
        let Some(((alias, targets), rest)) = choices.split_first() else { return true };
        for target in targets {
            self.steps += 1;
            self.mapping.insert(*alias, *target);
            if self.steps <= MAX_STEPS && self.is_consistent(*alias) && self.extend(rest) {
                return true;
            }
        }
        self.mapping.remove(alias);
        false
    }

    /// Tests the terms that mapping `latest` completed.
    fn is_consistent(&self, latest: Alias) -> bool {
        let image = |(expr, aliases): &(&Expr, Vec<Alias>)| {
            let complete = aliases.contains(&latest) && aliases.iter().all(|alias| self.mapping.contains_key(alias));
            let moved = aliases.iter().any(|alias| self.mapping.get(alias) != Some(alias));
            (complete && moved).then(|| rename(expr, |alias| *self.mapping.get(&alias).unwrap_or(&alias)))
        };
        let same = |a: &Expr, b: &Expr| self.known.substitute(a) == self.known.substitute(b);
        self.outputs.iter().all(|output| image(output).is_none_or(|image| same(&image, output.0)))
            && self.conjuncts.iter().filter_map(image).all(|image| self.known.entails(&image))
    }
}

fn apply(select: &Select, mapping: &Mapping) -> Select {
    let mut image = select.rewrite(&mut |expr| match expr {
        Expr::Column(column) => Some(Expr::Column(Column { alias: *mapping.get(&column.alias)?, ..*column })),
        _ => None,
    });
    image.from.retain(|source| !mapping.contains_key(&source.alias) || mapping.values().contains(&source.alias));
    image
}
