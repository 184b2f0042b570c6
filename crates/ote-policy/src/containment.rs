//! Whether some statements of a write policy make every change that another does.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use itertools::Itertools;
use ote_model::{Catalog, Change, Expr, Param, Schema, Select, Sort, Verb, View};
use ote_smt::{Answer, InputSolver};

use crate::canonical::canonical;
use crate::definitions::inlined;

/// A proof that needs more rows of one table than this is given up.
const MOST_ROWS: usize = 8;

/// A change that one statement can make, and the ways in which others can make the same. Parameters stand for its row and
/// its values.
pub struct Claim {
    pub own: Select,
    pub others: Vec<Select>,
}

/// The claims that are not proved: one for an insertion, a deletion or a job, and one for each column of an update.
pub fn unproved(
    statement: &Select,
    others: &[&Select],
    schema: &Schema,
    limit: Duration,
    stop: &AtomicBool,
) -> Vec<Claim> {
    let change = |select: &Select| Change::of(&inlined(select, schema));
    let Some(own) = change(statement) else { return Vec::new() };
    let others = others
        .iter()
        .filter_map(|it| change(it))
        .filter(|it| (it.verb, &it.name) == (own.verb, &own.name))
        .collect_vec();
    let all = own.cells.iter().map(|(at, _)| *at).collect_vec();
    let parts = if own.verb == Verb::Update { all.iter().map(|at| vec![*at]).collect() } else { vec![all] };
    let claims = parts.into_iter().filter_map(|columns| {
        // A column that an insertion leaves out gets its default.
        let fits = |other: &&Change| {
            own.verb != Verb::Insert
                || other.cells.iter().all(|(at, value)| columns.contains(at) || value.is_any_value())
        };
        let others = others.iter().filter(fits).filter_map(|other| making(other, &columns, schema)).collect();
        Some(Claim { own: making(&own, &columns, schema)?, others })
    });
    claims.filter(|claim| !claim.holds(schema, limit, stop)).collect()
}

/// Drops each statement that the others make needless.
pub fn prune_statements(mut views: Vec<View>, schema: &Schema, limit: Duration, stop: &AtomicBool) -> Vec<View> {
    views.sort_by_cached_key(|view| (view.select.tables().len(), !view.approximations.is_empty(), view.select.clone()));
    for at in (0..views.len()).rev() {
        let view = views.remove(at);
        let others = views.iter().filter(|other| other.can_allow(&view)).map(|other| &other.select).collect_vec();
        if !unproved(&view.select, &others, &schema.enforced(), limit, stop).is_empty() {
            views.insert(at, view);
        } else if let Some(same) = views.iter_mut().find(|other| other.select == view.select && other.can_allow(&view))
        {
            same.origins.extend(view.origins);
        }
    }
    views
}

impl Claim {
    fn holds(&self, schema: &Schema, limit: Duration, stop: &AtomicBool) -> bool {
        let refute = |_: &dyn Fn() -> bool| {
            let mut catalog = Catalog::default();
            let mut found = |select: &Select| {
                let query = catalog.intern_query(select.clone());
                catalog.found(query)
            };
            let literals = [found(&self.own)].into_iter().chain(self.others.iter().map(|it| !found(it))).collect_vec();
            matches!(
                InputSolver::new(Arc::new(schema.clone()), MOST_ROWS).solve(&catalog, &literals),
                Answer::Impossible(_)
            )
        };
        self.others.contains(&self.own)
            || (!self.others.is_empty() && ote_smt::within(limit, stop, refute) == Some(true))
    }

    /// It has a row where the claim fails.
    pub fn breach(&self) -> Select {
        let mut next = 0;
        let own = self.own.renumber(&mut next);
        let others = self.others.iter().map(|other| !Expr::exists(other.renumber(&mut next))).collect_vec();
        Select { filter: Expr::and([own.filter.clone()].into_iter().chain(others)), ..own }
    }
}

/// It has a row where the statement gives these columns of the parameters' row the parameters' values.
fn making(change: &Change, columns: &[usize], schema: &Schema) -> Option<Select> {
    let mut tests = vec![change.filter.clone()];
    if let Some(table) = schema.table(&change.name).filter(|_| change.verb != Verb::Enqueue) {
        let param = |kind: &str, at: usize| {
            let (name, sort): (_, Sort) = (format!("{kind}_{}", table.columns[at].name), table.columns[at].sort);
            Expr::Param(Param { sort, ..Param::session(&name, sort.ty) })
        };
        let key = table.identity(ote_model::Alias(0)).into_iter().filter_map(|it| it.column());
        tests.extend(key.zip(&change.key).map(|(column, own)| own.clone().same_as(param("row", column.index))));
        for at in columns {
            let value = Some(change.value(*at)?).filter(|value| !value.is_any_value());
            tests.extend(value.map(|value| value.clone().same_as(param("new", *at))));
        }
    }
    Some(canonical(&Select::plain(Vec::new(), change.from.clone(), Expr::and(tests)), schema))
}
