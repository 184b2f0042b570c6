//! Texts that the code itself suggests for an outcome which generated text does not have, such as a date to be parsed.

use std::cell::LazyCell;

use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{Catalog, Literal};
use rustc_hash::FxHashMap;

struct Offer {
    /// Each gives one text to a source of the outcome.
    candidates: Vec<Literal>,
    /// How many have been put forward. The last of them is the present one.
    tried: usize,
    /// Whether that has brought the outcome about.
    works: bool,
}

#[derive(Default)]
pub struct Offers {
    all: FxHashMap<Literal, Offer>,
    /// Each says that a source lacks a text which has turned a run away. The solver would keep it for later inputs.
    shunned: IndexSet<Literal>,
}

impl Offers {
    pub fn add(&mut self, outcome: Literal, candidates: impl Iterator<Item = Literal>) {
        self.all.entry(outcome).or_insert_with(|| Offer { candidates: candidates.collect(), tried: 0, works: false });
    }

    /// What to ask of an input along with these outcomes, as far as it can have that.
    pub fn texts(&self, outcomes: &[Literal], catalog: &Catalog) -> Vec<Literal> {
        let offered = outcomes.iter().filter_map(|outcome| self.present(*outcome)).collect_vec();
        let asked = LazyCell::new(|| catalog.closure(outcomes.iter().chain(&offered).copied()));
        // To say anything of a column is to ask for its row.
        let is_open = |text: &&Literal| {
            !asked.contains(&!**text) && catalog.needs(text.atom).iter().all(|row| asked.contains(row))
        };
        self.shunned.iter().filter(is_open).chain(&offered).copied().collect()
    }

    fn present(&self, outcome: Literal) -> Option<Literal> {
        self.all.get(&outcome).and_then(|offer| offer.candidates.get(offer.tried.checked_sub(1)?)).copied()
    }

    /// The run never came to the outcome's step. Returns whether an untested text was to blame.
    pub fn shun(&mut self, outcome: Literal) -> bool {
        let Some(text) = self.present(outcome).filter(|_| !self.all[&outcome].works) else { return false };
        self.shunned.insert(!text);
        self.advance(outcome);
        true
    }

    /// The present one has failed. Returns whether there is another.
    pub fn advance(&mut self, outcome: Literal) -> bool {
        self.all.get_mut(&outcome).filter(|offer| !offer.works).is_some_and(|offer| {
            offer.tried = offer.tried.saturating_add(1);
            offer.tried <= offer.candidates.len()
        })
    }

    /// A run has had the outcome without force.
    pub fn confirm(&mut self, outcome: Literal) {
        self.all.get_mut(&outcome).into_iter().for_each(|offer| offer.works |= offer.tried > 0);
    }
}

#[cfg(test)]
mod tests {
    use ote_model::{Atom, AtomId, Expr, Field, Select, Value};

    use super::*;

    #[test]
    fn a_text_that_turned_a_run_away_is_shunned_only_where_its_row_is_asked_for() {
        let (mut catalog, name) = (Catalog::default(), Expr::Lit(Value::text("name")));
        let query = catalog.intern_query(Select::plain(vec![name.clone()], Vec::new(), Expr::TRUE));
        let field = Expr::Field(Field { query, index: 0, sort: name.sort() });
        let [outcome, text] = ["x", "a.b"].map(|it| Atom::Branch(field.clone().equals(Expr::Lit(Value::text(it)))));
        let [outcome, text] = [outcome, text].map(|atom| Literal { atom: catalog.intern(atom), holds: true });
        let (row, mut offers) = (catalog.found(query), Offers::default());
        offers.add(outcome, [text].into_iter());
        assert!(offers.advance(outcome) && offers.shun(outcome));
        assert_eq!([outcome, !row, text].map(|it| offers.texts(&[it], &catalog)), [vec![!text], vec![], vec![]]);
    }

    #[test]
    fn each_is_tried_once_and_one_that_works_stays() {
        let [date, empty, first, second] = [0, 1, 2, 3].map(|atom| Literal { atom: AtomId(atom), holds: true });
        let mut offers = Offers::default();
        [date, empty].into_iter().for_each(|outcome| offers.add(outcome, [first, second].into_iter()));
        let mut next = |outcome| (offers.advance(outcome), offers.present(outcome));
        assert_eq!([next(empty), next(empty), next(empty)], [(true, Some(first)), (true, Some(second)), (false, None)]);
        assert_eq!(next(date), (true, Some(first)));
        offers.confirm(date);
        assert_eq!((offers.advance(date), offers.present(date)), (false, Some(first)));
    }
}
