//! The inputs on which verification has found a miss, which may need several rows of a result.

use ote_model::{Catalog, Input, Literal, QueryId, Select};
use rustc_hash::FxHashSet;

use crate::driver::{Driver, Host, Stop, Trace};

/// Each as a probe, with what the handler decides on it when it sees only the rows that exploration shows.
pub struct Misses(Vec<(Input, FxHashSet<Literal>)>);

impl Misses {
    pub fn run<H: Host>(driver: &mut Driver<H>, inputs: &[Input]) -> Result<Self, Stop<H::Error>> {
        let mut misses = Vec::new();
        for input in inputs {
            let input = Input { seconds: driver.probes.seconds.clone(), probe: true, ..input.clone() };
            if let Trace::Complete(run) = driver.execute(&input)? {
                misses.push((input, run.literals().collect()));
            }
        }
        Ok(Self(misses))
    }

    /// Those on which the handler fetches the list, and it may have more rows than one.
    pub fn of(&self, catalog: &Catalog, list: QueryId) -> Vec<Input> {
        let fetching = self.0.iter().filter(|(_, decided)| decided.contains(&catalog.found(list)));
        fetching.map(|(input, _)| input).filter(|input| has_spare_rows(input, catalog.query(list))).cloned().collect()
    }
}

/// Whether a table of the query has more rows than one.
pub fn has_spare_rows(input: &Input, select: &Select) -> bool {
    select.tables().iter().any(|name| input.tables.get(*name).is_some_and(|rows| rows.len() > 1))
}
