//! What the steps of view generation pass to each other.

use std::collections::{BTreeMap, BTreeSet};

use ote_model::{Catalog, Effect, Expr, Op, QueryId, Schema, Select, Source};

pub struct Generator<'a> {
    pub effect: Effect,
    pub catalog: &'a Catalog,
    /// Enforcement can rely on no other constraints, and must allow the queries that the views come from.
    pub schema: &'a Schema,
    /// With every constraint.
    pub assumed: &'a Schema,
    pub next_alias: u32,
    /// As for [`ote_model::Condition`].
    pub listed: &'a [QueryId],
}

/// The paper's accumulated query: the join of the records so far.
#[derive(Clone, Default)]
pub struct Accumulator {
    pub from: Vec<Source>,
    pub conditions: Vec<Expr>,
    /// The outputs of each query that has been conjoined.
    pub rows: BTreeMap<QueryId, Vec<Expr>>,
    /// What tells the rows of the listed queries apart, and says which of them a `LIMIT` keeps.
    pub keys: Vec<Expr>,
    pub approximations: BTreeSet<String>,
}

impl Accumulator {
    pub fn field(&self, expr: &Expr) -> Option<Expr> {
        expr.field().and_then(|field| self.rows.get(&field.query)?.get(field.index).cloned())
    }
}

/// A view that may still have request parameters and Ruby operations in it.
#[derive(Clone, Default)]
pub struct Draft {
    pub from: Vec<Source>,
    /// When the query is issued. Weakening these only makes the view broader.
    pub conditions: Vec<Expr>,
    /// The query's own filter. What is left out of it must follow from the outputs.
    pub filter: Vec<Expr>,
    pub outputs: Vec<Expr>,
    pub approximations: BTreeSet<String>,
    pub telling: Telling,
}

/// Which of a draft's conditions tell the user something, so that what is left out of them must follow from the outputs too.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Telling {
    #[default]
    None,
    /// Those with no subquery.
    Plain,
    All,
}

pub fn is_foreign(expr: &Expr) -> bool {
    expr.is_request() || matches!(expr, Expr::Apply(Op::Ruby(..), _))
}

pub fn renumbered(condition: &Expr, next: &mut u32) -> Expr {
    Select::plain(Vec::new(), Vec::new(), condition.clone()).renumber(next).filter
}
