//! Words the crashes of a handler, each with its likeliest cause.

use itertools::Itertools;
use ote_model::Literal;

use crate::driver::{Crash, Driver, Host};
use crate::recorder::remedy;

const PERCENT: usize = 100;

/// A `belongs_to` with no foreign key can lose its row wherever it is read, so those crashes share one warning.
pub fn crashes<H: Host>(driver: &Driver<H>) -> Vec<String> {
    let (mut warnings, mut orphans) = (Vec::new(), Vec::new());
    for (place, crash) in &driver.crashes {
        let cause = cause(driver, crash);
        let rule = cause.and_then(|literal| remedy(&driver.catalog, driver.schema, literal));
        let advice = rule.as_ref().map(|rule| format!("; if that cannot happen, add to config/ote.rb: {rule}"));
        let when = cause.map(|literal| format!(" (when {}{})", driver.describe(literal), advice.unwrap_or_default()));
        let warning = format!("{place}: crashed with {}{}", crash.error, when.unwrap_or_default());
        match rule.filter(|_| cause.is_some_and(|literal| driver.catalog.fetched(literal.atom).is_some())) {
            Some(rule) => orphans.push((place, rule, warning)),
            None => warnings.push(warning),
        }
    }
    warnings.extend(match orphans.as_slice() {
        [] => None,
        [(.., only)] => Some(only.clone()),
        [(place, ..), others @ ..] => Some(format!(
            "{place}: crashed on a key that refers to no row, as did {} more. If that cannot happen, add foreign keys, or \
             add to config/ote.rb:\n{}",
            others.len(),
            orphans.iter().map(|(_, rule, _)| rule).unique().join("\n")
        )),
    });
    warnings
}

fn cause<H: Host>(driver: &Driver<H>, crash: &Crash) -> Option<Literal> {
    let suspicion = |(literal, crashed): &(&Literal, &usize)| {
        let survived = driver.survived.get(*literal).copied().unwrap_or_default();
        let remediable = remedy(&driver.catalog, driver.schema, **literal).is_some();
        (PERCENT * **crashed / (**crashed + survived), **crashed, remediable)
    };
    // What every run decides alike is no cause.
    let varied = crash.literals.iter().filter(|(literal, _)| driver.survived.contains_key(&!**literal));
    varied.max_by_key(suspicion).map(|(literal, _)| *literal)
}
