//! A view's joins, drawn: a box for each table with the tests on it, and a line for each join.

mod graph;
mod layout;

use maud::{Markup, html};
use ote_model::{Schema, Select};

use graph::{Graph, Link, Table};
use layout::{Frame, Layout, ROW};

const PADDING: usize = 8;
/// From the top of a row to the baseline of its text.
const BASELINE: usize = 14;
const BEND: usize = 28;

pub fn diagram(select: &Select, schema: &Schema) -> Markup {
    let graph = Graph::new(select, schema);
    let Layout { frames, width, height } = Layout::new(&graph);
    let label = format!("Join diagram of {} tables; the SQL says the same", graph.tables.len());
    html! {
        svg.diagram role="img" aria-label=(label) width=(width) height=(height) {
            @for link in &graph.links { path d=(curve(link, &frames)) {} }
            @for (table, frame) in graph.tables.iter().zip(&frames) { (boxed(table, frame)) }
        }
        @if graph.abridged { p.quiet { "The diagram leaves out some conditions. The SQL has them all." } }
    }
}

fn boxed(table: &Table, Frame { x, y, width }: &Frame) -> Markup {
    html! {
        g.shown[table.shown].nested[table.nested] transform={ "translate(" (x) " " (y) ")" } {
            rect width=(width) height=(layout::height(table)) rx="4" {}
            rect.head width=(width) height=(ROW) rx="4" {}
            text.head x=(PADDING) y=(BASELINE) { (table.title) }
            @for (row, n) in table.rows.iter().zip(1..) {
                text.parameter[row.identity] x=(PADDING) y=(n * ROW + BASELINE) { (row.text) }
            }
        }
    }
}

/// From the right edge of the box on the left. Boxes in one column are joined by a loop on their right.
fn curve(Link(a, b): &Link, frames: &[Frame]) -> String {
    let (from, to) = if frames[a.table].x <= frames[b.table].x { (a, b) } else { (b, a) };
    let (left, right) = (&frames[from.table], &frames[to.table]);
    let (x1, y1, y2) = (left.x + left.width, left.middle(from.row), right.middle(to.row));
    let (x2, pull) = if left.x == right.x { (x1, x1 + BEND) } else { (right.x, right.x - BEND) };
    format!("M{x1} {y1}C{} {y1} {pull} {y2} {x2} {y2}", x1 + BEND)
}
