//! A secret column that reaches the response.

use itertools::Itertools;
use ote_policy::list;

use super::finding::{Finding, Rule, Severity, who_can};
use crate::access::{Action, Audience};
use crate::names;
use crate::survey::{Seen, Survey};

pub const RULE: Rule = Rule {
    name: "secret-shown",
    finds: "A secret column, such as a token or a password's digest, that reaches the response.",
    advice: "Name the fields that the response has. If the column is no secret, say so with `config.not_secret`.",
    yields: false,
    find,
};

fn find(survey: &Survey) -> Vec<Finding> {
    survey.effects().filter(|seen| seen.access.action == Action::See).filter_map(|seen| finding(seen, survey)).collect()
}

fn finding(seen: &Seen, survey: &Survey) -> Option<Finding> {
    let (access, table) = (&seen.access, seen.access.table);
    let secrets = seen.news().into_iter().map(|at| &table.columns[at]).filter(|def| def.is_secret()).collect_vec();
    let is_stored_safely = secrets.iter().any(|def| names::is_protected(&def.name));
    let severity = match access.audience {
        _ if secrets.is_empty() => return None,
        // A user needs their own key, but never the digest of their password.
        Audience::Owner | Audience::Bearer(_) if !is_stored_safely => Severity::Low,
        Audience::Owner | Audience::Bearer(_) => Severity::Medium,
        _ if access.audience.is_privileged() && !is_stored_safely => Severity::Medium,
        _ => Severity::High,
    };
    let columns = list(secrets.iter().map(|def| format!("{}.{}", table.name, def.name)));
    let title = format!("{} see the secret {columns}.", who_can(seen));
    let mut finding = Finding::new(&RULE, severity.of(seen), &[&columns, &access.audience.to_string()], title);
    finding.cite(seen, survey.schema);
    Some(finding)
}
