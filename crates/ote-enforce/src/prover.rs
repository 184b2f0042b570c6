//! One proof that views and premises determine a query, within a deadline.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select};
use ote_smt::{Determinacy, Proof};

use crate::problem::Problem;

/// Premises that contradict the constraints are left out, at most this many times.
const MOST_CONTRADICTIONS: usize = 6;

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
