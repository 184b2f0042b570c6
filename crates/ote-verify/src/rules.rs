//! Each constraint as a query for the rows that break it.

use ote_model::{Alias, Column, ColumnDef, Expr, Name, Op, Rule, Schema, Select, Sort, Source, Type};
use ote_sql::render;

use crate::Error;
use crate::mirror::Mirror;

const ROWID: Sort = Sort { ty: Type::Integer, nullable: false };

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
    let mut with_rowids = schema.clone();
    for table in with_rowids.tables.values_mut() {
        table.columns.push(ColumnDef::plain("_rowid_".into(), ROWID));
    }
    let tests = schema.constraints.iter().filter_map(|constraint| {
        let (mut select, source) = breaches(&constraint.rule, schema)?;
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

pub fn rows_where(table: &Name, filter: Expr) -> Select {
    Select::plain(Vec::new(), vec![Source::table(Rule::ROW, table)], filter)
}

fn rowid(alias: Alias, table: usize, schema: &Schema) -> Expr {
    Expr::Column(Column { alias, index: schema.tables[table].columns.len(), sort: ROWID })
}

fn breaches(rule: &Rule, schema: &Schema) -> Option<(Select, Option<Source>)> {
    let mut next = 1 << 16;
    let select = match rule {
        Rule::Rows { .. } => return None,
        Rule::Check { table, predicate } => rows_where(table, !predicate.clone()),
        Rule::Unique { table: name, columns, filter } => {
            let (index, _, table) = schema.tables.get_full(name)?;
            let mut other = rows_where(name, filter.clone()).renumber(&mut next);
            let (ours, theirs) = (Rule::ROW, other.from.first()?.alias);
            let same = columns.iter().map(|&column| table.column(ours, column).equals(table.column(theirs, column)));
            let earlier = Expr::compare(Op::Lt, rowid(theirs, index, schema), rowid(ours, index, schema));
            other.filter = Expr::and(same.chain([earlier, other.filter]));
            rows_where(name, Expr::and([filter.clone(), Expr::Exists(Box::new(other))]))
        }
        Rule::Contained { subset, superset } => {
            let missing = !Expr::Exists(Box::new(holding(superset.renumber(&mut next), subset.outputs.clone())));
            let present = subset.outputs.iter().map(|output| !output.clone().null_test());
            Select { filter: Expr::and(present.chain([subset.filter.clone(), missing])), ..(**subset).clone() }
        }
    };
    let read = select.outputs.iter().flat_map(Expr::free_columns).next();
    let source = select.from.iter().find(|source| read.is_none_or(|column| column.alias == source.alias)).cloned();
    Some((select, source))
}

/// The rows of `select` whose outputs are `values`.
pub fn holding(select: Select, values: impl IntoIterator<Item = Expr>) -> Select {
    let same = select.outputs.into_iter().zip(values).map(|(output, value)| output.equals(value));
    Select::plain(Vec::new(), select.from, Expr::and(same.chain([select.filter])))
}
