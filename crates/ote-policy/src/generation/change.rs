//! From a write and the rows that it comes after to the statements that make every change that it can.

use itertools::Itertools;
use ote_model::{Cascade, Change, Expr, QueryId, Schema, Select, Source, Verb, View};

use super::state::{Accumulator, Draft, Generator, is_foreign};
use crate::tidy::{mentions, tidy};

const RECURSIVE: &str = "the database deletes rows that refer to deleted rows, to any depth";

impl Generator<'_> {
    /// The change is the one output, so that a column takes the place of a request parameter there too.
    pub(super) fn change(&mut self, accumulator: &Accumulator, query: QueryId) -> Vec<Draft> {
        let Some(change) = Change::of(&self.instantiate(accumulator, query)) else { return Vec::new() };
        let mut approximations = accumulator.approximations.clone();
        let arms = self.flatten(&Select::plain(vec![change.mark()], change.from, change.filter), &mut approximations);
        let drafts = arms.into_iter().map(|arm| Draft {
            from: [accumulator.from.as_slice(), &arm.from].concat(),
            conditions: accumulator.conditions.iter().chain([&arm.filter]).flat_map(Expr::conjuncts).cloned().collect(),
            outputs: arm.outputs,
            approximations: approximations.clone(),
            ..Draft::default()
        });
        drafts.collect()
    }
}

/// The same output, with `:Any` for each value that the request is left to choose.
pub(super) fn with_chosen_values(output: &Expr) -> Expr {
    let Expr::Apply(op @ ote_model::Op::Change(_), args) = output else { return output.clone() };
    Expr::Apply(
        op.clone(),
        args.iter().map(|arg| if arg.any(is_foreign) { Expr::any_value() } else { arg.clone() }).collect(),
    )
}

/// The view of such a draft as a statement, and those that the database adds to it.
pub(super) fn statements(view: View, schema: &Schema) -> Vec<View> {
    let Select { from, filter, outputs, .. } = view.select.clone();
    let marked = Select::plain(Vec::new(), from, Expr::and([filter].into_iter().chain(outputs)));
    let (mut open, mut views) = (Vec::from_iter(Change::of(&marked).map(|change| (change, Vec::new()))), Vec::new());
    while let Some((change, taken)) = open.pop() {
        let Some(change) = tidy(&change.select(), schema).as_ref().and_then(Change::of) else { continue };
        let change = with_any_parent(change, schema).anchored(schema);
        let mut view = View { select: change.select(), ..view.clone() };
        view.approximations.extend(taken.iter().duplicates().next().map(|_| RECURSIVE.to_owned()));
        views.push(view);
        let cascades = schema
            .cascades
            .iter()
            .enumerate()
            .filter(|(_, it)| change.verb == Verb::Delete && it.parent == change.name);
        for (at, cascade) in cascades.filter(|(at, _)| taken.iter().filter(|it| *it == at).count() < 2) {
            open.extend(
                following(cascade, &change, taken.contains(&at), schema).map(|it| (it, [&taken[..], &[at]].concat())),
            );
        }
    }
    views
}

/// What a foreign key does once `deletion` is made. If it is `repeated`, that is to every row that refers to any.
fn following(cascade: &Cascade, deletion: &Change, repeated: bool, schema: &Schema) -> Option<Change> {
    let (table, parent, alias) = (schema.table(&cascade.table)?, schema.table(&cascade.parent)?, deletion.free_alias());
    let columns: Vec<_> = cascade.columns.iter().map(|name| table.position(name)).collect::<Option<_>>()?;
    let links = columns.iter().zip(&cascade.keys).map(|(at, key)| {
        let (own, key) = (table.column(alias, *at), parent.column(deletion.from.first()?.alias, parent.position(key)?));
        Some(if repeated { !own.null_test() } else { own.equals(key) })
    });
    Some(Change {
        filter: Expr::and(links.chain([Some(deletion.filter.clone())]).collect::<Option<Vec<_>>>()?),
        cells: columns.into_iter().filter(|_| cascade.nullifies).map(|at| (at, Expr::NULL)).collect(),
        from: [vec![Source::table(alias, &table.name)], deletion.from.clone()].concat(),
        ..Change::new(if cascade.nullifies { Verb::Update } else { Verb::Delete }, table, alias)
    })
}

/// A foreign key for which any existing row will do is the user's choice.
fn with_any_parent(mut change: Change, schema: &Schema) -> Change {
    for at in 0..change.cells.len() {
        let Some(column) = change.cells[at].1.column() else { continue };
        let mut without = change.clone();
        without.cells[at].1 = Expr::any_value();
        let Some(source) = without.from.iter().position(|source| source.alias == column.alias) else { continue };
        let table = without.from.remove(source).table_name().and_then(|name| schema.table(name));
        if table.is_some_and(|table| table.primary_key == [column.index])
            && !without.select().terms().any(|term| mentions(term, column.alias))
        {
            change = without;
        }
    }
    change
}
