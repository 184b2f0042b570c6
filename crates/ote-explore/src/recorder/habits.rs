//! Tells which of several terms with one value a literal came from, by those that have stood after the same words.

use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, QueryId, Site};
use rustc_hash::FxHashSet;

use super::Term;
use super::lift::Print;
use crate::learnt::Learnt;

/// A term, or else a column of a result, which is the same for all of its rows.
pub type Role = Result<(QueryId, usize), Term>;

/// A site, and a digest of the words before a literal.
type Place = (Site, u64);

/// A choice that no habit backed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Guess {
    place: Place,
    chosen: Role,
    rivals: Vec<Role>,
}

/// It lasts from run to run.
#[derive(Default)]
pub struct Habits {
    /// At one site and at any.
    known: FxHashSet<((Option<Site>, u64), Role)>,
    /// Those of the latest statement.
    pub guesses: Vec<Guess>,
    /// Earlier ones that are neither borne out nor refuted, each with a query that rests on it.
    open: IndexSet<(Guess, AtomId)>,
}

impl Habits {
    pub fn has(&self, (site, context): Place, role: Role) -> bool {
        self.known.contains(&((Some(site), context), role))
    }

    /// Learns from a value that one term has. Of several, `choose` gets those that have stood there before, or else all.
    pub fn choose(
        &mut self,
        place @ (site, context): Place,
        mut prints: Vec<Print>,
        role: impl Fn(Term) -> Role,
        choose: impl Fn(&[Print]) -> Option<Print>,
    ) -> Option<Print> {
        let places = [(Some(site), context), (None, context)];
        let is_known = |place, print: &Print| self.known.contains(&(place, role(print.1)));
        if let Ok(term) = prints.iter().map(|(_, term)| *term).all_equal_value() {
            self.known.extend(places.map(|place| (place, role(term))));
        } else if let Some(place) = places.into_iter().find(|place| prints.iter().any(|it| is_known(*place, it))) {
            prints.retain(|print| is_known(place, print));
        } else {
            let (chosen, rivals) = (role(choose(&prints)?.1), prints.iter().map(|it| role(it.1)).unique().collect());
            self.guesses.push(Guess { place, chosen, rivals });
        }
        choose(&prints)
    }

    /// Notes the queries of the latest statement, and retires those whose guess a habit has since gone against.
    pub fn review(&mut self, queries: impl Iterator<Item = QueryId>, catalog: &Catalog, learnt: &mut Learnt) {
        for query in queries {
            self.open.extend(self.guesses.iter().map(|guess| (guess.clone(), catalog.found(query).atom)));
        }
        self.open.retain(|(Guess { place: (site, context), chosen, rivals }, atom)| {
            let is_known = |role: &Role| self.known.contains(&((Some(*site), *context), *role));
            let is_settled = rivals.iter().any(is_known);
            if is_settled && !is_known(chosen) {
                learnt.retired.insert((*site, *atom), None);
            }
            !is_settled
        });
    }
}
