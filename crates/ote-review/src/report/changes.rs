//! What has changed since the committed policy, by meaning.

use std::collections::BTreeSet;

use itertools::Itertools;
use maud::{Markup, html};
use ote_compare::{Effort, Explored, Judgement, Verdict};
use ote_model::{Effect, View, Words};
use ote_policy::{Entry, Location, Policy};
use serde::Deserialize;

use super::contents::shortened;
use super::highlight::{inline, prose, sql};
use crate::changes::{Cause, Changes, Edits, Pair};
use crate::review::Review;

const MOST_HANDLERS: usize = 10;

/// The committed policies, or why there are none.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Committed {
    Found { name: String, policies: Vec<Location> },
    Missing(String),
}

impl Committed {
    /// With the name of the policy that counts as the committed one.
    pub fn changes(&self, review: &Review, edits: &Edits, effort: Effort) -> Result<(Changes, String), String> {
        let (name, policies) = match self {
            Self::Found { name, policies } => (name, policies),
            Self::Missing(why) => return Err(why.clone()),
        };
        let pairs = policies.iter().map(|it| {
            // A migration since the commit may leave a policy that no longer fits the tables.
            let committed = it.read(review.schema, &BTreeSet::new());
            let committed =
                committed.map_err(|error| format!("Nothing is compared, since {name} cannot be read: {error}."))?;
            Ok(Pair { effect: it.effect, fresh: current(review, it.effect), committed })
        });
        let pairs: Vec<_> = pairs.collect::<Result<_, String>>()?;
        let handlers = review.store.handlers.iter();
        let names =
            |complete| handlers.clone().filter(|it| it.complete == complete).map(|it| it.handler.clone()).collect();
        let explored = Explored { complete: names(true), incomplete: names(false), whole: review.gaps.is_empty() };
        Ok((Changes::new(&pairs, &explored, (review.store, edits), review.schema, effort), name.clone()))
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

pub fn section(changes: &Result<(Changes, String), String>) -> Markup {
    html! {
        section #changes {
            h2 { "Changes since the committed policy" }
            @match changes {
                Err(why) => p { (why) },
                Ok((Changes { causes, .. }, baseline)) if causes.is_empty() => p { "The views give exactly what " (baseline) " does." },
                Ok((Changes { effects, causes }, baseline)) => {
                    p.quiet { "Compared by meaning with " (baseline) "." }
                    @for it in causes { (cause(it)) }
                    h3 { "The views that differ" }
                    @for judgement in effects.values().flat_map(|it| &it.gained) { (change(judgement, true)) }
                    @for judgement in effects.values().flat_map(|it| &it.lost) { (change(judgement, false)) }
                }
            }
        }
    }
}

fn cause(Cause { path, line, edit, lost, gained, effects, handlers, .. }: &Cause) -> Markup {
    html! {
        div.card.cause.body {
            @for effect in effects { p { strong { (prose(effect)) } } }
            p {
                @match edit { Some(edit) if edit.sure => "Edited at ", Some(_) => "Probably from the edit at ", None => "At " }
                span.place { (path) ":" (line) }
            }
            @if let Some(edit) = edit {
                pre { @if !edit.was.is_empty() { del { "- " (edit.was) } } @if !edit.is.is_empty() { ins { "+ " (edit.is) } } }
            }
            @for (name, tests) in [("lost", lost), ("gained", gained)].into_iter().filter(|(_, tests)| !tests.is_empty()) {
                p { "Condition " (name) ": " @for (test, n) in tests.iter().zip(0..) { @if n > 0 { ", or " } (inline(test)) } }
            }
            @if !handlers.is_empty() { p { "Handlers: " (shortened(handlers.iter(), MOST_HANDLERS)) } }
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
                    pre { (example.lines.iter().join("\n")) }
                } @else {
                    p { "Ote found neither a proof that the other policy allows it, nor an example that it does not." }
                }
                @if added { p { a href={ "#view-" (view.id) } { "Its evidence" } } }
            }
        }
    }
}
