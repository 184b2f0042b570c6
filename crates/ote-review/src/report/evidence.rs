//! The run behind a view: its request, conditions, query and rows.

use itertools::Itertools;
use maud::{Markup, html};
use ote_model::{Ending, Name};

use super::Report;
use super::highlight::inline;
use crate::evidence::{Evidence, Excerpt, Run, Step, Witness};
use crate::review::Item;
use crate::text::literal;

impl Report<'_> {
    pub(super) fn evidence(&self, item: &Item) -> Markup {
        let witnesses = item.sources.iter().filter_map(|(evidence, own)| Some((*evidence, own.witness.as_ref()?)));
        let witnesses = witnesses.collect_vec();
        if witnesses.is_empty() {
            return html! { p.quiet { "No run produced it: " (item.excuse()) "." } };
        }
        html! {
            p.notice.borrowed hidden { "The chosen handler has only narrower views, so this is another's run." }
            @for ((evidence, witness), n) in witnesses.iter().zip(0..) {
                div.evidence data-handler=(evidence.handler) hidden[n > 0] { (self.run(item, evidence, witness)) }
            }
            @if witnesses.len() > 1 { p.quiet { "Filter by another of its handlers for a run of that one." } }
        }
    }

    fn run(&self, item: &Item, evidence: &Evidence, witness: &Witness) -> Markup {
        html! {
            h3 { "Evidence: run " (witness.run + 1) " of " (evidence.handler) }
            @if let Some(run) = evidence.run(witness) { (self.request(run)) }
            ol.steps {
                @for condition in &witness.conditions { (step("If", evidence, condition, false)) }
                (step("Then", evidence, &witness.query, true))
            }
            @for condition in &witness.unmet {
                p.notice { "Not met in this run, and no run met every condition at once: " (inline(condition)) }
            }
            @if witness.issued.is_none() { p.notice { "No replay with plain values had this effect." } }
            @if let Some(run) = evidence.run(witness) { (self.rows(item, witness, run)) }
            p.quiet { "To run it again: " code { "rake ote:replay VIEW=" (item.view.id) " HANDLER=" (quoted(&evidence.handler)) } }
        }
    }

    fn request(&self, run: &Run) -> Markup {
        let session = run.input.session.iter();
        let mut session = session.map(|(name, value)| format!(":{name} = {}", literal(value, self.review.schema)));
        html! {
            p { @for request in &run.requests { code.found { (request) } " " } span.quiet { (session.join(", ")) } }
            @if let Ending::Crashed { error, place } = &run.ending {
                p.notice { "The run crashed at " (place) " with " (error) }
            }
        }
    }

    /// Whole inputs would make the page many times larger.
    fn rows(&self, item: &Item, witness: &Witness, run: &Run) -> Markup {
        let schema = self.review.schema;
        let names: Vec<&Name> = item.select.tables().into_iter().chain(witness.select.tables()).unique().collect();
        html! {
            details.group {
                summary { "Input rows of " (names.iter().join(", ")) }
                @for table in names.iter().filter_map(|name| schema.table(name)) {
                    div.scroll { table.rows {
                        caption { (table.name) }
                        tr { @for def in &table.columns { th { (def.name) } } }
                        @for row in run.input.tables.get(&table.name).into_iter().flatten() {
                            tr { @for value in row { td { (literal(value, schema)) } } }
                        }
                    } }
                }
                p.quiet { "For the other tables: " code { "rake ote:explain VIEW=" (item.view.id) } }
            }
        }
    }
}

/// As one word of a shell's command.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

fn step(word: &str, evidence: &Evidence, Step { text, place, tests, .. }: &Step, open: bool) -> Markup {
    html! {
        li {
            strong { (word) } " " (inline(text))
            @for (lead, place) in [("", place)].into_iter().chain(tests.iter().map(|test| ("Tested at ", test))) {
                @match evidence.excerpts.get(place) {
                    Some(source) => details open[open] { summary.place.found { (lead) (place) } (excerpt(source)) },
                    None => p.place { (lead) (place) },
                }
            }
        }
    }
}

pub fn excerpt(excerpt: &Excerpt) -> Markup {
    html! {
        pre.excerpt {
            @for (text, number) in excerpt.lines.iter().zip(excerpt.first..) {
                @let line = html! { span.number { (number) } (text) "\n" };
                @if number == excerpt.line { mark { (line) } } @else { (line) }
            }
        }
    }
}
