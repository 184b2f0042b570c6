//! The rows that a block has inserted itself. Reading them back tells it nothing that was stored before.

use ote_model::{Expr, Name, Rule, Schema, Select, Value};

use crate::pattern::number;
use crate::values::exactly;

/// Later ones are left to the policy.
const MOST: usize = 1_000;

/// A table, a column of it, and a value.
type Cell = (Name, usize, Value);

#[derive(Clone, Default)]
pub struct OwnRows {
    /// The table and the values of an `INSERT` that is not yet known to have succeeded.
    attempt: Option<(Name, Vec<(String, Value)>)>,
    /// Values of keys.
    keys: Vec<Cell>,
}

impl OwnRows {
    pub fn attempt(&mut self, insert: Option<(Name, Vec<(String, Value)>)>) {
        self.attempt = insert;
    }

    /// `made` has the values that the database gave to the row.
    pub fn succeed(&mut self, made: Vec<(String, Value)>, schema: &Schema) {
        let Some((table, given)) = self.attempt.take().filter(|_| self.keys.len() < MOST) else { return };
        let Some(table) = schema.table(&table) else { return };
        for key in schema.keys(&table.name) {
            let &[column] = key else { continue };
            let cell = given.iter().chain(&made).find(|(name, _)| table.position(name) == Some(column));
            let value = cell.and_then(|(_, value)| exactly(value.clone(), table.columns[column].sort.ty));
            self.keys.extend(value.map(|value| (table.name.clone(), column, value)));
        }
    }

    /// Whether the query can only find a new row, or rows that refer to one by a foreign key.
    pub fn hold(&self, query: &Select, arguments: &[Value], schema: &Schema) -> bool {
        if self.keys.is_empty() {
            return false;
        }
        let [table] = query.tables()[..] else { return false };
        let is_new = |test: &Expr| {
            let (Expr::Column(column), argument) = test.sides()? else { return None };
            let value = arguments.get(number(argument)?)?;
            let mut keys = referred(table, column.index, schema).chain([(table, column.index)]);
            Some(keys.any(|(table, at)| self.keys.contains(&(table.clone(), at, value.clone()))))
        };
        !query.any(Expr::is_subquery)
            && query.from.len() == 1
            && query.filter.conjuncts().iter().any(|test| is_new(test) == Some(true))
    }
}

fn referred<'a>(table: &'a Name, column: usize, schema: &'a Schema) -> impl Iterator<Item = (&'a Name, usize)> {
    let only = |side: &'a Select| match (&side.tables()[..], &side.outputs[..]) {
        ([table], [Expr::Column(column)]) if side.filter == Expr::TRUE => Some((*table, column.index)),
        _ => None,
    };
    schema.constraints.iter().filter_map(move |constraint| match &constraint.rule {
        Rule::Contained { subset, superset } if only(subset) == Some((table, column)) => only(superset),
        _ => None,
    })
}
