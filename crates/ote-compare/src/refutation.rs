//! Looks for two databases that meet the constraints and agree on some views, but not on a query.
//!
//! The solver is asked for two that differ on the query. SQLite then names the views that they differ on too, and the
//! solver is asked again with those. Only SQLite says that a pair is a counterexample.

mod example;
mod pair;
mod referee;
mod shrink;
mod twins;

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select, Type, Value};

use crate::Effort;
pub use example::Counterexample;
use pair::Columns;
pub use pair::Pair;
use referee::Referee;
use twins::{Freedom, Twins};

pub fn refute(query: &Select, views: &[&Select], schema: &Schema, effort: Effort) -> Option<Counterexample> {
    let tested = tested_columns(views.iter().copied().chain([query]));
    let attempt = |freedoms: Vec<Freedom>| {
        let found = ote_smt::within(effort.limit, effort.stop, |expired| {
            let mut referee = Referee::new(query, views, schema).ok()?;
            freedoms.into_iter().find_map(|freedom| {
                Some((search(Twins::new(query, schema, &freedom), views, &mut referee, expired)?, freedom))
            })
        });
        found.flatten()
    };
    let (mut pair, freedom) = attempt(freedoms(query, schema))?;
    // `x = FALSE` against `NOT x OR x IS NULL` is a difference, but it should not hide one that matters more.
    if has_null_flag(&pair, &tested, schema) {
        pair = attempt(vec![Freedom { null_flags: false, ..freedom }]).map_or(pair, |(plainer, _)| plainer);
    }
    let mut referee = Referee::new(query, views, schema).ok()?;
    let pair = shrink::shrink(pair, schema, &tested, |pair| referee.confirms(pair));
    referee.confirms(&pair).then(|| Counterexample::new(pair, query, schema))
}

/// Two databases that differ in one table are the quickest to find and to read. The revealed table comes first.
fn freedoms(query: &Select, schema: &Schema) -> Vec<Freedom> {
    let shown = query.outputs.iter().flat_map(Expr::free_columns).map(|column| column.alias).counts();
    let revealed = query.from.iter().sorted_by_key(|source| shown.get(&source.alias)).rev();
    let tables = revealed.filter_map(|source| source.table_name()).chain(query.tables()).unique();
    let single = tables.map(|table| (BTreeSet::from([table.clone()]), 2));
    let all = [2, 3].map(|rows| (schema.tables.keys().cloned().collect(), rows));
    single.chain(all).map(|(varied, rows)| Freedom { varied, rows, null_flags: true }).collect()
}

fn search(mut twins: Twins, views: &[&Select], referee: &mut Referee, expired: &dyn Fn() -> bool) -> Option<Pair> {
    while !expired() {
        let pair = referee.complete(twins.solve()?);
        let objections = referee.objections(&pair).ok()?;
        if objections.is_empty() {
            return referee.confirms(&pair).then_some(pair);
        }
        // The solver only guesses at the likes of `LIKE`, so it may already have been told all of this.
        let learned = objections.into_iter().filter(|(view, outputs)| twins.agree_on(*view, views[*view], outputs));
        if learned.count() == 0 {
            break;
        }
    }
    None
}

/// The columns that some condition reads.
fn tested_columns<'a>(selects: impl Iterator<Item = &'a Select>) -> Columns {
    let mut tested = Columns::new();
    for select in selects {
        let (tables, conditions) = (select.tables_by_alias(), Select { outputs: Vec::new(), ..select.clone() });
        let columns = conditions.parts().into_iter().filter_map(Expr::column);
        tested.extend(columns.filter_map(|column| Some((Name::clone(tables.get(&column.alias)?), column.index))));
    }
    tested
}

fn has_null_flag(pair: &Pair, tested: &Columns, schema: &Schema) -> bool {
    let mut flags = tested.iter().filter(|(table, at)| schema.tables[table].columns[*at].sort.ty == Type::Boolean);
    flags.any(|(table, at)| pair.rows(table).into_iter().flatten().any(|row| row[*at] == Value::Null))
}
