//! One thing that one kind of user can do with one table: the form of a view in which findings, causes and the report
//! speak of it.

mod audience;
mod clause;
mod guard;
mod ownership;

use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::Itertools;
use ote_model::{Alias, Change, ColumnDef, Effect, Expr, Schema, Select, Table, Verb};
use ote_policy::list;

pub use audience::Audience;
pub use clause::Clause;
pub use guard::{About, Guard, together};
pub use ownership::Ownership;

use crate::names;
use crate::shape::Shape;

/// A list of more columns than this gives only their number.
const MOST_NAMED: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Delete,
    Change,
    Create,
    See,
    Read,
}

pub struct Access<'a> {
    pub action: Action,
    pub table: &'a Table,
    /// Those that are read, seen or set.
    pub columns: BTreeSet<usize>,
    pub audience: Audience,
    pub guards: Vec<Guard>,
    /// The joins that lead from the row to the user.
    pub path: BTreeSet<String>,
    pub way: Rc<Shape<'a>>,
    /// The row. For one that is created, the rows that its values come from.
    pub rows: BTreeSet<Alias>,
    pub change: Option<Change>,
}

impl Action {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Delete => "delete",
            Self::Change => "change",
            Self::Create => "create",
            Self::See => "see",
            Self::Read => "read",
        }
    }

    pub fn writes(self) -> bool {
        self < Self::See
    }
}

impl<'a> Access<'a> {
    /// `signed_in` says that the view's handler makes its request as a user, whether or not the view says so.
    pub fn all(select: &'a Select, effect: Effect, signed_in: bool, schema: &'a Schema) -> Vec<Self> {
        // The fingerprints of findings about reads have the conditions of the whole view.
        let ways = if effect == Effect::Read { vec![Shape::new(select, schema)] } else { Shape::ways(select, schema) };
        let action = if effect == Effect::Read { Action::Read } else { Action::See };
        let of_way = |way: Rc<Shape<'a>>| match Change::of(select) {
            Some(change) => Vec::from_iter(Self::of_change(change, way, signed_in)),
            None => (way.revealed())
                .map(|node| Self::new((action, node.table, node.shown.clone()), [node.alias].into(), &way, signed_in))
                .collect(),
        };
        ways.into_iter().map(Rc::new).flat_map(of_way).collect()
    }

    fn new(
        (action, table, columns): (Action, &'a Table, BTreeSet<usize>),
        rows: BTreeSet<Alias>,
        way: &Rc<Shape<'a>>,
        signed_in: bool,
    ) -> Self {
        let (audience, guards, path) =
            (Audience::of(way, &rows, signed_in), guard::all(way, &rows), guard::path(way, &rows));
        Self { action, table, columns, audience, guards, path, way: way.clone(), rows, change: None }
    }

    fn of_change(change: Change, way: Rc<Shape<'a>>, signed_in: bool) -> Option<Self> {
        let (action, terms) = match change.verb {
            Verb::Insert => (Action::Create, change.cells.iter().map(|(_, value)| value).collect_vec()),
            Verb::Update => (Action::Change, change.key.iter().collect()),
            Verb::Delete => (Action::Delete, change.key.iter().collect()),
            Verb::Enqueue => return None,
        };
        let rows = terms.into_iter().flat_map(Expr::aliases).collect();
        let what = (action, way.schema.table(&change.name)?, change.cells.iter().map(|(at, _)| *at).collect());
        Some(Self { change: Some(change), ..Self::new(what, rows, &way, signed_in) })
    }

    pub fn definitions(&self) -> impl Iterator<Item = (usize, &'a ColumnDef)> {
        let table = self.table;
        self.columns.iter().map(move |at| (*at, &table.columns[*at]))
    }

    /// The columns that say something of the row. Seeing an id does not, but setting one does.
    pub fn content(&self) -> BTreeSet<usize> {
        let is_id = |at: usize, name: &str| self.table.primary_key.contains(&at) || name.ends_with("_id");
        let columns = self.definitions().filter(|(at, def)| self.action.writes() || !is_id(*at, &def.name));
        columns.filter(|(_, def)| !names::is_bookkeeping(&def.name)).map(|(at, _)| at).collect()
    }

    /// Whether it does more than to show that a row is there, or to keep its counts and times.
    pub fn matters(&self) -> bool {
        matches!(self.action, Action::Delete | Action::Create) || !self.content().is_empty()
    }

    /// All that it asks, in a form that compares between views.
    pub fn demands(&self) -> BTreeSet<&str> {
        let guards = self.guards.iter().filter(|guard| guard.about != About::Referrer);
        guards.map(|guard| guard.key.as_str()).chain(self.path.iter().map(String::as_str)).collect()
    }

    pub fn asks(&self, about: About) -> bool {
        self.guards.iter().any(|guard| guard.about == about)
    }

    /// The row, and those that it belongs to.
    pub fn lineage(&self) -> impl Iterator<Item = &'a Table> {
        let aliases = self.rows.iter().flat_map(|row| self.way.lineage(*row));
        aliases.filter_map(|alias| Some(self.way.node(alias)?.table)).chain([self.table])
    }
}

/// As in "delete letters, and see orders.number and parcels.tracking". Each access comes with the columns to name.
pub fn deeds<'a>(accesses: impl IntoIterator<Item = (&'a Access<'a>, BTreeSet<usize>)>) -> String {
    let accesses = accesses.into_iter().sorted_by_key(|(it, _)| (it.action, &it.table.name)).collect_vec();
    let of_table = |same: &[(&Access, BTreeSet<usize>)]| {
        let (Access { action, table, .. }, name) = (same[0].0, &same[0].0.table.name);
        let columns = same.iter().flat_map(|(_, columns)| columns).sorted().dedup().collect_vec();
        match (action, columns.len()) {
            (Action::Delete | Action::Create, _) => vec![name.to_string()],
            (_, 0) => vec![format!("which {name} there are")],
            (_, 1..=MOST_NAMED) => columns.iter().map(|at| format!("{name}.{}", table.columns[**at].name)).collect(),
            (_, count) => vec![format!("{count} columns of {name}")],
        }
    };
    let mut phrases = accesses.chunk_by(|a, b| a.0.action == b.0.action).map(|same| {
        let tables = same.chunk_by(|a, b| a.0.table.name == b.0.table.name);
        format!("{} {}", same[0].0.action.verb(), list(tables.flat_map(of_table)))
    });
    phrases.join(", and ")
}
