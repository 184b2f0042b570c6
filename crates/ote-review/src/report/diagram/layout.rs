//! Places the boxes in columns, from the user on the left along the joins.

use itertools::Itertools;

use super::graph::{Graph, Link, Table};

pub const ROW: usize = 20;
/// Of the diagram's monospace font, in tenths of a pixel.
const LETTER: usize = 73;
const INSET: usize = 18;
const GAP_ACROSS: usize = 56;
const GAP_DOWN: usize = 14;
const MARGIN: usize = 2;

#[derive(Clone, Default)]
pub struct Frame {
    pub x: usize,
    pub y: usize,
    pub width: usize,
}

impl Frame {
    pub fn middle(&self, row: usize) -> usize {
        self.y + (row + 1) * ROW + ROW / 2
    }
}

pub struct Layout {
    pub frames: Vec<Frame>,
    pub width: usize,
    pub height: usize,
}

impl Layout {
    pub fn new(graph: &Graph) -> Self {
        let mut layout = Self { frames: vec![Frame::default(); graph.tables.len()], width: MARGIN, height: 0 };
        for column in columns(graph) {
            let (width, mut y) = (column.iter().map(|at| width(&graph.tables[*at])).max().unwrap_or(0), MARGIN);
            for at in column {
                layout.frames[at] = Frame { x: layout.width, y, width };
                y += height(&graph.tables[at]) + GAP_DOWN;
            }
            (layout.width, layout.height) = (layout.width + width + GAP_ACROSS, layout.height.max(y));
        }
        layout
    }
}

/// Each table is one column right of the nearest that it is joined to. A group with no link to the rest starts anew.
fn columns(graph: &Graph) -> Vec<Vec<usize>> {
    let personal = |at: &usize| graph.tables[*at].rows.iter().any(|row| row.identity);
    let rank = |at: &usize| (graph.tables[*at].nested, !personal(at), graph.tables[*at].shown);
    let (mut waiting, mut columns) = ((0..graph.tables.len()).sorted_by_key(rank).collect_vec(), Vec::<Vec<_>>::new());
    let joined = |a, b| graph.links.iter().any(|Link(p, q)| [(a, b), (b, a)].contains(&(p.table, q.table)));
    while !waiting.is_empty() {
        let mut layer = vec![waiting.remove(0)];
        for depth in 0.. {
            let next = waiting.extract_if(.., |at| layer.iter().any(|other| joined(*at, *other))).collect_vec();
            columns.resize(columns.len().max(depth + 1), Vec::new());
            columns[depth].append(&mut layer);
            if next.is_empty() {
                break;
            }
            layer = next;
        }
    }
    columns
}

fn width(table: &Table) -> usize {
    let texts = table.rows.iter().map(|row| &row.text).chain([&table.title]);
    texts.map(|text| text.chars().count()).max().unwrap_or(0) * LETTER / 10 + INSET
}

pub fn height(table: &Table) -> usize {
    (table.rows.len() + 1) * ROW
}
