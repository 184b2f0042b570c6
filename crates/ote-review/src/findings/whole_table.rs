//! A table that any user can read whole by choosing an id.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Alias, Expr, Schema, Table};
use ote_policy::{is_identity, list};

use super::finding::{Finding, Rule, Severity};
use crate::evidence::Store;
use crate::shape::{Shape, is_join, is_presence};

pub const RULE: Rule = Rule {
    name: "whole-table",
    advice: "Unless these rows are public, look them up through the user's own, or check access first.",
    find,
};

/// Columns that say that a row is somebody's.
const OWNERS: [&str; 6] = ["account_id", "author_id", "creator_id", "email", "owner_id", "user_id"];

fn find(store: &Store, schema: &Schema) -> Vec<Finding> {
    let mut reads = BTreeMap::<_, Vec<_>>::new();
    for (evidence, own) in store.views() {
        let (Some(lookup), shape) = (&own.lookup, Shape::new(&own.view.select, schema)) else { continue };
        for node in shape.revealed().filter(|node| node.shows_content() && is_open(&shape, node.alias)) {
            reads.entry(&node.table.name).or_default().push((evidence, own, lookup, node.shown.clone()));
        }
    }
    let findings = reads.into_iter().map(|(name, reads)| {
        let table = &schema.tables[name];
        let shown = reads.iter().flat_map(|(.., shown)| shown).map(|at| &table.columns[*at]);
        let shown: BTreeSet<_> = shown.map(|def| (&def.name, def.is_secret())).collect();
        let serious = shown.iter().any(|(_, secret)| *secret) || is_personal(table, store);
        let who = if reads.iter().all(|(_, own, ..)| own.view.select.any(is_identity)) { "Any user" } else { "Anyone" };
        let params = list(reads.iter().flat_map(|(_, _, lookup, _)| &lookup.params).sorted().dedup());
        let params = if params.is_empty() { "an id" } else { &params };
        let columns = list(shown.iter().map(|(name, _)| name));
        let part = if shown.len() < table.columns.len() { format!("{columns} in ") } else { String::new() };
        let title = format!("{who} can read {part}every row of {name} by choosing {params}.");
        let severity = if serious { Severity::High } else { Severity::Medium };
        let mut finding = Finding::new(&RULE, severity, &[name, who, &columns], title);
        reads.iter().for_each(|(evidence, own, lookup, _)| finding.cite(evidence, &own.id, Some(&lookup.query)));
        finding
    });
    findings.collect()
}

/// Whether the view asks no more of the source's rows than that they have parents, and no more of the user than to be
/// signed in.
fn is_open(shape: &Shape, alias: Alias) -> bool {
    let component = shape.component(alias);
    let harmless = |condition: &Expr| match condition.aliases().is_disjoint(&component) {
        true => is_presence(condition) || is_join(condition) || shape.is_sign_in(condition),
        false => is_presence(condition) || !shape.references(condition).is_empty(),
    };
    // A row that is joined to the user's own, such as a membership, is a privilege.
    let mut sign_in =
        shape.conditions.iter().filter(|condition| shape.is_sign_in(condition)).flat_map(|test| test.aliases());
    shape.exact
        && shape.lineage(alias) == component
        && shape.conditions.iter().copied().all(harmless)
        && sign_in.all(|account| shape.component(account).len() == 1)
}

/// Whether a column's name says that rows belong to users, or some view compares one with the user.
fn is_personal(table: &Table, store: &Store) -> bool {
    let mut selects = store.views().map(|(_, own)| &own.view.select);
    table.columns.iter().any(|def| OWNERS.contains(&&*def.name))
        || selects.any(|select| {
            select.filter.conjuncts().iter().filter_map(|test| test.sides()).any(|(column, other)| {
                is_identity(other) && select.stored(column).is_some_and(|(name, _)| *name == table.name)
            })
        })
}
