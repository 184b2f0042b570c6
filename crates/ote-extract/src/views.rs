//! From what exploration found to pruned views.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ote_explore::{Exploration, Revealed, Status};
use ote_model::{Effect, Schema, View};
use ote_policy::{SignIn, canonical, prune_statements, pruned_views, whole_table, whole_table_after, with_presented};

/// A partial policy is never committed, and can have many large views, so all its proofs share this much time.
const HASTY_SECONDS: f64 = 60.0;

/// `seconds` are for each proof.
pub(crate) fn views(
    effect: Effect,
    exploration: &Exploration,
    sign_in: Option<&SignIn>,
    seconds: f64,
    schema: &Schema,
) -> Vec<View> {
    let Exploration { status, conditions, catalog, revealed, secrets, .. } = exploration;
    let catalog = if effect == Effect::Read { catalog } else { &with_presented(catalog, secrets, schema) };
    let revealed = revealed.iter().filter(|it| it.effects.contains(&effect));
    let whole = revealed.flat_map(|Revealed { table, why, after, .. }| {
        let table = &schema.tables[table];
        match conditions.iter().find(|condition| condition.effect == Effect::Read && Some(condition.query) == *after) {
            Some(condition) => whole_table_after(effect, condition, table, why, catalog, schema),
            None => vec![whole_table(effect, table, why)],
        }
    });
    let own = Vec::from_iter(conditions.iter().filter(|condition| condition.effect == effect).cloned());
    pruned_views(&own, whole.collect(), catalog, schema, |mut views| {
        if let Some(sign_in) = sign_in {
            views = views.into_iter().map(|view| sign_in.tie(view, schema)).collect();
        }
        let share = if *status == Status::Partial { HASTY_SECONDS / views.len() as f64 } else { f64::INFINITY };
        prune(views, schema, share.min(seconds), &AtomicBool::new(false))
    })
}

/// Prunes views of one effect, of one handler or of many, in whatever form they come. `seconds` are for each proof.
pub fn prune(views: Vec<View>, schema: &Schema, seconds: f64, stop: &AtomicBool) -> Vec<View> {
    let are_writes = views.iter().any(|view| view.effect == Effect::Write);
    let views = views.into_iter().map(|view| View { select: canonical(&view.select, schema), ..view });
    let prune = if are_writes { prune_statements } else { ote_policy::prune };
    prune(views.collect(), schema, Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX), stop)
}
