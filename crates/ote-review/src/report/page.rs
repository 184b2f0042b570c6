//! The frame of the page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use ote_model::Effect;
use ote_policy::counted;
use sha2::{Digest, Sha256};

use super::{Report, changes, handlers, verdicts};

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");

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
                    title { (self.page.application) ": access policy" }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    (self.header())
                    main {
                        @for gap in &self.review.gaps { p.notice { (gap) } }
                        @for handler in &self.page.excluded { p.notice { "The policy does not cover " (handler) } }
                        (self.findings()) (changes::section(&self.changes, self.review)) (self.matrix()) (self.views())
                        (self.approximations()) (handlers::section(&self.page.summaries))
                        @if !self.page.verdicts.is_empty() { (verdicts::section(&self.page.verdicts)) }
                    }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        };
        page.into_string()
    }

    fn header(&self) -> Markup {
        let [views, shown, writes] = Effect::ALL.map(|effect| self.review.of(effect).filter(|it| it.in_policy).count());
        let sections = ["Findings", "Changes", "Tables", "Views", "Approximations", "Handlers"];
        let sections = sections.into_iter().chain((!self.page.verdicts.is_empty()).then_some("Verdicts"));
        html! {
            header {
                h1 { (self.page.application) }
                p.quiet {
                    (counted(views, "view")) " from " (counted(self.review.store.handlers.len(), "handler"))
                    ". A view is what is read from the database, which may be more than a page shows. "
                    "Responses have " (counted(shown, "view")) ", and writes have " (counted(writes, "statement")) "."
                }
            }
            nav aria-label="Sections" { @for name in sections { a href={ "#" (name.to_lowercase()) } { (name) } } }
        }
    }
}

fn digest(text: &str) -> String {
    format!("sha256-{}", STANDARD.encode(Sha256::digest(text)))
}
