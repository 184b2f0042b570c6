//! The rows that a block knows the database to have at one moment.

use std::sync::Arc;

use ote_model::Value;

use crate::form::Form;
use crate::pattern::Pattern;
use crate::values::exactly;

const MOST_RESULTS: usize = 1_000;
const MOST_ROWS: usize = 20_000;
/// For one statement.
const ROWS_KEPT: usize = 2_000;
/// The first results hold who the user is, and so are the last to be forgotten.
const FIRST_RESULTS: usize = 8;

/// By the pattern's cells. A value that is not of its column's type is None.
pub type Row = Vec<Option<Value>>;

pub struct Entry {
    pub pattern: Arc<Pattern>,
    pub arguments: Vec<Value>,
    pub rows: Vec<Row>,
    /// Whether the query has no other rows.
    pub complete: bool,
}

impl Entry {
    /// Whether the query is known to have no row with this value in this cell.
    pub fn lacks(&self, cell: usize, value: &Value) -> bool {
        self.complete && self.rows.iter().all(|row| row[cell].as_ref().is_some_and(|held| held != value))
    }

    /// What is still known at another moment, at which the query may have `fewer` rows, `more`, and other values in
    /// these outputs.
    pub fn across(&self, fewer: bool, more: bool, outputs: &[usize]) -> Option<Self> {
        let cells = |row: &Row| {
            let pairs = row.iter().zip(&self.pattern.cells);
            pairs.map(|(value, (output, _))| value.clone().filter(|_| !outputs.contains(output))).collect()
        };
        (!fewer || self.rows.is_empty()).then(|| Self {
            pattern: self.pattern.clone(),
            arguments: self.arguments.clone(),
            rows: self.rows.iter().map(cells).collect(),
            complete: self.complete && !more,
        })
    }
}

#[derive(Default)]
pub struct Trace {
    pub entries: Vec<Entry>,
    rows: usize,
}

impl Trace {
    pub fn extend(&mut self, entries: impl IntoIterator<Item = Entry>) {
        entries.into_iter().for_each(|entry| self.push(entry));
    }

    fn push(&mut self, entry: Entry) {
        let same = |old: &&Entry| old.pattern.id == entry.pattern.id && old.arguments == entry.arguments;
        if self.entries.iter().filter(same).any(|old| old.rows == entry.rows && (old.complete || !entry.complete)) {
            return;
        }
        self.rows += entry.rows.len();
        self.entries.push(entry);
        while self.entries.len() > FIRST_RESULTS && (self.entries.len() > MOST_RESULTS || self.rows > MOST_ROWS) {
            // Access checks come early, and the next query is likely to use the latest rows.
            let at = FIRST_RESULTS.max(self.entries.len() / 2);
            self.rows -= self.entries.remove(at).rows.len();
        }
    }
}

/// What the result of a statement says. `read` takes a row and an output.
pub fn entries(
    form: &Form,
    values: &[Value],
    count: usize,
    read: &dyn Fn(usize, usize) -> Option<Value>,
) -> Vec<Entry> {
    let mut entries = Vec::new();
    let typed =
        |row, output, ty| read(row, output).and_then(|it| if it == Value::Null { Some(it) } else { exactly(it, ty) });
    if let Some(part) = form.measure.as_ref().filter(|_| count == 1) {
        let row = part.pattern.cells.iter().map(|(output, place)| typed(0, *output, place.ty)).collect();
        let (pattern, arguments) = (part.pattern.clone(), part.arguments(values));
        entries.push(Entry { pattern, arguments, rows: vec![row], complete: false });
    }
    let count = match form.counts.then(|| read(0, 0)) {
        None => count,
        Some(Some(Value::Integer(counted))) => usize::from(counted > 0),
        Some(_) => return entries,
    };
    let mut keys: Option<Vec<_>> = None;
    for source in &form.sources {
        let (pattern, kept) = (&source.part.pattern, 0..count.min(ROWS_KEPT));
        let mut complete = count < form.complete_below && count <= ROWS_KEPT;
        let cells = |row| pattern.cells.iter().map(|(output, place)| typed(row, *output, place.ty)).collect();
        let rows: Vec<Row> = match source.item {
            None => kept.map(cells).collect(),
            Some((output, slot)) => {
                let ty = values[slot].sort().ty;
                let keys = keys.get_or_insert_with(|| kept.clone().map(|row| typed(row, output, ty)).collect());
                complete &= keys.iter().all(Option::is_some);
                kept.filter(|row| keys[*row].as_ref() == Some(&values[slot])).map(cells).collect()
            }
        };
        entries.push(Entry { pattern: pattern.clone(), arguments: source.part.arguments(values), rows, complete });
    }
    entries
}
