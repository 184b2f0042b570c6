//! The names that the transcripts of one handler share.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Aggregate, Column, Expr, Name, Op, QueryId, Select};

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

/// What a run can ask of a query's result, besides its first row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Question {
    NextRow(QueryId),
    /// Whether some row passes a test, or what they all come to.
    Whole,
    /// What the handler shows or changes, in terms of the rows that it has fetched.
    Effect,
}

/// One call stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Site(pub u32);

/// The queries, atoms and sites of one handler, each stored once. A query's id is above those of the queries it uses.
///
/// It only grows, so an id or a field means the same to every stage.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Catalog {
    queries: IndexSet<Select>,
    atoms: IndexSet<Atom>,
    needs: Vec<Vec<Literal>>,
    /// For each query, its atom.
    issued: Vec<AtomId>,
    /// The atoms that only give a row another name, each with the atom of that name. They always hold.
    definitions: BTreeMap<AtomId, AtomId>,
    /// Queries that each ask something of the result of one that the handler issued.
    questions: BTreeMap<QueryId, Question>,
    /// The queries that the handler issued. One of them can equal a question.
    sent: BTreeSet<QueryId>,
    /// For each site, the innermost line of the application's own code.
    places: Vec<Name>,
    /// For each site, the innermost method of the application.
    #[serde(skip)]
    methods: Vec<Option<Name>>,
    /// Where each atom was first decided.
    #[serde(skip)]
    origins: BTreeMap<AtomId, Site>,
}

impl Catalog {
    pub fn intern_query(&mut self, select: Select) -> QueryId {
        let (index, new) = self.queries.insert_full(select);
        let id = QueryId(index as u32);
        if new {
            let atom = self.intern(Atom::Query(id));
            self.issued.push(atom);
        }
        id
    }

    pub fn intern(&mut self, atom: Atom) -> AtomId {
        let (index, new) = self.atoms.insert_full(atom);
        let id = AtomId(index as u32);
        if new {
            let fields = self.parts(id).into_iter().filter_map(Expr::field);
            self.needs.push(fields.map(|field| self.found(field.query)).unique().collect());
        }
        id
    }

    pub fn send(&mut self, select: Select) -> QueryId {
        let query = self.intern_query(select);
        self.sent.insert(query);
        query
    }

    pub fn ask(&mut self, select: Select, question: Question) -> QueryId {
        let query = self.intern_query(select);
        self.questions.entry(query).or_insert(question);
        query
    }

    /// The literal that says that the query has a row which passes a test of its sources.
    pub fn some_row(&mut self, query: QueryId, test: Expr) -> Literal {
        let Select { from, filter, .. } = self.query(query).clone();
        let question = self.ask(Select::plain(Vec::new(), from, Expr::and([filter, test])), Question::Whole);
        self.found(question)
    }

    /// Whether the handler adds up the query's rows, so that it matters how often each comes.
    pub fn is_summed(&self, query: QueryId) -> bool {
        let own = self.query(query);
        self.questions.keys().map(|question| self.query(*question)).any(|total| {
            matches!(total.outputs.as_slice(), [Expr::Apply(Op::Aggregate { function: Aggregate::Sum, .. }, _)])
                && (&total.from, &total.filter) == (&own.from, &own.filter)
        })
    }

    /// The query of the atom, unless that is a branch.
    pub fn fetched(&self, atom: AtomId) -> Option<QueryId> {
        if let Atom::Query(query) = self.atom(atom) { Some(*query) } else { None }
    }

    /// The query of the atom, if it is one that the handler itself sends to the database.
    pub fn issued(&self, atom: AtomId) -> Option<QueryId> {
        let Atom::Query(query) = self.atom(atom) else { return None };
        let asked = self.questions.contains_key(query) && !self.sent.contains(query);
        (self.defines(atom).is_none() && !asked && !self.query(*query).is_stand_in()).then_some(*query)
    }

    pub fn is_case(&self, atom: AtomId) -> bool {
        matches!(self.atom(atom), Atom::Query(query) if self.query(*query).is_case())
    }

    /// Whether the atom is a step of a run, but no decision.
    pub fn always_holds(&self, atom: AtomId) -> bool {
        self.defines(atom).is_some() || self.is_case(atom)
    }

    /// The query of the atom, if the handler is shown its first row.
    pub fn shown(&self, atom: AtomId) -> Option<QueryId> {
        let Atom::Query(query) = self.atom(atom) else { return None };
        let first = self.query(*query).is_stand_in() && self.previous_row(atom).is_none();
        self.issued(atom).filter(|_| !self.is_case(atom)).or(first.then_some(*query))
    }

    /// Appends the column to the outputs of a stand-in, unless it is one, and returns its position. No run may follow.
    pub fn add_output(&mut self, query: QueryId, column: Column) -> usize {
        let (mut select, output) = (self.query(query).clone(), Expr::Column(column));
        select.outputs.iter().position(|known| *known == output).unwrap_or_else(|| {
            let index = select.outputs.len();
            select.outputs.push(output);
            // No other query has a stand-in's mark and filter, so none can be equal.
            _ = self.queries.replace_index(query.0 as usize, select);
            index
        })
    }

    /// The same ids for other terms. An entry that would then equal another stays as it is.
    #[must_use]
    pub fn rewritten(&self, mut term: impl FnMut(AtomId, Option<&Select>, &Expr) -> Option<Expr>) -> Self {
        let mut catalog = self.clone();
        for (at, atom) in self.atoms.iter().enumerate() {
            let id = AtomId(at as u32);
            match atom {
                Atom::Query(query) => {
                    let select = self.query(*query);
                    let rewritten = select.rewrite(&mut |expr| term(id, Some(select), expr));
                    _ = catalog.queries.replace_index(query.0 as usize, rewritten);
                }
                Atom::Branch(test) => {
                    _ = catalog.atoms.replace_index(at, Atom::Branch(test.rewrite(&mut |expr| term(id, None, expr))));
                }
            }
        }
        catalog
    }

    /// If the atom asks for one more row of a result: the query of the row before it.
    pub fn previous_row(&self, atom: AtomId) -> Option<QueryId> {
        let Atom::Query(query) = self.atom(atom) else { return None };
        let Question::NextRow(previous) = self.questions.get(query)? else { return None };
        Some(*previous)
    }

    /// The query of the first row of the result that has this query's row.
    pub fn first_row(&self, query: QueryId) -> QueryId {
        self.previous_row(self.found(query).atom).map_or(query, |previous| self.first_row(previous))
    }

    pub fn define(&mut self, atom: AtomId, row: AtomId) {
        self.definitions.entry(atom).or_insert(row);
    }

    /// If the atom is no decision of the handler's: the row that it helps to name.
    pub fn defines(&self, atom: AtomId) -> Option<AtomId> {
        self.definitions.get(&atom).copied()
    }

    /// The literals of which one must hold to tie a named row to the query that found it. Often none is needed.
    pub fn bindings(&self, row: AtomId) -> Vec<Literal> {
        let bindings = self.definitions.iter().filter(|(atom, named)| **named == row && **atom != row);
        bindings.map(|(atom, _)| Literal { atom: *atom, holds: true }).collect()
    }

    pub fn new_site(&mut self, place: Name, method: Option<Name>) -> Site {
        self.places.push(place);
        self.methods.push(method);
        Site(self.places.len() as u32 - 1)
    }

    pub fn note_decided(&mut self, atom: AtomId, site: Site) {
        self.origins.entry(atom).or_insert(site);
    }

    /// Where the atom was first decided.
    pub fn origin(&self, atom: AtomId) -> Option<Site> {
        self.origins.get(&atom).copied()
    }

    /// The method that was the first to decide the most of these atoms.
    pub fn method(&self, atoms: impl IntoIterator<Item = AtomId>) -> Option<&Name> {
        let methods = atoms.into_iter().filter_map(|atom| self.methods.get(self.origin(atom)?.0 as usize)?.as_ref());
        methods.counts().into_iter().max_by_key(|(method, count)| (*count, *method)).map(|(method, _)| method)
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
        Literal { atom: self.issued[query.0 as usize], holds: true }
    }

    /// Visits every term of the atom.
    pub fn walk<'a>(&'a self, atom: AtomId, visit: &mut impl FnMut(&'a Expr)) {
        match self.atom(atom) {
            Atom::Query(query) => self.query(*query).walk(visit),
            Atom::Branch(condition) => condition.walk(visit),
        }
    }

    /// The terms that [`Self::walk`] visits.
    pub fn parts(&self, atom: AtomId) -> Vec<&Expr> {
        let mut parts = Vec::new();
        self.walk(atom, &mut |expr| parts.push(expr));
        parts
    }

    /// For each query whose row the atom reads directly, the literal that says that there is such a row.
    pub fn needs(&self, atom: AtomId) -> &[Literal] {
        &self.needs[atom.0 as usize]
    }

    /// The literals, each after those that it needs.
    pub fn closure(&self, literals: impl IntoIterator<Item = Literal>) -> IndexSet<Literal> {
        fn add(catalog: &Catalog, literal: Literal, closed: &mut IndexSet<Literal>) {
            if !closed.contains(&literal) {
                catalog.needs(literal.atom).iter().for_each(|needed| add(catalog, *needed, closed));
                closed.insert(literal);
            }
        }
        let mut closed = IndexSet::new();
        literals.into_iter().for_each(|literal| add(self, literal, &mut closed));
        closed
    }
}
