//! A SQLite database in memory with the application's tables, and statements to run on it.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select, Table, Type, Value};
use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{Connection, Result, params_from_iter};

use super::pair::{Pair, Row};

const CACHED_STATEMENTS: usize = 4_096;

pub struct Statement {
    sql: String,
    pub tables: Vec<Name>,
    pub parameters: BTreeMap<Name, Type>,
}

impl Statement {
    pub fn new(select: &Select, schema: &Schema) -> Self {
        let mut parameters = BTreeMap::new();
        select.walk(&mut |expr| {
            if let Expr::Param(param) = expr {
                parameters.insert(param.name.clone(), param.sort.ty);
            }
        });
        Self {
            sql: ote_sql::render(select, schema),
            tables: select.tables().into_iter().cloned().collect(),
            parameters,
        }
    }

    pub fn run(&self, connection: &Connection, pair: &Pair) -> Result<Vec<Row>> {
        let mut statement = connection.prepare_cached(&self.sql)?;
        for name in self.parameters.keys() {
            if let Some(index) = statement.parameter_index(&format!(":{name}"))? {
                let value = pair.session.get(name).ok_or(rusqlite::Error::InvalidParameterName(name.to_string()))?;
                statement.raw_bind_parameter(index, bound(value))?;
            }
        }
        let width = statement.column_count();
        statement.raw_query().mapped(|row| (0..width).map(|at| row.get_ref(at).map(cell)).collect()).collect()
    }
}

pub fn open(schema: &Schema) -> Result<Connection> {
    let connection = Connection::open_in_memory()?;
    connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
    connection.execute_batch(&format!("BEGIN; {}", schema.tables.values().map(definition).join("")))?;
    Ok(connection)
}

/// Replaces the table's rows, or leaves them as they were if SQLite refuses one.
pub fn fill(connection: &Connection, table: &str, rows: &[Row]) -> Result<()> {
    connection.execute_batch(&format!("SAVEPOINT filling; DELETE FROM {}", quoted(table)))?;
    let filled = rows.iter().try_for_each(|row| {
        let insert = format!("INSERT INTO {} VALUES ({})", quoted(table), row.iter().map(|_| "?").join(", "));
        connection.prepare_cached(&insert)?.execute(params_from_iter(row.iter().map(bound))).map(drop)
    });
    connection.execute_batch(if filled.is_ok() {
        "RELEASE filling"
    } else {
        "ROLLBACK TO filling; RELEASE filling"
    })?;
    filled
}

/// The columns get the affinities that Active Record's types have in SQLite.
fn definition(table: &Table) -> String {
    let mut columns = table.columns.iter().map(|column| {
        let affinity = match column.sort.ty {
            Type::Integer => "INTEGER",
            Type::Text => "TEXT",
            _ => "NUMERIC",
        };
        format!("{} {affinity} {}", quoted(&column.name), if column.sort.nullable { "" } else { "NOT NULL" })
    });
    format!("CREATE TABLE {} ({});", quoted(&table.name), columns.join(", "))
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn bound(value: &Value) -> Stored {
    match (value, value.to_text()) {
        (_, None) => Stored::Null,
        (Value::Boolean(_) | Value::Integer(_) | Value::Real(_), Some(digits)) => {
            digits.parse().map(Stored::Integer).or_else(|_| digits.parse().map(Stored::Real)).unwrap_or(Stored::Null)
        }
        (_, Some(text)) => Stored::Text(text),
    }
}

fn cell(stored: ValueRef) -> Value {
    match stored {
        ValueRef::Integer(n) => Value::Integer(n),
        ValueRef::Real(number) => Value::real(number),
        other => other.as_bytes().map_or(Value::Null, |bytes| Value::text(&String::from_utf8_lossy(bytes))),
    }
}
