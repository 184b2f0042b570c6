//! Settles for a broader condition where the graph keeps being wrong about a query.
//!
//! Arithmetic on values that earlier branches chose has a form for each way, and the graph would take for ever to tie
//! them all. The query is then said to follow the last step that always comes before it, and its views are marked.

use std::ops::Range;

use super::Graph;
use crate::driver::{Driver, Host};

/// Runs that the graph may get wrong about one query, before and between concessions.
const PATIENCE: usize = 10;
/// The queries of a large graph share this many, or the runs that it needs would grow with their number.
const SHARED_PATIENCE: usize = 1_500;
/// The same for an atom that only a guard is interested in.
const WATCHING: usize = 3;
/// In this many first runs, in which any guard is still being learnt, it takes `LENIENCE` mistakes to count as one.
const LEARNING: usize = 500;
const LENIENCE: usize = 5;
/// After this many runs, a rare prediction of too many queries is let be. Correcting it would start the confirmations
/// again, for a condition that is narrower on few inputs.
const SETTLED: u32 = 1_500;
/// It is rare if the one before was this many runs ago.
const RARE: u32 = 10;

impl Graph {
    /// If the graph is rarely wrong, and leads some of the runs to steps that they skipped, marks those steps and excuses
    /// those runs. They count as one mistake, since one new link can lead many earlier runs astray.
    pub(super) fn tolerate<H: Host>(&mut self, driver: &mut Driver<H>, runs: Range<u32>) {
        let latest = self.runs.len() as u32;
        if latest <= SETTLED + self.covering as u32 {
            return;
        }
        self.mend(driver);
        let mut strays = Vec::new();
        for run in runs {
            self.spurious(run, |node| {
                strays.extend(self.unissued(&driver.catalog, run, node).then_some((run, node)));
                false
            });
        }
        if strays.is_empty() || latest - std::mem::replace(&mut self.last_stray, latest) < RARE {
            return;
        }
        for (run, node) in strays {
            self.runs[run as usize].excused = true;
            self.entries[node].tolerated = true;
            if driver.catalog.issued(self.atom(node)).is_some() {
                self.warn_of_concession(driver, node);
            }
        }
    }

    fn warn_of_concession<H: Host>(&self, driver: &mut Driver<H>, node: usize) {
        let place = driver.catalog.place(self.event(node, true).site);
        driver.warnings.insert(format!("{place}: too many decisions lead to this query, so its views have only some"));
    }

    /// Notes that the graph was wrong about whether the latest run comes to `node`. Returns whether that is too often.
    fn tires(&mut self, node: usize) -> bool {
        let is_query = self.queries.contains(&self.atom(node));
        let patience = match (is_query, self.is_large()) {
            (false, _) => WATCHING,
            (true, false) => PATIENCE,
            (true, true) => PATIENCE.min(SHARED_PATIENCE / self.queries.len()),
        };
        // A large graph has too many atoms to be lenient with those that are no queries.
        let (latest, strict) = (self.runs.len(), !is_query && self.is_large());
        let (count, last) = self.mistakes.entry(self.atom(node)).or_default();
        if (self.shaken || strict) && std::mem::replace(last, latest) != latest {
            *count += if latest <= LEARNING + self.covering && !strict { 1 } else { LENIENCE };
        }
        *count > patience * LENIENCE
    }

    /// The graph has led a run to `node`, which it never came to. Returns whether the graph now lets that be.
    pub(super) fn concede_stray<H: Host>(&mut self, driver: &mut Driver<H>, node: usize) -> bool {
        let (atom, tired) = (self.atom(node), self.tires(node));
        if tired && driver.catalog.issued(atom).is_some() {
            self.concede(driver, node, node);
        } else if tired {
            self.stop_watching(atom);
            self.mend(driver);
        }
        tired
    }

    /// Gives up telling which runs come to `node`, which is the query or a step before it.
    fn concede<H: Host>(&mut self, driver: &mut Driver<H>, query: usize, node: usize) {
        self.warn_of_concession(driver, query);
        self.entries[node].conceded = true;
        self.anchor(node);
        self.mend(driver);
    }

    /// The graph did not lead a run to `node`, which it came to. It lost the run at `lost`.
    pub(super) fn concede_miss<H: Host>(&mut self, driver: &mut Driver<H>, node: usize, lost: usize) {
        if !self.tires(node) {
            return;
        }
        if self.is_large() && !self.entries[lost].checks {
            self.concede(driver, node, lost);
        } else {
            // If it is anchored already, the fault lies in the ways to its anchor.
            self.entries[node].height += usize::from(self.is_anchored(node));
            self.anchor(node);
        }
    }
}
