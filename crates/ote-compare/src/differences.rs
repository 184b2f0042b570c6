//! What a new extraction has gained and lost since the committed policy.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::Schema;
use ote_policy::{Entry, Policy, one_line, view_id};
use serde::{Deserialize, Serialize};

use crate::growth::has_grown;
use crate::{Effort, Judgement, Verdict, judge};

/// The handlers of a new extraction.
#[derive(Deserialize)]
pub struct Explored {
    pub complete: Vec<String>,
    /// What these lack may only not have been found.
    pub incomplete: Vec<String>,
    /// Whether the application has no others.
    pub whole: bool,
}

/// Each lists the handlers for which it is not allowed, or not known to be.
#[derive(Default, Serialize)]
pub struct Differences {
    pub gained: Vec<Judgement>,
    pub lost: Vec<Judgement>,
}

/// One handler's views, by id.
type Own<'a> = BTreeMap<String, &'a Entry>;

/// With some handler missing, a view that nothing reads proves nothing, so none is then lost.
pub fn as_a_whole(
    fresh: &Policy,
    committed: &Policy,
    explored: &Explored,
    schema: &Schema,
    effort: Effort,
) -> Differences {
    let [ours, theirs] = [fresh, committed]
        .map(|policy| Own::from_iter(policy.entries.iter().map(|it| (view_id(&it.view, schema), it))));
    between(&ours, &theirs, explored.whole && explored.incomplete.is_empty(), schema, effort)
}

/// So that a broad view of one handler cannot hide that another has lost a check.
pub fn by_handler(
    fresh: &Policy,
    committed: &Policy,
    explored: &Explored,
    schema: &Schema,
    effort: Effort,
) -> Differences {
    let (fresh, committed, none) = (split(fresh, schema), split(committed, schema), Own::new());
    let [complete, incomplete] = [&explored.complete, &explored.incomplete]
        .map(|names| names.iter().map(|name| one_line(name)).collect::<BTreeSet<_>>());
    let is_gone = |name: &&String| explored.whole && !complete.contains(*name) && !incomplete.contains(*name);
    let (mut gone, mut all) = (committed.keys().filter(is_gone).collect_vec(), Differences::default());
    let mut note = |name: &str, Differences { gained, lost }| {
        let named = |mut judgement: Judgement| {
            judgement.view.handlers = [name.to_owned()].into();
            judgement
        };
        all.gained.extend(gained.into_iter().map(named));
        all.lost.extend(lost.into_iter().map(named));
    };
    for name in complete.iter().chain(&incomplete) {
        let ours = fresh.get(name).unwrap_or(&none);
        let is_same = |old: &&String| {
            let theirs = &committed[*old];
            tables(ours) == tables(theirs)
                && beyond(ours, theirs, schema, effort).is_empty()
                && beyond(theirs, ours, schema, effort).is_empty()
        };
        // A handler that has only been renamed has the views of one that is gone.
        if let Some(renamed) = gone.iter().filter(|_| !committed.contains_key(name)).position(is_same) {
            gone.remove(renamed);
            continue;
        }
        note(name, between(ours, committed.get(name).unwrap_or(&none), complete.contains(name), schema, effort));
    }
    gone.into_iter().for_each(|name| note(name, between(&none, &committed[name], true, schema, effort)));
    Differences { gained: joined(all.gained), lost: joined(all.lost) }
}

/// `complete` says that `ours` has all that there is.
fn between(ours: &Own, theirs: &Own, complete: bool, schema: &Schema, effort: Effort) -> Differences {
    let gained = beyond(ours, theirs, schema, effort);
    // What may never have been shown is no loss.
    let sure = theirs.iter().filter(|(_, entry)| complete && !entry.view.is_supposed());
    let mut lost = beyond(&sure.map(|(id, entry)| (id.clone(), *entry)).collect(), ours, schema, effort);
    let views = ours.values().map(|entry| &entry.view.select).collect_vec();
    lost.retain(|old| gained.is_empty() || !has_grown(&old.select, &views, schema, effort));
    Differences { gained, lost }
}

fn split<'a>(policy: &'a Policy, schema: &Schema) -> BTreeMap<String, Own<'a>> {
    let mut handlers = BTreeMap::<_, Own>::new();
    for entry in &policy.entries {
        let id = view_id(&entry.view, schema);
        entry
            .view
            .handlers
            .iter()
            .for_each(|name| _ = handlers.entry(name.clone()).or_default().insert(id.clone(), entry));
    }
    handlers
}

fn tables(own: &Own) -> BTreeSet<String> {
    own.values().flat_map(|entry| entry.view.select.tables()).map(ToString::to_string).collect()
}

/// Those of `ours` that `theirs` are not proved to allow.
fn beyond(ours: &Own, theirs: &Own, schema: &Schema, effort: Effort) -> Vec<Judgement> {
    let policy = |entries: Vec<&&Entry>| Policy {
        entries: entries.into_iter().map(|it| (*it).clone()).collect(),
        ..Policy::default()
    };
    let new = policy(ours.iter().filter(|(id, _)| !theirs.contains_key(*id)).map(|(_, entry)| entry).collect());
    let mut judgements = if new.entries.is_empty() {
        Vec::new()
    } else {
        judge(&new, &policy(theirs.values().collect()), schema, effort)
    };
    judgements.retain(|judgement| !matches!(judgement.verdict, Verdict::Allowed));
    judgements
}

/// A view with the same verdict for several handlers is listed once.
fn joined(judgements: Vec<Judgement>) -> Vec<Judgement> {
    let mut joined = BTreeMap::<_, Judgement>::new();
    for judgement in judgements {
        let (key, handlers) = (
            (judgement.view.id.clone(), matches!(judgement.verdict, Verdict::Unknown)),
            judgement.view.handlers.clone(),
        );
        joined.entry(key).or_insert(judgement).view.handlers.extend(handlers);
    }
    joined.into_values().collect()
}
