//! Runs proptest the same way everywhere: from a fixed seed, and with no files of regressions.

use std::cell::RefCell;

use fastrand::Rng;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner, contextualize_config};

/// Returns how many cases passed. `test` may count what it sees, so that its caller can tell that they were worth trying.
/// `PROPTEST_RNG_SEED` and `PROPTEST_CASES` choose others.
#[track_caller]
pub fn check<S: Strategy>(cases: u32, inputs: S, test: impl FnMut(S::Value)) -> usize {
    let (rng_seed, test) = (RngSeed::Fixed(1), RefCell::new(test));
    let config = Config { cases, rng_seed, failure_persistence: None, max_shrink_time: 30_000, ..Config::default() };
    let mut runner = TestRunner::new(contextualize_config(config));
    let outcome = runner.run(&inputs, |input| {
        test.borrow_mut()(input);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    runner.config().cases as usize
}

/// For a generator of SQL, whose every choice depends on the names that are in scope. A smaller seed is no simpler.
pub fn rngs() -> impl Strategy<Value = Rng> {
    any::<u64>().no_shrink().prop_map(Rng::with_seed)
}
