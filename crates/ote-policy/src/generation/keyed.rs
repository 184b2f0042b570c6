//! States a condition on some rows of a view as a query of its own, for the keys of the rows that pass it.

use itertools::Itertools;
use ote_model::{Alias, Expr, Join, Schema, Select, Source, Type};

use super::state::{Accumulator, is_foreign};

/// Where the accumulator's conditions hold, `condition` does exactly if the query gives the row that its outputs have
/// there. It has the accumulator's aliases. None if the condition reads a row with no key, or a free request parameter.
pub fn keyed(condition: &Expr, accumulator: &Accumulator, schema: &Schema) -> Option<Select> {
    let equalities = accumulator.conditions.iter().flat_map(Expr::conjuncts).filter_map(Expr::sides);
    let equalities = equalities.flat_map(|(a, b)| [(a, b), (b, a)]).collect_vec();
    // Texts that a database takes for equal need not be the same.
    let found_by = |source: &Source| {
        let key = key(source, schema).filter(|key| key.sort().ty == Type::Integer)?;
        let (_, term) = equalities.iter().find(|(own, term)| **own == key && term.sort().ty == Type::Integer)?;
        Some(((*term).clone(), key))
    };
    // A run names a row's id by what it was looked up with, which would bring in the row that this came from.
    let read = condition.aliases();
    let lookups = accumulator.from.iter().filter_map(|source| Some((source.alias, found_by(source)?)));
    let renamed =
        lookups.filter(|(alias, (term, _))| term.is_request() || term.column().is_some() && read.contains(alias));
    let renamed = renamed.map(|(_, lookup)| lookup).collect_vec();
    let mut rename = |expr: &Expr| renamed.iter().find(|(term, _)| term == expr).map(|(_, key)| key.clone());
    let condition = condition.rewrite(&mut rename);
    if condition.any(Expr::is_request) {
        return None;
    }
    let (read, mut query) = (condition.aliases(), Select::plain(Vec::new(), Vec::new(), condition));
    for source in accumulator.from.iter().filter(|source| read.contains(&source.alias)) {
        let is_earlier = |alias: &Alias| query.from.iter().any(|earlier| earlier.alias == *alias);
        let follows = |term: &Expr| !term.any(is_foreign) && term.aliases().iter().all(is_earlier);
        match found_by(source)
            .and_then(|(term, key)| Some(([term.rewrite(&mut rename), term].into_iter().find(follows)?, key)))
        {
            Some((term, key)) => query.filter = Expr::and([key.equals(term), query.filter]),
            None => query.outputs.push(key(source, schema)?),
        }
        query.from.push(source.clone());
    }
    (query.from.len() == read.len()).then_some(query)
}

fn key(source: &Source, schema: &Schema) -> Option<Expr> {
    let table = schema.table(source.table_name().filter(|_| source.join == Join::Inner)?)?;
    let &[at] = table.primary_key.as_slice() else { return None };
    Some(table.column(source.alias, at)).filter(|key| !key.sort().nullable && !table.columns[at].collated)
}
