//! A SQLite database with the application's own definitions, which holds one [`Database`] at a time.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;
use ote_model::{Schema, Value};
use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{Connection, Result, params_from_iter};

use crate::database::{Database, Parameters, Row};

/// A result as a set: the hash of each row.
pub type Rows = BTreeSet<u64>;

const CACHED_STATEMENTS: usize = 4_096;

pub struct Mirror {
    connection: Connection,
    tables: Vec<Writer>,
    held: Database,
    first_new_id: i64,
}

struct Writer {
    clear: String,
    insert: String,
    /// For each row held, its rowid, or none if SQLite refused it.
    rowids: Vec<Option<i64>>,
}

impl Mirror {
    pub fn new(schema: &Schema, definitions: &[String], first_new_id: i64) -> Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        // As in the database that handlers run on. One endless transaction saves a commit for each row.
        connection.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON; BEGIN")?;
        definitions.iter().try_for_each(|definition| connection.execute_batch(definition))?;
        let tables = schema.tables.values().map(|table| {
            let (name, marks) = (table.name.replace('"', "\"\""), table.columns.iter().map(|_| "?").join(", "));
            let columns = table.columns.iter().map(|def| format!("\"{}\"", def.name.replace('"', "\"\""))).join(", ");
            let insert = format!("INSERT INTO \"{name}\" ({columns}) VALUES ({marks})");
            Writer { clear: format!("DELETE FROM \"{name}\""), insert, rowids: Vec::new() }
        });
        Ok(Self { connection, tables: tables.collect(), held: Database::empty(schema), first_new_id })
    }

    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn hold(&mut self, database: &Database) -> Result<()> {
        for table in database.changed(&self.held) {
            let writer = &mut self.tables[table];
            self.connection.prepare_cached(&writer.clear)?.execute([])?;
            let mut insert = self.connection.prepare_cached(&writer.insert)?;
            let rowid = |row: &Row| insert.insert(params_from_iter(row.iter().map(stored))).ok();
            writer.rowids = database.rows(table).iter().map(rowid).collect();
        }
        self.held = database.clone();
        Ok(())
    }

    /// A table and a row of it that breaks a unique index or a `NOT NULL`.
    pub fn refused(&self) -> Option<(usize, usize)> {
        let first = |(table, writer): (usize, &Writer)| Some((table, writer.rowids.iter().position(Option::is_none)?));
        self.tables.iter().enumerate().find_map(first)
    }

    pub fn position(&self, table: usize, rowid: i64) -> Option<usize> {
        self.tables[table].rowids.iter().position(|held| *held == Some(rowid))
    }

    pub fn set(&self, sql: &str, session: &Parameters) -> Result<Rows> {
        let mut rows = Rows::new();
        self.each_row(sql, session, |cells| {
            let mut hasher = DefaultHasher::new();
            cells.for_each(|cell| match cell {
                ValueRef::Null => 0.hash(&mut hasher),
                ValueRef::Integer(n) => (1, n).hash(&mut hasher),
                ValueRef::Real(number) => (2, number.to_bits()).hash(&mut hasher),
                ValueRef::Text(bytes) | ValueRef::Blob(bytes) => (3, bytes).hash(&mut hasher),
            });
            rows.insert(hasher.finish());
        })?;
        Ok(rows)
    }

    pub fn values(&self, sql: &str) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.each_row(sql, &Parameters::new(), |cells| rows.push(cells.map(read).collect()))?;
        Ok(rows)
    }

    /// Runs `work`, in which inserted rows get the ids that they get in a handler's run, and undoes its writes.
    pub fn rolled_back<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        self.connection.execute_batch("SAVEPOINT ote_replay")?;
        if self.connection.table_exists(None, "sqlite_sequence")? {
            self.connection.execute_batch(&format!(
                "DELETE FROM sqlite_sequence;
                 INSERT INTO sqlite_sequence SELECT name, {} FROM sqlite_master WHERE type = 'table'",
                self.first_new_id
            ))?;
        }
        let result = work();
        self.connection.execute_batch("ROLLBACK TO ote_replay; RELEASE ote_replay")?;
        Ok(result)
    }

    fn each_row(
        &self,
        sql: &str,
        session: &Parameters,
        mut visit: impl FnMut(&mut dyn Iterator<Item = ValueRef>),
    ) -> Result<()> {
        let mut statement = self.connection.prepare_cached(sql)?;
        for index in 1..=statement.parameter_count() {
            let value = statement.parameter_name(index).and_then(|name| session.get(name.get(1..)?));
            // A policy must hold for any value of a session parameter that this handler does not read.
            statement.raw_bind_parameter(index, value.map_or(Stored::Integer(1), stored))?;
        }
        let width = statement.column_count();
        let mut rows = statement.raw_query();
        while let Some(row) = rows.next()? {
            visit(&mut (0..width).filter_map(|index| row.get_ref(index).ok()));
        }
        Ok(())
    }
}

fn stored(value: &Value) -> Stored {
    match value {
        Value::Boolean(flag) => Stored::Integer(i64::from(*flag)),
        Value::Integer(n) => Stored::Integer(*n),
        Value::Real(digits) => digits.parse().map_or(Stored::Null, Stored::Real),
        _ => value.to_text().map_or(Stored::Null, Stored::Text),
    }
}

fn read(cell: ValueRef) -> Value {
    match cell {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(n) => Value::Integer(n),
        ValueRef::Real(number) => Value::real(number),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => Value::text(&String::from_utf8_lossy(bytes)),
    }
}
