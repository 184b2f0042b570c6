//! What a statement needs the policy to show, and what its result says of the database.

use ote_model::{Aggregate, Expr, Op, Schema, Select, Value};

use crate::lists::{pieces, shown_items};
use crate::pattern::{Part, Patterns, Place};
use crate::vocabulary::Vocabulary;

pub struct Form {
    /// The answer follows from the answers to these.
    pub goals: Vec<Goal>,
    pub sources: Vec<Source>,
    /// The query itself, if its result is one row of aggregates and a view tests such a value.
    pub measure: Option<Part>,
    /// Of the result.
    pub width: usize,
    /// The result is one count of rows.
    pub counts: bool,
    /// A result with fewer rows than this has all that match.
    pub complete_below: usize,
    /// The microseconds to add to the time in a slot, for the argument that stands for it.
    pub shifts: Vec<(usize, i64)>,
}

/// It is enough that each piece is determined, or else that the whole is.
pub struct Goal {
    pub pieces: Vec<Part>,
    pub whole: Option<Part>,
}

/// Each row of the result is one of this query's.
pub struct Source {
    pub part: Part,
    /// For one item of an `IN` list, the output and the slot that are equal in its rows.
    pub item: Option<(usize, usize)>,
}

impl Form {
    pub fn new(select: &Select, places: &[Option<Place>], context: (&Schema, &Vocabulary), all: &mut Patterns) -> Self {
        let (schema, vocabulary) = context;
        let mut part = |select: &Select| all.part(select, places, vocabulary);
        let inputs = ote_policy::inputs(select, schema);
        let goals = inputs.iter().filter(|goal| !goal.tables().is_empty()).map(|goal| {
            let pieces = pieces(goal, places, vocabulary);
            Goal { pieces: pieces.iter().map(&mut part).collect(), whole: (pieces.len() > 1).then(|| part(goal)) }
        });
        let goals = goals.collect();
        let count = Expr::Apply(Op::Aggregate { function: Aggregate::Count, distinct: false }, Vec::new());
        let counts = select.always_one_row() && select.outputs == [count];
        let sources = members(select, counts).map_or_else(Vec::new, |members| match shown_items(&members) {
            Some((output, items)) => {
                items.iter().map(|(item, slot)| Source { part: part(item), item: Some((output, *slot)) }).collect()
            }
            None => vec![Source { part: part(&members), item: None }],
        });
        let measures = select.always_one_row() && vocabulary.tests_subqueries();
        let measure = measures.then(|| part(&Select { order_by: Vec::new(), limit: None, ..select.clone() }));
        let complete_below = match (&select.limit, &select.offset, &select.having) {
            _ if counts => 1,
            (None, None, None) if !select.is_aggregate() => usize::MAX,
            (Some(Expr::Lit(Value::Integer(limit))), None, None) if !select.is_aggregate() => {
                usize::try_from(*limit).unwrap_or(0)
            }
            _ => 0,
        };
        Self { goals, sources, measure, width: select.outputs.len(), counts, complete_below, shifts: Vec::new() }
    }
}

/// A plain query that has each row of the result, in its outputs that are not null constants.
fn members(select: &Select, counts: bool) -> Option<Select> {
    let ungrouped = select.is_aggregate() && select.group_by.is_empty();
    let kept = |output: &Expr| {
        matches!(output, Expr::Column(_)) && (!select.is_aggregate() || select.group_by.contains(output))
    };
    let outputs = select.outputs.iter().map(|output| if kept(output) { output.clone() } else { Expr::NULL });
    ((counts || !ungrouped) && select.from.iter().all(|source| source.table_name().is_some()))
        .then(|| Select::plain(outputs.collect(), select.from.clone(), select.filter.clone()))
}
