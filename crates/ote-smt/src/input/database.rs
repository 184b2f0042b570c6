//! Bounded symbolic tables. A table, and each cell of it, gets variables only when something reads it.

use std::collections::BTreeMap;
use std::sync::Arc;

use ote_model::{Name, Schema, Table, Type, Value};
use z3::Model;
use z3::ast::Bool;

use super::codec::{Codec, filler};
use super::shape::Shape;
use super::sym::{Data, Sym, constant};

const IDS_PER_TABLE: i64 = 1_000;
const FIRST_ID: i64 = 700_101;

/// Whether `n` looks like the id of a generated row. An application is unlikely to have one as a constant.
pub fn is_generated_id(n: i64) -> bool {
    (0..IDS_PER_TABLE * 2_000).contains(&(n.saturating_sub(FIRST_ID))) && (n - FIRST_ID) % IDS_PER_TABLE < 20
}

struct Row {
    present: Bool,
    nulls: Vec<Option<Bool>>,
    values: Vec<Option<Data>>,
}

#[derive(Default)]
pub struct Database {
    schema: Arc<Schema>,
    shape: Shape,
    /// By position in the schema.
    tables: BTreeMap<usize, Vec<Row>>,
    /// Tables that have been read, but whose constraints are not yet asserted.
    pub unconstrained: Vec<usize>,
    /// Times and dates that have been read, but are not yet kept to the years that can be stored.
    pub unbounded: Vec<Sym>,
    /// For each cell that has been read and whose column has a sample: that it holds the sample.
    pub sampled: Vec<Bool>,
    pub codec: Codec,
}

impl Database {
    pub fn new(schema: Arc<Schema>, shape: Shape) -> Self {
        Self { schema, shape, ..Self::default() }
    }

    /// The table's position, and for each of its rows whether it exists.
    pub fn open(&mut self, name: &str) -> (usize, Vec<Bool>) {
        let schema = self.schema.clone();
        let Some((index, _, table)) = schema.tables.get_full(name) else { return (0, Vec::new()) };
        if !self.tables.contains_key(&index) {
            let rows = self.build(index, table);
            self.tables.insert(index, rows);
            self.unconstrained.push(index);
        }
        (index, self.tables[&index].iter().map(|row| row.present.clone()).collect())
    }

    fn build(&mut self, index: usize, table: &Table) -> Vec<Row> {
        let schema = self.schema.clone();
        let fixed = schema.fixed_rows(&table.name);
        let id = match table.primary_key.as_slice() {
            [id] if table.columns[*id].sort.ty == Type::Integer && !self.shape.has_free_ids(&table.name) => Some(*id),
            _ => None,
        };
        let width = table.columns.len();
        let rows = (0..fixed.map_or(self.shape.rows(&table.name), <[_]>::len)).map(|n| {
            let present = if fixed.is_some() { constant(true) } else { Bool::fresh_const("row") };
            let mut row = Row { present, nulls: vec![None; width], values: vec![None; width] };
            let id = id.map(|id| (id, Value::Integer(FIRST_ID + IDS_PER_TABLE * index as i64 + n as i64)));
            for (column, value) in id.iter().chain(fixed.iter().flat_map(|rows| &rows[n])) {
                row.nulls[*column] = Some(constant(*value == Value::Null));
                row.values[*column] = Some(Data::known(table.columns[*column].sort.ty, self.codec.encode(value)));
            }
            row
        });
        rows.collect()
    }

    pub fn is_null(&mut self, table: usize, row: usize, column: usize) -> Bool {
        let nullable = self.schema.tables[table].columns[column].sort.nullable;
        match self.tables.get_mut(&table) {
            Some(rows) if nullable => rows[row].nulls[column].get_or_insert_with(|| Bool::fresh_const("null")).clone(),
            _ => constant(false),
        }
    }

    pub fn cell(&mut self, table: usize, row: usize, column: usize) -> Sym {
        let ty = self.schema.tables[table].columns[column].sort.ty;
        let null = self.is_null(table, row, column);
        let Some(rows) = self.tables.get_mut(&table) else { return Sym::null(ty) };
        let new = rows[row].values[column].is_none();
        let cell = Sym { ty, null, data: rows[row].values[column].get_or_insert_with(|| Data::fresh(ty)).clone() };
        self.unbounded.extend((new && matches!(ty, Type::Time | Type::Date)).then(|| cell.clone()));
        if let Some(sample @ Value::Text(_)) = self.schema.tables[table].columns[column].sample.as_ref().filter(|_| new)
        {
            self.sampled.push(cell.data.code().eq(self.codec.encode(sample)));
        }
        cell
    }

    pub fn value(&self, model: &Model, sym: &Sym) -> Value {
        if holds(model, &sym.null) { Value::Null } else { self.datum(model, &sym.data, sym.ty) }
    }

    fn datum(&self, model: &Model, data: &Data, ty: Type) -> Value {
        match data {
            Data::Flag(flag) => Value::Boolean(holds(model, flag)),
            Data::Code(code) => {
                let code = code.as_i64().or_else(|| model.eval(code, true)?.as_i64());
                self.codec.decode(code.unwrap_or_default(), ty)
            }
        }
    }

    pub fn stored(&self, model: &Model, index: usize, n: usize, position: usize) -> Value {
        let (row, columns) = (&self.tables[&index][n], &self.schema.tables[index].columns);
        let (column, serial) = (&columns[position], (index * 37 + position + n * columns.len()) as i64);
        match &row.values[position] {
            _ if row.nulls[position].as_ref().is_some_and(|null| holds(model, null)) => Value::Null,
            Some(data) => self.datum(model, data, column.sort.ty),
            None => column.sample.clone().unwrap_or_else(|| filler(column.sort.ty, serial)),
        }
    }

    pub fn read(&self, model: &Model) -> BTreeMap<Name, Vec<Vec<Value>>> {
        let tables = self.tables.iter().map(|(index, rows)| {
            let table = &self.schema.tables[*index];
            let row = |n| (0..table.columns.len()).map(|position| self.stored(model, *index, n, position)).collect();
            let present = (0..rows.len()).filter(|n| holds(model, &rows[*n].present));
            (table.name.clone(), present.map(row).collect::<Vec<_>>())
        });
        tables.filter(|(_, rows)| !rows.is_empty()).collect()
    }
}

pub fn holds(model: &Model, flag: &Bool) -> bool {
    flag.as_bool().or_else(|| model.eval(flag, true)?.as_bool()).unwrap_or_default()
}
