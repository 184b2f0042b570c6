//! What one thread of a block knows: its session parameters, and the rows that it has read or made.

use std::sync::Arc;
use std::time::Duration;

use ote_model::Value;

use crate::changes::Changes;
use crate::decide::Refusal;
use crate::form::Form;
use crate::moments::Moments;
use crate::own_rows::OwnRows;
use crate::pattern::Pattern;
use crate::trace::entries;

pub struct Session {
    /// By the enforcer's parameters.
    pub(crate) values: Vec<Option<Value>>,
    pub(crate) given: Arc<[bool]>,
    /// If `:Now` follows the clock: its position, and the time at which the block began.
    clock: Option<(usize, i64)>,
    pub(crate) limit: Duration,
    pub(crate) moments: Moments,
    pub(crate) own: OwnRows,
    /// The last query, if it was allowed and its rows have not come.
    pub(crate) pending: Option<(Arc<Form>, Vec<Value>)>,
    pub writes: usize,
}

impl Session {
    pub(crate) fn new(values: Vec<Option<Value>>, clock: Option<(usize, i64)>, limit: Duration) -> Self {
        let (given, (moments, own)) = (values.iter().map(Option::is_some).collect(), Default::default());
        Self { values, given, clock, limit, moments, own, pending: None, writes: 0 }
    }

    /// One with the same parameters that has read nothing.
    #[must_use]
    pub fn fresh(&self) -> Self {
        Self::new(self.values.clone(), self.clock, self.limit)
    }

    /// Whether a check needs the time.
    pub fn follows_clock(&self) -> bool {
        self.clock.is_some()
    }

    pub fn forget(&mut self) {
        self.own = OwnRows::default();
        self.note_write(None);
    }

    /// With no `changes`, it may have changed anything.
    pub(crate) fn note_write(&mut self, changes: Option<&Changes>) {
        self.own.attempt(None);
        match changes {
            Some(changes) => self.moments.write(changes),
            None => self.moments = Moments::default(),
        }
        (self.pending, self.writes) = (None, self.writes + 1);
    }

    /// Takes the result of the last query. `read` takes a row and an output, and `width` is 0 if it is not known.
    pub fn record(
        &mut self,
        rows: usize,
        width: usize,
        read: &dyn Fn(usize, usize) -> Option<Value>,
    ) -> Result<(), Refusal> {
        let Some((form, values)) = self.pending.take() else { return Ok(()) };
        if width != form.width && (width > 0 || rows > 0) {
            return Err(Refusal::unknown(
                "its result has other columns than the schema had when the policy was loaded",
            ));
        }
        entries(&form, &values, rows, read).into_iter().for_each(|entry| self.moments.add(entry));
        Ok(())
    }

    /// Any moment of the block will do for `:Now`, so one that the query itself has read from the clock is taken.
    pub(crate) fn tell_time(&mut self, now: i64, pattern: &Pattern, arguments: &[Value]) {
        let Some((at, start)) = self.clock else { return };
        let mut moments = pattern.clocks.iter().filter_map(|(argument, shift)| match arguments[*argument] {
            Value::Time(time) => time.checked_sub(*shift),
            _ => None,
        });
        self.values[at] = Some(Value::Time(moments.find(|moment| (start..=now).contains(moment)).unwrap_or(now)));
    }
}
