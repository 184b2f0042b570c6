//! Follows the branches that the code reports, to queries behind many stored decisions.
//!
//! Each test in `a && b && c` is a gate of its own. Runs that keep what leads through one, and vary the rest, soon get
//! through the next, so a chain costs the sum of its tests and not their product.

use itertools::Itertools;
use ote_model::{Atom, Event, Literal};

use super::Graph;
use crate::driver::{Driver, Host, Stop};
use crate::gates::Opening;
use crate::learnt::Course;

const MOST_ATTEMPTS: usize = 48;
const MOST_LINKS: usize = 4;
/// Each run that misses the gate halves the share of decisions that the next one turns, at most this often.
const MOST_HALVINGS: u32 = 4;

impl Graph {
    /// Returns whether a run went against the graph's predictions.
    pub(super) fn pursue<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
        let mut surprised = false;
        loop {
            let open = |opening: &Opening| !self.pursued.contains(opening) && driver.gates.is_rare(*opening);
            let openings = driver.gates.openings().filter(open).collect_vec();
            if openings.is_empty() {
                return Ok(surprised);
            }
            for (done, opening) in openings.iter().enumerate() {
                driver.open_branches = openings.len() - done;
                self.pursued.insert(*opening);
                surprised |= self.go_through(driver, *opening)?;
            }
        }
    }

    fn go_through<H: Host>(&mut self, driver: &mut Driver<H>, opening: Opening) -> Result<bool, Stop<H::Error>> {
        let (mut surprised, mut halvings) = (false, 0);
        for _ in 0..MOST_ATTEMPTS {
            if halvings > MOST_HALVINGS || !driver.gates.is_rare(opening) {
                break;
            }
            let (way, before) = (driver.gates.way(opening), driver.gates.runs_through(opening));
            let example = driver.gates.example(opening).into_iter();
            let varied = example.map(|it| if driver.random.u32(..1 << halvings) == 0 { !it } else { it });
            let wishes = way.into_iter().chain(varied).collect_vec();
            if let Some(run) = driver.run_wishing(&[], &wishes)? {
                surprised |= self.learn_with_neighbours(driver, run)?;
            }
            let through = driver.gates.runs_through(opening) > before;
            halvings = if through { halvings.saturating_sub(1).max(1) } else { halvings + 1 };
        }
        Ok(surprised)
    }

    /// A new query would get its guard one mistake at a time, and be conceded. Runs that differ from this one in a single
    /// branch show all of the guard at once.
    fn learn_with_neighbours<H: Host>(&mut self, driver: &mut Driver<H>, run: Course) -> Result<bool, Stop<H::Error>> {
        let is_new = |event: &Event| {
            driver.catalog.issued(event.literal.atom).is_some()
                && !self.nodes.keys().any(|(site, atom, _)| (*site, *atom) == (event.site, event.literal.atom))
        };
        let Some(query) = run.events.iter().copied().find(is_new) else { return Ok(!self.learn(driver, &run)) };
        let path = |run: &Course| {
            let step = run.events.iter().position(|event| event.literal.atom == query.literal.atom)?;
            Some(run.events[..step].to_vec())
        };
        // Each link to the query has a guard of its own.
        let (mut runs, mut links) = (vec![run], Vec::new());
        while links.len() < MOST_LINKS
            && let Some(events) = runs.iter().filter_map(path).find(|events| !links.contains(&events.last().copied()))
        {
            links.push(events.last().copied());
            runs.extend(self.neighbours(driver, &events.iter().map(|event| event.literal).unique().collect_vec())?);
        }
        runs.sort_by_key(|run| path(run).is_some());
        let first = self.runs.len() as u32;
        runs.iter().for_each(|run| _ = self.learn(driver, run));
        // A guard that is worked out afresh can lose a test that had kept one of them out.
        while !(first..self.runs.len() as u32).all(|run| self.reconcile(driver, run)) {}
        Ok(true)
    }

    fn neighbours<H: Host>(&self, driver: &mut Driver<H>, path: &[Literal]) -> Result<Vec<Course>, Stop<H::Error>> {
        let mut runs = Vec::new();
        for turned in path {
            if matches!(driver.catalog.atom(turned.atom), Atom::Branch(_)) && self.is_forked(turned.atom) {
                runs.extend(driver.run_wishing(&[], &[&[!*turned], path].concat())?);
            }
        }
        Ok(runs)
    }
}
