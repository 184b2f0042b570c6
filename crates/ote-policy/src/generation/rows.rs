//! What tells the rows of a query apart, and whether a `LIMIT` hides any.

use itertools::Itertools;
use ote_model::{Column, Expr, Join, Rule, Schema, Select, Sort, undetermined};

/// Columns that, with `known`, tell the query's rows apart.
pub fn identity(select: &Select, known: &[Expr], schema: &Schema) -> Vec<Expr> {
    let (mut keys, mut done) = (Vec::new(), Vec::new());
    loop {
        let open = undetermined(select, &[known, &keys].concat(), schema);
        let Some(source) = open.into_iter().find(|source| !done.contains(&source.alias)) else { return keys };
        done.push(source.alias);
        let Some(table) = source.table_name().map(|name| &schema.tables[name]) else { continue };
        let all = (0..table.columns.len()).collect_vec();
        keys.extend(if table.primary_key.is_empty() { &all } else { &table.primary_key }.iter().map(|index| {
            let own = table.columns[*index].sort;
            let sort = Sort { nullable: own.nullable || source.join != Join::Inner, ..own };
            Expr::Column(Column { alias: source.alias, index: *index, sort })
        }));
    }
}

/// Whether a `LIMIT` or `OFFSET` can change what the handler learns.
pub fn is_cut(select: &Select, schema: &Schema) -> bool {
    let reads_columns = select.outputs.iter().any(|output| !output.free_columns().is_empty());
    let counts = select.limit != Some(Expr::integer(1)) || select.offset.is_some();
    let matters = (select.limit.is_some() || select.offset.is_some()) && (reads_columns || counts);
    matters && has_several(select, schema)
}

/// The approximation, if it can on a database that meets all the constraints.
pub fn limit_note(select: &Select, schema: &Schema) -> Option<String> {
    let hides = is_cut(select, schema) && !is_by_partial_key(select, schema);
    hides.then(|| format!("a LIMIT on the rows{} is left out", of_table(select)))
}

/// Whether it looks a row up by constants that fall under a key with a `WHERE`.
fn is_by_partial_key(select: &Select, schema: &Schema) -> bool {
    let [source] = select.from.as_slice() else { return false };
    let constant = |index: usize| {
        let mut sides = select.filter.conjuncts().iter().filter_map(Expr::sides);
        sides.find_map(|(own, value)| {
            (own.column()?.index == index && matches!(value, Expr::Lit(_))).then(|| value.clone())
        })
    };
    schema.constraints.iter().any(|constraint| {
        let Rule::Unique { table, columns, filter } = &constraint.rule else { return false };
        let covers = || {
            filter.rewrite(&mut |expr| constant(expr.column().filter(|it| it.alias == Rule::ROW)?.index)) == Expr::TRUE
        };
        source.table_name() == Some(table) && columns.iter().all(|index| constant(*index).is_some()) && covers()
    })
}

/// Whether it can have more than one row, but for its `LIMIT`.
pub fn has_several(select: &Select, schema: &Schema) -> bool {
    !select.always_one_row() && !undetermined(select, &[], schema).is_empty()
}

/// The order of rows tells of the terms that they are ordered by, so it has those as further outputs.
pub fn with_order(mut select: Select, schema: &Schema) -> Select {
    select.order_by.retain(|order| {
        order.by.any(|term| matches!(term, Expr::Column(_) | Expr::Scalar(_) | Expr::Exists(_)))
            || order.by.has_aggregate()
    });
    if select.limit.is_none() && has_several(&select, schema) {
        select.outputs.extend(select.order_by.iter().map(|order| order.by.clone()));
    }
    select
}

/// Whether it reads one table, and shows that table's id.
pub fn is_keyed(select: &Select, schema: &Schema) -> bool {
    let [source] = select.from.as_slice() else { return false };
    source.table_name().map(|name| &schema.tables[name]).is_some_and(
        |table| matches!(*table.primary_key, [id] if select.outputs.contains(&table.column(source.alias, id))),
    )
}

pub fn of_table(select: &Select) -> String {
    select.tables().first().map_or(String::new(), |table| format!(" of {table}"))
}
