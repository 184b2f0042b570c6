//! Asks the prover about a query that no template allows.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use itertools::Itertools;
use ote_model::{Expr, Join, Name, Op, Schema, Select};
use ote_smt::{Determinacy, Proof};
use serde::Serialize;

use crate::nearest::{Nearest, nearest};
use crate::problem::Problem;
use crate::template::Template;

/// Premises that contradict the constraints are left out, at most this many times.
const MOST_CONTRADICTIONS: usize = 6;
/// Views that name more tables can fill the prover with rows, so it tries without them first.
const SHORT: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The prover ran out of things to try.
    Denied,
    /// The query could not be read, or the prover ran out of time or room.
    Unknown,
}

#[derive(Clone, Debug, Serialize)]
pub struct Refusal {
    pub verdict: Verdict,
    pub reason: String,
    pub nearest: Option<Box<Nearest>>,
    /// Whether the time for its proof ran out, so that another try may end otherwise.
    pub late: bool,
}

impl Refusal {
    pub fn unknown(reason: impl Into<String>) -> Self {
        Self { verdict: Verdict::Unknown, reason: reason.into(), nearest: None, late: false }
    }
}

pub enum Decision {
    Allowed(Template),
    Refused(Refusal),
    /// Another try may end otherwise.
    Unfinished,
}

/// One view of the policy, with null in place of the session parameters that have no value.
pub struct Candidate<'a> {
    pub id: &'a str,
    pub select: Select,
}

pub struct Prover<'a> {
    pub schema: &'a Schema,
    pub deadline: Instant,
    pub stop: &'a AtomicBool,
}

impl Prover<'_> {
    pub fn left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    /// `problems` have the same goal, and ever more premises.
    pub fn decide(&self, problems: &[Problem], views: &[Candidate], params: usize) -> Decision {
        let mut verdict = Verdict::Denied;
        let Some(goal) = problems.first().map(|problem| &problem.goal.1) else { return Decision::Unfinished };
        let all = views.iter().map(|view| &view.select).collect_vec();
        let showing = all.iter().copied().filter(|view| shared_outputs(view, goal) > 0).collect_vec();
        let short = all.iter().copied().filter(|view| view.tables().len() <= SHORT).collect_vec();
        let lists = [&showing, &short, &all].into_iter().filter(|list| !list.is_empty()).unique().collect_vec();
        for (problem, views) in problems.iter().cartesian_product(lists) {
            match self.prove(problem, views) {
                Proof::Found(used) => return Decision::Allowed(Template::new(problem, &used, params)),
                Proof::Lacking => {}
                Proof::Contradiction(_) | Proof::Undecided => verdict = Verdict::Unknown,
            }
            if self.left().is_zero() || self.stop.load(std::sync::atomic::Ordering::Relaxed) {
                return Decision::Unfinished;
            }
        }
        let reason = match verdict {
            Verdict::Denied => "the policy and the rows read so far do not determine its answer",
            Verdict::Unknown => "Ote could not prove that the policy determines its answer",
        };
        Decision::Refused(Refusal {
            verdict,
            reason: reason.into(),
            nearest: nearest(self, &problems[0], views).map(Box::new),
            late: false,
        })
    }

    /// A proof has the positions of the premises that it needs.
    pub fn prove(&self, problem: &Problem, views: &[&Select]) -> Proof {
        let goal = &problem.goal.1;
        if goal
            .tables()
            .iter()
            .all(|table| views.iter().any(|view| ote_policy::shown_whole(view, self.schema) == Some(table)))
        {
            return Proof::Found(Vec::new());
        }
        let premises = problem.premises.iter().map(|(_, select)| select);
        let selects = premises.chain(views.iter().copied()).chain([goal]).collect_vec();
        let (mut premises, query) = ((0..problem.premises.len()).collect_vec(), selects.len() - 1);
        let views = (premises.len()..query).collect_vec();
        Determinacy::with(&selects, self.schema, |prover| {
            for _ in 0..MOST_CONTRADICTIONS {
                match prover.prove_given(&views, &premises, query, self.left(), self.stop) {
                    Proof::Contradiction(used) if !used.is_empty() => premises.retain(|it| Some(it) != used.last()),
                    proof => return proof,
                }
            }
            Proof::Undecided
        })
    }
}

/// The columns that a query shows, each by its table and position.
pub fn shown(select: &Select) -> BTreeSet<(&Name, usize)> {
    let columns = select.outputs.iter().flat_map(Expr::free_columns);
    columns
        .filter_map(|it| Some((select.from.iter().find(|source| source.alias == it.alias)?.table_name()?, it.index)))
        .collect()
}

pub fn shared_outputs(view: &Select, goal: &Select) -> usize {
    shown(view).intersection(&shown(goal)).count()
}

/// The tables in which a view asks for no row.
pub fn negated_tables(view: &Select) -> Vec<Name> {
    let mut tables = Vec::new();
    view.each_source(&mut |source| tables.extend(source.table_name().filter(|_| source.join != Join::Inner)));
    view.walk(&mut |term| {
        if let Expr::Apply(Op::Not, args) = term
            && let [Expr::Exists(rows)] = args.as_slice()
        {
            tables.extend(rows.tables());
        }
    });
    tables.into_iter().cloned().collect()
}
