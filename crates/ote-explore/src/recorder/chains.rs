//! Ends a walk from row to row, such as up a chain of parents, which has no longest path.
//!
//! The third lookup is by an unknown key. It so stands for every later one too, and a run that comes to a fourth is cut.

use ote_model::{Event, Expr, Literal, QueryId, Site, Value};

use super::Recorder;
use super::query::Filling;

const EXACT_STEPS: usize = 2;
const CHAIN: &str = "a walk along a chain of rows";

impl Recorder {
    /// Returns whether it has changed the fillings of `query`.
    pub(super) fn shorten_chain(&mut self, site: Site, query: QueryId, fillings: &mut [Filling]) -> bool {
        let (catalog, own) = (&self.catalog, self.catalog.found(query));
        let is_link = |row: &Literal| {
            let is_here = catalog.origin(row.atom).is_some_and(|origin| catalog.place(origin) == catalog.place(site));
            is_here
                && catalog
                    .fetched(row.atom)
                    .is_some_and(|it| catalog.query(it).tables() == catalog.query(query).tables())
        };
        let links: Vec<_> =
            catalog.closure(catalog.needs(own.atom).iter().copied()).into_iter().filter(is_link).collect();
        if links.len() > EXACT_STEPS {
            self.run.forcing.cut = links.last().map(|literal| Event { site, literal: *literal });
        }
        if links.len() != EXACT_STEPS {
            return false;
        }
        for term in fillings.iter_mut().flatten() {
            let on_chain = |field| self.catalog.closure([self.catalog.found(field)]).contains(&links[EXACT_STEPS - 1]);
            if self.expr(*term).any(|expr| matches!(expr, Expr::Field(field) if on_chain(field.query))) {
                *term = self.opaque(CHAIN, self.expr(*term).sort().ty, *term, vec![Value::Integer(0)]);
            }
        }
        true
    }
}
