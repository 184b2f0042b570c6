//! The findings, the most serious first.

use itertools::Itertools;
use maud::{Markup, html};
use serde_json::json;

use super::Report;
use super::contents::{links, shortened};
use super::evidence::excerpt;
use super::highlight::prose;
use crate::findings::{Finding, Severity};

/// Hundreds of them would push the rest of the page out of reach.
const SHOWN_AT_FIRST: usize = 10;

impl Report<'_> {
    pub(super) fn findings(&self) -> Markup {
        let (open, accepted): (Vec<_>, Vec<_>) = self.findings.all.iter().partition(|finding| finding.note.is_none());
        let grave = open.iter().filter(|finding| finding.severity != Severity::Low).count();
        let (first, rest) = open.split_at(grave.min(SHOWN_AT_FIRST));
        html! {
            section #findings {
                h2 { "Findings " span.quiet { (open.len()) } }
                p.quiet {
                    "A " dfn { "finding" } " is a guess at a mistake. " dfn { "High" } " is worth acting on, "
                    dfn { "medium" } " may be intended or may rest on an approximation, and " dfn { "low" }
                    " is mostly what is fetched and never shown."
                }
                @if open.is_empty() { p { "No findings are open." } }
                @for finding in first { (card(finding)) }
                @for (name, group) in [("more", rest), ("accepted", &accepted[..])] {
                    @if !group.is_empty() {
                        details.group { summary { (group.len()) " " (name) } @for finding in group { (card(finding)) } }
                    }
                }
                @for note in self.findings.notes.iter().filter(|note| !self.review.gaps.contains(note)) {
                    p.notice { (note) }
                }
            }
        }
    }
}

fn card(finding: &Finding) -> Markup {
    let (label, tables) = (finding.label(), finding.tables().collect_vec());
    let words = tables.iter().map(|table| &***table).chain(finding.handlers.iter().map(String::as_str));
    let facts = json!({ "tables": tables, "handlers": finding.handlers, "words": words.chain([&*finding.fingerprint]).join(" ") });
    html! {
        details.card.finding.item id=(finding.fingerprint) data-facts=(facts) {
            summary {
                span.badge.(label) { (label) }
                span.title.found { (prose(&finding.title)) }
                @if let Some(first) = finding.mentions.first() { span.aside { (first.place) } }
            }
            div.body {
                @match &finding.note {
                    Some(note) => p.found { strong { "Note: " } (note) },
                    None => p { (prose(finding.rule.advice)) },
                }
                @if let Some(request) = &finding.request { p { strong { "Request: " } code { (request) } } }
                p { strong { "Handlers: " } (shortened(finding.handlers.iter(), SHOWN_AT_FIRST)) }
                @if !finding.views.is_empty() { p { strong { "Views: " } (links(&finding.views)) } }
                @for mention in finding.mentions.iter().take(SHOWN_AT_FIRST) {
                    p.place.found { (mention.role) " " (mention.place) }
                    @if let Some(source) = &mention.excerpt { (excerpt(source)) }
                }
                @if finding.note.is_none() {
                    p.quiet { "To accept it: " code { "rake ote:accept FINDING=" (finding.fingerprint) " NOTE=\"…\"" } }
                }
            }
        }
    }
}
