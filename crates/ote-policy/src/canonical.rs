//! One form for all the ways to write a view, so that the same policy gives the same bytes.
//!
//! Sources are first labelled by their place in the view's structure alone. All else is a function of those labels.

mod labelling;
mod sketch;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Op, Param, ParamKind, Schema, Select, Source};
use ote_sql::number_aliases;

use crate::definitions::{Definitions, Naming, has_definitions};
use labelling::{labelled, unlabelled};

/// The view in a form that depends neither on its aliases nor on the order of sources, conditions and outputs.
/// Its definitions stay as they are, so that each is the same in all views.
pub fn canonical(select: &Select, schema: &Schema) -> Select {
    if has_definitions(select) {
        let mut definitions = Definitions::new(schema);
        let folded = definitions.fold(select, Naming::Content);
        return definitions.unfold(&ordered(&folded, &definitions.schema));
    }
    ordered(select, schema)
}

fn ordered(select: &Select, schema: &Schema) -> Select {
    let mut view = with_declared_sorts(&number_aliases(select), schema).rewrite(&mut without_repeats);
    if view.is_plain() {
        view.outputs.retain(|output| !matches!(output, Expr::Lit(_) | Expr::Param(_)));
        view.outputs = distinct_terms(view.outputs);
        (view.distinct, view.order_by) = (false, Vec::new());
    }
    let view = number_aliases(&labelled(&view).each_level(&order_sources));
    let mut view = number_aliases(&view.each_level(&order_conditions));
    view.outputs.sort_by_cached_key(|output| (!matches!(output, Expr::Column(_)), output.clone()));
    number_aliases(&view)
}

/// The source that gives the most outputs; the last of them if several do.
pub(crate) fn revealed_source(select: &Select) -> Option<&Source> {
    let columns = select.outputs.iter().flat_map(Expr::free_columns).collect_vec();
    let outputs = |source: &Source| columns.iter().filter(|column| column.alias == source.alias).count();
    select.from.iter().max_by_key(|source| (outputs(source), source.join == Join::Inner))
}

/// The column that the condition compares with `:MyUserId`.
pub fn names_user(condition: &Expr) -> Option<Column> {
    let ((Expr::Column(column), Expr::Param(param)) | (Expr::Param(param), Expr::Column(column))) =
        condition.sides()?
    else {
        return None;
    };
    (&*param.name == "MyUserId").then_some(*column)
}

/// Whether the term says something about who is asking. The clock does not, nor a secret that anyone may present.
pub fn is_identity(term: &Expr) -> bool {
    let is_other =
        |param: &Param| param.name == Param::now().name || term.is_any_value() || param.presented().is_some();
    matches!(term, Expr::Param(param) if param.kind == ParamKind::Session && !is_other(param))
}

/// Earlier steps may have left a column marked nullable after its outer join became an inner one.
fn with_declared_sorts(select: &Select, schema: &Schema) -> Select {
    let sources = select.sources();
    select.rewrite(&mut |expr| {
        let Expr::Column(column) = expr else { return None };
        let source = sources.iter().find(|source| source.alias == column.alias)?;
        let mut sort = schema.table(source.table_name()?)?.columns.get(column.index)?.sort;
        sort.nullable |= source.join != Join::Inner;
        Some(Expr::Column(Column { sort, ..*column }))
    })
}

/// The constructors miss a repeated operand whose subqueries have other aliases, or whose parts are in another order.
fn without_repeats(term: &Expr) -> Option<Expr> {
    let Expr::Apply(op @ (Op::And | Op::Or), args) = term else { return None };
    let flat = Expr::apply(op.clone(), args.iter().map(|arg| arg.rewrite(&mut without_repeats)).collect());
    let operands = if *op == Op::And { flat.conjuncts() } else { flat.disjuncts() };
    Some(Expr::apply(op.clone(), distinct_terms(operands.to_vec())))
}

fn distinct_terms(terms: Vec<Expr>) -> Vec<Expr> {
    let selects = terms.into_iter().map(|term| Select::plain(Vec::new(), Vec::new(), term)).collect_vec();
    let shapes = selects.iter().map(unlabelled).collect_vec();
    let counts = shapes.iter().counts();
    let distinct = (selects.into_iter().zip(&shapes))
        .unique_by(|(select, shape)| (*shape, (counts[shape] > 1).then(|| labelled(select))));
    distinct.map(|(select, _)| select.filter).collect()
}

/// From the sources tied to the session, along the joins, to the revealed one; then the left joins.
fn order_sources(mut select: Select) -> Select {
    let revealed = revealed_source(&select).filter(|_| !select.outputs.is_empty()).map(|source| source.alias);
    let mut waiting = std::mem::take(&mut select.from);
    let conditions = select.filter.conjuncts().iter().map(|term| (term.aliases(), term.any(is_identity))).collect_vec();
    loop {
        let is_waiting = |alias: &Alias| waiting.iter().any(|source| source.alias == *alias);
        let rank = |source: &Source| {
            let about = || conditions.iter().filter(|(aliases, _)| aliases.contains(&source.alias));
            let joined = about().any(|(aliases, _)| !aliases.iter().all(is_waiting));
            let anchored = about().any(|(_, identity)| *identity);
            let blocked =
                source.on().map(|on| on.aliases().iter().any(|alias| *alias != source.alias && is_waiting(alias)));
            (blocked, Some(source.alias) == revealed, !joined, !anchored, source.table_name().cloned(), source.alias)
        };
        let Some(next) = waiting.iter().map(rank).position_min() else { return select };
        select.from.push(waiting.remove(next));
    }
}

fn order_conditions(mut select: Select) -> Select {
    select.filter = in_reading_order(&select.filter);
    for source in &mut select.from {
        if let Join::Left(on) = &mut source.join {
            *on = in_reading_order(on);
        }
    }
    select
}

/// Each condition comes with the last source that it reads: its joins first, then its ties to the session.
fn in_reading_order(condition: &Expr) -> Expr {
    let Expr::Apply(op @ (Op::And | Op::Or), args) = condition else { return condition.clone() };
    let rank = |term: &Expr| {
        let nested = term.any(Expr::is_subquery);
        let (aliases, columns) = (term.aliases(), term.free_columns().into_iter().sorted().rev().collect_vec());
        (nested, aliases.iter().max().copied(), aliases.len() < 2, !term.any(is_identity), columns, term.clone())
    };
    Expr::apply(op.clone(), args.iter().map(in_reading_order).sorted_by_cached_key(rank).collect())
}
