//! What a query or a decision depends on.

use ote_model::{Catalog, Expr, Literal};

pub fn is_request(term: &Expr) -> bool {
    term.is_request() && !matches!(term, Expr::Param(param) if param.is_mark())
}

/// The terms that pass the test, in the literal and in the queries whose rows it reads.
pub fn behind(catalog: &Catalog, literal: Literal, test: impl Fn(&Expr) -> bool) -> Vec<&Expr> {
    let terms = catalog.closure([literal]).into_iter().flat_map(|literal| catalog.parts(literal.atom));
    terms.filter(|term| test(term)).collect()
}
