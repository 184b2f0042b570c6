//! Turns subqueries and left joins into inner joins, and drops the joins that change nothing.

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Rule, Schema, Select, Source};

use super::known::Known;
use super::terms::{is_spare, mentions, rejects, rename};

/// In a set, a join does what `EXISTS` does.
pub fn flatten_exists(select: &mut Select, next: &mut u32) {
    let conjuncts = select.filter.conjuncts().iter().map(|conjunct| match conjunct {
        // A derived table may read the enclosing query's sources, but not those beside it.
        Expr::Exists(inner) if inner.is_plain() && inner.from.iter().all(|source| source.table_name().is_some()) => {
            let inner = inner.renumber(next);
            select.from.extend(inner.from);
            inner.filter
        }
        other => other.clone(),
    });
    select.filter = Expr::and(conjuncts.collect_vec());
}

/// Also puts the inner joins first, so that a left join's condition may read any of them.
pub fn simplify_left_joins(select: &mut Select, schema: &Schema) {
    for index in (0..select.from.len()).rev() {
        let Source { alias, join: Join::Left(on), .. } = select.from[index].clone() else { continue };
        let mut without = select.clone();
        let source = without.from.remove(index);
        if !without.terms().any(|term| mentions(term, alias)) {
            *select = without;
        } else if rejects(&select.filter, &|term| matches!(term, Expr::Column(column) if column.alias == alias)) {
            select.from[index].join = Join::Inner;
            select.filter = Expr::and([select.filter.clone(), on]);
            let table = source.table_name().and_then(|name| schema.table(name));
            let own = |expr: &Expr| expr.column().filter(|column| column.alias == alias);
            *select = select.rewrite(&mut |expr| Some(table?.column(alias, own(expr)?.index)));
        }
    }
    select.from.sort_by_key(|source| source.join != Join::Inner);
}

/// Drops a source whose row a containment constraint promises, if the view reads no more of it than is promised.
pub fn drop_guaranteed(select: &Select, known: &Known, outer: &Known, schema: &Schema) -> Option<Select> {
    schema.constraints.iter().find_map(|constraint| {
        let Rule::Contained { subset, superset } = &constraint.rule else { return None };
        let referring = scans(subset, known.sources.iter());
        let referred = scans(superset, select.from.iter().filter(|source| is_spare(source, select)));
        referring.iter().cartesian_product(&referred).find_map(|(referring, referred)| {
            let joined = referring.alias != referred.alias
                && referring.columns.len() == referred.columns.len()
                && referring.columns.iter().zip(&referred.columns).all(|(a, b)| known.equal(a, b));
            let smaller = joined.then(|| without(select, referring, referred))??;
            let known = outer.with_sources(&smaller.from, schema).with(&smaller, smaller.filter.conjuncts());
            known.entails(&referring.filter).then_some(smaller)
        })
    })
}

/// One side of a containment constraint, applied to a source of the view.
struct Scan {
    alias: Alias,
    columns: Vec<Expr>,
    filter: Expr,
}

fn scans<'a>(side: &Select, sources: impl Iterator<Item = &'a Source>) -> Vec<Scan> {
    let [only] = side.from.as_slice() else { return Vec::new() };
    let is_simple = || side.is_plain() && !side.any(Expr::is_subquery);
    let sources = sources.filter(|source| source.relation == only.relation);
    let scan = |source: &Source| Scan {
        alias: source.alias,
        columns: side.outputs.iter().map(|output| rename(output, |_| source.alias)).collect(),
        filter: rename(&side.filter, |_| source.alias),
    };
    sources.filter(|_| is_simple()).map(scan).collect()
}

fn without(select: &Select, referring: &Scan, referred: &Scan) -> Option<Select> {
    let mut moved = |expr: &Expr| match expr {
        Expr::Column(Column { alias, .. }) if *alias == referred.alias => {
            Some(referring.columns[referred.columns.iter().position(|column| column == expr)?].clone())
        }
        _ => None,
    };
    let (mut smaller, promised) = (select.rewrite(&mut moved), referred.filter.rewrite(&mut moved));
    let is_promised = |conjunct: &Expr| mentions(conjunct, referred.alias) && promised.conjuncts().contains(conjunct);
    let remaining = smaller.filter.conjuncts().iter().filter(|conjunct| !is_promised(conjunct)).cloned();
    smaller.filter = Expr::and(remaining.chain(referring.columns.iter().map(|column| !column.clone().null_test())));
    smaller.from.retain(|source| source.alias != referred.alias);
    let unused = !smaller.terms().any(|term| mentions(term, referred.alias));
    unused.then_some(smaller)
}
