//! Terms for the further rows of a result.

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Field, Literal, QueryId, Question, Schema, Select, undetermined};
use rustc_hash::FxHashMap;

use crate::recorder::stored;

/// Rows without a key are told apart by this many of their first outputs.
const COMPARED: usize = 3;

pub fn is_list(select: &Select) -> bool {
    select.limit != Some(Expr::integer(1)) && !select.is_aggregate() && !select.outputs.is_empty()
}

/// Whether the query is a list that no key limits to one row.
pub fn has_several(select: &Select, schema: &Schema) -> bool {
    is_list(select) && !undetermined(select, &[], schema).is_empty()
}

/// The outputs in one of which two rows must differ to count as two.
pub fn compared(select: &Select, schema: &Schema) -> Vec<usize> {
    let is_key =
        |output: &Expr| stored(select, output).is_some_and(|(table, at)| schema.tables[table].primary_key == [at]);
    let keys = select.outputs.iter().positions(is_key).collect_vec();
    if keys.is_empty() { (0..select.outputs.len().min(COMPARED)).collect() } else { keys }
}

/// The query for a row of the same result that differs from the row of `query`, and from those before it.
pub fn next_row(catalog: &mut Catalog, schema: &Schema, query: QueryId) -> QueryId {
    let select = catalog.query(query).clone();
    let differs = compared(&select, schema).into_iter().map(|index| {
        let output = &select.outputs[index];
        !output.clone().equals(Expr::Field(Field { query, index, sort: output.sort() }))
    });
    let filter = Expr::and([select.filter.clone(), Expr::or(differs)]);
    catalog.ask(Select { filter, order_by: Vec::new(), limit: None, offset: None, ..select }, Question::NextRow(query))
}

/// Says of one row what was said of another, through every query that was made from it.
pub struct Transfer {
    queries: FxHashMap<QueryId, QueryId>,
}

impl Transfer {
    pub fn new(from: QueryId, to: QueryId) -> Self {
        Self { queries: FxHashMap::from_iter([(from, to)]) }
    }

    pub fn literal(&mut self, catalog: &mut Catalog, literal: Literal) -> Literal {
        let atom = match catalog.atom(literal.atom).clone() {
            Atom::Query(query) => {
                let query = self.query(catalog, query);
                catalog.found(query).atom
            }
            Atom::Branch(condition) => {
                let condition = condition.rewrite(&mut |expr| self.field(catalog, expr));
                catalog.intern(Atom::Branch(condition))
            }
        };
        Literal { atom, ..literal }
    }

    /// Each of them once.
    pub fn literals(&mut self, catalog: &mut Catalog, literals: Vec<Literal>) -> Vec<Literal> {
        literals.into_iter().unique().map(|literal| self.literal(catalog, literal)).collect()
    }

    pub fn query(&mut self, catalog: &mut Catalog, query: QueryId) -> QueryId {
        if let Some(known) = self.queries.get(&query) {
            return *known;
        }
        let select = catalog.query(query).clone();
        let moved = select.rewrite(&mut |expr| self.field(catalog, expr));
        let moved = if moved == select.rewrite(&mut |_| None) { query } else { catalog.intern_query(moved) };
        self.queries.insert(query, moved);
        moved
    }

    fn field(&mut self, catalog: &mut Catalog, expr: &Expr) -> Option<Expr> {
        let field = expr.field()?;
        Some(Expr::Field(Field { query: self.query(catalog, field.query), ..field }))
    }
}

/// Whether the atom is the row of `query`, or rests on it.
pub fn rests_on(catalog: &Catalog, atom: AtomId, query: QueryId) -> bool {
    catalog.closure([Literal { atom, holds: true }]).contains(&catalog.found(query))
}
