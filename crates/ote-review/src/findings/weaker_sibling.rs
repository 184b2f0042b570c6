//! A handler that uses a table on weaker conditions than its siblings, the other handlers that do the same with it.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_policy::list;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{About, Access, Action, Audience, deeds, together};
use crate::evidence::Step;
use crate::survey::{Seen, Survey};
use crate::text::abridged;

pub const RULE: Rule = Rule {
    name: "weaker-sibling",
    finds: "A handler that shows, changes or reads a table on weaker conditions than the other handlers that do so.",
    advice: "See whether this handler lacks a check or a scope that the others have.",
    yields: true,
    find,
};

const MOST_SIBLINGS: usize = 3;

type Handlers<'a> = BTreeMap<&'a String, Vec<&'a Seen<'a>>>;

fn find(survey: &Survey) -> Vec<Finding> {
    let mut uses = BTreeMap::<_, Handlers>::new();
    // A view with no origin is broad because Ote could not do better.
    for seen in
        survey.all.iter().filter(|it| !it.own.view.origins.is_empty() && it.access.way.exact && it.access.matters())
    {
        let handlers = uses.entry((seen.access.action, &seen.access.table.name)).or_default();
        handlers.entry(&seen.evidence.handler).or_default().push(seen);
    }
    let findings = uses.values().flat_map(|handlers| {
        handlers.values().filter_map(move |own| {
            let findings = own.iter().sorted_by_key(|seen| seen.access.guards.len());
            findings.filter_map(|seen| compare(seen, handlers, survey)).min_by_key(|finding| finding.severity)
        })
    });
    findings.collect()
}

/// It is a finding if, for some column, more siblings ask for more than ask for as little.
fn compare(seen: &Seen, handlers: &Handlers, survey: &Survey) -> Option<Finding> {
    let (access, demands) = (&seen.access, seen.access.demands());
    let siblings = handlers.iter().filter(|(name, _)| ***name != seen.evidence.handler);
    let siblings =
        siblings.map(|(_, others)| others.iter().filter(|other| is_sibling(other, seen)).collect_vec()).collect_vec();
    let stricter = |column: Option<usize>| {
        let uses =
            siblings.iter().map(|all| all.iter().filter(|it| column.is_none_or(|at| it.access.columns.contains(&at))));
        let (weak, rest): (Vec<_>, Vec<_>) =
            uses.partition(|all| all.clone().any(|it| it.access.demands().is_subset(&demands)));
        let nearest = rest.into_iter().filter_map(|all| {
            all.filter(|it| it.access.demands().is_superset(&demands))
                .min_by_key(|it| it.access.guards.len())
                .map(|it| **it)
        });
        Some(nearest.collect_vec()).filter(|nearest| nearest.len() > weak.len())
    };
    let parts = if matches!(access.action, Action::See | Action::Change) {
        seen.news().into_iter().map(Some).collect()
    } else {
        vec![None]
    };
    let (columns, others): (Vec<_>, Vec<_>) = parts.into_iter().filter_map(|at| Some((at, stricter(at)?))).unzip();
    let others = others.concat();
    let nearest = others.iter().min_by_key(|other| other.access.guards.len())?;
    let missing = nearest
        .access
        .guards
        .iter()
        .filter(|guard| guard.about != About::Referrer && !demands.contains(&*guard.key))
        .collect_vec();
    let severity = severity(access, missing.iter().map(|guard| guard.about).min()?)?.of(seen);

    let (handler, table) = (&seen.evidence.handler, &access.table.name);
    let names = others.iter().map(|other| &other.evidence.handler).sorted().dedup().collect_vec();
    // Every page fetches the user's own account, and one sibling's way to fetch a row says little.
    if access.action == Action::Read && (names.len() < 2 || survey.ownership.is_account(access.table)) {
        return None;
    }
    let more = (names.len() > MOST_SIBLINGS).then(|| format!("{} more", names.len() - MOST_SIBLINGS));
    let asks = if names.len() == 1 { "asks" } else { "ask" };
    let names = list(names.into_iter().take(MOST_SIBLINGS).cloned().chain(more));
    let lacking = abridged(together(missing.iter().copied()));
    let what = match access.action {
        Action::Read => format!("read {table}"),
        _ => deeds([(access, columns.into_iter().flatten().collect())]),
    };
    let title = format!("{} {what} through {handler}, without `{lacking}`, which {names} {asks} for.", who_can(seen));
    let guards =
        access.guards.iter().filter(|guard| !guard.nested).map(|guard| &guard.words).sorted().dedup().join(" AND ");
    // To accept that rows are fetched is not to accept that they are shown.
    let identity = [&**table, handler, &guards].into_iter().chain((access.action != Action::Read).then_some(&*what));
    let mut finding = Finding::new(&RULE, severity, &identity.collect_vec(), title);
    finding.cite(seen, survey.schema);
    let is_missing = |step: &&Step| missing.iter().any(|guard| !guard.columns.is_disjoint(&step.columns));
    let checks = nearest.checks();
    let check = checks.iter().copied().rfind(is_missing).or(checks.last().copied());
    check.into_iter().for_each(|step| finding.mention("Compare", nearest.evidence, &step.place));
    Some(finding)
}

/// A form to edit a row shows it only to those who may change it, which says nothing of who may see it. And a line that
/// both handlers run is not a difference between them.
fn is_sibling(other: &Seen, seen: &Seen) -> bool {
    let request = other.witness().and_then(|witness| other.evidence.run(witness)?.requests.last());
    let edits = request.is_some_and(|it| it.method != "GET" || it.path.split(['/', '?', '.']).contains(&"edit"));
    let steps = |it: &Seen| {
        it.witness().map(|it| it.conditions.iter().chain([&it.query]).map(|step| step.place.clone()).collect_vec())
    };
    (seen.access.action != Action::See || !edits) && steps(other) != steps(seen)
}

fn severity(access: &Access, missing: About) -> Option<Severity> {
    // A sibling that gives fewer of the user's own rows is seldom guarding them.
    let is_own = access.rows.iter().any(|row| access.way.personal().contains(row));
    let is_published = access.action == Action::See && access.asks(About::Publicity);
    match missing {
        _ if is_own && access.action != Action::Create => None,
        About::Row | About::Referrer => None,
        _ if access.action == Action::Read => Some(Severity::Low),
        _ if access.audience.is_privileged() || is_published || matches!(access.audience, Audience::Bearer(_)) => {
            Some(Severity::Low)
        }
        About::Privilege => Some(Severity::Medium),
        About::Identity | About::Secret | About::Publicity => Some(Severity::High),
    }
}
