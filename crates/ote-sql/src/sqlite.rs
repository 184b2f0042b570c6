//! An application's tables and queries in SQLite, whichever database it uses.

use itertools::Itertools;
use ote_model::{Schema, Table, Type};

use crate::error::Result;
use crate::{Statement, render, with_word_search};

/// The `CREATE TABLE` of a table with no constraints but its primary key.
pub fn definition(table: &Table) -> String {
    let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let mut columns = table.columns.iter().enumerate().map(|(index, def)| {
        let ty = match def.sort.ty {
            Type::Integer if table.primary_key == [index] => "INTEGER PRIMARY KEY AUTOINCREMENT",
            Type::Boolean | Type::Integer | Type::Real => "NUMERIC",
            _ => "TEXT",
        };
        format!("{} {ty}", quoted(&def.name))
    });
    format!("CREATE TABLE {} ({})", quoted(&table.name), columns.join(", "))
}

/// A query that has no placeholders, in the dialect of `to`.
pub fn translate(sql: &str, from: &Schema, to: &Schema) -> Result<String> {
    let statement = Statement::parse(sql, from.dialect)?;
    Ok(render(&with_word_search(&statement.to_select(from, &vec![None; statement.slots().len()])?), to))
}
