//! What a handler did when it was run again, untraced, on a stored input.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Change, Expr, Name, Schema, Select, Verb};
use ote_sql::{Write, parse_query};
use serde::{Deserialize, Serialize};

use super::{Place, Witness};

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Replay {
    pub statements: Vec<Issued>,
    pub requests: Vec<Request>,
    /// The headers and the body of the last response.
    pub response: String,
    /// What ended the run, and where.
    pub error: Option<String>,
    pub assumptions: Vec<String>,
}

/// How a replay shows that the handler has had an effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sign {
    /// It issues the witness's query, or a write of its kind.
    Statement,
    /// Its response has one of these values.
    Values(Vec<String>),
    /// It gives this status. What it shows cannot be looked for.
    Status(Option<u16>),
}

/// Of a line of a response.
const LONGEST_QUOTE: usize = 160;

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
    /// The application's last line before the controller. What a gem's callback does is traced to it.
    pub sent: Option<Place>,
    pub action: Option<Place>,
}

impl std::fmt::Display for Request {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} {}", self.method, self.path)?;
        self.status.map_or(Ok(()), |status| write!(out, " (answered {status})"))
    }
}

impl Replay {
    /// False too if it was not made.
    pub fn is_served(&self) -> bool {
        self.error.is_none() && !self.requests.is_empty()
    }

    /// What shows that the witness's effect has come about, and the position of its statement if it has one.
    pub fn confirmation(&self, witness: &Witness, schema: &Schema) -> Option<(String, Option<usize>)> {
        match &witness.sign {
            Sign::Statement => {
                let at = self.find(&witness.select, &witness.query.place, schema)?;
                Some((self.statements[at].sql.clone(), Some(at)))
            }
            Sign::Values(values) => values.iter().find_map(|value| {
                let line = self.response.lines().find(|line| line.contains(value))?;
                let start = line[..line.find(value)?].chars().count().saturating_sub(LONGEST_QUOTE / 2);
                Some((line.chars().skip(start).take(LONGEST_QUOTE).collect::<String>().trim().to_owned(), None))
            }),
            Sign::Status(status) => {
                let request = self.requests.last().filter(|request| request.status == *status)?;
                Some((request.to_string(), None))
            }
        }
    }

    /// The position of the first statement that is `query` with values for its terms. One from `place` comes first.
    /// Any other will do, since the code may have moved.
    fn find(&self, query: &Select, place: &Place, schema: &Schema) -> Option<usize> {
        let tables = query.tables();
        let mut statements = self.statements.iter().enumerate().sorted_by_key(|(_, issued)| issued.place != *place);
        if let Some(wanted) = Change::of(query) {
            let changes =
                |sql| Write::parse(sql, schema.dialect).and_then(|it| it.to_changes(schema, &[])).unwrap_or_default();
            let is_wanted = |made: &Change| {
                (made.verb, &made.name) == (wanted.verb, &wanted.name)
                    && (made.verb != Verb::Update || wanted.cells.iter().any(|(at, _)| made.value(*at).is_some()))
            };
            return statements.find(|(_, issued)| changes(&issued.sql).iter().any(is_wanted)).map(|(at, _)| at);
        }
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
