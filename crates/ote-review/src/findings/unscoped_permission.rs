//! A permission on one project, team or tenant that gives the rows of all.

use itertools::Itertools;
use ote_policy::english::singular;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{About, Action, Audience, deeds};
use crate::names;
use crate::survey::{Seen, Survey};

pub const RULE: Rule = Rule {
    name: "unscoped-permission",
    finds: "A permission on one project, team or tenant that gives the rows of all.",
    advice: "Check the permission on the parent of the row itself, or look the row up through that parent.",
    yields: false,
    find,
};

fn find(survey: &Survey) -> Vec<Finding> {
    let held = survey.effects().filter(|seen| matches!(seen.access.audience, Audience::Holder(_)));
    let held = held.filter(|seen| match seen.access.action {
        Action::See => !seen.news().is_empty() && !seen.access.asks(About::Publicity),
        Action::Create => false,
        _ => seen.access.matters(),
    });
    let unscoped = held.filter_map(|seen| Some(((&seen.evidence.handler, scope(seen, survey)?), seen)));
    let groups = unscoped.into_group_map().into_iter().sorted_by(|a, b| a.0.cmp(&b.0));
    let findings = groups.map(|((_, (severity, scope)), all)| {
        let what = deeds(all.iter().map(|seen| (&seen.access, seen.news())));
        let title = format!("{} {what} of every {scope}, and not only of their own.", who_can(all[0]));
        let mut finding = Finding::new(&RULE, severity, &[&all[0].access.audience.to_string(), &what], title);
        all.iter().for_each(|seen| finding.cite(seen, survey.schema));
        all[0].checks().iter().for_each(|step| finding.mention("Checked at", all[0].evidence, &step.place));
        finding
    });
    findings.collect()
}

/// What the user's standing and the row each belong to, although nothing says that it is the same one.
fn scope(seen: &Seen, Survey { ownership, .. }: &Survey) -> Option<(Severity, String)> {
    let way = &seen.access.way;
    let standings = way.personal().into_iter().filter_map(|alias| way.node(alias)).map(|node| node.table);
    let standings = standings.filter(|table| names::is_membership(&table.name) || ownership.is_account(table));
    let scopes = standings.flat_map(|table| table.columns.iter().map(move |def| (table, &*def.name)));
    let scopes = scopes.filter_map(|(standing, column)| {
        let noun = column.strip_suffix("_id")?;
        let belongs = seen.access.lineage().any(|it| it.position(column).is_some() || singular(&it.name) == noun);
        // An administrator may well be the whole site's.
        let severity = match ownership.is_account(standing) {
            true => names::is_tenant(column).then_some(Severity::Medium)?,
            false => (names::is_tenant(column) || !ownership.is_account(ownership.parent(column)?))
                .then_some(Severity::High)?,
        };
        belongs.then(|| (severity.of(seen), noun.to_owned()))
    });
    scopes.min()
}
