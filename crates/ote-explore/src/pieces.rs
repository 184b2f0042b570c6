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

    /// The steps for the whole query of an earlier run. None if that run read its row, whose terms would now differ.
    pub fn in_place_of(&self, query: Event, run: &[Event], catalog: &Catalog) -> Option<Vec<Event>> {
        let is_read = run.iter().any(|event| catalog.needs(event.literal.atom).contains(&query.literal));
        let cases = self.cases.iter().map(|case| catalog.found(*case));
        let rows = Literal { holds: query.literal.holds, ..catalog.found(self.stand_in) };
        let steps = std::iter::once(self.opening).chain(cases).chain([rows]);
        (!is_read).then(|| steps.map(|literal| Event { literal, ..query }).collect())
    }
}
