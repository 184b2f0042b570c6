//! The list of views, with its search and filters.

use std::collections::BTreeMap;

use itertools::Itertools;
use maud::{Markup, html};
use ote_model::Effect;
use ote_policy::counted;
use serde_json::json;

use super::Report;
use super::contents::links;
use super::diagram::diagram;
use super::highlight::sql;
use crate::review::Item;

const MARKS: [(&str, &str); 4] =
    [("finding", "With a finding"), ("new", "New"), ("approximate", "Approximate"), ("broad", "Broad")];

impl Report<'_> {
    pub(super) fn views(&self) -> Markup {
        let tables = self.review.items.iter().flat_map(|item| item.tables(self.review.schema)).sorted().dedup();
        html! {
            section #views {
                h2 { "Views" }
                @if !self.review.merged {
                    p.notice {
                        "The last extraction merged no policy, so these are the handlers' own views."
                    }
                }
                form #filters role="search" {
                    label.wide { "Search" input #search type="search" placeholder="Words, SQL, ids or files"; }
                    label { "Table" select #table {
                        option value="" { "All" } @for table in tables { option value=(table) { (table) } }
                    } }
                    label { "Handler" select #handler {
                        option value="" { "All" } @for name in self.handler_names() { option value=(name) { (name) } }
                    } }
                    label { "Only" select #mark {
                        option value="" { "All" } @for (mark, name) in MARKS { option value=(mark) { (name) } }
                    } }
                    label { "Views of" select #scope {
                        option value="policy" { "The policy" } option value="own" { "Each handler" }
                        option value="show" { "What is shown" } option value="write" { "What is written" }
                    } }
                    button type="reset" { "Clear" }
                }
                p.quiet {
                    span #count role="status" {} " Keys: " kbd { "/" } " search, " kbd { "j" } " " kbd { "k" }
                    " next and previous, " kbd { "Enter" } " open, " kbd { "Esc" } " clear."
                }
                @for item in &self.review.items { (self.view(item)) }
            }
        }
    }

    fn view(&self, item: &Item) -> Markup {
        let (view, schema) = (&item.view, self.review.schema);
        let findings = self.findings.open().filter(|finding| finding.views.contains(&view.id)).collect_vec();
        let marked = [!findings.is_empty(), self.is_new(&view.id), !view.approximations.is_empty(), item.broad];
        let marks = MARKS.iter().zip(marked).filter(|(_, marked)| *marked).map(|((mark, _), _)| *mark).collect_vec();
        let own = item.sources.iter().map(|(evidence, _)| &evidence.handler).collect_vec();
        let (is, own) = (|effect| view.effect == effect, (!own.is_empty()).then_some(own));
        let facts = json!({
            "tables": item.tables(schema), "marks": marks,
            "policy": (is(Effect::Read) && item.in_policy).then_some(&view.handlers), "own": own.filter(|_| is(Effect::Read)),
            "show": is(Effect::Show).then_some(&view.handlers), "write": is(Effect::Write).then_some(&view.handlers),
        });
        html! {
            details.card.view id={ "view-" (view.id) } data-facts=(facts) {
                summary {
                    span.title.found { (view.sentence) }
                    @for mark in &marks { span.badge.(mark) { (mark) } }
                    span.aside.found { (view.id) }
                }
                div.body {
                    @if !item.in_policy { p.quiet { "It is not in the merged policy, where other views reveal as much." } }
                    @if !view.handlers.is_empty() { p.found { strong { "Handlers: " } (view.handlers.iter().join(", ")) } }
                    @for reason in &view.approximations { p.found { strong { "Approximation: " } (reason) } }
                    @for finding in findings {
                        p { strong { "Finding: " } a href={ "#" (finding.fingerprint) } { (finding.title) } }
                    }
                    div.found { (sql(&view.sql)) }
                    @if !is(Effect::Write) { div.scroll { (diagram(item.select, schema)) } }
                    (self.evidence(item))
                }
            }
        }
    }

    pub(super) fn approximations(&self) -> Markup {
        let mut reasons = BTreeMap::<_, Vec<_>>::new();
        for view in self.review.items.iter().filter(|item| item.in_policy).map(|item| &item.view) {
            view.approximations.iter().for_each(|reason| reasons.entry(reason).or_default().push(&view.id));
        }
        html! {
            section #approximations {
                h2 { "Approximations" }
                p.quiet {
                    @if reasons.is_empty() { "No view is marked as broader than the code." }
                    @else { "Each is a reason why a view may reveal more than the code does." }
                }
                @for (reason, ids) in reasons {
                    details.card {
                        summary { span.title { (reason) } span.aside { (counted(ids.len(), "view")) } }
                        p.body { (links(ids)) }
                    }
                }
            }
        }
    }
}
