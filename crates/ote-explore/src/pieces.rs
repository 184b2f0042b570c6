//! The steps that a run records in place of an assembled query.

use ote_model::{Assembly, Atom, Catalog, Event, Expr, Literal, QueryId, Select};

pub struct Pieces {
    /// A step that every form makes first, so that each case has one link in the flow graph.
    pub opening: Literal,
    pub cases: Vec<QueryId>,
    pub stand_in: QueryId,
}

impl Pieces {
    pub fn new(assembly: &Assembly, select: &Select, catalog: &mut Catalog) -> Option<Self> {
        let cases = assembly.cases(select);
        let atom = catalog.intern(Atom::Branch(Expr::Param(cases.first()?.mark()?.clone())));
        catalog.define(atom, atom);
        let cases = cases.into_iter().map(|case| catalog.send(case)).collect();
        let stand_in = catalog.intern_query(assembly.stand_in(select));
        Some(Self { opening: Literal { atom, holds: true }, cases, stand_in })
    }

    /// The steps for the whole query of an earlier run. None if that run read or renamed its row, whose terms would now differ.
    pub fn in_place_of(&self, query: Event, run: &[Event], catalog: &Catalog) -> Option<Vec<Event>> {
        let is_renamed = |event: &Event| event.site == query.site && catalog.defines(event.literal.atom).is_some();
        let is_read =
            run.iter().any(|event| is_renamed(event) || catalog.needs(event.literal.atom).contains(&query.literal));
        let cases = self.cases.iter().map(|case| catalog.found(*case));
        let rows = Literal { holds: query.literal.holds, ..catalog.found(self.stand_in) };
        let steps = std::iter::once(self.opening).chain(cases).chain([rows]);
        (!is_read).then(|| steps.map(|literal| Event { literal, ..query }).collect())
    }
}

#[cfg(test)]
mod tests {
    use ote_model::{Param, Site, Type};

    use super::*;

    #[test]
    fn a_run_that_renamed_the_row_is_not_kept() {
        let mut catalog = Catalog::default();
        let select = |name| Select::plain(Vec::new(), Vec::new(), Expr::Param(Param::session(name, Type::Boolean)));
        let [query, by_id] = ["Visible", "Id"].map(|name| {
            let query = catalog.intern_query(select(name));
            Event { site: Site(0), literal: catalog.found(query) }
        });
        catalog.define(by_id.literal.atom, by_id.literal.atom);
        let pieces = Pieces::new(&Assembly::of(0, []), &select("Visible"), &mut catalog).unwrap();
        assert_eq!(pieces.in_place_of(query, &[query], &catalog).map(|steps| steps.len()), Some(3));
        assert_eq!(pieces.in_place_of(query, &[query, by_id], &catalog), None);
    }
}
