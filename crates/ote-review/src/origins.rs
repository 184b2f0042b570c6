//! The handlers and source lines of views, for the messages of a check.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use serde::Serialize;

use crate::evidence::{Step, Store};

#[derive(Default, Serialize)]
pub struct Origin {
    /// Those whose own policies have the view.
    handlers: BTreeSet<String>,
    /// The line of its query and then those of its conditions, in each of them.
    places: IndexSet<Place>,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
struct Place {
    path: String,
    line: usize,
    role: String,
}

fn place(step: &Step, verb: &str) -> Option<Place> {
    let (path, line) = step.place.file_and_line()?;
    Some(Place { path: path.into(), line, role: format!("{verb} {}", step.text) })
}

/// The origin of each view, by its id.
pub fn origins(store: &Store) -> BTreeMap<String, Origin> {
    let mut origins = BTreeMap::<String, Origin>::new();
    for (evidence, view) in store.all() {
        let Origin { handlers, places } = origins.entry(view.id.clone()).or_default();
        handlers.insert(evidence.handler.clone());
        let Some(witness) = &view.witness else { continue };
        let conditions = witness.conditions.iter().filter_map(|step| place(step, "when"));
        places.extend(place(&witness.query, view.view.effect.words().does).into_iter().chain(conditions));
    }
    origins
}
