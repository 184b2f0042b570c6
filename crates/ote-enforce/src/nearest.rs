//! Finds the view that comes nearest to allowing a query, and says what it lacks.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_model::{Expr, Join, Schema, Select};
use ote_smt::Proof;
use serde::Serialize;

use crate::problem::Problem;
use crate::prover::{Candidate, Prover, shared_outputs, shown};

/// Proofs that one explanation may take.
const MOST_TRIALS: usize = 24;

#[derive(Clone, Debug, Serialize)]
pub struct Nearest {
    pub id: String,
    pub sql: String,
    /// Without this one condition the view would allow the query. If there is no such, all of its conditions.
    pub condition: Option<String>,
    /// Those that the query shows and the view does not.
    pub columns: Vec<String>,
}

pub fn nearest(prover: &Prover, problem: &Problem, views: &[Candidate]) -> Option<Nearest> {
    let (goal, schema) = (&problem.goal.1, prover.schema);
    let rank = |view: &&Candidate| {
        let own = goal.tables().iter().filter(|table| shown(&view.select).iter().any(|(it, _)| it == *table)).count();
        (Reverse((shared_outputs(&view.select, goal), own)), view.select.tables().len())
    };
    let ranked = views.iter().sorted_by_cached_key(rank).collect_vec();
    let complete = ranked.iter().filter(|view| shown(goal).is_subset(&shown(&view.select)));
    // Who the user is tells more than a join does, and a flag tells more still.
    let trials = complete.flat_map(|view| {
        let conditions = view.select.filter.conjuncts().iter();
        let order = |it: &&Expr| (it.free_columns().len(), it.any(|term| matches!(term, Expr::Param(_))));
        conditions.sorted_by_key(order).map(move |condition| (*view, condition))
    });
    let mends = |(view, condition): &(&Candidate, &Expr)| {
        let broader = without(&view.select, condition);
        !prover.left().is_zero() && matches!(prover.prove(problem, &[&broader]), Proof::Found(_))
    };
    let first = ranked.first().map(|view| (*view, &view.select.filter));
    let (view, condition) = trials.take(MOST_TRIALS).find(mends).or(first)?;
    let hidden = shown(goal).difference(&shown(&view.select)).copied().collect_vec();
    Some(Nearest {
        id: view.id.into(),
        sql: one_line(&view.select, schema),
        condition: (hidden.is_empty() && *condition != Expr::TRUE).then(|| text(&view.select, condition, schema)),
        columns: hidden
            .iter()
            .map(|(table, at)| format!("{table}.{}", schema.tables[*table].columns[*at].name))
            .collect(),
    })
}

/// A source that nothing reads any more goes too.
fn without(view: &Select, condition: &Expr) -> Select {
    let filter = Expr::and(view.filter.conjuncts().iter().filter(|other| *other != condition).cloned());
    let mut view = Select { filter, ..view.clone() };
    let read = view.terms().flat_map(Expr::free_columns).map(|column| column.alias).collect_vec();
    view.from.retain(|source| read.contains(&source.alias) || source.join != Join::Inner);
    view
}

fn one_line(select: &Select, schema: &Schema) -> String {
    ote_sql::render(select, schema).lines().map(str::trim).join(" ")
}

/// With the names that it has in the view.
fn text(view: &Select, condition: &Expr, schema: &Schema) -> String {
    let with = |filter: &Expr| one_line(&Select { filter: filter.clone(), ..view.clone() }, schema);
    let (bare, whole) = (with(&Expr::TRUE), with(condition));
    let rest = whole.strip_prefix(&bare).and_then(|rest| rest.strip_prefix(" WHERE "));
    rest.or_else(|| whole.split_once(" WHERE ").map(|(_, rest)| rest)).unwrap_or(&whole).to_owned()
}
