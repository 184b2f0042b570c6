//! Rewrites a view to a simpler one with the same rows, without a solver.
//!
//! A generated view is the conjunction of every query on the way to it, so it repeats tables and conditions. Each step
//! here keeps the set of rows on every database that meets the constraints which it enforces.

mod conditions;
mod factoring;
mod folding;
mod joins;
mod known;
mod mapping;
mod order;
mod terms;

use itertools::Itertools;
use ote_model::{Alias, Expr, Join, Op, Schema, Select, Source};

use known::Known;
pub(crate) use terms::{mentions, operand};

/// Each round makes the view smaller. The bound only guards against two steps that undo each other.
const MAX_ROUNDS: usize = 64;

/// A view that gives the same set of rows, but for the order of its columns and those that are constant or repeat
/// another. `None` if it plainly never has a row.
pub fn tidy(select: &Select, schema: &Schema) -> Option<Select> {
    if !select.is_plain() {
        return Some(select.clone());
    }
    let (schema, mut next) = (&*schema.enforced(), 0);
    let select = Select::plain(select.outputs.clone(), select.from.clone(), select.filter.clone()).renumber(&mut next);
    let mut tidier = Tidier { schema, next };
    let mut select = tidier.query(select, &Known::default())?;
    drop_idle_outputs(&mut select, schema);
    // With fewer outputs, fewer sources may be needed.
    let select = order::sources(&tidier.query(select, &Known::default())?);
    // Equalities are stated against the earliest source, which may now be another.
    let mut select = tidier.query(select, &Known::default())?;
    select.filter = factoring::factor(&select.filter);
    select.outputs.sort();
    Some(select.renumber(&mut 0))
}

/// The view with its own `EXISTS` as joins, and with one source for any two that are the same row. It leaves subqueries
/// as they are, and so is quick on a long view.
pub(crate) fn with_rows_merged(select: Select, schema: &Schema) -> Select {
    let (schema, mut next) = (&*schema.enforced(), 0);
    let mut select = select.renumber(&mut next);
    joins::flatten_exists(&mut select, &mut next);
    select.from.sort_by_key(|source| source.join != Join::Inner);
    loop {
        let equalities = select.filter.conjuncts().iter().filter(|test| test.sides().is_some()).cloned().collect_vec();
        let known = Known::default().with_sources(&select.from, schema).with(&select, &equalities);
        match folding::merge_on_key(&select, &known, schema) {
            Some(smaller) => select = smaller,
            None => return select.renumber(&mut 0),
        }
    }
}

/// The conditions under which a query is issued, with each column's tests against constants simplified by every
/// constraint. A view then names the listed value with which the handler was seen to go on, and not all the others.
pub(crate) fn with_listed_values(conditions: &[Expr], sources: &[Source], schema: &Schema) -> Vec<Expr> {
    let is_simple = |test: &Expr| {
        test.free_columns().len() == 1
            && !test.any(|term| {
                matches!(term, Expr::Param(_) | Expr::Exists(_) | Expr::Scalar(_) | Expr::Apply(Op::Ruby(..), _))
            })
    };
    let (simple, others): (Vec<_>, Vec<_>) = conditions.iter().flat_map(Expr::conjuncts).cloned().partition(is_simple);
    let select = Select::plain(Vec::new(), sources.to_vec(), Expr::and(simple));
    let given = Known::default().with_sources(sources, schema);
    let mut tidier = Tidier { schema, next: 0 };
    let simpler = conditions::simplify(&select, &given, schema, &mut |inner, known| tidier.query(inner, known));
    others.into_iter().chain([simpler.unwrap_or(select.filter)]).collect()
}

struct Tidier<'a> {
    schema: &'a Schema,
    /// No alias in the view is as high.
    next: u32,
}

impl Tidier<'_> {
    /// `outer` is what the enclosing queries make true.
    fn query(&mut self, mut select: Select, outer: &Known) -> Option<Select> {
        for _ in 0..MAX_ROUNDS {
            let before = select.clone();
            joins::flatten_exists(&mut select, &mut self.next);
            joins::simplify_left_joins(&mut select, self.schema);
            let given = outer.with_sources(&select.from, self.schema);
            select.filter =
                conditions::simplify(&select, &given, self.schema, &mut |inner, known| self.query(inner, known))?;
            let known = given.with(&select, select.filter.conjuncts());
            let smaller = folding::merge_on_key(&select, &known, self.schema)
                .or_else(|| folding::fold(&select, &known))
                .or_else(|| joins::drop_guaranteed(&select, &known, outer, self.schema));
            match smaller {
                Some(smaller) => select = smaller,
                None if select == before => break,
                None => {}
            }
        }
        Some(select)
    }
}

/// Drops the outputs that tell nothing new, but leaves a whole `table.*` together.
fn drop_idle_outputs(select: &mut Select, schema: &Schema) {
    let known = Known::default().with(select, select.filter.conjuncts());
    let shown = |alias: Alias, index| {
        select.outputs.iter().any(|output| matches!(output, Expr::Column(c) if c.alias == alias && c.index == index))
    };
    let whole: Vec<_> = (select.from.iter())
        .filter(|source| {
            let table = source.table_name().and_then(|name| schema.table(name));
            table.is_some_and(|table| (0..table.columns.len()).all(|index| shown(source.alias, index)))
        })
        .map(|source| source.alias)
        .collect();
    select.outputs.sort();
    select.outputs.dedup();
    let (mut outputs, rest): (Vec<_>, Vec<_>) = std::mem::take(&mut select.outputs)
        .into_iter()
        .partition(|output| matches!(output, Expr::Column(column) if whole.contains(&column.alias)));
    for output in rest {
        let value = known.substitute(&output);
        let constant = matches!(value, Expr::Lit(_) | Expr::Param(_));
        let derived = output.unlowered().is_some_and(|column| outputs.contains(column));
        if !constant && !derived && outputs.iter().all(|other| known.substitute(other) != value) {
            outputs.push(output);
        }
    }
    select.outputs = outputs;
}
