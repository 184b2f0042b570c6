//! Proves that views determine a query: that any two databases which meet the constraints and agree on the views also
//! agree on the query. `docs/pruning.md` gives the method.

mod chase;
mod compile;
mod doubts;
mod facts;
mod ground;
mod layout;
mod query;
mod search;
mod solver;
mod subquery;
mod term;
mod theory;
mod world;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ote_model::{Schema, Select};

use crate::deadline::unless;
use chase::Chase;
pub use chase::Proof;
use theory::{Statement, Theory};

/// Answers questions about one list of views, which it names by position. No thread outlives a call.
pub struct Determinacy {
    theory: Theory,
}

impl Determinacy {
    /// Runs `work` in a Z3 context of its own, so that the answers do not depend on what the process solved before.
    pub fn with<R: Send + Sync>(views: &[&Select], schema: &Schema, work: impl FnOnce(&Self) -> R + Send + Sync) -> R {
        z3::with_z3_config(&z3::Config::new(), || work(&Self { theory: Theory::new(views, schema) }))
    }

    /// If `views` provably determine `query`, those of them that the proof used. Earlier ones are tried first.
    /// `None` says only that no proof was found.
    pub fn prove(&self, views: &[usize], query: usize, limit: Duration, stop: &AtomicBool) -> Option<Vec<usize>> {
        Chase::new(&self.theory, self.statements(views), self.statement(query)?, None).run(give_up(limit, stop))
    }

    /// The same for those databases in which each of `premises` has a row. They have no outputs.
    /// `stop` ends even a check that has begun, and nothing may be asked after that.
    pub fn prove_given(
        &self,
        views: &[usize],
        premises: &[usize],
        query: usize,
        limit: Duration,
        stop: &AtomicBool,
    ) -> Proof {
        let Some(goal) = self.statement(query) else { return Proof::Undecided };
        let prove = || {
            Chase::new(&self.theory, self.statements(views), goal, Some(&self.statements(premises)))
                .run_given(give_up(limit, stop))
        };
        unless(&|| stop.load(Ordering::Relaxed), prove).unwrap_or(Proof::Undecided)
    }

    fn statement(&self, number: usize) -> Option<&Statement> {
        self.theory.views.get(number)?.as_ref()
    }

    fn statements(&self, numbers: &[usize]) -> Vec<(usize, &Statement)> {
        numbers.iter().filter_map(|number| Some((*number, self.statement(*number)?))).collect()
    }
}

fn give_up(limit: Duration, stop: &AtomicBool) -> impl Fn() -> bool {
    let start = Instant::now();
    move || stop.load(Ordering::Relaxed) || start.elapsed() >= limit
}
