//! Records an assembled query as its cases, and shows the handler the rows of its stand-in.

use std::sync::Arc;

use ote_model::{Expr, QueryId, Select, Site, Value};

use super::query::Part;
use super::{Recorder, Term};
use crate::pieces::Pieces;

const AGGREGATE: &str = "an aggregate of an assembled query";

pub struct TakenApart {
    pub pieces: Pieces,
    /// That of the stand-in, alone.
    pub parts: Arc<[Part]>,
}

impl Recorder {
    /// None unless the flow graph has found that the site assembles such queries.
    pub(super) fn take_apart(&mut self, site: Site, select: &Select) -> Option<TakenApart> {
        let assembly = self.learnt.assemblies.get(&(site, select.frame()?))?.clone();
        let pieces = Pieces::new(&assembly, select, &mut self.catalog)?;
        let query = pieces.stand_in;
        let mut fields = self.fields(query);
        // The real query has fewer rows, so no view can rest on the stand-in's count of them.
        for (term, _) in fields.iter_mut().zip(&select.outputs).filter(|(_, output)| output.has_aggregate()) {
            *term = term.map(|term| self.opaque(AGGREGATE, self.expr(term).sort().ty, term, vec![Value::Integer(0)]));
        }
        self.warn(site, "a query is assembled from optional cases, so its views reveal each case by itself");
        Some(TakenApart { pieces, parts: Arc::new([Part { query, fields, item: None }]) })
    }

    /// The stand-in with the statement's values in it. None if one of its terms is not among them.
    pub(super) fn stand_in_sql(&mut self, query: QueryId, terms: &[Option<Term>], values: &[Value]) -> Option<String> {
        let select = self.catalog.query(query);
        let mark = select.mark()?;
        let shown = self.run.input.request.entry(mark.name.clone()).or_insert(Value::Boolean(true)).clone();
        let mut unmarked =
            |expr: &Expr| matches!(expr, Expr::Param(param) if param == mark).then(|| Expr::Lit(shown.clone()));
        self.filled_sql(&select.rewrite(&mut unmarked), terms, values)
    }
}
