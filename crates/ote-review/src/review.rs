//! The views under review, each with its evidence.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_compare::Described;
use ote_model::{Effect, Name, Schema, Select, View};
use ote_policy::{Policy, list};

use crate::Mistake;
use crate::evidence::{Evidence, Store, ViewEvidence, Witness};
use crate::shape::Shape;
use crate::text::nearest;

pub struct Review<'a> {
    pub schema: &'a Schema,
    pub store: &'a Store,
    /// By table, and then by id.
    pub items: Vec<Item<'a>>,
    /// Whether a policy was merged from this evidence. If not, the handlers' own views stand for the policy.
    pub merged: bool,
    /// Why the evidence does not cover all that the application reads.
    pub gaps: Vec<String>,
}

pub struct Item<'a> {
    pub view: Described,
    pub select: &'a Select,
    /// False if pruning dropped it, since other views reveal as much.
    pub in_policy: bool,
    pub broad: bool,
    /// The handlers whose own policies have it. Those with the best witnesses come first.
    pub sources: Vec<(&'a Evidence, &'a ViewEvidence)>,
}

impl<'a> Review<'a> {
    /// `policy` is the merged one, or else the broad views. `handlers` are those that the application has now.
    pub fn new(schema: &'a Schema, store: &'a Store, policy: &'a Policy, merged: bool, handlers: &[String]) -> Self {
        let mut items = BTreeMap::new();
        for entry in &policy.entries {
            let item = Item::new(&entry.view, true, entry.broad || !merged, schema);
            items.insert((item.view.table.clone(), item.view.id.clone()), item);
        }
        for (evidence, own) in store.all() {
            let new = Item::new(&own.view, !merged || own.view.effect != Effect::Read, false, schema);
            let item = items.entry((new.view.table.clone(), own.id.clone())).or_insert(new);
            item.view.handlers.insert(evidence.handler.clone());
            item.sources.push((evidence, own));
        }
        let mut items = items.into_values().collect_vec();
        let faults = |witness: &Witness| (false, witness.issued.is_none(), witness.unmet.len());
        for item in &mut items {
            item.sources.sort_by_key(|(_, own)| own.witness.as_ref().map_or((true, true, 0), faults));
        }
        Self { schema, store, items, merged, gaps: gaps(store, handlers) }
    }

    pub fn of(&self, effect: Effect) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.view.effect == effect)
    }

    /// The digest at the end of an id will do for the whole.
    pub fn item(&self, id: &str) -> Result<&Item<'a>, Mistake> {
        let id = id.trim();
        let is_named = |item: &&Item| {
            item.view.id.eq_ignore_ascii_case(id) || item.view.id.ends_with(&format!("-{}", id.to_lowercase()))
        };
        self.items.iter().find(is_named).ok_or_else(|| {
            let hint = nearest(id, self.items.iter().map(|item| item.view.id.as_str()));
            Mistake(format!("VIEW: the last extraction gave no view {id:?}.{hint}"))
        })
    }
}

impl<'a> Item<'a> {
    fn new(view: &'a View, in_policy: bool, broad: bool, schema: &Schema) -> Self {
        Self { view: Described::new(view, schema), select: &view.select, in_policy, broad, sources: Vec::new() }
    }

    /// The tables of which it shows columns, and the one that it is named for.
    pub fn tables(&self, schema: &Schema) -> Vec<Name> {
        let shape = Shape::new(self.select, schema);
        let shown = shape.revealed().map(|node| node.table.name.clone());
        std::iter::once(self.view.table.as_str().into()).chain(shown).unique().collect()
    }

    /// That of the handler, or else the best.
    pub fn witness(&self, handler: Option<&str>) -> Result<Option<(&'a Evidence, &'a Witness)>, Mistake> {
        let source = self.sources.iter().find(|(evidence, _)| handler.is_none_or(|name| evidence.handler == name));
        if let (None, Some(handler), false) = (source, handler, self.sources.is_empty()) {
            let owners = list(self.sources.iter().map(|(evidence, _)| &evidence.handler));
            return Err(Mistake(format!("HANDLER: {} comes from {owners}, and not from {handler}.", self.view.id)));
        }
        Ok(source.and_then(|(evidence, own)| Some((*evidence, own.witness.as_ref()?))))
    }

    /// Why it has no run to show.
    pub fn excuse(&self) -> &'static str {
        match (self.broad, self.sources.is_empty()) {
            (true, _) => "it is written in db/policy.broad.sql",
            (false, true) => "no handler's own policy has it in this form",
            (false, false) => "it stands for queries that Ote has no conditions for, as its approximation says",
        }
    }
}

pub fn gaps(store: &Store, handlers: &[String]) -> Vec<String> {
    let missing = handlers.iter().filter(|name| store.handlers.iter().all(|evidence| evidence.handler != **name));
    let incomplete = store.handlers.iter().filter(|evidence| !evidence.complete).map(|evidence| &evidence.handler);
    let gaps = [("No evidence is kept for", list(missing)), ("Exploration is incomplete for", list(incomplete))];
    let gaps = gaps.into_iter().filter(|(_, names)| !names.is_empty());
    gaps.map(|(what, names)| format!("{what} {names}, so more may be read than is shown here.")).collect()
}
