//! Notes the branches that the code takes. Each says where and which way, and nothing of the value tested.

use ote_model::Name;
use rustc_hash::FxHashMap;

use super::Recorder;

/// Later passes through one branch in one run are not noted.
const MOST_PASSES: usize = 32;

/// A gate is one branch of the code, at its first pass in a run, or its second, and so on.
#[derive(Clone, Debug)]
pub struct Gate {
    /// The line, if it is the application's own.
    pub place: Option<Name>,
    pub repeats: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Gates are numbered as they are first met.
    pub gate: u32,
    pub jumps: bool,
    /// How many events the run had had.
    pub decided: u32,
}

/// Those of one run, in order.
#[derive(Debug, Default)]
pub struct Passes {
    pub new_gates: Vec<Gate>,
    pub passes: Vec<Pass>,
}

struct Branch {
    place: Option<Name>,
    gates: Vec<u32>,
    /// The last run that passed it, and how often.
    run: u32,
    count: usize,
}

#[derive(Default)]
pub struct Log {
    /// By the number that the host gives each.
    branches: FxHashMap<usize, Branch>,
    gates: u32,
    run: u32,
    untaken: Passes,
}

impl Log {
    pub fn begin(&mut self) {
        self.run += 1;
        self.untaken.passes.clear();
    }
}

impl Recorder {
    /// `place` is asked once for each branch.
    pub fn record_pass(&mut self, number: usize, jumps: bool, place: impl FnOnce() -> Option<Name>) {
        let (log, decided) = (&mut self.log, self.run.events.len() as u32);
        if decided == 0 {
            return;
        }
        let first = || Branch { place: place(), gates: Vec::new(), run: 0, count: 0 };
        let branch = log.branches.entry(number).or_insert_with(first);
        if std::mem::replace(&mut branch.run, log.run) != log.run {
            branch.count = 0;
        }
        if branch.count == MOST_PASSES {
            return;
        }
        if branch.count == branch.gates.len() {
            branch.gates.push(log.gates);
            log.gates += 1;
            log.untaken.new_gates.push(Gate { place: branch.place.clone(), repeats: branch.count > 0 });
        }
        log.untaken.passes.push(Pass { gate: branch.gates[branch.count], jumps, decided });
        branch.count += 1;
    }

    /// Those of the last run, with the gates that are new since the last call.
    pub(crate) fn take_passes(&mut self) -> Passes {
        std::mem::take(&mut self.log.untaken)
    }
}
