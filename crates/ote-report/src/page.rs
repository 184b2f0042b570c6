//! The frame of the page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use ote_audit::{Findings, Review, counted};
use sha2::{Digest, Sha256};

use crate::{Changes, Summary, Verdict};

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");

pub struct Report<'a> {
    pub application: &'a str,
    pub review: &'a Review<'a>,
    pub findings: &'a Findings,
    /// Or why there is nothing to compare with.
    pub changes: Result<Changes, String>,
    pub summaries: &'a [Summary],
    /// The handlers that were left out, each as its name and the reason.
    pub excluded: &'a [String],
    pub verdicts: &'a [Verdict],
}

impl Report<'_> {
    pub fn html(&self) -> String {
        let allowed = format!("default-src 'none'; style-src '{}'; script-src '{}'", digest(STYLE), digest(SCRIPT));
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(allowed);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.application) ": access policy" }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    (self.header())
                    main {
                        @for gap in &self.review.gaps { p.notice { (gap) } }
                        @for handler in self.excluded { p.notice { "The policy does not cover " (handler) } }
                        (self.findings()) (self.changes()) (self.matrix()) (self.views())
                        (self.approximations()) (self.handlers())
                        @if !self.verdicts.is_empty() { (self.verdicts()) }
                    }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        };
        page.into_string()
    }

    fn header(&self) -> Markup {
        let views = self.review.items.iter().filter(|item| item.in_policy).count();
        let sections = ["Findings", "Changes", "Tables", "Views", "Approximations", "Handlers"];
        let sections = sections.into_iter().chain((!self.verdicts.is_empty()).then_some("Verdicts"));
        html! {
            header {
                h1 { (self.application) }
                p.quiet {
                    (counted(views, "view")) " from " (counted(self.review.store.handlers.len(), "handler"))
                    ". A view is what is read from the database, which may be more than a page shows."
                }
            }
            nav aria-label="Sections" { @for name in sections { a href={ "#" (name.to_lowercase()) } { (name) } } }
        }
    }

    /// The names of the handlers that have evidence or that the policy lists.
    pub(crate) fn handler_names(&self) -> Vec<&str> {
        let listed = self.review.items.iter().flat_map(|item| &item.view.handlers);
        let explored = self.review.store.handlers.iter().map(|evidence| &evidence.handler);
        listed.chain(explored).map(String::as_str).sorted().dedup().collect()
    }
}

pub fn links<'a>(ids: impl IntoIterator<Item = &'a String>) -> Markup {
    html! { @for (n, id) in ids.into_iter().enumerate() { @if n > 0 { ", " } a href={ "#view-" (id) } { (id) } } }
}

fn digest(text: &str) -> String {
    format!("sha256-{}", STANDARD.encode(Sha256::digest(text)))
}
