//! What one proof needed of the trace. The proof had variables for all values, so it holds wherever this matches.

use std::collections::BTreeSet;

use ote_model::{Expr, Value};
use serde::{Deserialize, Serialize};

use crate::evaluate::holds;
use crate::problem::{Call, Content, Premise, Problem};
use crate::trace::{Entry, Trace};

/// Rows that one match may try.
const FUEL: usize = 200_000;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Step {
    Row(Call, Vec<(usize, Content)>),
    Lack(Call, Option<(usize, usize)>),
    Guard(Expr),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Template {
    /// The variable of each of the query's arguments.
    arguments: Vec<usize>,
    /// By variable. One that no row or argument gives keeps the value that it had in the proof.
    constants: Vec<Option<Value>>,
    steps: Vec<Step>,
}

impl Template {
    /// `used` has positions of premises, and `params` is the number of session parameters.
    pub fn new(problem: &Problem, used: &[usize], params: usize) -> Self {
        let premises = || used.iter().map(|at| (*at, &problem.premises[*at].0));
        let arguments = problem.goal.0.arguments.clone();
        let mut bound: BTreeSet<_> = (0..params).chain(arguments.iter().copied()).collect();
        let mut guards: Vec<_> =
            premises().filter_map(|(_, it)| if let Premise::Guard(it) = it { Some(it) } else { None }).collect();
        let mut rows: Vec<_> = premises()
            .filter_map(|(at, premise)| {
                let Premise::Row(call) = premise else { return None };
                let cells = premises().filter_map(|(_, premise)| match premise {
                    Premise::Cell { row, cell, content } if *row == at => Some((*cell, content.clone())),
                    _ => None,
                });
                Some((call.clone(), cells.collect::<Vec<_>>()))
            })
            .collect();
        let mut steps = Vec::new();
        loop {
            let ready = guards.extract_if(.., |guard| guard.free_columns().iter().all(|it| bound.contains(&it.index)));
            steps.extend(ready.cloned().map(Step::Guard));
            // The row that shares the most with those so far has the fewest candidates.
            let shared = |at: &usize| variables(&rows[*at]).filter(|variable| bound.contains(variable)).count();
            let Some(row) = (0..rows.len()).rev().max_by_key(shared).map(|at| rows.remove(at)) else { break };
            bound.extend(variables(&row));
            steps.push(Step::Row(row.0, row.1));
        }
        let mut late: BTreeSet<_> = guards.iter().flat_map(|guard| guard.free_columns()).map(|it| it.index).collect();
        for (_, premise) in premises() {
            if let Premise::Lack(call, lacked) = premise {
                bound.extend(&call.arguments);
                late.extend(lacked.map(|(_, variable)| variable).filter(|variable| !bound.contains(variable)));
                steps.push(Step::Lack(call.clone(), *lacked));
            }
        }
        steps.extend(guards.into_iter().cloned().map(Step::Guard));
        let constant =
            |(at, value): (usize, &Option<Value>)| value.clone().filter(|_| late.contains(&at) && !bound.contains(&at));
        Self { arguments, constants: problem.values.iter().enumerate().map(constant).collect(), steps }
    }

    pub fn has_values(&self) -> bool {
        self.constants.iter().any(Option::is_some)
    }

    pub fn weight(&self) -> usize {
        let texts = self.constants.iter().flatten().filter_map(Value::to_text).map(|text| text.len());
        size_of_val(self.constants.as_slice()) + 4 * size_of_val(self.steps.as_slice()) + texts.sum::<usize>()
    }

    pub fn matches(&self, arguments: &[Value], session: &[Option<Value>], trace: &Trace) -> bool {
        let mut search = Search { values: self.constants.clone(), trail: Vec::new(), trace, fuel: FUEL };
        search.values[..session.len()].clone_from_slice(session);
        search.bind_all(&self.arguments, arguments) && search.extend(&self.steps)
    }
}

fn variables((call, cells): &(Call, Vec<(usize, Content)>)) -> impl Iterator<Item = usize> {
    let held =
        cells.iter().filter_map(|(_, content)| if let Content::Variable(at) = content { Some(*at) } else { None });
    call.arguments.iter().copied().chain(held)
}

struct Search<'a> {
    values: Vec<Option<Value>>,
    /// The variables that have been bound, in order.
    trail: Vec<usize>,
    trace: &'a Trace,
    fuel: usize,
}

impl Search<'_> {
    fn bind(&mut self, variable: usize, value: &Value) -> bool {
        match &mut self.values[variable] {
            Some(bound) => bound == value,
            free => {
                *free = Some(value.clone()).filter(|value| *value != Value::Null);
                self.trail.push(variable);
                free.is_some()
            }
        }
    }

    fn bind_all(&mut self, variables: &[usize], values: &[Value]) -> bool {
        variables.iter().zip(values).all(|(variable, value)| self.bind(*variable, value))
    }

    /// Unbinds what a failed attempt has bound.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> bool) -> bool {
        let bound = self.trail.len();
        self.fuel = self.fuel.saturating_sub(1);
        let found = self.fuel > 0 && work(self);
        self.trail.drain(bound..).for_each(|variable| self.values[variable] = None);
        found
    }

    fn any_result(&mut self, call: &Call, then: impl Fn(&mut Self, &Entry) -> bool) -> bool {
        let mut results = self.trace.entries.iter().rev().filter(|entry| entry.pattern.id == call.pattern);
        results.any(|entry| self.attempt(|it| it.bind_all(&call.arguments, &entry.arguments) && then(it, entry)))
    }

    fn extend(&mut self, steps: &[Step]) -> bool {
        let Some((step, rest)) = steps.split_first() else { return true };
        match step {
            Step::Guard(guard) => holds(guard, &self.values) && self.extend(rest),
            Step::Row(call, cells) => self.any_result(call, |search, entry| {
                entry.rows.iter().any(|row| {
                    let fits = |search: &mut Self, (cell, content): &(usize, Content)| match (content, &row[*cell]) {
                        (Content::Variable(variable), Some(value)) => search.bind(*variable, value),
                        (Content::Constant(constant), value) => value.as_ref() == Some(constant),
                        (_, None) => false,
                    };
                    search.attempt(|search| cells.iter().all(|cell| fits(search, cell)) && search.extend(rest))
                })
            }),
            Step::Lack(call, lacked) => self.any_result(call, |search, entry| {
                let lacks = match lacked {
                    Some((cell, at)) => search.values[*at].as_ref().is_some_and(|value| entry.lacks(*cell, value)),
                    None => entry.complete && entry.rows.is_empty(),
                };
                lacks && search.extend(rest)
            }),
        }
    }
}
