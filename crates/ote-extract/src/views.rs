//! From what exploration found to pruned views.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ote_explore::{Exploration, Revealed, Status};
use ote_model::{Schema, View};
use ote_policy::{SignIn, canonical, pruned_views, whole_table, whole_table_after};

/// A partial policy is never committed, and can have many large views, so all its proofs share this much time.
const HASTY_SECONDS: f64 = 60.0;

/// `seconds` are for each proof.
pub(crate) fn views(exploration: &Exploration, sign_in: Option<&SignIn>, seconds: f64, schema: &Schema) -> Vec<View> {
    let Exploration { status, conditions, catalog, revealed, .. } = exploration;
    let whole = revealed.iter().flat_map(|Revealed { table, why, after }| {
        let table = &schema.tables[table];
        match conditions.iter().find(|condition| Some(condition.query) == *after) {
            Some(condition) => whole_table_after(condition, table, why, catalog, schema),
            None => vec![whole_table(table, why)],
        }
    });
    pruned_views(conditions, whole.collect(), catalog, schema, |mut views| {
        if let Some(sign_in) = sign_in {
            views = views.into_iter().map(|view| sign_in.tie(view, schema)).collect();
        }
        let share = if *status == Status::Partial { HASTY_SECONDS / views.len() as f64 } else { f64::INFINITY };
        prune(views, schema, share.min(seconds), &AtomicBool::new(false))
    })
}

/// Prunes the views of one handler or of many, in whatever form they come. `seconds` are for each proof.
pub fn prune(views: Vec<View>, schema: &Schema, seconds: f64, stop: &AtomicBool) -> Vec<View> {
    let views = views.into_iter().map(|view| View { select: canonical(&view.select, schema), ..view });
    ote_policy::prune(views.collect(), schema, Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX), stop)
}
