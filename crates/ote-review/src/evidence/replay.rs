//! What a handler did when it was run again, untraced, on a stored input.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select};
use ote_sql::parse_query;
use serde::{Deserialize, Serialize};

use super::Place;

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Replay {
    pub statements: Vec<Issued>,
    pub requests: Vec<Request>,
    /// What ended the run, and where.
    pub error: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Issued {
    /// With values in place of its placeholders.
    pub sql: String,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub status: Option<u16>,
}

impl std::fmt::Display for Request {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} {}", self.method, self.path)?;
        self.status.map_or(Ok(()), |status| write!(out, " (answered {status})"))
    }
}

impl Replay {
    /// The position of the first statement that is `query` with values for its terms. One from `place` comes first.
    /// Any other will do, since the code may have moved.
    pub fn find(&self, query: &Select, place: &Place, schema: &Schema) -> Option<usize> {
        let tables = query.tables();
        let statements = self.statements.iter().enumerate().sorted_by_key(|(_, issued)| issued.place != *place);
        let mut likely = statements.filter(|(_, issued)| tables.iter().all(|table| issued.sql.contains(&***table)));
        let matches = |sql| parse_query(sql, schema).is_ok_and(|issued| is_instance(&issued.renumber(&mut 0), query));
        likely.find(|(_, issued)| matches(&issued.sql)).map(|(position, _)| position)
    }
}

/// Values simplify a query in ways that terms do not, so only what has no terms is compared exactly.
fn is_instance(issued: &Select, query: &Select) -> bool {
    let open = |term: &Expr| term.any(|part| matches!(part, Expr::Field(_) | Expr::Param(_)));
    let same = |(ours, theirs): (&Expr, &Expr)| open(ours) || ours == theirs;
    if query.is_case() {
        let sources = |select: &'_ Select| select.from.iter().map(|source| source.table_name().cloned()).collect_vec();
        return sources(issued) == sources(query) && issued.outputs == query.outputs;
    }
    issued.tables() == query.tables()
        && issued.outputs.len() == query.outputs.len()
        && query.outputs.iter().zip(&issued.outputs).all(same)
        && issued.limit.is_some() == query.limit.is_some()
        && tested(issued) == tested(query)
        && query.filter.conjuncts().iter().all(|test| open(test) || issued.filter.conjuncts().contains(test))
}

fn tested(select: &Select) -> BTreeSet<(&Name, usize)> {
    select.filter.parts().into_iter().filter_map(|term| select.stored(term)).collect()
}
