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
/// Each source with its possible targets.
type Choices<'a> = &'a [(Alias, Vec<Alias>)];

pub fn search(choices: Choices, terms: Terms, fits: Fits) -> Option<Mapping> {
    // Tests the terms that mapping `latest` completed.
    let is_consistent = |mapping: &Mapping, latest: Alias| {
        terms.iter().enumerate().all(|(at, (term, aliases))| {
            let complete = aliases.contains(&latest) && aliases.iter().all(|alias| mapping.contains_key(alias));
            let moved = aliases.iter().any(|alias| mapping.get(alias) != Some(alias));
            !(complete && moved) || fits(at, &rename(term, |alias| *mapping.get(&alias).unwrap_or(&alias)))
        })
    };
    let (mut mapping, mut steps) = (Mapping::new(), 1..);
    let mut admits = |mapping: &Mapping, latest| steps.next() <= Some(MAX_STEPS) && is_consistent(mapping, latest);
    extend(&mut mapping, choices, &mut admits).then_some(mapping)
}

fn extend(mapping: &mut Mapping, choices: Choices, admits: &mut dyn FnMut(&Mapping, Alias) -> bool) -> bool {
    let Some(((alias, targets), rest)) = choices.split_first() else { return true };
    for target in targets {
        mapping.insert(*alias, *target);
        if admits(mapping, *alias) && extend(mapping, rest, admits) {
            return true;
        }
    }
    mapping.remove(alias);
    false
}
