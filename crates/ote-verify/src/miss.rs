//! Something that a policy does not account for, with the smallest pair of databases found that shows it.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;
use ote_model::{Effect, Input, Name, Schema, Table, Value};
use serde::Serialize;

use crate::database::{Case, Database, Parameters, Row};

const FORMAT: u32 = 1;

#[derive(Clone, Debug)]
pub struct Miss {
    pub effect: Effect,
    /// The query, the change, or how the responses differ.
    pub query: String,
    /// That, the request, the database and its twin, for people.
    pub explanation: String,
    pub saved: Saved,
    pub twin: Input,
}

/// A starting input for extraction. The column names let it outlive a migration.
#[derive(Clone, Debug, Serialize)]
pub struct Saved {
    pub format: u32,
    pub columns: BTreeMap<Name, Vec<Name>>,
    pub input: Input,
}

impl Miss {
    pub(crate) fn new(effect: Effect, query: &str, case: &Case, twin: &Database, schema: &Schema) -> Self {
        let input = case.to_input(schema);
        let names = |table: &Name| schema.tables[table].columns.iter().map(|def| def.name.clone()).collect();
        let columns = input.tables.keys().map(|table| (table.clone(), names(table))).collect();
        Self {
            effect,
            query: query.into(),
            explanation: explain(effect, query, case, twin, schema),
            saved: Saved { format: FORMAT, columns, input },
            twin: case.with(twin.clone()).to_input(schema),
        }
    }
}

fn explain(effect: Effect, query: &str, case: &Case, twin: &Database, schema: &Schema) -> String {
    let (session, request) = (parameters(&case.session), parameters(&case.request));
    let (label, ending) = match effect {
        Effect::Read => ("Query:   ", "This changes the query's result, and no view's:"),
        Effect::Show => ("Response:", "This changes the response, and no view:"),
        Effect::Write => ("Change:  ", "No statement makes that change."),
    };
    let mut text = format!("{label} {query}\nSession:  {session}\nRequest:  {request}\nDatabase:\n");
    let mut changes = Vec::new();
    for (index, table) in schema.tables.values().enumerate() {
        let (ours, theirs) = (case.database.rows(index), twin.rows(index));
        ours.iter().for_each(|row| _ = writeln!(text, "  {}", row_text(table, row)));
        changes.extend(differences(table, ours, theirs));
    }
    let changes = changes.iter().map(|change| format!("\n  {change}")).join("");
    format!("{text}{ending}{changes}")
}

fn differences(table: &Table, ours: &[Row], theirs: &[Row]) -> Vec<String> {
    let only = |rows: &[Row], others: &[Row]| rows.iter().filter(|row| !others.contains(row)).cloned().collect_vec();
    let (gone, added) = (only(ours, theirs), only(theirs, ours));
    if let ([old], [new], &[key]) = (&gone[..], &added[..], &table.primary_key[..]) {
        let cell = |row: &Row, at: usize| format!("{} = {}", table.columns[at].name, literal(&row[at]));
        let cells = (0..old.len()).filter(|&at| old[at] != new[at]).map(|at| cell(new, at)).join(", ");
        return vec![format!("update {} set {cells} where {}", table.name, cell(old, key))];
    }
    let line = |(verb, row): (&str, &Row)| format!("{verb} {}", row_text(table, row));
    gone.iter().map(|row| ("delete", row)).chain(added.iter().map(|row| ("insert", row))).map(line).collect()
}

fn row_text(table: &Table, row: &Row) -> String {
    let cells = table.columns.iter().zip(row).filter(|(_, value)| **value != Value::Null);
    format!("{}({})", table.name, cells.map(|(def, value)| format!("{}: {}", def.name, literal(value))).join(", "))
}

fn parameters(values: &Parameters) -> String {
    let text = values.iter().map(|(name, value)| format!("{name} = {}", literal(value))).join(", ");
    if text.is_empty() { "no parameters".into() } else { text }
}

pub(crate) fn literal(value: &Value) -> String {
    match (value, value.to_text()) {
        (_, None) => "null".into(),
        (Value::Boolean(flag), _) => flag.to_string(),
        (Value::Integer(_) | Value::Real(_), Some(text)) => text,
        (_, Some(text)) => format!("{text:?}"),
    }
}
