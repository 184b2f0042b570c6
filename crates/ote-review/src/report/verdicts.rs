//! What the relevance judge has said.

use maud::{Markup, html};
use serde::Deserialize;

/// An entry of `db/policy.verdicts.json`.
#[derive(Deserialize)]
pub struct Verdict {
    condition: String,
    stack: Vec<String>,
    verdict: String,
    reason: String,
    overruled: Option<String>,
    lapsed: bool,
}

pub fn section(verdicts: &[Verdict]) -> Markup {
    html! {
        section #verdicts {
            h2 { "Verdicts of the relevance judge" }
            p.quiet {
                "A " dfn { "verdict" } " says whether a condition bears on what is read. Ote follows one that is "
                dfn { "irrelevant" } " only one way."
            }
            @for Verdict { condition, stack, verdict, reason, overruled, lapsed } in verdicts {
                details.card {
                    summary {
                        span.badge.high[overruled.is_some()] { (verdict) }
                        span.title { (condition) }
                        span.aside {
                            (stack.first().map_or("", String::as_str))
                            @if overruled.is_some() { ", overruled" }
                            @if *lapsed { ", lapsed" }
                        }
                    }
                    div.body {
                        p { (reason) }
                        @if let Some(why) = overruled { p { "A spot check overruled it, since " (why) "." } }
                        @if *lapsed { p { "The code has changed since, so it is not used." } }
                        ul { @for frame in stack { li { (frame) } } }
                    }
                }
            }
        }
    }
}
