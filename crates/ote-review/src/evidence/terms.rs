//! What a query or a decision depends on.

use ote_model::{Catalog, Column, Expr, Literal, Name, Select, Source};

pub fn is_request(term: &Expr) -> bool {
    term.is_request() && !matches!(term, Expr::Param(param) if param.is_mark())
}

/// The table and the position of a column of one of the query's sources, at any depth.
pub fn stored<'a>(select: &'a Select, term: &Expr) -> Option<(&'a Name, usize)> {
    let Expr::Column(Column { alias, index, .. }) = term else { return None };
    Some((select.sources().into_iter().filter(|source| source.alias == *alias).find_map(Source::table_name)?, *index))
}

/// The terms that pass the test, in the literal and in the queries whose rows it reads.
pub fn behind(catalog: &Catalog, literal: Literal, test: impl Fn(&Expr) -> bool) -> Vec<&Expr> {
    let terms = catalog.closure([literal]).into_iter().flat_map(|literal| catalog.parts(literal.atom));
    terms.filter(|term| test(term)).collect()
}
