//! For each table, who can see and change which columns.

use std::collections::BTreeSet;

use itertools::Itertools;
use maud::{Markup, html};
use ote_model::Name;
use ote_policy::{counted, list};
use serde_json::json;

use super::Report;
use super::contents::{links, shortened};
use super::evidence::excerpt;
use super::highlight::prose;
use crate::access::{About, Action, Audience, together};
use crate::names;
use crate::survey::Seen;
use crate::text::{abridged, capitalized};

/// Of one kind of user's lines, and of one line's checks and views.
const MOST: usize = 5;

impl Report<'_> {
    pub(super) fn answer(&self) -> Markup {
        let tables = self.survey.effects().into_group_map_by(|seen| &seen.access.table.name);
        let idle = self.review.schema.tables.keys().filter(|name| !tables.contains_key(name)).collect_vec();
        let tables = tables.into_iter().sorted_by_key(|(name, _)| *name);
        let (framework, own): (Vec<_>, Vec<_>) = tables.partition(|(name, _)| names::is_framework(name));
        html! {
            section #access {
                h2 { "Who can see and change what" }
                p.quiet {
                    "To " dfn { "see" } " a column is to get a response that depends on it. A " dfn { "visitor" }
                    " is anonymous: not signed in. The " dfn { "owner" } " is the user whom a row, or its parent, names. "
                    "Open a line for the check that decides it."
                }
                @for (name, all) in &own { (self.table(name, all)) }
                @if !framework.is_empty() {
                    details.group {
                        summary { (counted(framework.len(), "table")) " of Rails and of gems" }
                        @for (name, all) in &framework { (self.table(name, all)) }
                    }
                }
                @if !idle.is_empty() {
                    details.group {
                        summary { (counted(idle.len(), "table")) " that no handler shows or changes" }
                        p { (idle.iter().join(", ")) }
                    }
                }
            }
        }
    }

    fn table(&self, name: &Name, all: &[&Seen]) -> Markup {
        let audiences = all.iter().copied().into_group_map_by(|seen| &seen.access.audience);
        html! {
            article.table.holder id={ "table-" (name) } {
                h3 { (name) }
                @for (audience, own) in audiences.into_iter().sorted_by_key(|(audience, _)| *audience) {
                    @let (first, rest) = lines(own);
                    div.audience.holder {
                        h4.stranger[audience.is_stranger()] { (prose(&capitalized(&audience.to_string()))) }
                        div {
                            @for same in &first { (self.line(same)) }
                            @if !rest.is_empty() {
                                details.group { summary { (rest.len()) " more" } @for same in &rest { (self.line(same)) } }
                            }
                        }
                    }
                }
            }
        }
    }

    /// `same` are alike but for their columns and handlers.
    fn line(&self, same: &[&Seen]) -> Markup {
        let (access, table, rows) = (&same[0].access, same[0].access.table, &rows(same[0]));
        let columns =
            same.iter().flat_map(|seen| &seen.access.columns).sorted().dedup().map(|at| &table.columns[*at].name);
        let handlers: BTreeSet<_> = same.iter().map(|seen| &seen.evidence.handler).collect();
        let views: BTreeSet<_> = same.iter().map(|seen| &seen.own.id).collect();
        // A test in Ruby stands where it is written, and a query's condition only where the query is made.
        let checks = same.iter().flat_map(|seen| seen.checks().into_iter().rev().map(|step| (seen.evidence, step)));
        let checks = checks.sorted_by_key(|(_, step)| step.table.is_some());
        let checks = checks
            .map(|(evidence, step)| (evidence, &step.place))
            .unique_by(|(_, place)| *place)
            .take(MOST)
            .collect_vec();
        let who =
            if access.audience == Audience::Visitor { "anonymous visitor".into() } else { access.audience.to_string() };
        let words = columns
            .clone()
            .map(|column| format!("{}.{column}", table.name))
            .chain([who, table.name.to_string()])
            .join(" ");
        let facts = json!({ "tables": [table.name], "handlers": handlers, "words": words });
        html! {
            details.line.item data-facts=(facts) {
                summary.found {
                    strong { (access.action.verb()) } " "
                    @match access.action {
                        Action::Delete => "rows",
                        Action::Create => { "rows with " (list(columns)) }
                        _ => (list(columns)),
                    }
                    @if !rows.is_empty() { span.quiet { " " (prose(rows)) } }
                    @if same.iter().all(|seen| seen.is_broader()) { " " span.badge.approximate { "approximate" } }
                }
                div.body {
                    @for (evidence, place) in &checks {
                        p.place.found { "Checked at " (place) }
                        @if let Some(source) = evidence.excerpts.get(place) { (excerpt(source)) }
                    }
                    @if checks.is_empty() { p { "No line of the application tests who is asking." } }
                    p { strong { "Handlers: " } (shortened(handlers.iter(), 2 * MOST)) }
                    p { strong { "Views: " } (links(views.iter().copied().take(MOST))) @if views.len() > MOST { " and " (views.len() - MOST) " more" } }
                }
            }
        }
    }
}

type Lines<'a> = Vec<Vec<&'a Seen<'a>>>;

/// Those to show, the widest first, and those to fold away: the ones past the first few, or that an earlier one implies.
fn lines<'a>(all: Vec<&'a Seen<'a>>) -> (Lines<'a>, Lines<'a>) {
    let lines = all.into_iter().into_group_map_by(|it| (!it.access.matters(), it.access.action, rows(it)));
    let lines = lines.into_iter().sorted_by_key(|((idle, action, rows), same)| {
        (*idle, action.writes(), *action, same.iter().map(|it| it.access.guards.len()).min(), rows.clone())
    });
    let (mut first, mut rest): (Lines, Lines) = Default::default();
    for (_, same) in lines {
        let is_implied = |Seen { access, .. }: &Seen| {
            let mut earlier = first.iter().flatten().map(|it| &it.access).filter(|it| it.action == access.action);
            earlier.any(|it| it.columns.is_superset(&access.columns) && it.demands().is_subset(&access.demands()))
        };
        let is_folded = first.len() >= MOST || same.iter().all(|seen| is_implied(seen));
        if is_folded { rest.push(same) } else { first.push(same) }
    }
    (first, rest)
}

/// What limits the rows, beyond what the kind of user says.
fn rows(seen: &Seen) -> String {
    let is_told = |about| about == About::Privilege && seen.access.audience.is_privileged();
    let guards = seen.access.guards.iter().filter(|guard| !is_told(guard.about) && guard.about != About::Identity);
    match together(guards) {
        tests if !tests.is_empty() => format!("where `{}`", abridged(tests)),
        _ if seen.access.action == Action::Create || !is_whole(seen) => String::new(),
        _ => "in every row".into(),
    }
}

fn is_whole(seen: &Seen) -> bool {
    let access = &seen.access;
    let is_alone = access.rows.iter().all(|row| access.way.component(*row) == access.way.lineage(*row));
    is_alone && access.way.exact && matches!(access.audience, Audience::Visitor | Audience::User | Audience::Holder(_))
}
