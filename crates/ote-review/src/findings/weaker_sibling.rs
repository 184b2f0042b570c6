//! An action that uses a table on weaker conditions than its siblings, the other actions that do the same with it.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_policy::list;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{About, Action, Audience, Guard, deeds, together};
use crate::evidence::{Request, Step};
use crate::names;
use crate::survey::{Seen, Survey};
use crate::text::abridged;

pub const RULE: Rule = Rule {
    name: "weaker-sibling",
    finds: "An action that shows, changes or reads a table on weaker conditions than most others that do so.",
    advice: "See whether this action lacks a check or a scope that the others have.",
    yields: true,
    find,
};

const MOST_SIBLINGS: usize = 3;

/// By the line of the action, since a user's handler and a visitor's may request the same one.
type Uses<'a> = BTreeMap<&'a str, Vec<&'a Seen<'a>>>;

fn find(survey: &Survey) -> Vec<Finding> {
    let mut tables = BTreeMap::<_, Uses>::new();
    // A view with no origin is broad because Ote could not do better.
    let exact = survey.all.iter().filter(|it| !it.own.view.origins.is_empty() && it.access.way.exact);
    for seen in exact.filter(|seen| seen.access.matters() && !is_routine(seen, survey)) {
        let action =
            request(seen).and_then(|request| request.action.as_ref()).map_or(&seen.evidence.handler, |it| &it.0);
        tables.entry((seen.access.action, &seen.access.table.name)).or_default().entry(action).or_default().push(seen);
    }
    let findings = tables.values().flat_map(|uses| {
        uses.iter().filter_map(move |(action, own)| {
            let siblings = uses.iter().filter(|(other, _)| *other != action).map(|(_, all)| &all[..]).collect_vec();
            let widest = own.iter().sorted_by_key(|seen| (&seen.access.audience, seen.access.guards.len()));
            let findings = widest.filter_map(|seen| compare(seen, &siblings, survey)).min_set_by_key(|it| it.severity);
            let mut findings = findings.into_iter();
            let mut first = findings.next()?;
            findings.for_each(|other| first.absorb(other));
            Some(first)
        })
    });
    findings.collect()
}

fn request<'a>(seen: &Seen<'a>) -> Option<&'a Request> {
    seen.evidence.run(seen.witness()?)?.requests.last()
}

/// Every page fetches the user's account and shows its name, and signing in changes it.
fn is_routine(seen: &Seen, survey: &Survey) -> bool {
    let (access, content) = (&seen.access, seen.access.content());
    survey.ownership.is_account(access.table)
        && match access.action {
            Action::Read => true,
            Action::See => content.iter().all(|at| names::is_label(&access.table.columns[*at].name)),
            Action::Change => seen.is_upkeep(),
            Action::Create | Action::Delete => false,
        }
}

/// For each sibling that asks for all that `seen` does and more, its nearest way. None unless most siblings do.
fn stricter<'a>(seen: &Seen, siblings: &[&[&'a Seen<'a>]], column: Option<usize>) -> Option<Vec<&'a Seen<'a>>> {
    let demands = seen.access.demands();
    let is_alike = |it: &&Seen| column.is_none_or(|at| it.access.columns.contains(&at)) && is_sibling(it, seen);
    let alike = siblings.iter().map(|all| all.iter().copied().filter(is_alike).collect_vec());
    let alike = alike.filter(|all| !all.is_empty()).collect_vec();
    let guarded = alike.iter().filter(|all| !all.iter().any(|it| it.access.demands().is_subset(&demands)));
    let nearest = guarded.filter_map(|all| {
        let wider = all.iter().filter(|it| it.access.demands().is_superset(&demands));
        wider.min_by_key(|it| it.access.guards.len()).copied()
    });
    Some(nearest.collect_vec()).filter(|nearest| 2 * nearest.len() > alike.len())
}

fn compare<'a>(seen: &Seen, siblings: &[&[&'a Seen<'a>]], survey: &Survey) -> Option<Finding> {
    let (access, demands) = (&seen.access, seen.access.demands());
    let by_column = matches!(access.action, Action::See | Action::Change);
    let parts = if by_column { seen.news().into_iter().map(Some).collect() } else { vec![None] };
    let found = parts.into_iter().filter_map(|column| Some((column, stricter(seen, siblings, column)?)));
    let (columns, others): (Vec<_>, Vec<_>) = found.unzip();
    let (count, others) = (others.iter().map(Vec::len).max()?, others.concat());
    let nearest = others.iter().min_by_key(|other| other.access.guards.len())?;
    let is_missing = |guard: &&Guard| guard.about != About::Referrer && !demands.contains(&*guard.key);
    let missing = nearest.access.guards.iter().filter(is_missing).collect_vec();
    // A page that shows the category of the user's own post does not guard the category.
    let is_owned = access.lineage().any(|table| survey.ownership.holds(table));
    let about = missing.iter().map(|guard| guard.about).filter(|about| is_owned || *about == About::Publicity).min()?;
    let severity = severity(seen, about, count)?.of(seen);

    let (handler, table) = (&seen.evidence.handler, &access.table.name);
    let names = others.iter().map(|other| &other.evidence.handler).sorted().dedup().collect_vec();
    let more = (names.len() > MOST_SIBLINGS).then(|| format!("{} more", names.len() - MOST_SIBLINGS));
    let asks = if names.len() == 1 { "asks" } else { "ask" };
    let names = list(names.into_iter().take(MOST_SIBLINGS).cloned().chain(more));
    let lacking = abridged(together(missing.iter().copied()));
    let what = match access.action {
        Action::Read => format!("read {table}"),
        _ => deeds([(access, columns.into_iter().flatten().collect())]),
    };
    let title = format!("{} {what} through {handler}, without `{lacking}`, which {names} {asks} for.", who_can(seen));
    let guards = access.guards.iter().filter(|guard| !guard.nested).map(|guard| &guard.words);
    let guards = guards.sorted().dedup().join(" AND ");
    // To accept that rows are fetched is not to accept that they are shown.
    let identity = [&**table, handler, &guards].into_iter().chain((access.action != Action::Read).then_some(&*what));
    let mut finding = Finding::new(&RULE, severity, &identity.collect_vec(), title);
    finding.cite(seen, survey.schema);
    let tests_it = |step: &&Step| missing.iter().any(|guard| !guard.columns.is_disjoint(&step.columns));
    let checks = nearest.checks();
    let check = checks.iter().copied().rfind(tests_it).or(checks.last().copied());
    check.into_iter().for_each(|step| finding.mention("Compare", nearest.evidence, &step.place));
    Some(finding)
}

/// A form to edit a row shows it only to those who may change it, which says nothing of who may see it.
fn is_sibling(other: &Seen, seen: &Seen) -> bool {
    let edits = request(other).is_some_and(|it| it.method != "GET" || it.path.split(['/', '?', '.']).contains(&"edit"));
    seen.access.action != Action::See || !edits
}

/// `count` siblings ask for what is `missing`.
fn severity(Seen { access, .. }: &Seen, missing: About, count: usize) -> Option<Severity> {
    // A sibling that gives fewer of the user's own rows is seldom guarding them.
    let is_own = access.rows.iter().any(|row| access.way.personal().contains(row)) && access.action != Action::Create;
    let is_guarded = access.audience.is_privileged()
        || matches!(access.audience, Audience::Bearer(_))
        || (access.action == Action::See && access.asks(About::Publicity));
    match missing {
        _ if is_own => None,
        About::Identity if access.action == Action::Read => (count > 1).then_some(Severity::Low),
        _ if access.action == Action::Read => None,
        About::Row | About::Referrer => None,
        About::Privilege => (count > 1 && !is_guarded).then_some(Severity::Medium),
        _ if is_guarded => Some(Severity::Low),
        About::Identity | About::Secret | About::Publicity => Some(Severity::High),
    }
}
