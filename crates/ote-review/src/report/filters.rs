//! The search and the filters, which apply to the whole page.

use itertools::Itertools;
use maud::{Markup, html};

use super::Report;
use super::views::MARKS;

impl Report<'_> {
    pub(super) fn filters(&self) -> Markup {
        let written = self.survey.effects().map(|seen| seen.access.table.name.clone());
        let tables = self.review.items.iter().flat_map(|item| item.tables(self.review.schema)).chain(written);
        html! {
            form #filters role="search" autocomplete="off" {
                label.wide { "Search" input #search type="search" placeholder="Columns, words, SQL, ids or files"; }
                label { "Table" select #table {
                    option value="" { "All" } @for table in tables.sorted().dedup() { option value=(table) { (table) } }
                } }
                label { "Handler" select #handler {
                    option value="" { "All" } @for name in self.handler_names() { option value=(name) { (name) } }
                } }
                label { "Only views" select #mark {
                    option value="" { "All" } @for (mark, name) in MARKS { option value=(mark) { (name) } }
                } }
                label { "Views of" select #scope {
                    option value="policy" { "What is fetched" } option value="own" { "What each handler fetches" }
                    option value="show" { "What is shown" } option value="write" { "What is written" }
                } }
                button type="reset" { "Clear" }
            }
            p.quiet #matches role="status" {}
        }
    }
}
