//! The conditions that keep somebody from a row. Joins, signing in and the order of lookups do not.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Alias, Expr, Source, linked};
use ote_policy::is_identity;

use super::Clause;
use super::audience::{asks_who, is_privilege};
use crate::names;
use crate::shape::{Shape, is_join, is_presence, is_secret};

pub struct Guard {
    pub about: About,
    /// As SQL. Fingerprints have them.
    pub words: String,
    /// The same for the same condition in any view.
    pub key: String,
    /// Each as `table.column`.
    pub columns: BTreeSet<String>,
    /// Whether it is a subquery that says nothing of the user.
    pub nested: bool,
    is_choice: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum About {
    Identity,
    Secret,
    /// A flag or a state that says that the row is meant to be seen.
    Publicity,
    /// What the user's account or membership must have.
    Privilege,
    /// The row, its parents, or rows that are linked to the user.
    Row,
    /// A row that only refers to it. That is more often the way it was found than a check.
    Referrer,
}

/// As one condition, on one line.
pub fn together<'a>(guards: impl IntoIterator<Item = &'a Guard>) -> String {
    let guards = guards.into_iter().map(|it| (&it.words, it.is_choice)).sorted().dedup().collect_vec();
    let mut terms = guards.iter().map(|(words, is_choice)| {
        let line = words.split_whitespace().join(" ");
        if *is_choice && guards.len() > 1 { format!("({line})") } else { line }
    });
    terms.join(" AND ")
}

pub fn all(way: &Shape, rows: &BTreeSet<Alias>) -> Vec<Guard> {
    let personal = way.conditions.iter().filter(|test| test.any(is_identity)).flat_map(|test| test.aliases());
    let near = personal.flat_map(|source| way.component(source)).chain(rows.iter().flat_map(|row| way.lineage(*row)));
    let (near, own): (BTreeSet<_>, _) = (near.collect(), linked(rows.clone(), way.conditions.iter().copied()));
    let relevant = &near | &own;
    let guards = way.conditions.iter().filter(|condition| {
        let read = condition.aliases();
        let idle =
            is_join(condition) || is_presence(condition) || (way.is_sign_in(condition) && read.is_disjoint(&own));
        !idle && (condition.any(|term| is_identity(term) || is_secret(term)) || !read.is_disjoint(&relevant))
    });
    let guards = guards.map(|condition| {
        let clauses = Clause::of(condition, way.select, way.schema);
        let about = match condition {
            _ if asks_who(condition, true) => About::Identity,
            // A key to the whole action is no secret of this row's.
            _ if condition.any(is_secret) && condition.aliases().is_empty() => About::Row,
            _ if condition.any(is_secret) => About::Secret,
            _ if !condition.aliases().is_disjoint(&own) && clauses.iter().any(|it| publishes(it, way)) => {
                About::Publicity
            }
            _ if is_privilege(way, condition) => About::Privilege,
            _ if condition.aliases().is_disjoint(&near) => About::Referrer,
            _ => About::Row,
        };
        Guard {
            about,
            words: way.words(condition),
            key: clauses.iter().map(|clause| &clause.words).sorted().join(", "),
            columns: clauses.into_iter().flat_map(|clause| clause.columns).collect(),
            nested: !condition.any(is_identity) && condition.any(Expr::is_subquery),
            is_choice: condition.disjuncts().len() > 1,
        }
    });
    guards.chain(way.definitions.iter().filter_map(|source| of_definition(source, way))).collect()
}

fn of_definition(source: &Source, way: &Shape) -> Option<Guard> {
    let (name, body) = (source.label.as_ref()?.name.to_string(), source.arms().first()?);
    let columns = Clause::within(body, way.schema).into_iter().filter(|it| !it.is_join()).flat_map(|it| it.columns);
    let about = if body.any(is_identity) { About::Identity } else { About::Row };
    Some(Guard { about, words: name.clone(), key: name, columns: columns.collect(), nested: false, is_choice: false })
}

fn publishes(clause: &Clause, way: &Shape) -> bool {
    let columns = clause.test.filter(|test| !is_join(test)).map(Expr::free_columns).unwrap_or_default();
    let mut definitions = columns.into_iter().filter_map(|column| way.schema.definition(column, way.select.sources()));
    definitions.any(|def| names::publishes(def, clause.holds))
}

/// The joins that lie between the rows and those that name the user.
pub fn path(way: &Shape, rows: &BTreeSet<Alias>) -> BTreeSet<String> {
    let (ends, own) = (rows | &way.personal(), linked(rows.clone(), way.conditions.iter().copied()));
    let mut joins = way.about(&own).filter(|condition| is_join(condition)).collect_vec();
    loop {
        let links = joins.iter().map(|join| join.aliases()).unique().collect_vec();
        let is_loose =
            |alias: &Alias| !ends.contains(alias) && links.iter().filter(|it| it.contains(alias)).count() < 2;
        if joins.extract_if(.., |join| join.aliases().iter().any(is_loose)).count() == 0 {
            return joins
                .into_iter()
                .flat_map(|join| Clause::of(join, way.select, way.schema))
                .map(|it| it.words)
                .collect();
        }
    }
}
