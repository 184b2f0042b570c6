//! A database that is cheap to copy and to compare with its copies.

use std::collections::BTreeMap;
use std::rc::Rc;

use ote_model::{Input, Name, Schema, Value};
pub use ote_sqlite::Row;

pub type Parameters = BTreeMap<Name, Value>;

/// Tables are named by their position in the schema.
#[derive(Clone, Debug)]
pub struct Database(Vec<Rc<Vec<Row>>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub table: usize,
    pub row: usize,
    pub column: usize,
}

impl Database {
    pub fn empty(schema: &Schema) -> Self {
        Self(vec![Rc::default(); schema.tables.len()])
    }

    pub fn rows(&self, table: usize) -> &[Row] {
        &self.0[table]
    }

    pub fn rows_mut(&mut self, table: usize) -> &mut Vec<Row> {
        Rc::make_mut(&mut self.0[table])
    }

    pub fn cells(&self, table: usize) -> Vec<Cell> {
        let rows = self.rows(table).iter().enumerate();
        rows.flat_map(|(row, values)| (0..values.len()).map(move |column| Cell { table, row, column })).collect()
    }

    pub fn get(&self, cell: Cell) -> &Value {
        &self.0[cell.table][cell.row][cell.column]
    }

    pub fn set(&mut self, cell: Cell, value: Value) {
        if *self.get(cell) != value {
            self.rows_mut(cell.table)[cell.row][cell.column] = value;
        }
    }

    /// The tables that hold other rows than those of `other`.
    pub fn changed(&self, other: &Self) -> Vec<usize> {
        let differs = |(ours, theirs): (&Rc<_>, &Rc<_>)| !Rc::ptr_eq(ours, theirs) && ours != theirs;
        (0..self.0.len()).filter(|&table| differs((&self.0[table], &other.0[table]))).collect()
    }
}

/// A database and a request.
#[derive(Clone, Debug)]
pub struct Case {
    pub database: Database,
    pub session: Parameters,
    pub request: Parameters,
}

impl Case {
    /// Leaves out what does not fit the schema, as an input from before a migration may not.
    pub fn from_input(input: Input, schema: &Schema) -> Self {
        let mut database = Database::empty(schema);
        for (name, mut rows) in input.tables {
            if let Some((index, _, table)) = schema.tables.get_full(&name) {
                rows.retain(|row| row.len() == table.columns.len());
                *database.rows_mut(index) = rows;
            }
        }
        Self { database, session: input.session, request: input.request }
    }

    pub fn to_input(&self, schema: &Schema) -> Input {
        let tables = schema.tables.keys().zip(&self.database.0).filter(|(_, rows)| !rows.is_empty());
        Input {
            tables: tables.map(|(name, rows)| (name.clone(), rows.to_vec())).collect(),
            session: self.session.clone(),
            request: self.request.clone(),
            ..Input::default()
        }
    }

    pub fn with(&self, database: Database) -> Self {
        Self { database, ..self.clone() }
    }
}
