//! Holds rows, and runs statements on them.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;
use ote_model::{Table, Value};
use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{Connection, Error, Result, params_from_iter};

use crate::tables::quoted;

pub type Row = Vec<Value>;

const CACHED_STATEMENTS: usize = 4_096;

pub struct Judge(Connection);

impl Judge {
    /// `definitions` make the tables and indexes.
    pub fn new(definitions: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let judge = Self(Connection::open_in_memory()?);
        judge.0.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        // As in the database that handlers run on. One endless transaction saves a commit for each row.
        judge.execute("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON; BEGIN")?;
        definitions.into_iter().try_for_each(|definition| judge.execute(definition.as_ref()))?;
        Ok(judge)
    }

    pub fn execute(&self, sql: &str) -> Result<()> {
        self.0.execute_batch(sql)
    }

    /// Replaces the table's rows. Returns the rowid of each, or why SQLite refused it.
    pub fn fill(&self, table: &Table, rows: &[Row]) -> Result<Vec<Result<i64>>> {
        let (name, columns) = (quoted(&table.name), table.columns.iter().map(|def| quoted(&def.name)).join(", "));
        let marks = vec!["?"; table.columns.len()].join(", ");
        self.0.prepare_cached(&format!("DELETE FROM {name}"))?.execute([])?;
        let mut insert = self.0.prepare_cached(&format!("INSERT INTO {name} ({columns}) VALUES ({marks})"))?;
        Ok(rows.iter().map(|row| insert.insert(params_from_iter(row.iter().map(stored)))).collect())
    }

    /// `parameter` gives the value of `:Name` by its name, and that of a `?` by its number. Each must have one.
    pub fn rows(&self, sql: &str, parameter: impl Fn(&str) -> Option<Value>) -> Result<Vec<Row>> {
        self.query(sql, parameter, |cells| cells.map(read).collect())
    }

    /// The result as a set, with a hash for each row, which is cheaper to keep and to compare.
    pub fn hashes(&self, sql: &str, parameter: impl Fn(&str) -> Option<Value>) -> Result<BTreeSet<u64>> {
        self.query(sql, parameter, |cells| {
            let mut hasher = DefaultHasher::new();
            cells.for_each(|cell| match cell {
                ValueRef::Null => 0.hash(&mut hasher),
                ValueRef::Integer(n) => (1, n).hash(&mut hasher),
                ValueRef::Real(number) => (2, number.to_bits()).hash(&mut hasher),
                ValueRef::Text(bytes) | ValueRef::Blob(bytes) => (3, bytes).hash(&mut hasher),
            });
            hasher.finish()
        })
    }

    /// Runs `work`, in which inserted rows get ids after `first_new_id`, and undoes its writes.
    pub fn rolled_back<T>(&self, first_new_id: i64, work: impl FnOnce() -> T) -> Result<T> {
        self.execute("SAVEPOINT ote_replay")?;
        if self.0.table_exists(None, "sqlite_sequence")? {
            self.execute(&format!(
                "DELETE FROM sqlite_sequence;
                 INSERT INTO sqlite_sequence SELECT name, {first_new_id} FROM sqlite_master WHERE type = 'table'"
            ))?;
        }
        let result = work();
        self.execute("ROLLBACK TO ote_replay; RELEASE ote_replay")?;
        Ok(result)
    }

    fn query<T, All: FromIterator<T>>(
        &self,
        sql: &str,
        parameter: impl Fn(&str) -> Option<Value>,
        row: impl Fn(&mut dyn Iterator<Item = ValueRef>) -> T,
    ) -> Result<All> {
        let mut statement = self.0.prepare_cached(sql)?;
        for index in 1..=statement.parameter_count() {
            let name = statement.parameter_name(index).map_or_else(|| index.to_string(), |name| name[1..].to_owned());
            let value = parameter(&name).ok_or(Error::InvalidParameterName(name))?;
            statement.raw_bind_parameter(index, stored(&value))?;
        }
        let width = statement.column_count();
        statement.raw_query().mapped(|cells| Ok(row(&mut (0..width).filter_map(|at| cells.get_ref(at).ok())))).collect()
    }
}

/// What SQLite said, without the statement that it said it of.
pub fn cause(error: &Error) -> String {
    match error {
        Error::SqlInputError { msg, .. } => msg.clone(),
        other => other.to_string(),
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
