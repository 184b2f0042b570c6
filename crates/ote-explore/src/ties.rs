//! Ties the row of a stand-in to the cases of its query.
//!
//! Exploration shows a handler any row of the stand-in. A real run gets one only if some case is issued and has that row.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Condition, Cube, Expr, Field, Literal, Piece, QueryId, Schema};

use crate::rows::{Transfer, has_several, rests_on};

/// A factor that would have more cubes than this once it is tied stays as it is.
const MOST_CUBES: usize = 48;
/// A copy of a query differs from it by having aliases above this.
const COPIED: u32 = 1 << 16;

/// A case, and when it is issued, given that the place of its query is reached.
pub struct Case {
    pub query: QueryId,
    pub ways: Vec<Cube>,
    pub weakened: bool,
}

/// One of the cubes holds of a real row.
struct Tie {
    cubes: Vec<Cube>,
    weakened: bool,
}

pub fn tie(conditions: &mut [Condition], cases: &[Case], catalog: &mut Catalog, schema: &Schema) {
    let mut ties = BTreeMap::new();
    for condition in conditions {
        // The real query can be empty when its stand-in is not.
        for cube in condition.factors.iter_mut().flatten() {
            let mut empty = cube.extract_if(.., |literal| !literal.holds && stand_in(catalog, literal.atom).is_some());
            condition.weakened |= empty.by_ref().count() > 0;
        }
        let stated = condition.literals();
        let read = catalog.needs(catalog.found(condition.query).atom).iter().copied();
        let stand_ins = catalog.closure(stated.chain(read)).into_iter().filter_map(|row| stand_in(catalog, row.atom));
        for query in stand_ins.filter(|query| !catalog.query(*query).always_one_row()).collect_vec() {
            let tie = ties
                .entry(query)
                .or_insert_with(|| Tie::new(query, cases, catalog).with_own_rows(query, catalog, schema));
            tie.apply(condition, catalog.found(query), catalog);
        }
    }
}

fn stand_in(catalog: &Catalog, atom: AtomId) -> Option<QueryId> {
    let Atom::Query(query) = catalog.atom(atom) else { return None };
    catalog.query(*query).is_stand_in().then_some(*query)
}

/// A test of a stand-in's sources, as a test of one of its rows.
fn on_row(test: &Expr, [first, row]: [QueryId; 2], catalog: &mut Catalog) -> Expr {
    let columns = test.free_columns();
    test.rewrite(&mut |expr| {
        let column = expr.column().filter(|column| columns.contains(column))?;
        // A view can take any row of a result for its first, so their outputs must stay alike.
        catalog.add_output(first, column);
        Some(Expr::Field(Field { query: row, index: catalog.add_output(row, column), sort: column.sort }))
    })
}

impl Tie {
    fn new(query: QueryId, cases: &[Case], catalog: &mut Catalog) -> Self {
        let first = catalog.first_row(query);
        let (select, read) = (catalog.query(first).clone(), catalog.needs(catalog.found(first).atom).to_vec());
        let fits = |case: &&Case| {
            let pieces = (catalog.query(case.query).piece(), select.piece());
            matches!(pieces, (Some(Piece::Case(a)), Some(Piece::StandIn(b))) if a == b)
                && read.iter().all(|row| catalog.needs(catalog.found(case.query).atom).contains(row))
        };
        let cases = cases.iter().filter(fits).collect_vec();
        let mut tie = Self { cubes: Vec::new(), weakened: cases.is_empty() };
        for case in cases {
            let beyond = catalog.query(case.query).beyond(&select);
            tie.weakened |= beyond.any(|expr| matches!(expr, Expr::Field(it) if catalog.query(it.query).is_stand_in()));
            let test = on_row(&beyond, [first, query], catalog);
            let test = (test != Expr::TRUE).then(|| Literal { atom: catalog.intern(Atom::Branch(test)), holds: true });
            tie.weakened |= case.weakened;
            for way in &case.ways {
                let is_real =
                    |it: &Literal| catalog.closure([*it]).iter().all(|row| stand_in(catalog, row.atom).is_none());
                tie.weakened |= !way.iter().all(is_real);
                tie.cubes.push(way.iter().copied().filter(is_real).chain(test).collect());
            }
        }
        tie
    }

    /// A query has cases for every row of a list, as in `id IN (…)`. The row that let this one through need not be the
    /// one that the rest of a view speaks of, so the tie reads a copy of each list.
    fn with_own_rows(mut self, query: QueryId, catalog: &mut Catalog, schema: &Schema) -> Self {
        let (shared, mut copies) = (catalog.closure([catalog.found(query)]), Vec::new());
        loop {
            let rows = catalog.closure(self.cubes.iter().flatten().copied()).into_iter();
            let own =
                |row: &Literal| shared.contains(row) || copies.iter().any(|copy| rests_on(catalog, row.atom, *copy));
            let mut queries = rows.filter(|row| row.holds && !own(row)).filter_map(|row| catalog.issued(row.atom));
            let Some(list) = queries.find(|list| has_several(catalog.query(*list), schema)) else { return self };
            let copy = catalog.intern_query(catalog.query(list).renumber(&mut (COPIED + query.0)));
            let mut transfer = Transfer::new(list, copy);
            self.cubes.iter_mut().flatten().for_each(|literal| *literal = transfer.literal(catalog, *literal));
            copies.push(copy);
            self.weakened = true;
        }
    }

    /// Adds itself wherever the condition has the row.
    fn apply(&self, condition: &mut Condition, row: Literal, catalog: &Catalog) {
        condition.weakened |= self.weakened;
        if self.cubes.is_empty() {
            return;
        }
        if condition.requires(row, catalog) {
            // Cubes share a row only if it is stated outside them.
            condition.factors.extend([vec![vec![row]], self.cubes.clone()]);
            return;
        }
        let has_row = |cube: &Cube| catalog.closure(cube.iter().copied()).contains(&row);
        for factor in &mut condition.factors {
            let tied = factor.iter().flat_map(|cube| {
                let ties = if has_row(cube) { self.cubes.as_slice() } else { const { &[Vec::new()] } };
                ties.iter().map(|tie| [cube.as_slice(), tie].concat())
            });
            match tied.collect_vec() {
                tied if tied.len() <= MOST_CUBES.max(factor.len()) => *factor = tied,
                _ => condition.weakened = true,
            }
        }
    }
}
