//! A role, an owner or a price that a user without privileges can set.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::Type;
use ote_policy::list;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{About, Action, Audience};
use crate::names;
use crate::survey::{Seen, Survey};

pub const RULE: Rule = Rule {
    name: "mass-assignment",
    finds: "A role, an owner or a price that a user without privileges can set.",
    advice: "Take the key out of `permit`, and set the value in the action. Or permit it only for those who may set it.",
    yields: false,
    find,
};

fn find(survey: &Survey) -> Vec<Finding> {
    let guards = survey.effects().flat_map(|seen| &seen.access.guards).filter(|guard| guard.about == About::Privilege);
    let privileges: BTreeSet<_> = guards.flat_map(|guard| &guard.columns).map(String::as_str).collect();
    let writes = survey.effects().filter(|seen| seen.access.action.writes() && !seen.access.audience.is_privileged());
    writes.filter_map(|seen| finding(seen, &privileges, survey)).collect()
}

fn finding(seen: &Seen, privileges: &BTreeSet<&str>, survey: &Survey) -> Option<Finding> {
    let table = seen.access.table;
    let chosen = seen.access.definitions().filter(|(at, _)| seen.chooses(*at)).filter_map(|(at, def)| {
        let name = format!("{}.{}", table.name, def.name);
        let is_set = seen.witness().and_then(|it| it.issued.as_ref()).is_some_and(|sql| sql.contains(&*def.name));
        let severity = severity(seen, at, privileges.contains(&*name), survey)?;
        Some((if is_set { severity } else { severity.max(Severity::Medium) }, name))
    });
    let gravest = chosen.min_set_by_key(|(severity, _)| *severity);
    let (severity, columns) = (gravest.first()?.0.of(seen), list(gravest.iter().map(|(_, name)| name)));
    let when = if seen.access.action == Action::Create { "creating" } else { "changing" };
    let title = format!("{} set {columns} to anything, when {when} a row.", who_can(seen));
    let mut finding = Finding::new(&RULE, severity, &[&columns, when, &seen.access.audience.to_string()], title);
    finding.cite(seen, survey.schema);
    Some(finding)
}

/// `is_tested` says that some handler asks for this column as a privilege.
fn severity(seen: &Seen, at: usize, is_tested: bool, Survey { ownership, .. }: &Survey) -> Option<Severity> {
    let (access, table, def) = (&seen.access, seen.access.table, &seen.access.table.columns[at]);
    // Whoever runs a team adds its members, and gives them their roles.
    let manages = names::is_membership(&table.name)
        && !access.audience.is_stranger()
        && !access.rows.iter().any(|row| access.way.personal().contains(row) && access.action == Action::Change);
    let is_role = names::is_role(&def.name) || (is_tested && def.sort.ty == Type::Boolean);
    let is_owner =
        ownership.names_owner(table, at) && (names::is_owner(&def.name) || access.audience == Audience::Owner);
    // A message from the user to another has two such columns.
    let is_signed =
        access.change.iter().flat_map(|change| &change.cells).any(|(_, value)| value.any(ote_policy::is_identity));
    match () {
        _ if manages => None,
        _ if is_role && (is_tested || ownership.is_account(table) || names::is_membership(&table.name)) => {
            Some(Severity::High)
        }
        _ if is_owner && (!is_signed || names::is_tenant(&def.name)) => Some(Severity::High),
        _ if names::is_price(&def.name) && names::is_purchase(&table.name) => Some(Severity::High),
        _ => (is_role || names::is_price(&def.name)).then_some(Severity::Medium),
    }
}
