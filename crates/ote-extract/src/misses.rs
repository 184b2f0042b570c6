//! Reads the inputs on which `ote:verify` found a miss, for exploration to start from.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use itertools::Itertools;
use ote_model::{Input, Name, Schema};
use serde::Deserialize;

#[derive(Deserialize)]
struct Miss {
    columns: BTreeMap<Name, Vec<Name>>,
    input: Input,
}

/// The inputs in `directory`, fitted to today's schema, and a warning for each file that cannot be read.
pub fn read(directory: &Path, schema: &Schema) -> (Vec<Input>, Vec<String>) {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path());
    let paths = entries.filter(|path| path.extension().is_some_and(|ending| ending == "json"));
    let inputs = paths.sorted().map(|path| {
        let miss = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let name = path.file_name().unwrap_or_default().display();
        miss.map(|miss| fit(miss, schema)).ok_or_else(|| format!("the saved miss {name} cannot be read"))
    });
    inputs.partition_result()
}

fn fit(Miss { columns, mut input }: Miss, schema: &Schema) -> Input {
    input.tables.retain(|name, _| schema.tables.contains_key(name));
    for (name, rows) in &mut input.tables {
        for (n, row) in rows.iter_mut().enumerate() {
            let cells = schema.tables[name].columns.iter().map(|column| {
                let position = columns.get(name).and_then(|names| names.iter().position(|old| *old == column.name));
                let kept = position.and_then(|position| row.get(position)).or(column.sample.as_ref());
                kept.cloned().unwrap_or_else(|| ote_smt::filler(column.sort.ty, n as i64))
            });
            *row = cells.collect();
        }
    }
    input
}
