//! Asks the prover about a query that no template allows.

use itertools::Itertools;
use ote_model::{Expr, Join, Name, Op, Select};
use ote_smt::Proof;
use serde::Serialize;

use crate::nearest::{Nearest, nearest};
use crate::problem::Problem;
use crate::prover::{Candidate, Prover, shared_outputs};
use crate::template::Template;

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

impl Prover<'_> {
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
