//! Which columns the prover's rows have.
//!
//! Columns that no condition reads, and that are always output together, behave as one. A single column stands for
//! each such group, so a table of forty columns usually needs a handful.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use ote_model::{Alias, Expr, Name, Relation, Schema, Select, Sort, Type};

use super::query::TableId;

/// The columns that statements use, by table name and position.
#[derive(Default)]
pub struct Usage {
    tables: BTreeSet<Name>,
    tested: BTreeSet<(Name, usize)>,
    /// Each statement and source that outputs the column.
    shown: BTreeMap<(Name, usize), BTreeSet<(usize, Alias)>>,
}

impl Usage {
    pub fn add_view(&mut self, number: usize, select: &Select) {
        let tables = select.tables_by_alias();
        let mut rest = select.clone();
        rest.outputs.retain(|output| {
            let Expr::Column(column) = output else { return true };
            if let Some(table) = tables.get(&column.alias) {
                self.shown.entry((Name::clone(table), column.index)).or_default().insert((number, column.alias));
            }
            false
        });
        self.add_condition(&rest);
        self.tables.extend(tables.into_values().cloned());
    }

    pub fn add_condition(&mut self, select: &Select) {
        self.tested.extend(columns(select));
    }

    pub fn has_tables_of(&self, select: &Select) -> bool {
        select.tables().into_iter().all(|table| self.tables.contains(table))
    }

    pub fn tests_column_of(&self, select: &Select) -> bool {
        columns(select).iter().any(|column| self.tested.contains(column))
    }
}

fn columns(select: &Select) -> Vec<(Name, usize)> {
    let (tables, mut columns) = (select.tables_by_alias(), Vec::new());
    select.walk(&mut |expr| {
        if let Expr::Column(column) = expr {
            columns.extend(tables.get(&column.alias).map(|table| (Name::clone(table), column.index)));
        }
    });
    columns
}

#[derive(Default)]
pub struct Shape {
    pub sorts: Vec<Sort>,
    /// For each column of the schema, its place in `sorts`. It has none if it is unused, or another stands for it.
    pub places: Vec<Option<usize>>,
    /// The places of the columns that no condition reads.
    pub untested: Vec<usize>,
}

pub struct Layout(IndexMap<Relation, Shape>);

impl Layout {
    pub fn new(usage: &Usage, schema: &Schema) -> Self {
        let shape = |name: &Name| {
            let (mut shape, mut groups) = (Shape::default(), BTreeSet::new());
            for (index, column) in schema.table(name)?.columns.iter().enumerate() {
                let (key, place) = ((name.clone(), index), shape.sorts.len());
                if usage.tested.contains(&key) {
                    shape.sorts.push(column.sort);
                } else if usage.shown.get(&key).is_some_and(|group| groups.insert(group)) {
                    shape.sorts.push(Sort::optional(Type::Other));
                    shape.untested.push(place);
                }
                shape.places.push((place < shape.sorts.len()).then_some(place));
            }
            Some((Relation::Table(name.clone()), shape))
        };
        Self(usage.tables.iter().filter_map(shape).collect())
    }

    /// A derived table counts as one more table, unrelated to those that it reads.
    pub fn table(&mut self, relation: &Relation) -> Option<TableId> {
        let Relation::Derived(arms) = relation else { return self.0.get_index_of(relation).map(TableId) };
        let width = arms.first()?.outputs.len();
        let entry = self.0.entry(Relation::Derived(arms.iter().map(|arm| arm.renumber(&mut 0)).collect()));
        let id = TableId(entry.index());
        entry.or_insert_with(|| Shape {
            sorts: vec![Sort::optional(Type::Other); width],
            places: (0..width).map(Some).collect(),
            untested: Vec::new(),
        });
        Some(id)
    }

    pub fn shape(&self, table: TableId) -> &Shape {
        &self.0[table.0]
    }

    pub fn table_count(&self) -> usize {
        self.0.len()
    }
}
