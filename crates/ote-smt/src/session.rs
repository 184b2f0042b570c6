//! Makes Z3 solvers that are cheap to start and to read.

use std::sync::Once;

use z3::{Params, Solver};

/// `effort` is in Z3's own units, for one check. Unlike its timeout this is repeatable, and starts no thread.
pub fn solver(logic: Option<&str>, effort: u32, params: Params) -> Solver {
    static SETTINGS: Once = Once::new();
    SETTINGS.call_once(|| {
        // Only a few values of each model are read, and compacting it takes longer than finding it.
        z3::set_global_param("model.compact", "false");
        // Each solver would start by building the tactics of every logic, and incremental checks use none.
        z3::set_global_param("tactic.default_tactic", "smt");
    });
    let solver = logic.and_then(Solver::new_for_logic).unwrap_or_default();
    configure(&solver, effort, params);
    solver
}

pub fn configure(solver: &Solver, effort: u32, mut params: Params) {
    params.set_u32("rlimit", effort);
    // Z3 would otherwise swap the process's handler for SIGINT during each call.
    params.set_bool("ctrl_c", false);
    solver.set_params(&params);
}
