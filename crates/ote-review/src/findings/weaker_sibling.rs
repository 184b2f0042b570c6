//! A handler that reads a table on weaker conditions than its siblings, the other handlers that read it.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Alias, Expr, Schema};
use ote_policy::{is_identity, list};

use super::finding::{Finding, Rule, Severity};
use crate::evidence::{Evidence, Store, ViewEvidence};
use crate::shape::{Shape, is_join, is_presence};
use crate::text::abridged;

pub const RULE: Rule = Rule {
    name: "weaker-sibling",
    advice: "See whether this handler lacks a check or a scope that the others have.",
    find,
};

/// Each condition in words, with what it is about.
type Guards = BTreeMap<String, About>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum About {
    Identity,
    /// The row, its parents, or rows that are linked to the user.
    Row,
    /// A row that only refers to it. That is more often the way it was found than a check.
    Referrer,
}

struct Read<'a> {
    evidence: &'a Evidence,
    own: &'a ViewEvidence,
    guards: Guards,
    /// Whether the rows are the user's own. A sibling that reads fewer of those is seldom guarding them.
    personal: bool,
}

fn find(store: &Store, schema: &Schema) -> Vec<Finding> {
    let mut tables = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    // A view with no origin is broad because Ote could not do better.
    for (evidence, own) in store.views().filter(|(_, own)| !own.view.origins.is_empty()) {
        let shape = Shape::new(&own.view.select, schema);
        for node in shape.revealed().filter(|node| shape.exact && node.shows_content()) {
            let reads = tables.entry(&node.table.name).or_default().entry(&evidence.handler).or_default();
            reads.push(Read { evidence, own, guards: guards(&shape, node.alias), personal: shape.is_own(node.alias) });
        }
    }
    let findings = tables.iter().flat_map(|(table, handlers)| {
        handlers.iter().filter_map(move |(handler, reads)| {
            let siblings =
                handlers.iter().filter(|(other, _)| *other != handler).map(|(_, reads)| &reads[..]).collect_vec();
            reads.iter().sorted_by_key(|read| read.guards.len()).find_map(|read| compare(table, read, &siblings))
        })
    });
    findings.collect()
}

/// It is a finding if more siblings always ask for more than ever ask for as little.
fn compare(table: &str, read: &Read, siblings: &[&[Read]]) -> Option<Finding> {
    let within = |few: &Guards, many: &Guards| few.keys().all(|words| many.contains_key(words));
    let asks_more = |other: &Read| within(&read.guards, &other.guards) && other.guards.len() > read.guards.len();
    let stricter = siblings.iter().filter(|reads| reads.iter().all(asks_more)).collect_vec();
    let as_weak = siblings.iter().filter(|reads| reads.iter().any(|other| within(&other.guards, &read.guards)));
    if stricter.len() <= as_weak.count() {
        return None;
    }
    let nearest = stricter.iter().flat_map(|reads| reads.iter()).min_by_key(|other| other.guards.len())?;
    let missing = nearest.guards.iter().filter(|(words, _)| !read.guards.contains_key(*words)).collect_vec();
    let (handler, words) = (&read.evidence.handler, abridged(list(missing.iter().map(|(words, _)| words))));
    let others = list(stricter.iter().map(|reads| &reads[0].evidence.handler));
    let title = format!("{handler} reads {table} on weaker conditions than {others}: it does not ask that {words}.");
    let severity = match missing.iter().map(|(_, about)| **about).min()? {
        _ if read.personal => Severity::Low,
        About::Identity if stricter.len() > 1 => Severity::High,
        About::Referrer => Severity::Low,
        _ => Severity::Medium,
    };
    let guards = read.guards.keys().join(" AND ");
    let mut finding = Finding::new(&RULE, severity, &[table, handler, &guards], title);
    finding.cite(read.evidence, &read.own.id, read.own.witness.as_ref().map(|witness| &witness.query));
    nearest.own.witness.iter().for_each(|witness| finding.mention("Compare", nearest.evidence, &witness.query.place));
    Some(finding)
}

/// The conditions that keep somebody from a row. Joins, signing in and the order of lookups do not.
fn guards(shape: &Shape, alias: Alias) -> Guards {
    let personal = shape.conditions.iter().filter(|test| test.any(is_identity)).flat_map(|test| test.aliases());
    let near: BTreeSet<_> = personal.flat_map(|source| shape.component(source)).chain(shape.lineage(alias)).collect();
    let own = shape.component(alias);
    let relevant = &near | &own;
    let guards = shape.conditions.iter().filter(|condition| {
        let (read, nested) = (condition.aliases(), condition.any(Expr::is_subquery));
        let idle =
            is_join(condition) || is_presence(condition) || (shape.is_sign_in(condition) && read.is_disjoint(&own));
        !idle && (condition.any(is_identity) || (!nested && !read.is_disjoint(&relevant)))
    });
    let about = |condition: &Expr| match (condition.any(is_identity), condition.aliases().is_disjoint(&near)) {
        (true, _) => About::Identity,
        (false, false) => About::Row,
        (false, true) => About::Referrer,
    };
    guards.map(|condition| (shape.words(condition), about(condition))).collect()
}
