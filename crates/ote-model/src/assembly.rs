//! A query that code assembles from optional pieces, taken apart again.
//!
//! With a piece for each of the user's roles, every combination is another query, with its own copy of the code that
//! reads its rows. Its *cases* grow only with the sum of the pieces, and one *stand-in* gives the rows for all of them.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;

use crate::{Expr, Field, Op, Param, ParamKind, QueryId, Select, Sort, Type};

/// A filter that has more is one case.
const MOST_CASES: usize = 128;
const CASE: &str = "case of ";
const STAND_IN: &str = "rows of ";

/// What the queries of one place have in common.
#[derive(Clone, Debug)]
pub struct Assembly {
    key: u64,
    /// The shapes of the conjuncts that every form has had.
    fixed: BTreeSet<u64>,
}

/// Each has the key of its assembly. It is marked by a request parameter, which is its filter's first conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// One way through the `OR`s of the filter. It is revealed, and whether it finds a row is no decision.
    Case(&'a str),
    /// The query without what varies. It is never revealed. Its parameter can empty it, as the real filter could.
    StandIn(&'a str),
}

impl Assembly {
    /// `key` tells it from every other.
    pub fn of<'a>(key: u64, forms: impl IntoIterator<Item = &'a Select>) -> Self {
        let fixed = forms.into_iter().map(Select::shapes).reduce(|common, shapes| &common & &shapes);
        Self { key, fixed: fixed.unwrap_or_default() }
    }

    /// Between them, they have the rows of `select`.
    pub fn cases(&self, select: &Select) -> Vec<Select> {
        let conjuncts = select.filter.conjuncts();
        let options = conjuncts.iter().map(|term| if self.is_fixed(term) { vec![term.clone()] } else { ways(term) });
        let filters = product(options).unwrap_or_else(|| vec![select.filter.clone()]);
        filters.into_iter().map(|filter| self.marked(CASE, select, filter)).collect()
    }

    pub fn stand_in(&self, select: &Select) -> Select {
        let fixed = select.filter.conjuncts().iter().filter(|term| self.is_fixed(term));
        self.marked(STAND_IN, select, Expr::and(fixed.cloned()))
    }

    fn is_fixed(&self, conjunct: &Expr) -> bool {
        self.fixed.contains(&shape(conjunct))
    }

    fn marked(&self, kind: &str, select: &Select, filter: Expr) -> Select {
        let name = format!("{kind}{}", self.key).into();
        let mark = Expr::Param(Param { kind: ParamKind::Request, name, sort: Sort::required(Type::Boolean) });
        Select { filter: Expr::and([mark, filter]), ..select.clone() }.renumber(&mut 0)
    }
}

impl Param {
    pub fn is_mark(&self) -> bool {
        self.kind == ParamKind::Request && [CASE, STAND_IN].iter().any(|kind| self.name.starts_with(kind))
    }
}

impl Select {
    pub fn piece(&self) -> Option<Piece<'_>> {
        let name = &self.mark()?.name;
        name.strip_prefix(CASE).map(Piece::Case).or_else(|| name.strip_prefix(STAND_IN).map(Piece::StandIn))
    }

    pub fn is_case(&self) -> bool {
        matches!(self.piece(), Some(Piece::Case(_)))
    }

    pub fn is_stand_in(&self) -> bool {
        matches!(self.piece(), Some(Piece::StandIn(_)))
    }

    /// The parameter that marks it, if it is a piece.
    pub fn mark(&self) -> Option<&Param> {
        let Expr::Param(param) = self.filter.conjuncts().first()? else { return None };
        param.is_mark().then_some(param)
    }

    /// A digest of all but the filter. None if a wider filter could lose a row of the result, or leave most of it out.
    pub fn frame(&self) -> Option<u64> {
        let simple = self.having.is_none() && self.from.iter().all(|source| source.table_name().is_some());
        simple.then(|| digest(&Self { filter: Expr::TRUE, ..self.clone() }))
    }

    /// Digests of the filter's conjuncts.
    pub fn shapes(&self) -> BTreeSet<u64> {
        self.filter.conjuncts().iter().map(shape).collect()
    }

    /// What the filter of a case says beyond that of its stand-in.
    pub fn beyond(&self, stand_in: &Self) -> Expr {
        let fixed = stand_in.shapes();
        Expr::and(self.filter.conjuncts().iter().skip(1).filter(|term| !fixed.contains(&shape(term))).cloned())
    }
}

/// The condition is true exactly when one of these is.
fn ways(condition: &Expr) -> Vec<Expr> {
    match condition {
        Expr::Apply(Op::Or, options) => options.iter().flat_map(ways).collect(),
        Expr::Apply(Op::And, parts) => product(parts.iter().map(ways)).unwrap_or_else(|| vec![condition.clone()]),
        _ => vec![condition.clone()],
    }
}

fn product(factors: impl Iterator<Item = Vec<Expr>>) -> Option<Vec<Expr>> {
    let all = factors.multi_cartesian_product().take(MOST_CASES + 1).map(Expr::and).collect_vec();
    (all.len() <= MOST_CASES).then_some(all)
}

/// The same for a term's copies, however their subqueries are numbered and whichever queries found the rows that they read.
fn shape(term: &Expr) -> u64 {
    digest(&Select::plain(Vec::new(), Vec::new(), term.clone()).renumber(&mut (u32::MAX / 2)))
}

fn digest(select: &Select) -> u64 {
    let mut unnamed = |expr: &Expr| Some(Expr::Field(Field { query: QueryId(0), ..expr.field()? }));
    let mut hasher = DefaultHasher::new();
    select.rewrite(&mut unnamed).hash(&mut hasher);
    hasher.finish()
}
