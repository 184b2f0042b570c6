//! What extraction needs from the application.

use std::io;
use std::path::Path;

use ote_explore::{Judge, Learnt, Passes, Progress, Recorder, Trace};
use ote_model::{Catalog, Ending, Input};

use crate::transcripts::TranscriptFile;

/// Whatever can run the handler, and has a recorder to which the handler reports its queries and branches.
pub trait Host {
    type Error;

    /// Loads the input's rows, and runs the handler once. The recorder has the values of its parameters.
    fn run(&mut self, input: &Input, progress: Progress) -> Result<Ran, Self::Error>;

    /// It is the same one throughout an extraction.
    fn recorder<T>(&mut self, work: impl FnOnce(&mut Recorder) -> T) -> Result<T, Self::Error>;

    /// None unless there are rules, saved verdicts or an agent.
    fn judge(&mut self) -> Option<&mut dyn Judge<Error = Self::Error>>;

    /// Does slow work that needs nothing of the host.
    fn compute<T>(&mut self, work: impl FnMut() -> T) -> Result<T, Self::Error>;

    fn unwritable(&self, path: &Path, error: io::Error) -> Self::Error;
}

pub struct Ran {
    pub ending: Ending,
    /// That of the last response.
    pub status: Option<u16>,
}

/// A host as exploration sees it: each run gives a transcript, which is also kept in a file.
pub(crate) struct Recording<'a, H> {
    pub host: &'a mut H,
    pub file: TranscriptFile,
    pub path: &'a Path,
}

impl<H: Host> ote_explore::Host for Recording<'_, H> {
    type Error = H::Error;

    fn run(
        &mut self,
        catalog: &mut Catalog,
        learnt: &mut Learnt,
        input: &Input,
        progress: Progress,
    ) -> Result<Trace, H::Error> {
        self.host.recorder(|recorder| recorder.begin(catalog, learnt, input))?;
        let Ran { ending, status } = self.host.run(input, progress)?;
        let (trace, input) = self.host.recorder(|recorder| recorder.finish(catalog, learnt, ending))?;
        if let Trace::Complete(transcript) = &trace {
            self.file.add(&input, transcript, status).map_err(|error| self.host.unwritable(self.path, error))?;
        }
        Ok(trace)
    }

    fn passes(&mut self) -> Result<Passes, H::Error> {
        self.host.recorder(Recorder::take_passes)
    }

    fn met_chance(&mut self) -> Result<bool, H::Error> {
        self.host.recorder(|recorder| recorder.met_chance)
    }

    fn judge(&mut self) -> Option<&mut dyn Judge<Error = H::Error>> {
        self.host.judge()
    }

    fn compute<T>(&mut self, work: impl FnMut() -> T) -> Result<T, H::Error> {
        self.host.compute(work)
    }
}
