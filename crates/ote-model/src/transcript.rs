//! What one run of a handler was given, and what it did.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use crate::{Expr, Name, Select, Value};

/// Names a query by its text and parameter terms, so the name does not depend on the path that led to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct QueryId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct AtomId(pub u32);

/// Something that a run decides.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Atom {
    /// The query is issued; it holds if a row comes back.
    Query(QueryId),
    /// It holds if the condition is true, and not if it is false or null.
    Branch(Expr),
}

/// An atom and its outcome: the paper's query record or branch record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Literal {
    pub atom: AtomId,
    pub holds: bool,
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

/// The queries and atoms of one handler, each stored once. A query's id is above those of the queries it uses.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Catalog {
    queries: IndexSet<Select>,
    atoms: IndexSet<Atom>,
    /// For each site, the innermost line of the application's own code.
    places: Vec<Name>,
}

impl Catalog {
    pub fn intern_query(&mut self, select: Select) -> QueryId {
        let id = QueryId(self.queries.insert_full(select).0 as u32);
        self.intern(Atom::Query(id));
        id
    }

    pub fn intern(&mut self, atom: Atom) -> AtomId {
        AtomId(self.atoms.insert_full(atom).0 as u32)
    }

    pub fn new_site(&mut self, place: Name) -> Site {
        self.places.push(place);
        Site(self.places.len() as u32 - 1)
    }

    pub fn query(&self, id: QueryId) -> &Select {
        &self.queries[id.0 as usize]
    }

    pub fn atom(&self, id: AtomId) -> &Atom {
        &self.atoms[id.0 as usize]
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    pub fn place(&self, site: Site) -> &Name {
        &self.places[site.0 as usize]
    }

    /// The literal that says that the query returns a row.
    pub fn found(&self, query: QueryId) -> Literal {
        let index = self.atoms.get_index_of(&Atom::Query(query)).unwrap_or_default();
        Literal { atom: AtomId(index as u32), holds: true }
    }

    /// The queries whose rows the atom reads directly.
    pub fn uses(&self, atom: AtomId) -> Vec<QueryId> {
        let mut queries = Vec::new();
        let mut note = |expr: &Expr| match expr {
            Expr::Field(field) if !queries.contains(&field.query) => queries.push(field.query),
            _ => {}
        };
        match self.atom(atom) {
            Atom::Query(query) => self.query(*query).walk(&mut note),
            Atom::Branch(condition) => condition.walk(&mut note),
        }
        queries
    }
}

/// One call stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Site(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Event {
    pub site: Site,
    #[serde(flatten)]
    pub literal: Literal,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    #[default]
    Returned,
    Crashed {
        error: String,
        place: String,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transcript {
    pub events: Vec<Event>,
    pub ending: Ending,
}

/// A database and the parameters of a request.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Input {
    /// Whole rows, in the order of the table's columns. A table that is not listed is empty.
    pub tables: BTreeMap<Name, Vec<Vec<Value>>>,
    pub session: BTreeMap<Name, Value>,
    pub request: BTreeMap<Name, Value>,
    /// A handler sees one row of each result. This says which, by some of its outputs.
    pub picks: BTreeMap<QueryId, Vec<(usize, Value)>>,
}
