//! What the page is made from.

use itertools::Itertools;
use maud::{Markup, html};
use serde::Deserialize;

use super::changes::Committed;
use super::coverage::Coverage;
use super::handlers::Summary;
use super::verdicts::Verdict;
use crate::changes::{Changes, Edits};
use crate::findings::Findings;
use crate::review::Review;
use crate::survey::Survey;

/// What the report shows besides the evidence.
#[derive(Deserialize)]
pub struct Page {
    pub(super) application: String,
    pub(crate) committed: Committed,
    pub(super) summaries: Vec<Summary>,
    pub(crate) edits: Edits,
    pub(super) coverage: Coverage,
    pub(super) verdicts: Vec<Verdict>,
    pub(crate) seconds: f64,
}

pub struct Report<'a> {
    pub page: &'a Page,
    pub review: &'a Review<'a>,
    pub survey: &'a Survey<'a>,
    pub findings: &'a Findings,
    /// With the name of what they are since. Or why there is nothing to compare with.
    pub changes: Result<(Changes, String), String>,
}

impl Report<'_> {
    /// The names of the handlers that have evidence or that the policy lists.
    pub(super) fn handler_names(&self) -> Vec<&str> {
        let listed = self.review.items.iter().flat_map(|item| &item.view.handlers);
        let explored = self.review.store.handlers.iter().map(|evidence| &evidence.handler);
        listed.chain(explored).map(String::as_str).sorted().dedup().collect()
    }

    /// Whether the committed policy does not allow the view, or is not known to.
    pub(super) fn is_new(&self, id: &str) -> bool {
        let differences = self.changes.iter().flat_map(|(changes, _)| changes.effects.values());
        differences.flat_map(|it| &it.gained).any(|judgement| judgement.view.id == id)
    }
}

pub fn shortened(names: impl ExactSizeIterator<Item = impl ToString>, most: usize) -> String {
    let more = (names.len() > most).then(|| format!("{} more", names.len() - most));
    ote_policy::list(names.take(most).map(|name| name.to_string()).chain(more))
}

pub fn links<'a>(ids: impl IntoIterator<Item = &'a String>) -> Markup {
    html! { @for (n, id) in ids.into_iter().enumerate() { @if n > 0 { ", " } a href={ "#view-" (id) } { (id) } } }
}
