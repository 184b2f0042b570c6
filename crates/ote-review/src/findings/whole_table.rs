//! A table of which any user can have every row fetched by choosing an id.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Alias, Expr};
use ote_policy::{is_identity, list};

use super::finding::{Finding, Rule, Severity};
use crate::access::Action;
use crate::shape::{Shape, is_join, is_presence};
use crate::survey::Survey;

pub const RULE: Rule = Rule {
    name: "whole-table",
    finds: "A table of which any user can have every row fetched by choosing an id.",
    advice: "The read policy allows these rows, so enforcement would too. To narrow it, look them up through the user's own.",
    yields: true,
    find,
};

fn find(survey: &Survey) -> Vec<Finding> {
    let reads = survey.all.iter().filter(|seen| seen.access.action == Action::Read && seen.own.lookup.is_some());
    let reads = reads.filter(|seen| {
        let way = &seen.access.way;
        seen.access.rows.iter().all(|row| way.node(*row).is_some_and(|node| node.shows_content()) && is_open(way, *row))
    });
    let tables = reads.into_group_map_by(|seen| &seen.access.table.name).into_iter().sorted_by_key(|it| it.0);
    let findings = tables.map(|(name, reads)| {
        let fetched: BTreeSet<_> =
            reads.iter().flat_map(|seen| seen.access.definitions()).map(|it| &it.1.name).collect();
        let who = if reads.iter().all(|seen| seen.own.view.select.any(is_identity)) { "Any user" } else { "Anyone" };
        let lookups = reads.iter().filter_map(|seen| Some((seen.evidence, seen.own.lookup.as_ref()?)));
        let params = list(lookups.clone().flat_map(|(_, lookup)| &lookup.params).sorted().dedup());
        let params = if params.is_empty() { "an id" } else { &params };
        let columns = list(&fetched);
        let part = if fetched.len() < survey.schema.tables[name].columns.len() {
            format!("{columns} in ")
        } else {
            String::new()
        };
        let title = format!("{who} can have {part}any row of {name} fetched, by choosing {params}.");
        let mut finding = Finding::new(&RULE, Severity::Low, &[name, who, &columns], title);
        lookups.for_each(|(evidence, lookup)| finding.mention("Read at", evidence, &lookup.query.place));
        reads.iter().for_each(|seen| finding.cite(seen, survey.schema));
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
