//! The encoding against SQLite, on random programs.

use ote_smt::{Answer, InputSolver};
use ote_testing::{check, rngs};

use crate::generator::program;
use crate::sqlite::Database;

const CASES: u32 = 60;
const MAX_ROWS: usize = 4;
/// One solver answers for several paths, as it does in an exploration.
const PATHS: usize = 4;

#[test]
fn an_input_takes_the_path_that_was_asked_for() {
    let mut found = 0;
    let cases = check(CASES, rngs(), |mut rng| {
        let program = program(rng.fork());
        let mut solver = InputSolver::new(program.schema.clone(), MAX_ROWS);
        for _ in 0..PATHS {
            let path = program.path(|_| rng.u8(..3) > 0);
            if let Answer::Found(input) = solver.solve(&program.catalog, &path) {
                program.replay(&input, &path, "a random program");
                found += 1;
            }
        }
    });
    assert!(found * 3 >= cases * PATHS, "only {found} paths are possible, so the test means little");
}

#[test]
fn a_path_that_a_database_takes_is_not_impossible() {
    let mut found = 0;
    let cases = check(CASES, rngs(), |mut rng| {
        let program = program(rng.fork());
        let mut solver = InputSolver::new(program.schema.clone(), MAX_ROWS);
        for _ in 0..PATHS {
            let database = Database::random(&mut rng, &program.laws, MAX_ROWS as i64);
            let path = program.observe(&database, &mut rng);
            match solver.solve(&program.catalog, &path) {
                Answer::Found(input) => {
                    program.replay(&input, &path, "a random program");
                    found += 1;
                }
                Answer::Impossible(core) => panic!("{}\n{}", program.describe(&core), database.dump()),
                Answer::Unknown(_) => {}
            }
        }
    });
    assert!(found * 20 >= cases * PATHS * 19, "the solver gave up too often: it found {found} inputs");
}
