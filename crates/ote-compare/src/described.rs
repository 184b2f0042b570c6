//! A view as a report shows it.

use std::collections::BTreeSet;

use ote_model::{Effect, Schema, View};
use ote_policy::{canonical, sentence, view_id, view_text};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct Described {
    pub effect: Effect,
    /// The id that it has, or would have, in its policy.
    pub id: String,
    /// The table that it reveals.
    pub table: String,
    pub sentence: String,
    /// After the definitions that it uses.
    pub sql: String,
    pub handlers: BTreeSet<String>,
    pub approximations: BTreeSet<String>,
}

impl Described {
    pub fn new(view: &View, schema: &Schema) -> Self {
        let (id, select) = (view_id(view, schema), canonical(&view.select, schema));
        Self {
            effect: view.effect,
            table: id.rsplit_once('-').map_or("", |(table, _)| table).into(),
            id,
            sentence: sentence(&select, schema),
            sql: view_text(&select, schema),
            handlers: view.handlers.clone(),
            approximations: view.approximations.clone(),
        }
    }
}
