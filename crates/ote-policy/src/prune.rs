//! Drops each view that the others of its effect determine, on no further provisos.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ote_model::{Expr, Join, Name, Schema, Select, View};
use ote_smt::Determinacy;

/// A view that names more tables is left out of proofs. With such views they take long, and almost never succeed.
const MOST_TABLES: usize = 40;

/// A subset of the views that reveals the same information, in the order given. A view goes only on a proof, and
/// leaves its handlers to the views that the proof used. `limit` is for each check. Once `stop` is set, the views
/// not yet checked are kept. A proof uses only the constraints that the database enforces, as enforcement does.
pub fn prune(views: Vec<View>, schema: &Schema, limit: Duration, stop: &AtomicBool) -> Vec<View> {
    let (schema, mut views) = (&*schema.enforced(), merge_equal(views));
    views.sort_by_cached_key(|(_, view)| priority(view));
    let (selects, mut handlers): (Vec<_>, Vec<_>) =
        views.iter().map(|(_, view)| (&view.select, view.handlers.clone())).unzip();
    let whole: Vec<_> = selects.iter().map(|select| shown_whole(select, schema)).collect();
    let mut kept: Vec<_> = (0..views.len()).collect();
    let short = selects.partition_point(|select| select.tables().len() <= MOST_TABLES);
    Determinacy::with(&selects[..short], schema, |prover| {
        for view in (0..views.len()).rev().take_while(|_| !stop.load(Ordering::Relaxed)) {
            let is_peer = |other: &usize| *other != view && views[*other].1.can_allow(&views[view].1);
            let others: Vec<_> = kept.iter().copied().filter(is_peer).collect();
            // The prover knows nothing of the long views.
            let used = covering(selects[view], &others, &whole).or_else(|| prover.prove(&others, view, limit, stop));
            if let Some(used) = used {
                let inherited = std::mem::take(&mut handlers[view]);
                used.into_iter().for_each(|heir| handlers[heir].extend(inherited.iter().cloned()));
                kept.retain(|other| *other != view);
            }
        }
    });
    kept.sort_by_key(|view| views[*view].0);
    kept.into_iter()
        .map(|view| View { handlers: std::mem::take(&mut handlers[view]), ..views[view].1.clone() })
        .collect()
}

/// Whether the views provably determine the query. `false` says only that no proof was found.
pub fn determines(views: &[&Select], query: &Select, schema: &Schema, limit: Duration) -> bool {
    let mut selects = views.to_vec();
    selects.sort_by_cached_key(|select| select.tables().len());
    selects.push(query);
    let others: Vec<_> = (0..views.len()).collect();
    let whole: Vec<_> = selects.iter().map(|select| shown_whole(select, schema)).collect();
    let prove = |prover: &Determinacy| prover.prove(&others, views.len(), limit, &AtomicBool::new(false));
    views.contains(&query)
        || covering(query, &others, &whole).or_else(|| Determinacy::with(&selects, schema, prove)).is_some()
}

/// Views that differ only in their aliases become one. Each comes with its first position.
fn merge_equal(views: Vec<View>) -> Vec<(usize, View)> {
    let mut merged = BTreeMap::new();
    for (position, mut view) in views.into_iter().enumerate() {
        let origins = std::mem::take(&mut view.origins);
        let provisos: Vec<_> = view.provisos().into_iter().map(str::to_owned).collect();
        let key = (view.effect, view.select.renumber(&mut 0), provisos);
        let (_, first) = merged.entry(key).or_insert_with(|| (position, view.clone()));
        first.handlers.extend(view.handlers);
        first.origins.extend(origins);
        // If some code reads exactly these rows, the view reveals no more than the code does.
        if first.approximations.is_empty() || view.approximations.is_empty() {
            first.approximations.clear();
        } else {
            first.approximations.extend(view.approximations);
        }
    }
    merged.into_values().collect()
}

/// The greatest is the first to be offered for dropping, and the last to be tried in a proof. Ties keep the order of
/// [`merge_equal`], which does not depend on the order of the input.
fn priority(view: &View) -> impl Ord + use<> {
    let size = view.select.filter.parts().len();
    (view.select.tables().len(), !view.approximations.is_empty(), size, Reverse(view.select.outputs.len()))
}

/// Views that show each of the query's tables in full. They determine it even if the prover cannot look into it.
fn covering(query: &Select, views: &[usize], whole: &[Option<&Name>]) -> Option<Vec<usize>> {
    query.tables().into_iter().map(|table| views.iter().copied().find(|view| whole[*view] == Some(table))).collect()
}

/// The table that the view shows in full. It needs a primary key: a view is a set, so it hides duplicate rows, which
/// a subquery could count.
pub fn shown_whole<'a>(select: &'a Select, schema: &Schema) -> Option<&'a Name> {
    let [source] = select.from.as_slice() else { return None };
    let name = source.table_name()?;
    let table = schema.table(name)?;
    let whole = select.is_plain() && select.filter == Expr::TRUE && source.join == Join::Inner;
    let shown = |index| select.outputs.contains(&table.column(source.alias, index));
    (whole && !table.primary_key.is_empty() && (0..table.columns.len()).all(shown)).then_some(name)
}
