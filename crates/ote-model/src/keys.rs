//! Uses keys to tell whether a query can have several rows.

use crate::{Column, Expr, Schema, Select, Source};

/// The sources that could have two different rows although `known` is the same.
pub fn undetermined<'a>(select: &'a Select, known: &[Expr], schema: &Schema) -> Vec<&'a Source> {
    let joins = select.from.iter().filter_map(|source| Some((source.on()?, Some(source.alias))));
    let conditions = joins.chain([(&select.filter, None)]).collect::<Vec<_>>();
    let mut open = select.from.iter().collect::<Vec<_>>();
    let mut fixed = known.iter().filter(|term| !term.sort().nullable).filter_map(Expr::column).collect::<Vec<_>>();
    loop {
        let before = (open.len(), fixed.len());
        let is_fixed = |column: &Column, fixed: &[Column], open: &[&Source]| {
            fixed.contains(column) || open.iter().all(|source| source.alias != column.alias)
        };
        for (condition, only) in &conditions {
            for (own, other) in condition.conjuncts().iter().flat_map(|conjunct| pinned(conjunct, select, schema)) {
                let applies = only.is_none_or(|alias| alias == own.alias) && !is_fixed(&own, &fixed, &open);
                if applies && other.iter().all(|column| is_fixed(column, &fixed, &open)) {
                    fixed.push(own);
                }
            }
        }
        open.retain(|source| {
            let has = |index: &usize| fixed.iter().any(|column| (column.alias, column.index) == (source.alias, *index));
            !source.table_name().is_some_and(|table| schema.keys(table).any(|key| key.iter().all(has)))
        });
        if before == (open.len(), fixed.len()) {
            return open;
        }
    }
}

/// The columns that a conjunct fixes, each given some others.
fn pinned(conjunct: &Expr, select: &Select, schema: &Schema) -> Vec<(Column, Vec<Column>)> {
    let sides = conjunct.sides().into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    // A key on a column that ignores case does so too.
    let is_caseless = |own: &Column| schema.definition(*own, &select.from).is_some_and(|def| def.caseless);
    let fixed = |own: &Expr| own.column().or_else(|| own.unlowered()?.column().filter(is_caseless));
    sides.filter_map(|(own, other)| Some((fixed(own)?, other.free_columns()))).collect()
}
