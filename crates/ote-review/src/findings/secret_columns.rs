//! Secret columns of other users' rows that are fetched.

use itertools::Itertools;
use ote_policy::list;

use super::finding::{Finding, Rule, Severity};
use crate::access::{Action, Audience};
use crate::survey::Survey;

pub const RULE: Rule = Rule {
    name: "secret-columns",
    finds: "Secret columns that are fetched from rows that are not the user's own.",
    advice: "Select only the columns that the page needs, so that no template or serialiser can show these.",
    yields: true,
    find,
};

fn find(survey: &Survey) -> Vec<Finding> {
    let reads =
        survey.all.iter().filter(|it| it.access.action == Action::Read && it.access.audience != Audience::Owner);
    let reads = reads.filter(|seen| seen.access.definitions().any(|(_, def)| def.is_secret()));
    let tables = reads.into_group_map_by(|seen| &seen.access.table.name).into_iter().sorted_by_key(|it| it.0);
    let findings = tables.map(|(table, reads)| {
        let secrets = reads.iter().flat_map(|seen| seen.access.definitions()).filter(|(_, def)| def.is_secret());
        let columns = list(secrets.map(|(_, def)| &def.name).sorted().dedup());
        let handlers = reads.iter().map(|seen| &seen.evidence.handler).dedup().join("\n");
        let title = format!("Rows of {table} that are not the user's own are fetched with their {columns}.");
        let mut finding = Finding::new(&RULE, Severity::Low, &[table, &columns, &handlers], title);
        reads.iter().for_each(|seen| finding.cite(seen, survey.schema));
        finding
    });
    findings.collect()
}
