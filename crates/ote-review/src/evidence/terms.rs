//! What a query or a decision depends on.

use ote_model::{Catalog, Column, Expr, Literal, Name, ParamKind, Select};

pub fn is_request(term: &Expr) -> bool {
    matches!(term, Expr::Param(param) if param.kind == ParamKind::Request && !param.is_mark())
}

/// The table and the position of a column of one of the query's sources, at any depth.
pub fn stored<'a>(select: &'a Select, term: &Expr) -> Option<(&'a Name, usize)> {
    let Expr::Column(Column { alias, index, .. }) = term else { return None };
    let mut table = None;
    select.each_source(&mut |source| table = table.or(source.table_name().filter(|_| source.alias == *alias)));
    Some((table?, *index))
}

/// The terms that pass the test, in the literal and in the queries whose rows it reads.
pub fn behind(catalog: &Catalog, literal: Literal, test: impl Fn(&Expr) -> bool) -> Vec<&Expr> {
    let mut terms = Vec::new();
    for literal in catalog.closure([literal]) {
        catalog.walk(literal.atom, &mut |term| terms.extend(test(term).then_some(term)));
    }
    terms
}
