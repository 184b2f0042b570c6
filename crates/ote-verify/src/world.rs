//! What making and judging databases needs, and the smallest steps of making them.

use std::sync::Arc;

use fastrand::Rng;
use ote_model::{ColumnDef, Dialect, Rule, Schema, Type, Value};

use crate::database::{Cell, Database};
use crate::mirror::Mirror;
use crate::pools::{Pools, fitted, uncommon};
use crate::rules::{self, Test};
use crate::{Error, policy};

pub struct World {
    pub schema: Arc<Schema>,
    /// The application's own schema, if its dialect is not SQLite's.
    source: Option<Arc<Schema>>,
    pub mirror: Mirror,
    pub tests: Arc<[Test]>,
    pub views: Vec<policy::View>,
    pub pools: Pools,
    pub rng: Rng,
}

impl World {
    pub fn new(schema: Arc<Schema>, definitions: &[String], policy: &str, first_new_id: i64) -> Result<Self, Error> {
        let source = (schema.dialect != Dialect::Sqlite).then(|| Arc::clone(&schema));
        let (schema, definitions) = match &source {
            Some(source) => {
                (Arc::new(source.for_sqlite()), source.tables.values().map(ote_sqlite::definition).collect())
            }
            None => (schema, definitions.to_vec()),
        };
        let mirror = Mirror::new(&schema, &definitions)?;
        let views = policy::read(policy, source.as_deref(), &schema, &mirror)?;
        let tests = rules::tests(&schema, &mirror)?.into();
        let mut pools = Pools::new(&schema, &mirror, first_new_id);
        views.iter().filter_map(|view| view.select.as_ref()).for_each(|select| pools.learn(select, &schema));
        for constraint in &schema.constraints {
            match &constraint.rule {
                Rule::Check { table, predicate: test } | Rule::Unique { table, filter: test, .. } => {
                    pools.learn(&Rule::rows_where(table, test.clone()), &schema);
                }
                Rule::Contained { subset, superset } => [subset, superset].iter().for_each(|s| pools.learn(s, &schema)),
                Rule::Rows { .. } => {}
            }
        }
        Ok(Self { schema, source, mirror, tests, views, pools, rng: Rng::with_seed(0) })
    }

    /// The views of another policy.
    pub fn read(&self, policy: &str) -> Result<Vec<policy::View>, Error> {
        policy::read(policy, self.source.as_deref(), &self.schema, &self.mirror)
    }

    /// Puts the queries into SQLite's dialect. A write stays as it is, and so does a query that is not understood.
    pub fn translate(&self, statements: &mut [String]) {
        let Some(source) = &self.source else { return };
        for sql in statements.iter_mut().filter(|sql| ote_sql::kind(sql, source.dialect) == ote_sql::Kind::Read) {
            if let Ok(select) = ote_sql::parse_query(sql, source) {
                *sql = ote_sql::render(&ote_sql::with_word_search(&select), &self.schema);
            }
        }
    }

    pub fn column(&self, cell: Cell) -> &ColumnDef {
        &self.schema.tables[cell.table].columns[cell.column]
    }

    pub fn draw(&mut self, cell: Cell) -> Value {
        let null_odds = if self.pools.has_default(cell) { 12 } else { 4 };
        if self.column(cell).sort.nullable && self.rng.u8(..null_odds) == 0 {
            Value::Null
        } else {
            self.draw_present(cell)
        }
    }

    pub fn draw_present(&mut self, cell: Cell) -> Value {
        let def = &self.schema.tables[cell.table].columns[cell.column];
        self.pools.present(cell, def, &mut self.rng)
    }

    /// Does nothing, and says so, if the column cannot hold the value.
    pub fn assign(&self, database: &mut Database, cell: Cell, value: Value) -> bool {
        let sort = self.column(cell).sort;
        let value = if value == Value::Null { sort.nullable.then_some(value) } else { fitted(value, sort.ty) };
        value.filter(|value| self.pools.allows(value)).map(|value| database.set(cell, value)).is_some()
    }

    /// Gives the cell a value that it is unlikely to share with another row.
    pub fn set_apart(&mut self, database: &mut Database, cell: Cell) {
        let taken = |value: &Value| database.rows(cell.table).iter().any(|row| row[cell.column] == *value);
        let free = (0..4).map(|_| self.draw_present(cell)).find(|value| !taken(value));
        let value = free.unwrap_or_else(|| uncommon(self.column(cell).sort.ty, &mut self.rng));
        database.set(cell, value);
    }

    /// The lowest id that is free, since those are the ids that other rows refer to.
    pub fn give_key(&mut self, database: &mut Database, table: usize, row: usize) {
        let [column] = self.schema.tables[table].primary_key[..] else { return };
        let cell = Cell { table, row, column };
        if self.column(cell).sort.ty != Type::Integer {
            return self.set_apart(database, cell);
        }
        database.set(cell, Value::Null);
        let free = (1..).map(Value::Integer).find(|id| database.rows(table).iter().all(|row| row[column] != *id));
        database.set(cell, free.unwrap_or(Value::Null));
    }
}
