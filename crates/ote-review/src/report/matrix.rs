//! Tables against handlers.

use std::collections::BTreeMap;

use itertools::Itertools;
use maud::{Markup, html};
use ote_model::{Effect, Expr};
use ote_policy::{counted, is_identity};

use super::Report;
use crate::shape::Shape;

#[derive(Default)]
struct Cell {
    views: usize,
    /// Whether some view's rows of the table are the same for every user who gets that far.
    shared: bool,
}

impl Report<'_> {
    pub(super) fn matrix(&self) -> Markup {
        let cells = self.cells();
        let handlers = self.review.store.handlers.iter().map(|evidence| evidence.handler.as_str()).collect_vec();
        let unread = self.review.schema.tables.keys().filter(|table| !cells.contains_key(&***table)).collect_vec();
        html! {
            section #tables {
                h2 { "What each handler fetches" }
                p.quiet {
                    "A handler may fetch more than it shows. Each cell counts its own views of a table, and leads to them. "
                    span.cell.shared { "1*" } " means that some of those rows have no link to the user."
                }
                div.scroll {
                    table #matrix {
                        thead { tr { td {} @for handler in &handlers { th scope="col" { span { (handler) } } } } }
                        tbody {
                            @for (table, row) in &cells {
                                tr {
                                    th scope="row" { span { (table) } }
                                    @for handler in &handlers {
                                        td { @if let Some(cell) = row.get(handler) { (button(table, handler, cell)) } }
                                    }
                                }
                            }
                        }
                    }
                }
                @if !unread.is_empty() {
                    details.group {
                        summary { (counted(unread.len(), "table")) " of which no handler reads a column" }
                        p { (unread.iter().join(", ")) }
                    }
                }
            }
        }
    }

    fn cells(&self) -> BTreeMap<String, BTreeMap<&str, Cell>> {
        let mut cells = BTreeMap::<_, BTreeMap<_, Cell>>::new();
        for item in self.review.of(Effect::Read) {
            let shape = Shape::new(item.select, self.review.schema);
            let linked = |alias| shape.about(&shape.component(alias)).any(|test: &Expr| test.any(is_identity));
            for table in item.tables(self.review.schema) {
                let shared = shape.revealed().any(|node| node.table.name == table && !linked(node.alias));
                for (evidence, _) in &item.sources {
                    let cell = cells.entry(table.to_string()).or_default().entry(&*evidence.handler).or_default();
                    (cell.views, cell.shared) = (cell.views + 1, cell.shared || shared);
                }
            }
        }
        cells
    }
}

fn button(table: &str, handler: &str, Cell { views, shared }: &Cell) -> Markup {
    let link = if *shared { ", some with no link to the user" } else { "" };
    let label = format!("{handler} reads {table}: {}{link}", counted(*views, "view"));
    html! {
        button.cell.shared[*shared] type="button" tabindex="-1" data-table=(table) data-handler=(handler)
            aria-label=(label) title=(label) { (views) @if *shared { "*" } }
    }
}
