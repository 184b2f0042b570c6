//! A counterexample as people and programs read it.

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select, Table, Value};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::pair::{Pair, Row};
use super::shrink::same_key;

const SECOND: &str = "The second is the same, except:";

type Record = IndexMap<Name, Json>;

/// The view has a row in the first database that it lacks in the second. The other policy cannot tell them apart.
#[derive(Clone, Debug, Serialize)]
pub struct Counterexample {
    #[serde(skip)]
    pub pair: Pair,
    session: Record,
    first: IndexMap<Name, Vec<Record>>,
    second: IndexMap<Name, Vec<Record>>,
    /// The session, the first database without its nulls, and how the second differs.
    pub lines: Vec<String>,
}

impl Counterexample {
    pub(super) fn new(pair: Pair, query: &Select, schema: &Schema) -> Self {
        let [first, second] = [0, 1].map(|side| {
            let records = |table: &Table| pair.rows(&table.name)[side].iter().map(|row| record(table, row)).collect();
            let tables = schema.tables.values().map(|table| (table.name.clone(), records(table)));
            tables.filter(|(_, records): &(_, Vec<_>)| !records.is_empty()).collect::<IndexMap<_, _>>()
        });
        let session: Record = pair.session.iter().map(|(name, value)| (name.clone(), plain(value))).collect();
        let has_times = first.keys().any(|table| pair.rows(table).concat().concat().iter().any(is_time));
        let uses_clock = query.any(|expr| matches!(expr, Expr::Param(param) if &*param.name == "Now"));
        let shown = session.iter().filter(|(name, _)| &***name != "Now" || has_times || uses_clock);
        let mut lines = shown.map(|(name, value)| format!(":{name} = {value}")).collect_vec();
        lines.push(if first.is_empty() { "The first database is empty." } else { "The first database:" }.into());
        lines.extend(
            first.iter().flat_map(|(table, rows)| rows.iter().map(move |row| format!("  {}", text(table, row)))),
        );
        lines.push(SECOND.into());
        lines
            .extend(schema.tables.values().flat_map(|table| changes(table, &pair)).map(|change| format!("  {change}")));
        Self { pair, session, first, second, lines }
    }

    /// For a write, which the first database alone shows.
    pub(crate) fn of_one_database(mut self) -> Self {
        self.lines.truncate(self.lines.iter().position(|line| line == SECOND).unwrap_or(self.lines.len()));
        self.lines.iter_mut().for_each(|line| *line = line.replace("The first database", "The database"));
        Self { second: IndexMap::new(), ..self }
    }
}

fn changes(table: &Table, pair: &Pair) -> Vec<String> {
    let ([first, second], name) = (pair.rows(&table.name), &table.name);
    let (mut added, mut changes) = (second.to_vec(), Vec::new());
    for row in first {
        let counterpart = added.iter().position(|other| other == row || same_key(table, row, other));
        let key = || cells(table, row, |at| table.primary_key.is_empty() || table.primary_key.contains(&at));
        match counterpart.map(|position| added.remove(position)) {
            None => changes.push(format!("{name}({}) is missing", key())),
            Some(other) if other == *row => {}
            Some(other) => {
                changes.push(format!("{name}({}) has {}", key(), cells(table, &other, |at| other[at] != row[at])))
            }
        }
    }
    changes.extend(added.iter().map(|row| format!("{} is added", text(name, &record(table, row)))));
    changes
}

fn cells(table: &Table, row: &Row, wanted: impl Fn(usize) -> bool) -> String {
    let cells = record(table, row).into_iter().enumerate().filter(|(at, _)| wanted(*at));
    cells.map(|(_, (column, value))| format!("{column}: {value}")).join(", ")
}

fn text(table: &str, record: &Record) -> String {
    let present = record.iter().filter(|(_, value)| !value.is_null());
    format!("{table}({})", present.map(|(column, value)| format!("{column}: {value}")).join(", "))
}

fn record(table: &Table, row: &Row) -> Record {
    table.columns.iter().zip(row).map(|(column, value)| (column.name.clone(), plain(value))).collect()
}

fn plain(value: &Value) -> Json {
    match value {
        Value::Boolean(flag) => json!(flag),
        Value::Integer(n) => json!(n),
        Value::Real(digits) => json!(digits.parse::<f64>().ok()),
        other => json!(other.to_text()),
    }
}

fn is_time(value: &Value) -> bool {
    matches!(value, Value::Time(_) | Value::Date(_))
}
