//! Applies the relevance judge's verdicts to the flow graph.

use super::Graph;
use crate::driver::{Driver, Host};
use crate::learnt::Course;

impl Graph {
    /// Starting again costs the guards, so once there are some this waits until no verdict is on its way.
    pub(super) fn heed_verdicts<H: Host>(&mut self, driver: &mut Driver<H>) -> bool {
        let before = driver.learnt.ignored.clone();
        if (self.shaken && driver.relevance.is_waiting()) || !driver.heed_verdicts() {
            return false;
        }
        // What was predicted with more decisions to tell apart still counts.
        let streak = if before.is_subset(&driver.learnt.ignored) { self.streak } else { 0 };
        self.restart(&driver.catalog, &driver.learnt, &driver.relevance.runs);
        self.streak = streak;
        true
    }

    pub fn take_spot_checks<H: Host>(&mut self, driver: &mut Driver<H>, runs: &[Course]) {
        if self.heed_verdicts(driver) {
            return;
        }
        for run in runs {
            self.streak *= usize::from(self.learn(driver, run));
        }
    }
}
