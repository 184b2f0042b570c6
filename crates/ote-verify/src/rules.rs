//! What repairing needs to know of each constraint.

use ote_model::{Alias, Expr, Rule, Schema};
use ote_sql::render;
use ote_sqlite::{breaches, rowid, with_rowids};

use crate::Error;
use crate::mirror::Mirror;

pub struct Test {
    pub rule: Rule,
    pub tables: Vec<usize>,
    /// The source to change when the rule is broken, and its table.
    pub blamed: Option<(Alias, usize)>,
    /// Gives the rowid of each blamed row, and after it, for a containment, the values that the superset lacks.
    pub breaches: String,
    /// For a containment, the superset.
    pub allowed: Option<String>,
}

/// Fixed rows are not among them: they are written, not tested.
pub fn tests(schema: &Schema, mirror: &Mirror) -> Result<Vec<Test>, Error> {
    let with_rowids = with_rowids(schema);
    let tests = schema.constraints.iter().filter_map(|constraint| {
        let mut select = breaches(&constraint.rule, schema)?;
        let read = select.outputs.iter().flat_map(Expr::free_columns).next();
        let source = select.from.iter().find(|source| read.is_none_or(|column| column.alias == source.alias));
        let blamed = source.and_then(|source| Some((source.alias, schema.tables.get_index_of(source.table_name()?)?)));
        select.outputs.insert(0, blamed.map_or(Expr::NULL, |(alias, table)| rowid(alias, table, schema)));
        let test = Test {
            rule: constraint.rule.clone(),
            tables: select.tables().into_iter().filter_map(|name| schema.tables.get_index_of(name)).collect(),
            blamed,
            breaches: render(&select, &with_rowids),
            allowed: match &constraint.rule {
                Rule::Contained { superset, .. } => Some(render(superset, schema)),
                _ => None,
            },
        };
        let tried = mirror.values(&test.breaches);
        Some(tried.map(|_| test).map_err(|cause| Error::Constraint { label: constraint.label.clone(), cause }))
    });
    tests.collect()
}
