//! The findings, the most serious first.

use itertools::Itertools;
use maud::{Markup, html};

use super::Report;
use super::contents::links;
use super::evidence::excerpt;
use crate::findings::Finding;

/// Hundreds of them would push the rest of the page out of reach.
const SHOWN_AT_FIRST: usize = 10;

impl Report<'_> {
    pub(super) fn findings(&self) -> Markup {
        let (open, accepted): (Vec<_>, Vec<_>) = self.findings.all.iter().partition(|finding| finding.note.is_none());
        let (first, rest) = open.split_at(open.len().min(SHOWN_AT_FIRST));
        html! {
            section #findings {
                h2 { "Findings " span.quiet { (open.len()) } }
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
    let label = finding.label();
    html! {
        details.card.finding id=(finding.fingerprint) {
            summary {
                span.badge.(label) { (label) }
                span.title { (finding.title) }
                @if let Some((_, place)) = finding.mentions.keys().next() { span.aside { (place) } }
            }
            div.body {
                @match &finding.note { Some(note) => p { strong { "Note: " } (note) }, None => p { (finding.rule.advice) } }
                p { strong { "Handlers: " } (finding.handlers.iter().join(", ")) }
                @if !finding.views.is_empty() { p { strong { "Views: " } (links(&finding.views)) } }
                @for ((role, place), source) in &finding.mentions {
                    p.place { (role) " " (place) }
                    @if let Some(source) = source { (excerpt(source)) }
                }
                p.quiet { "To accept it: " code { "rake ote:accept FINDING=" (finding.fingerprint) " NOTE=\"…\"" } }
            }
        }
    }
}
