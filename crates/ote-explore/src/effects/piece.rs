//! One thing that a handler shows or changes, and the ways on which it does.

use biodivine_lib_bdd::Bdd;
use ote_model::{
    Catalog, Change, Condition, Effect, Expr, Param, ParamKind, QueryId, Question, Select, Site, Sort, Type,
};

/// Evidence needs only a few runs to choose from.
const MOST_SIGHTINGS: usize = 64;

#[derive(Clone, PartialEq)]
pub enum Content {
    /// Terms of earlier rows. With none, the response only shows that the ways were taken.
    Terms(Vec<Expr>),
    /// The result of an aggregate, which views give as the rows that it is computed from.
    Total(QueryId),
    Change(Change),
}

#[derive(Clone)]
pub struct Piece {
    pub content: Content,
    pub ways: Bdd,
    pub weakened: bool,
    /// As for [`Condition`].
    pub doubt: Option<&'static str>,
    pub listed: Vec<QueryId>,
    /// Runs that had it, by their position among the transcripts.
    pub sightings: Vec<(usize, Site)>,
}

impl Piece {
    pub fn new(content: Content, ways: Bdd, sightings: impl IntoIterator<Item = (usize, Site)>) -> Self {
        let sightings = sightings.into_iter().take(MOST_SIGHTINGS).collect();
        Self { content, ways, weakened: false, doubt: None, listed: Vec::new(), sightings }
    }

    pub fn terms(&self) -> &[Expr] {
        if let Content::Terms(terms) = &self.content { terms } else { &[] }
    }

    /// Its condition, with no factors yet, and its sightings. `number` gives it a query of its own.
    pub fn condition(&self, catalog: &mut Catalog, number: usize) -> (Condition, Vec<(usize, Site)>) {
        let name = format!("effect {number}").into();
        let tag = Expr::Param(Param { kind: ParamKind::Request, name, sort: Sort::required(Type::Integer) });
        let mut ask = |select| catalog.ask(Select { limit: Some(tag.clone()), ..select }, Question::Effect);
        let (effect, query) = match &self.content {
            Content::Terms(terms) => (Effect::Show, ask(Select::plain(terms.clone(), Vec::new(), Expr::TRUE))),
            Content::Total(query) => (Effect::Show, *query),
            Content::Change(change) => (Effect::Write, ask(change.select())),
        };
        let condition = Condition::new(effect, query, Vec::new(), self.weakened);
        (Condition { doubt: self.doubt, listed: self.listed.clone(), ..condition }, self.sightings.clone())
    }
}
