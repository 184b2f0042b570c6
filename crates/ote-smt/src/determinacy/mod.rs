//! Proves that views determine a query: that any two databases which meet the constraints and agree on the views also
//! agree on the query. `docs/pruning.md` gives the method.

mod chase;
mod compile;
mod facts;
mod ground;
mod layout;
mod query;
mod search;
mod solver;
mod term;
mod theory;
mod world;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ote_model::{Schema, Select};

use chase::Chase;
use theory::Theory;

/// Answers questions about one list of views, which it names by position. It starts no threads.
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
        let (theory, start) = (&self.theory, Instant::now());
        let statement = |number: usize| theory.views.get(number)?.as_ref();
        let goal = statement(query)?;
        let views = views.iter().filter_map(|number| Some((*number, statement(*number)?))).collect();
        let give_up = || stop.load(Ordering::Relaxed) || start.elapsed() >= limit;
        Chase::new(theory, views, goal).run(give_up)
    }
}
