//! A SQLite database with the application's own definitions, which holds one [`Database`] at a time.

use std::collections::BTreeSet;
use std::sync::Arc;

use ote_model::{Schema, Value};
use ote_sqlite::{Judge, Result, Row};

use crate::database::{Database, Parameters};

/// A result as a set: the hash of each row.
pub type Rows = BTreeSet<u64>;

/// A policy must hold for any value of a session parameter that this handler does not read.
const UNREAD: Value = Value::Integer(1);

pub struct Mirror {
    pub judge: Judge,
    schema: Arc<Schema>,
    held: Database,
    /// For each row held, by table, its rowid, or none if SQLite refused it.
    rowids: Vec<Vec<Option<i64>>>,
}

impl Mirror {
    pub fn new(schema: &Arc<Schema>, definitions: &[String]) -> Result<Self> {
        let (held, rowids) = (Database::empty(schema), vec![Vec::new(); schema.tables.len()]);
        Ok(Self { judge: Judge::new(definitions)?, schema: schema.clone(), held, rowids })
    }

    pub fn hold(&mut self, database: &Database) -> Result<()> {
        for table in database.changed(&self.held) {
            let rowids = self.judge.fill(&self.schema.tables[table], database.rows(table))?;
            self.rowids[table] = rowids.into_iter().map(Result::ok).collect();
        }
        self.held = database.clone();
        Ok(())
    }

    /// A table and a row of it that breaks a unique index or a `NOT NULL`.
    pub fn refused(&self) -> Option<(usize, usize)> {
        self.rowids.iter().zip(0..).find_map(|(rowids, table)| Some((table, rowids.iter().position(Option::is_none)?)))
    }

    pub fn position(&self, table: usize, rowid: i64) -> Option<usize> {
        self.rowids[table].iter().position(|held| *held == Some(rowid))
    }

    pub fn set(&self, sql: &str, session: &Parameters) -> Result<Rows> {
        self.judge.hashes(sql, |name| session.get(name).cloned().or(Some(UNREAD)))
    }

    pub fn values(&self, sql: &str) -> Result<Vec<Row>> {
        self.judge.rows(sql, |_| Some(UNREAD))
    }
}
