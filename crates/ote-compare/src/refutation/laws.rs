//! Each constraint as a query, and what must be true of its rows.

use itertools::Itertools;
use ote_model::{Expr, Rule, Schema, Select, Source};

#[derive(PartialEq)]
pub enum Law {
    Empty,
    Distinct,
}

/// Fixed rows need no query.
pub fn law(rule: &Rule, schema: &Schema) -> Option<(Select, Law)> {
    let scan = |table, outputs, filter| Select::plain(outputs, vec![Source::table(Rule::ROW, table)], filter);
    let without_nulls = |select: Select| {
        let present = select.outputs.iter().map(|output| !output.clone().null_test()).collect_vec();
        Select { filter: Expr::and([select.filter.clone(), Expr::and(present)]), ..select }
    };
    Some(match rule {
        Rule::Rows { .. } => return None,
        Rule::Check { table, predicate } => (scan(table, Vec::new(), !predicate.clone()), Law::Empty),
        Rule::Unique { table, columns, filter } => {
            let key = columns.iter().map(|at| schema.tables[table].column(Rule::ROW, *at)).collect();
            (without_nulls(scan(table, key, filter.clone())), Law::Distinct)
        }
        Rule::Contained { subset, superset } => {
            let mut next = 0;
            let (mut strays, mut targets) = (without_nulls(subset.renumber(&mut next)), superset.renumber(&mut next));
            let equal = strays.outputs.iter().zip(&targets.outputs).map(|(a, b)| a.clone().equals(b.clone()));
            targets.filter = Expr::and(equal.chain([targets.filter.clone()]));
            strays.filter = Expr::and([strays.filter, !Expr::exists(targets)]);
            (strays, Law::Empty)
        }
    })
}
