//! The probes of one list, and what they find.

use std::collections::VecDeque;

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Event, Input, Literal, QueryId};
use rustc_hash::FxHashSet;

use super::RETRIED;
use super::crossings::Crossings;
use super::examples::Examples;
use super::pairs::Pair;
use super::sighting::{Read, Sighting};
use crate::driver::{Driver, Host, Stop, Trace};
use crate::learnt::Course;
use crate::recorder::Recorder;
use crate::rows::{Transfer, rests_on};

/// The most aimed pairs for one list, not counting those at a test that has led to a new group.
const MOST_AIMED: usize = 24;
/// The most crossings for one list, each time that the search seems to be over.
const MOST_CROSSED: usize = 12;

/// A run with both rows that no groups explain, if there is one.
type Unexplained<H> = Result<Option<Course>, Stop<<H as Host>::Error>>;

enum Finding {
    /// The list has no second row.
    NoInput,
    Explained(Course),
    Unexplained(Course),
}

pub struct Trial<'a> {
    rows: [QueryId; 2],
    conditions: &'a [Condition],
    /// The tests that a row has failed without stopping a query.
    failures: FxHashSet<Literal>,
    /// The number of groups that it has made.
    regrouped: usize,
    /// Runs with one row, whose queries the conditions do not give.
    pub unforeseen: Vec<Course>,
}

impl<'a> Trial<'a> {
    pub fn new(rows: [QueryId; 2], conditions: &'a [Condition]) -> Self {
        Self { rows, conditions, failures: FxHashSet::default(), regrouped: 0, unforeseen: Vec::new() }
    }

    /// Has one row fail each test that a query depends on, while the other passes it.
    pub fn aim<H: Host>(&mut self, driver: &mut Driver<H>, examples: &Examples) -> Unexplained<H> {
        let (list, mut left) = (self.rows[0], MOST_AIMED);
        let fresh = self.conditions.iter().filter(|condition| !driver.probes.aimed.contains(&(list, condition.query)));
        let aims = examples.aims(&driver.catalog, list, fresh);
        driver.probes.aimed.extend(aims.iter().flat_map(|aim| &aim.queries).map(|query| (list, *query)));
        let mut fruitful = FxHashSet::default();
        for (aim, failing) in aims.iter().cartesian_product(0..2) {
            if !fruitful.contains(&aim.test) {
                let Some(rest) = left.checked_sub(1) else { continue };
                left = rest;
            }
            let (before, pair) = (self.regrouped, aim.pair(&mut driver.catalog, self.rows, failing));
            let mut finding = self.try_pair(driver, &pair)?;
            if let Finding::Explained(run) = &finding
                && let Some(sequel) = aim.sequel(&mut driver.catalog, self.rows, failing, run)
            {
                finding = self.try_pair(driver, &sequel)?;
            }
            match finding {
                Finding::NoInput => break,
                Finding::Explained(_) => fruitful.extend((self.regrouped > before).then_some(aim.test)),
                Finding::Unexplained(run) => return Ok(Some(run)),
            }
        }
        Ok(None)
    }

    /// Has one row pass a check that a query comes after, while the other is one for which the query is issued.
    pub fn cross<H: Host>(&mut self, driver: &mut Driver<H>, examples: &Examples) -> Unexplained<H> {
        let list = self.rows[0];
        let mut crossings = Crossings::new(&driver.catalog, list, self.conditions, examples).all();
        crossings.retain(|crossing| !driver.probes.crossed.contains(&(list, crossing.kind.clone())));
        for (crossing, passing) in crossings.iter().take(MOST_CROSSED).cartesian_product(0..2) {
            driver.probes.crossed.insert((list, crossing.kind.clone()));
            let pair = crossing.pair(&mut driver.catalog, self.rows, passing);
            match self.try_pair(driver, &pair)? {
                Finding::NoInput => break,
                Finding::Explained(_) => {}
                Finding::Unexplained(run) => return Ok(Some(run)),
            }
        }
        Ok(None)
    }

    /// Tries the pairs, and the other outcome of what is novel in their runs.
    pub fn wander<H: Host>(&mut self, driver: &mut Driver<H>, pairs: Vec<Pair>) -> Unexplained<H> {
        let (mut pairs, mut transfer) = (VecDeque::from(pairs), Transfer::new(self.rows[1], self.rows[0]));
        let mut flipped: [FxHashSet<AtomId>; 3] = Default::default();
        while let Some(pair) = pairs.pop_front() {
            let transcript = match self.try_pair(driver, &pair)? {
                Finding::NoInput => break,
                Finding::Explained(run) => run,
                Finding::Unexplained(run) => return Ok(Some(run)),
            };
            let run = transcript.literals().collect_vec();
            let mut strayed = false;
            for Event { site, literal } in &transcript.events {
                let twin = transfer.literal(&mut driver.catalog, *literal);
                let Some(novelty) = driver.probes.novelty(*site, twin, strayed) else { continue };
                let flipped = &mut flipped[novelty as usize];
                strayed = true;
                if flipped.len() < RETRIED && flipped.insert(literal.atom) {
                    pairs.push_back([&[!*literal], run.as_slice()].concat().into());
                }
            }
        }
        Ok(None)
    }

    /// Shows the handler two rows of each input on which verification has found a miss.
    pub fn recall<H: Host>(&mut self, driver: &mut Driver<H>, misses: Vec<Input>) -> Unexplained<H> {
        let [first, second] = self.rows;
        for mut input in misses {
            input.seconds.insert(first, second);
            let Trace::Complete(run) = driver.execute(&input)? else { continue };
            let seen = Sighting::new(&mut driver.catalog, &run, &[], self.rows);
            let is_explained =
                |trial: &Self, driver: &Driver<H>| seen.reads.iter().all(|it| trial.is_explained(driver, &seen, *it));
            if !run.literals().contains(&driver.catalog.found(second)) || is_explained(self, driver) {
                continue;
            }
            // Only an input from the solver says which row is which, and so can be run with each alone.
            let known = self.unforeseen.len();
            if let Finding::Unexplained(again) = self.try_pair(driver, &run.literals().collect_vec().into())? {
                return Ok(Some(again));
            }
            if self.unforeseen.len() == known && !is_explained(self, driver) {
                return Ok(Some(run));
            }
        }
        Ok(None)
    }

    fn try_pair<H: Host>(&mut self, driver: &mut Driver<H>, pair: &Pair) -> Result<Finding, Stop<H::Error>> {
        let [first, second] = self.rows;
        let show = |input: &mut Input| _ = input.seconds.insert(first, second);
        let Some((input, run)) = driver.probe(second, &pair.wishes, show)? else { return Ok(Finding::NoInput) };
        let passes = driver.host.recorder(Recorder::take_passes).map_err(Stop::Host)?;
        driver.observations.complete(&pair.assumed, driver.gates.untaken(passes));
        run.events.iter().for_each(|event| driver.probes.mixing.note(&driver.catalog, event));
        let seen = Sighting::new(&mut driver.catalog, &run, &pair.assumed, self.rows);
        let mut strange =
            seen.reads.iter().copied().filter(|read| !self.is_explained(driver, &seen, *read)).collect_vec();
        // The input may only have found a way that no run had taken, or not have met what was assumed.
        let runs = self.one_by_one(driver, input, &mut strange)?;
        self.unforeseen.extend(runs.into_iter().filter(|_| pair.assumed.is_empty()));
        let mut failures = Vec::new();
        for read in strange {
            if self.is_explained(driver, &seen, read) {
                continue;
            }
            let Some(failure) = self.regroup(driver, &seen, read) else { return Ok(Finding::Unexplained(run)) };
            self.regrouped += 1;
            failures.extend(self.failures.insert(failure).then_some(failure));
        }
        // The groups say that some row must still pass the test.
        for failure in failures {
            let both = [failure, Transfer::new(first, second).literal(&mut driver.catalog, failure)];
            let pair = both.into_iter().chain(run.literals()).collect_vec().into();
            if let found @ Finding::Unexplained(_) = self.try_pair(driver, &pair)? {
                return Ok(found);
            }
        }
        Ok(Finding::Explained(run))
    }

    fn condition(&self, catalog: &Catalog, read: Read) -> Option<&'a Condition> {
        self.conditions.iter().find(|condition| catalog.found(condition.query).atom == read.twin && !read.crosses)
    }

    fn is_explained<H: Host>(&self, driver: &Driver<H>, seen: &Sighting, read: Read) -> bool {
        self.condition(&driver.catalog, read).is_some_and(|condition| {
            let groups = driver.probes.groups.get(&(self.rows[0], condition.query)).cloned().unwrap_or_default();
            seen.explains(&driver.catalog, read, condition, &groups)
        })
    }

    /// Returns the decision by which a row failed. A stand-in gets no groups, since only its own row is tied to its cases.
    fn regroup<H: Host>(&self, driver: &mut Driver<H>, seen: &Sighting, read: Read) -> Option<Literal> {
        let (catalog, list) = (&driver.catalog, self.rows[0]);
        let condition = self.condition(catalog, read).filter(|_| !catalog.query(list).is_stand_in())?;
        let groups = driver.probes.groups.entry((list, condition.query)).or_default();
        let (finer, failure) = seen.regroup(catalog, read, condition, groups)?;
        *groups = finer;
        Some(failure)
    }

    /// Runs the input with its first row alone, and then its second. Keeps the queries of `strange` that need both
    /// rows, and returns the runs that issued the others.
    fn one_by_one<H: Host>(
        &self,
        driver: &mut Driver<H>,
        input: Input,
        strange: &mut Vec<Read>,
    ) -> Result<Vec<Course>, Stop<H::Error>> {
        let [first, second] = self.rows;
        let with_first = Input { seconds: driver.probes.seconds.clone(), probe: false, ..input };
        let (mut with_second, mut transfer) = (with_first.clone(), Transfer::new(second, first));
        for (query, picks) in with_first.picks.iter().filter(|_| !strange.is_empty()) {
            if rests_on(&driver.catalog, driver.catalog.found(*query).atom, second) {
                with_second.picks.insert(transfer.query(&mut driver.catalog, *query), picks.clone());
            }
        }
        for literal in with_first.forced.iter().filter(|_| !strange.is_empty()) {
            let twin = transfer.literal(&mut driver.catalog, *literal);
            if twin != *literal {
                with_second.forced.remove(&!twin);
                with_second.forced.insert(twin);
            }
        }
        let mut runs = Vec::new();
        for (row, input) in [with_first, with_second].iter().enumerate() {
            if !strange.iter().any(|read| read.may_have(row)) {
                continue;
            }
            let Trace::Complete(run) = driver.run(input)? else { continue };
            let before = strange.len();
            strange.retain(|read| {
                read.crosses || !read.may_have(row) || run.literals().all(|literal| literal.atom != read.twin)
            });
            runs.extend((strange.len() < before).then_some(run));
        }
        Ok(runs)
    }
}
