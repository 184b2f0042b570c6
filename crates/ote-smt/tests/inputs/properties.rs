//! The encoding against SQLite, on random programs. `OTE_CASES=first..end` chooses other seeds.

use std::ops::Range;

use fastrand::Rng;
use ote_smt::{Answer, InputSolver};

use crate::generator::program;
use crate::sqlite::Database;

const MAX_ROWS: usize = 4;
/// One solver answers for several paths, as it does in an exploration.
const PATHS: usize = 4;

fn seeds() -> Range<u64> {
    let Ok(cases) = std::env::var("OTE_CASES") else { return 0..60 };
    let (first, end) = cases.split_once("..").unwrap_or(("0", &cases));
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn an_input_takes_the_path_that_was_asked_for() {
    let mut found = 0;
    for seed in seeds() {
        let (program, mut rng) = (program(seed), Rng::with_seed(!seed));
        let mut solver = InputSolver::new(program.schema.clone(), MAX_ROWS);
        for _ in 0..PATHS {
            let path = program.path(|_| rng.u8(..3) > 0);
            if let Answer::Found(input) = solver.solve(&program.catalog, &path) {
                program.replay(&input, &path, &format!("seed {seed}"));
                found += 1;
            }
        }
    }
    assert!(found * 3 >= seeds().count() * PATHS, "only {found} paths are possible, so the test means little");
}

#[test]
fn a_path_that_a_database_takes_is_not_impossible() {
    let mut found = 0;
    for seed in seeds() {
        let (program, mut rng) = (program(seed), Rng::with_seed(!seed));
        let mut solver = InputSolver::new(program.schema.clone(), MAX_ROWS);
        for _ in 0..PATHS {
            let database = Database::random(&mut rng, &program.laws, MAX_ROWS as i64);
            let path = program.observe(&database, &mut rng);
            match solver.solve(&program.catalog, &path) {
                Answer::Found(input) => {
                    program.replay(&input, &path, &format!("seed {seed}"));
                    found += 1;
                }
                Answer::Impossible(core) => panic!("seed {seed}\n{}\n{}", program.describe(&core), database.dump()),
                Answer::Unknown(_) => {}
            }
        }
    }
    assert!(found * 20 >= seeds().count() * PATHS * 19, "the solver gave up too often: it found {found} inputs");
}
