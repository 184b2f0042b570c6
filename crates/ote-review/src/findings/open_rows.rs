//! Rows that are somebody's, and that a stranger can see or change.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Name, Type};
use ote_policy::list;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{About, Action, Audience, deeds, together};
use crate::names;
use crate::survey::{Seen, Survey};
use crate::text::abridged;

pub const VISITOR: Rule = Rule {
    name: "visitor-rows",
    finds: "Rows that are somebody's, and that a visitor can see or change.",
    advice: "Unless these rows are public, require a sign-in, and look them up through the user's own.",
    yields: false,
    find: |survey| find(survey, &VISITOR, &Audience::Visitor),
};

pub const OTHERS: Rule = Rule {
    name: "others-rows",
    finds: "Rows that are somebody's, and that any other signed-in user can see or change.",
    advice: "Unless every user may do this, look the row up through the user's own, or authorise it.",
    yields: false,
    find: |survey| find(survey, &OTHERS, &Audience::User),
};

fn find(survey: &Survey, rule: &'static Rule, audience: &Audience) -> Vec<Finding> {
    let open = survey.effects().filter(|seen| seen.access.audience == *audience);
    let open = open.filter_map(|seen| Some((severity(seen, survey)?.of(seen), seen)));
    let handlers = open.into_group_map_by(|(_, seen)| &seen.evidence.handler).into_iter().sorted_by_key(|it| it.0);
    handlers.flat_map(|(_, open)| causes(open, survey)).filter_map(|cause| finding(rule, cause, survey)).collect()
}

fn severity(seen: &Seen, Survey { ownership, .. }: &Survey) -> Option<Severity> {
    let (access, news) = (&seen.access, seen.news());
    let columns = || news.iter().map(|at| &access.table.columns[*at]);
    let is_contact = columns().any(|def| def.sort.ty == Type::Text && names::is_contact(&def.name));
    let by_id = seen.lookups().next().is_some();
    if !access.lineage().any(|table| ownership.holds(table)) || (news.is_empty() && access.action != Action::Delete) {
        return None;
    }
    match access.action {
        Action::Delete => Some(Severity::High),
        Action::Change
            if ownership.is_account(access.table)
                && (access.audience == Audience::Visitor || !by_id)
                && seen.is_upkeep() =>
        {
            None
        }
        Action::Change => Some(Severity::High),
        // That a post is published does not publish its author's address.
        Action::See if access.asks(About::Publicity) && !(is_contact && ownership.is_account(access.table)) => None,
        Action::See if columns().all(|def| names::is_label(&def.name)) => by_id.then_some(Severity::Low),
        Action::See if by_id || is_contact || access.audience == Audience::Visitor => Some(Severity::High),
        Action::See => Some(Severity::Medium),
        Action::Create | Action::Read => None,
    }
}

/// A row, its parts and its parents are open for one reason.
fn causes<'a>(
    open: Vec<(Severity, &'a Seen<'a>)>,
    Survey { ownership, .. }: &'a Survey,
) -> Vec<Vec<(Severity, &'a Seen<'a>)>> {
    let mut causes: Vec<(BTreeSet<&Name>, Vec<_>)> = Vec::new();
    for (severity, seen) in open {
        let way = &seen.access.way;
        let near = seen.access.rows.iter().flat_map(|row| way.component(*row));
        let parents = ownership.parents(seen.access.table).filter(|parent| !ownership.is_account(parent));
        let tables = near.filter_map(|alias| Some(way.node(alias)?.table)).chain(parents);
        let mut tables: BTreeSet<_> = tables.map(|table| &table.name).collect();
        let (mut members, own) = (Vec::new(), tables.clone());
        for (others, more) in causes.extract_if(.., |(others, _)| !others.is_disjoint(&own)) {
            tables.extend(others);
            members.extend(more);
        }
        members.push((severity, seen));
        causes.push((tables, members));
    }
    causes.into_iter().map(|(_, members)| members).collect()
}

fn finding(rule: &'static Rule, mut cause: Vec<(Severity, &Seen)>, survey: &Survey) -> Option<Finding> {
    cause.sort_by_cached_key(|(severity, seen)| {
        (*severity, seen.access.action, !seen.is_witnessed(), together(&seen.access.guards).len(), &seen.own.id)
    });
    let (severity, first) = *cause.first()?;
    let gravest = cause.iter().filter(|(other, _)| *other == severity).map(|(_, seen)| *seen).collect_vec();
    let what = deeds(gravest.iter().map(|seen| (&seen.access, seen.news())));
    let tests = together(first.access.guards.iter().filter(|guard| guard.about != About::Identity));
    let rows = if first.access.audience == Audience::User { "other users" } else { "any user" };
    let limit = if tests.is_empty() { tests.clone() } else { format!(" where `{}`", abridged(tests.clone())) };
    let params = list(
        gravest
            .iter()
            .flat_map(|seen| seen.lookups())
            .map(|(_, name)| name)
            .filter(|name| !name.contains(' '))
            .unique(),
    );
    let how = if params.is_empty() { params } else { format!(", by choosing {params}") };
    let title = format!("{} {what} of {rows}{limit}{how}.", who_can(first));
    let columns = gravest.iter().flat_map(|seen| {
        let (action, table) = (seen.access.action.verb(), seen.access.table);
        seen.news().into_iter().map(move |at| format!("{action} {}.{}", table.name, table.columns[at].name))
    });
    let mut finding = Finding::new(rule, severity, &[&what, &columns.sorted().dedup().join(" "), &tests], title);
    gravest.iter().for_each(|seen| finding.cite(seen, survey.schema));
    finding.subjects.extend(cause.iter().map(|(_, it)| (it.evidence.handler.clone(), it.access.table.name.clone())));
    Some(finding)
}
