//! Searches for a mapping of sources onto others under which some terms still fit.

use std::collections::BTreeMap;

use ote_model::{Alias, Expr};

use super::terms::rename;

/// The most partial mappings to try in one search.
const MAX_STEPS: usize = 500;

pub type Mapping = BTreeMap<Alias, Alias>;
/// Each term comes with the sources in it that may move.
type Terms<'a> = &'a [(&'a Expr, Vec<Alias>)];
/// Takes the position of a term, and its image.
type Fits<'a> = &'a dyn Fn(usize, &Expr) -> bool;

/// `choices` has each source with its possible targets.
pub fn search(choices: &[(Alias, Vec<Alias>)], terms: Terms, fits: Fits) -> Option<Mapping> {
    let mut search = Search { terms, fits, mapping: Mapping::new(), steps: 0 };
    search.extend(choices).then_some(search.mapping)
}

struct Search<'a> {
    terms: Terms<'a>,
    fits: Fits<'a>,
    mapping: Mapping,
    steps: usize,
}

impl Search<'_> {
    fn extend(&mut self, choices: &[(Alias, Vec<Alias>)]) -> bool {
        let Some(((alias, targets), rest)) = choices.split_first() else { return true };
        for target in targets {
            self.steps += 1;
            self.mapping.insert(*alias, *target);
            if self.steps <= MAX_STEPS && self.is_consistent(*alias) && self.extend(rest) {
                return true;
            }
        }
        self.mapping.remove(alias);
        false
    }

    /// Tests the terms that mapping `latest` completed.
    fn is_consistent(&self, latest: Alias) -> bool {
        self.terms.iter().enumerate().all(|(at, (term, aliases))| {
            let complete = aliases.contains(&latest) && aliases.iter().all(|alias| self.mapping.contains_key(alias));
            let moved = aliases.iter().any(|alias| self.mapping.get(alias) != Some(alias));
            !(complete && moved) || (self.fits)(at, &rename(term, |alias| *self.mapping.get(&alias).unwrap_or(&alias)))
        })
    }
}
