//! How the exploration of each handler went.

use maud::{Markup, html};
use ote_policy::counted;
use serde::Deserialize;
use serde_json::json;

/// An entry of `summary.json`.
#[derive(Deserialize)]
pub struct Summary {
    pub(super) name: String,
    status: String,
    runs: usize,
    views: usize,
    warnings: Vec<String>,
    /// Those that the application reads and the handler does not declare.
    inputs: Vec<String>,
    pub(super) actions: Vec<String>,
}

pub fn section(summaries: &[Summary]) -> Markup {
    html! {
        section #handlers {
            h2 { "Handlers of the last extraction" }
            p.quiet {
                dfn { "Exhaustive" } ": every path was run. " dfn { "Sampled" } ": there were too many, so every branch was "
                "run, and random runs then found nothing new. " dfn { "Partial" } " or " dfn { "failed" }
                ": its policy may lack something."
            }
            @for Summary { name, status, runs, views, warnings, inputs, .. } in summaries {
                details.card.item data-facts=(json!({ "handlers": [name] })) {
                    summary.found {
                        span.badge.high[status == "partial" || status == "failed"] { (status) }
                        span.title { (name) }
                        span.aside {
                            (counted(*runs, "run")) ", " (counted(*views, "view")) ", "
                            (counted(warnings.len(), "warning"))
                        }
                    }
                    div.body {
                        @if !inputs.is_empty() { p { "Inputs that the application reads, and the handler does not declare: " (inputs.join(", ")) } }
                        @if warnings.is_empty() { p { "No warnings." } }
                        ul { @for warning in warnings { li { (warning) } } }
                    }
                }
            }
        }
    }
}
