//! What a block knows of the database now, and what it knew before its own writes.
//!
//! A view's condition is on the database as the request found it, and a write may undo it: a member who leaves a team
//! is still shown the team. Each trace is true of one moment, and a proof never mixes two.

use ote_model::Select;

use crate::changes::Changes;
use crate::trace::{Entry, Trace};

/// Each costs a proof of a query that is refused.
const MOST_PAST: usize = 4;

struct Moment {
    trace: Trace,
    since: Changes,
}

#[derive(Default)]
pub struct Moments {
    present: Trace,
    /// The earliest first.
    past: Vec<Moment>,
}

impl Moments {
    /// The traces under which it is enough to prove the query. The present one is first.
    pub fn traces<'a>(&'a self, query: &'a Select) -> impl Iterator<Item = &'a Trace> {
        let past = self.past.iter().filter(|moment| moment.since.uncover_nothing(query));
        std::iter::once(&self.present).chain(past.map(|moment| &moment.trace))
    }

    /// A result that is read now also tells of the past, as far as no write has changed it.
    pub fn add(&mut self, entry: Entry) {
        for Moment { trace, since } in &mut self.past {
            let drift = since.drift(&entry.pattern.select);
            trace.extend(drift.and_then(|drift| entry.across(drift.gains, drift.loses, &drift.outputs)));
        }
        self.present.extend([entry]);
    }

    pub fn write(&mut self, changes: &Changes) {
        self.past.iter_mut().for_each(|moment| moment.since.include(changes));
        let after = |entry: &Entry| {
            let drift = changes.drift(&entry.pattern.select)?;
            entry.across(drift.loses, drift.gains, &drift.outputs)
        };
        let lasts =
            |entry: &Entry| after(entry).is_some_and(|it| it.rows == entry.rows && it.complete == entry.complete);
        if self.present.entries.iter().all(lasts) {
            return;
        }
        let trace = std::mem::take(&mut self.present);
        self.present.extend(trace.entries.iter().filter_map(after));
        self.past.push(Moment { trace, since: changes.clone() });
        if self.past.len() > MOST_PAST {
            // The first has the access check.
            self.past.remove(1);
        }
    }
}
