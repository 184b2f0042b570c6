//! The frame of the page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};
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
                        (self.filters()) (self.warnings()) (self.answer()) (self.findings())
                        (changes::section(&self.changes)) (self.coverage()) (self.matrix()) (self.views())
                        (handlers::section(&self.page.summaries))
                        @if !self.page.verdicts.is_empty() { (verdicts::section(&self.page.verdicts)) }
                    }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        };
        page.into_string()
    }

    fn header(&self) -> Markup {
        let causes = self.changes.as_ref().map_or(0, |(changes, _)| changes.causes.len());
        let sections = ["Access", "Findings", "Changes", "Coverage", "Tables", "Views", "Handlers"];
        let sections = sections.into_iter().chain((!self.page.verdicts.is_empty()).then_some("Verdicts"));
        html! {
            header {
                h1 { (self.page.application) }
                p {
                    a href="#findings" { (self.findings.conclusion()) } " "
                    @if causes > 0 { a href="#changes" { (counted(causes, "change")) " since the committed policy." } " " }
                    a href="#coverage" { (self.routes()) "." }
                }
            }
            nav aria-label="Sections" { @for name in sections { a href={ "#" (name.to_lowercase()) } { (name) } } }
        }
    }
}

fn digest(text: &str) -> String {
    format!("sha256-{}", STANDARD.encode(Sha256::digest(text)))
}
