//! What the extraction has covered, and what it has taken for granted.

use std::collections::BTreeMap;

use itertools::Itertools;
use maud::{Markup, html};
use ote_policy::counted;
use serde::Deserialize;

use super::Report;
use super::contents::{links, shortened};

const MOST_HANDLERS: usize = 10;

#[derive(Deserialize)]
pub struct Coverage {
    /// How many of the application's own routes lead to an action.
    routes: usize,
    /// Those that no handler requests.
    uncovered: Vec<String>,
    /// The handlers that were left out, each as its name and the reason.
    excluded: Vec<String>,
    /// What config/ote.rb says of the data.
    pinned: Vec<String>,
}

impl Report<'_> {
    fn visitors(&self) -> usize {
        self.review.store.handlers.iter().filter(|evidence| !evidence.signed_in).count()
    }

    pub(super) fn routes(&self) -> String {
        let Coverage { routes, uncovered, .. } = &self.page.coverage;
        let handlers = counted(self.review.store.handlers.len(), "handler");
        format!("{handlers}, for {} of {}", routes.saturating_sub(uncovered.len()), counted(*routes, "route"))
    }

    /// What would make the page read as safer than it is. No search hides it.
    pub(super) fn warnings(&self) -> Markup {
        html! {
            @if self.visitors() == 0 {
                p.notice #visitors {
                    "Every handler signs in, so no anonymous visitor was explored. What a visitor can see or change is unknown."
                }
            }
            @for gap in &self.review.gaps { p.notice { (gap) } }
            @for handler in &self.page.coverage.excluded { p.notice { "The policy does not cover " (handler) } }
        }
    }

    pub(super) fn coverage(&self) -> Markup {
        let Coverage { uncovered, excluded, pinned, .. } = &self.page.coverage;
        let handlers = &self.review.store.handlers;
        let assumed = handlers.iter().flat_map(|it| it.assumptions.iter().map(move |what| (what, &it.handler)));
        let assumed = assumed.into_group_map().into_iter().sorted();
        let assumed =
            assumed.map(|(what, names)| format!("{what}: {}", shortened(names.iter(), MOST_HANDLERS))).collect_vec();
        let unvisited = self.unvisited();
        html! {
            section #coverage {
                h2 { "What was covered" }
                p {
                    (self.routes()) ". A " dfn { "handler" } " is a spec that requests a route. Ote runs it on many "
                    "databases, and knows nothing of a route without one. " (self.visitors()) " of them do not sign in."
                }
                (listing("Routes with no handler", "Nothing here says what they show or change.", uncovered))
                (listing("Actions that no anonymous visitor has requested", "If one lacks a sign-in check, this page does not say so.", &unvisited))
                (listing("Excluded handlers", "config/ote.rb leaves them out of the policy.", excluded))
                (listing("Stubs, and inputs that are left out", "The real code, or a request with that input, may allow more.", &assumed))
                (listing("Pinned settings and data", "config/ote.rb says so. A database where it is false may give more.", pinned))
                (self.approximations())
            }
        }
    }

    fn unvisited(&self) -> Vec<String> {
        let signs_in = |name: &str| self.review.store.handlers.iter().any(|it| it.handler == name && it.signed_in);
        let (users, visitors): (Vec<_>, Vec<_>) = self.page.summaries.iter().partition(|it| signs_in(&it.name));
        let actions = users.iter().flat_map(|summary| &summary.actions).sorted().dedup();
        actions.filter(|action| visitors.iter().all(|summary| !summary.actions.contains(action))).cloned().collect()
    }

    fn approximations(&self) -> Markup {
        let mut reasons = BTreeMap::<_, Vec<_>>::new();
        for view in self.review.items.iter().filter(|item| item.in_policy).map(|item| &item.view) {
            view.approximations.iter().for_each(|reason| reasons.entry(reason).or_default().push(&view.id));
        }
        let reasons = reasons.into_iter().map(|(reason, ids)| html! { (reason) ": " (links(ids)) }).collect_vec();
        listing(
            "Approximations",
            "Each is a reason why a view may give more than the code does, and never less.",
            &reasons,
        )
    }
}

fn listing(title: &str, meaning: &str, entries: &[impl maud::Render]) -> Markup {
    html! {
        details.card.item data-facts="{}" {
            summary { span.title.found { (title) } span.aside { @if entries.is_empty() { "none" } @else { (entries.len()) } } }
            div.body { p.quiet { (meaning) } ul.found { @for entry in entries { li { (entry) } } } }
        }
    }
}
