//! Texts that the code itself suggests for an outcome which generated text does not have, such as a date to be parsed.

use ote_model::Literal;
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
pub struct Offers(FxHashMap<Literal, Offer>);

impl Offers {
    pub fn add(&mut self, outcome: Literal, candidates: impl Iterator<Item = Literal>) {
        self.0.entry(outcome).or_insert_with(|| Offer { candidates: candidates.collect(), tried: 0, works: false });
    }

    /// What to ask of an input along with the outcome.
    pub fn present(&self, outcome: Literal) -> Option<Literal> {
        self.0.get(&outcome).and_then(|offer| offer.candidates.get(offer.tried.checked_sub(1)?)).copied()
    }

    /// The present one has failed. Returns whether there is another.
    pub fn advance(&mut self, outcome: Literal) -> bool {
        self.0.get_mut(&outcome).filter(|offer| !offer.works).is_some_and(|offer| {
            offer.tried = offer.tried.saturating_add(1);
            offer.tried <= offer.candidates.len()
        })
    }

    /// A run has had the outcome without force.
    pub fn confirm(&mut self, outcome: Literal) {
        self.0.get_mut(&outcome).into_iter().for_each(|offer| offer.works |= offer.tried > 0);
    }
}

#[cfg(test)]
mod tests {
    use ote_model::AtomId;

    use super::*;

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
