//! How the exploration of each handler went.

use maud::{Markup, html};
use ote_policy::counted;
use serde::Deserialize;

/// An entry of `summary.json`.
#[derive(Deserialize)]
pub struct Summary {
    name: String,
    status: String,
    runs: usize,
    views: usize,
    warnings: Vec<String>,
    /// Those that the application reads and the handler does not declare.
    inputs: Vec<String>,
}

pub fn section(summaries: &[Summary]) -> Markup {
    html! {
        section #handlers {
            h2 { "Handlers of the last extraction" }
            @for Summary { name, status, runs, views, warnings, inputs } in summaries {
                details.card {
                    summary {
                        span.badge.high[status == "partial" || status == "failed"] { (status) }
                        span.title { (name) }
                        span.aside {
                            (counted(*runs, "run")) ", " (counted(*views, "view")) ", "
                            (counted(warnings.len(), "warning"))
                        }
                    }
                    div.body {
                        @if !inputs.is_empty() { p { "Undeclared inputs: " (inputs.join(", ")) } }
                        @if warnings.is_empty() { p { "No warnings." } }
                        ul { @for warning in warnings { li { (warning) } } }
                    }
                }
            }
        }
    }
}
