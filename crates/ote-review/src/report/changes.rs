//! What has changed since the committed policy, by meaning.

use std::collections::BTreeSet;

use maud::{Markup, html};
use ote_compare::{Effort, Explored, Judgement, Verdict, by_handler, judge};
use ote_model::{Effect, View, Words};
use ote_policy::{Entry, Location, Policy, view_id};
use serde::Deserialize;

use super::highlight::sql;
use crate::review::Review;

/// The committed policy, or why there is none.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Committed {
    /// `others` are the policies of the other effects, if it has them.
    Found {
        path: String,
        name: String,
        others: Vec<Location>,
    },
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
        let (path, name, others) = match self {
            Self::Found { path, name, others } => (path, name, others),
            Self::Missing(why) => return Err(why.clone()),
        };
        // A migration since the commit may leave a policy that no longer fits the tables.
        let unreadable = |error| format!("Nothing is compared, since {name} cannot be read: {error}.");
        let committed = &Policy::load(path, review.schema, &BTreeSet::new()).map_err(unreadable)?;
        let current = current(review, Effect::Read);
        let differing = |policy: &Policy, under: &Policy| {
            let id = |entry: &Entry| view_id(entry.view.effect, &entry.view.select, review.schema);
            let shared: BTreeSet<_> = under.entries.iter().map(id).collect();
            let entries = policy.entries.iter().filter(|entry| !shared.contains(&id(entry))).cloned().collect();
            let mut judgements = judge(&Policy { entries, ..Policy::default() }, under, review.schema, effort);
            judgements.retain(|judgement| !matches!(judgement.verdict, Verdict::Allowed));
            judgements
        };
        let (mut added, mut removed) = (differing(&current, committed), differing(committed, &current));
        let names = |complete| {
            Vec::from_iter(
                review.store.handlers.iter().filter(|it| it.complete == complete).map(|it| it.handler.clone()),
            )
        };
        let explored = Explored { complete: names(true), incomplete: names(false), whole: review.gaps.is_empty() };
        for other in others {
            let committed = other.read(review.schema, &BTreeSet::new()).map_err(unreadable)?;
            let differences =
                by_handler(&self::current(review, other.effect), &committed, &explored, review.schema, effort);
            added.extend(differences.gained);
            removed.extend(differences.lost);
        }
        Ok(Changes { baseline: name.clone(), added, removed })
    }
}

fn current(review: &Review, effect: Effect) -> Policy {
    let entries = review.of(effect).filter(|item| item.in_policy).map(|item| {
        let (handlers, approximations) = (item.view.handlers.clone(), item.view.approximations.clone());
        Entry {
            view: View { handlers, approximations, ..View::new(effect, item.select.clone()) },
            line: 0,
            broad: item.broad,
        }
    });
    Policy { entries: entries.collect(), ..Policy::default() }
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
                    @if view.effect == Effect::Write { p { "A change that this statement makes, and the other policy does not:" } }
                    @else { p { "Two databases that this view tells apart, and the other policy does not:" } }
                    pre { (example.lines.join("\n")) }
                } @else {
                    p { "Ote found neither a proof that the other policy allows it, nor an example that it does not." }
                }
                @if added { p { a href={ "#view-" (view.id) } { "Its evidence" } } }
            }
        }
    }
}
