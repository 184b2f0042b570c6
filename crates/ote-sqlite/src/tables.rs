//! An application's tables in SQLite, whichever database it uses.

use itertools::Itertools;
use ote_model::{ColumnDef, Table, Type};

/// The `CREATE TABLE` of a table that takes a handler's writes. It has no constraints but its primary key.
pub fn definition(table: &Table) -> String {
    create(table, |index, def| match def.sort.ty {
        Type::Integer if table.primary_key == [index] => "INTEGER PRIMARY KEY AUTOINCREMENT".into(),
        Type::Boolean | Type::Integer | Type::Real => "NUMERIC".into(),
        _ => "TEXT".into(),
    })
}

/// That of a table which makes up no id and refuses a misplaced null. It has the affinities of Active Record's types.
pub fn strict_definition(table: &Table) -> String {
    create(table, |_, def| {
        let affinity = match def.sort.ty {
            Type::Integer => "INTEGER",
            Type::Text => "TEXT",
            _ => "NUMERIC",
        };
        format!("{affinity} {}", if def.sort.nullable { "" } else { "NOT NULL" })
    })
}

fn create(table: &Table, ty: impl Fn(usize, &ColumnDef) -> String) -> String {
    let mut columns =
        table.columns.iter().enumerate().map(|(at, def)| format!("{} {}", quoted(&def.name), ty(at, def)));
    format!("CREATE TABLE {} ({})", quoted(&table.name), columns.join(", "))
}

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
