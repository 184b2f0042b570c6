//! What has changed since the committed policy, by meaning.

use std::collections::BTreeSet;

use maud::{Markup, html};
use ote_compare::{Effort, Judgement, Verdict, judge};
use ote_model::{View, Words};
use ote_policy::{Entry, Policy, view_id};
use serde::Deserialize;

use super::highlight::sql;
use crate::review::Review;

/// The committed policy, or why there is none.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Committed {
    Found { path: String, name: String },
    Missing(String),
}

pub struct Changes {
    /// Which policy counts as the committed one.
    baseline: String,
    /// Views that the other policy does not allow, or is not known to.
    pub(super) added: Vec<Judgement>,
    removed: Vec<Judgement>,
}

impl Committed {
    pub fn changes(&self, review: &Review, effort: Effort) -> Result<Changes, String> {
        let (path, name) = match self {
            Self::Found { path, name } => (path, name),
            Self::Missing(why) => return Err(why.clone()),
        };
        // A migration since the commit may leave a policy that no longer fits the tables.
        let committed = &Policy::load(path, review.schema, &BTreeSet::new())
            .map_err(|error| format!("Nothing is compared, since {name} cannot be read: {error}."))?;
        let entries = review.items.iter().filter(|item| item.in_policy).map(|item| {
            let (handlers, approximations) = (item.view.handlers.clone(), item.view.approximations.clone());
            let view = View { handlers, approximations, ..View::new(item.view.effect, item.select.clone()) };
            Entry { view, line: 0, broad: item.broad }
        });
        let current = Policy { entries: entries.collect(), ..Policy::default() };
        let differing = |policy: &Policy, under: &Policy| {
            let id = |entry: &Entry| view_id(&entry.view.select, review.schema);
            let shared: BTreeSet<_> = under.entries.iter().map(id).collect();
            let entries = policy.entries.iter().filter(|entry| !shared.contains(&id(entry))).cloned().collect();
            let mut judgements = judge(&Policy { entries, ..Policy::default() }, under, review.schema, effort);
            judgements.retain(|judgement| !matches!(judgement.verdict, Verdict::Allowed));
            judgements
        };
        let (added, removed) = (differing(&current, committed), differing(committed, &current));
        Ok(Changes { baseline: name.clone(), added, removed })
    }
}

pub fn section(changes: &Result<Changes, String>, review: &Review) -> Markup {
    html! {
        section #changes {
            h2 { "Changes since the committed policy" }
            @match changes {
                Err(why) => p { (why) },
                Ok(Changes { baseline, added, removed }) => {
                    @if added.is_empty() && removed.is_empty() {
                        p { "The views reveal exactly what " (baseline) " does." }
                    } @else {
                        p.quiet { "Compared by meaning with " (baseline) "." }
                    }
                    @if !removed.is_empty() && !review.gaps.is_empty() {
                        p.notice { "The evidence has gaps, so what seems to be no longer read may still be." }
                    }
                    @for judgement in added { (change(judgement, true)) }
                    @for judgement in removed { (change(judgement, false)) }
                }
            }
        }
    }
}

fn change(Judgement { view, verdict, .. }: &Judgement, added: bool) -> Markup {
    let Words { done, possible, .. } = view.effect.words();
    let (class, label) = match (verdict, added) {
        (Verdict::Unknown, true) => ("medium", format!("perhaps newly {possible}")),
        (Verdict::Unknown, false) => ("low", format!("perhaps no longer {done}")),
        (_, true) => ("high", format!("newly {possible}")),
        (_, false) => ("low", format!("no longer {done}")),
    };
    html! {
        details.card.change {
            summary { span.badge.(class) { (label) } span.title { (view.sentence) } span.aside { (view.id) } }
            div.body {
                (sql(&view.sql))
                @if let Verdict::NotAllowed { example } = verdict {
                    p { "Two databases that this view tells apart, and the other policy does not:" }
                    pre { (example.lines.join("\n")) }
                } @else {
                    p { "Ote found neither a proof that the other policy allows it, nor an example that it does not." }
                }
                @if added { p { a href={ "#view-" (view.id) } { "Its evidence" } } }
            }
        }
    }
}
