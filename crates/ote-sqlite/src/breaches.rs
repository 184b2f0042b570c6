//! Each constraint as a query for the rows that break it.

use ote_model::{Alias, Column, ColumnDef, Expr, Op, Rule, Schema, Select, Sort, Type};

const ROWID: Sort = Sort { ty: Type::Integer, nullable: false };

/// The schema by which to render [`breaches`] and [`rowid`].
pub fn with_rowids(schema: &Schema) -> Schema {
    let mut schema = schema.clone();
    schema.tables.values_mut().for_each(|table| table.columns.push(ColumnDef::plain("_rowid_".into(), ROWID)));
    schema
}

pub fn rowid(alias: Alias, table: usize, schema: &Schema) -> Expr {
    Expr::Column(Column { alias, index: schema.tables[table].columns.len(), sort: ROWID })
}

/// For a containment, its outputs are the values that the superset lacks. Fixed rows need no query.
pub fn breaches(rule: &Rule, schema: &Schema) -> Option<Select> {
    let mut next = 1 << 16;
    Some(match rule {
        Rule::Rows { .. } => return None,
        Rule::Check { table, predicate } => Rule::rows_where(table, !predicate.clone()),
        Rule::Unique { table: name, columns, filter } => {
            let (index, _, table) = schema.tables.get_full(name)?;
            let mut other = Rule::rows_where(name, filter.clone()).renumber(&mut next);
            let (ours, theirs) = (Rule::ROW, other.from.first()?.alias);
            let same = columns.iter().map(|&column| table.column(ours, column).equals(table.column(theirs, column)));
            let earlier = Expr::compare(Op::Lt, rowid(theirs, index, schema), rowid(ours, index, schema));
            other.filter = Expr::and(same.chain([earlier, other.filter]));
            Rule::rows_where(name, Expr::and([filter.clone(), Expr::Exists(Box::new(other))]))
        }
        Rule::Contained { subset, superset } => {
            let missing = !Expr::Exists(Box::new(superset.renumber(&mut next).holding(subset.outputs.clone())));
            let present = subset.outputs.iter().map(|output| !output.clone().null_test());
            Select { filter: Expr::and(present.chain([subset.filter.clone(), missing])), ..(**subset).clone() }
        }
    })
}
