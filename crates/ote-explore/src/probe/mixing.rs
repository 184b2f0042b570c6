//! Notices tests that take in several rows of a list, as of their sum or of which is the greatest.
//!
//! What such a test says of one row or two is not what it says of more.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Atom, Catalog, Condition, Event, Expr, Literal, Op, QueryId, Site};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::rows::rests_on;

#[derive(Default)]
pub struct Mixing {
    /// The places that test a total.
    totals: FxHashSet<Site>,
    /// The lists whose rows are put in order.
    ranked: BTreeSet<QueryId>,
}

impl Mixing {
    pub fn note(&mut self, catalog: &Catalog, event: &Event) {
        let Atom::Branch(test) = catalog.atom(event.literal.atom) else { return };
        let mixed = |term: &Expr| {
            let rows = term.parts().into_iter().filter_map(Expr::field).map(|field| field.query).unique();
            rows.map(|row| catalog.first_row(row)).duplicates().next()
        };
        if test.any(|term| matches!(term, Expr::Apply(Op::Add | Op::Sub | Op::Ruby(..), _)) && mixed(term).is_some()) {
            self.totals.insert(event.site);
        } else if matches!(test, Expr::Apply(Op::Lt | Op::Le, _)) {
            self.ranked.extend(mixed(test));
        }
    }

    /// Leaves the tests of totals out, and notes that the best row is taken to be any. `steps` has each site's decisions.
    pub fn weaken(&self, condition: &mut Condition, steps: &FxHashMap<Site, FxHashSet<Literal>>, catalog: &Catalog) {
        let is_total =
            |literal: &Literal| self.totals.iter().filter_map(|site| steps.get(site)).any(|it| it.contains(literal));
        for cube in condition.factors.iter_mut().flatten() {
            let totals = cube.extract_if(.., |literal| is_total(literal)).collect_vec();
            condition.weakened |= !totals.is_empty();
            let rows = totals.iter().flat_map(|total| catalog.needs(total.atom));
            cube.extend(rows.copied().unique().filter(|row| !cube.contains(row)).collect_vec());
        }
        let is_tested = |list: &&QueryId| {
            let mut atoms =
                condition.literals().map(|literal| literal.atom).chain([catalog.found(condition.query).atom]);
            atoms.any(|atom| atom != catalog.found(**list).atom && rests_on(catalog, atom, **list))
        };
        condition.copied_rows.extend(self.ranked.iter().filter(is_tested).collect_vec());
    }
}
