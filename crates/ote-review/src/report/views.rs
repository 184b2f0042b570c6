//! The list of views.

use itertools::Itertools;
use maud::{Markup, html};
use ote_model::Effect;
use serde_json::json;

use super::Report;
use super::diagram::diagram;
use super::highlight::{prose, sql};
use crate::review::Item;

pub const MARKS: [(&str, &str); 4] =
    [("finding", "With a finding"), ("new", "New"), ("approximate", "Approximate"), ("broad", "Broad")];

impl Report<'_> {
    pub(super) fn views(&self) -> Markup {
        html! {
            section #views {
                h2 { "Views" }
                p.quiet {
                    "A " dfn { "view" } " is one rule of a policy, in SQL. " dfn { ":MyUserId" } " is the signed-in user, "
                    dfn { ":Any" } " a value of their choice, and " dfn { ":Presented…" } " a secret that they send. An "
                    dfn { "approximate" } " view may give more than the code does, and a " dfn { "broad" }
                    " one is written by a person. The filter “Views of” chooses the policy."
                }
                @if !self.review.merged {
                    p.notice {
                        "The last extraction merged no policy, so these are the handlers' own views."
                    }
                }
                p.quiet {
                    span #count {} " Keys: " kbd { "/" } " search, " kbd { "j" } " " kbd { "k" }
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
            details.card.view.item id={ "view-" (view.id) } data-facts=(facts) {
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
                        p { strong { "Finding: " } a href={ "#" (finding.fingerprint) } { (prose(&finding.title)) } }
                    }
                    div.found { (sql(&view.sql)) }
                    @if !is(Effect::Write) { div.scroll { (diagram(item.select, schema)) } }
                    (self.evidence(item))
                }
            }
        }
    }
}
