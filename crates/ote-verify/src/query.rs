//! The queries of one run.

use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use itertools::Itertools;
use ote_model::{Dialect, Expr, Schema, Select};
use ote_sql::{Kind, Statement, kind, render, tables_named};

pub struct Query {
    pub sql: String,
    /// The same for queries that differ only in their values.
    pub shape: u64,
    pub tables: Vec<usize>,
    select: OnceCell<Option<Select>>,
}

impl Query {
    /// Each distinct query, in order.
    pub fn all(statements: &[String], schema: &Schema) -> Vec<Rc<Self>> {
        let reads = statements.iter().unique().filter(|sql| kind(sql, schema.dialect) == Kind::Read);
        reads.map(|sql| Rc::new(Self::new(sql, schema))).collect()
    }

    fn new(sql: &str, schema: &Schema) -> Self {
        Self { sql: sql.into(), shape: shape(sql), tables: tables_of(sql, schema), select: OnceCell::new() }
    }

    pub fn select(&self, schema: &Schema) -> Option<&Select> {
        self.select.get_or_init(|| ote_sql::parse_query(&self.sql, schema).ok()).as_ref()
    }

    /// Whether it fetches rows of one table by their ids.
    pub fn is_lookup(&self, schema: &Schema) -> bool {
        let (&[table], Some(select)) = (&self.tables[..], self.select(schema)) else { return false };
        let is_id = |side: &Expr| matches!(side, Expr::Column(at) if schema.tables[table].primary_key == [at.index]);
        let mut equalities = select.filter.conjuncts().iter().flat_map(Expr::disjuncts).filter_map(Expr::sides);
        equalities.any(|(left, right)| is_id(left) || is_id(right))
    }

    /// For a query with a `LIMIT`: all the rows that it chooses from, with what orders them. Where that leaves the
    /// choice open SQL promises nothing, so two databases that agree on this do not differ in the query.
    pub fn candidates(&self, schema: &Schema) -> Option<String> {
        let (unlimited, _) = Statement::parse(&self.sql, Dialect::Sqlite).ok()?.unlimited()?;
        let text = unlimited.to_uppercase();
        if !text.contains("ORDER BY") || text.ends_with("RANDOM()") {
            return Some(unlimited);
        }
        let mut select = Select { limit: None, offset: None, ..self.select(schema)?.clone() };
        select.outputs.extend(select.order_by.drain(..).map(|order| order.by));
        Some(render(&select, schema))
    }
}

/// What a statement that names no table reads is not known: it may go through a view of the database.
pub fn tables_of(sql: &str, schema: &Schema) -> Vec<usize> {
    let named = tables_named(sql, schema).iter().filter_map(|name| schema.tables.get_index_of(name)).collect_vec();
    if named.is_empty() { (0..schema.tables.len()).collect() } else { named }
}

fn shape(sql: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    let words = sql.split('\'').step_by(2).flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit())).for_each(|word| word.hash(&mut hasher));
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::shape;

    #[test]
    fn a_shape_ignores_values_and_the_length_of_lists() {
        assert_eq!(
            shape("SELECT a FROM t WHERE b IN (1, 2) AND c = 'it''s'"),
            shape("SELECT a FROM t WHERE b IN (7) AND c = 'x'")
        );
        assert_ne!(shape("SELECT a1 FROM t"), shape("SELECT a2 FROM t"));
    }
}
