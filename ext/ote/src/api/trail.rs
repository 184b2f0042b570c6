//! `Ote::Native::Trail`: what an executor is doing, kept in a file that its parent reads if it hangs or dies.
//!
//! The file has a [`Header`], and then the input of the run as JSON. A write that fails only costs detail in a message.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use magnus::{Error, Module, Object, RModule, function};
use ote_model::{Event, Input};
use parking_lot::Mutex;

/// A site, an atom and an outcome.
pub type Step = (u32, u32, bool);

/// The one step of an untraced replay. No traced run makes it.
pub const REPLAY: Step = (u32::MAX, u32::MAX, true);

/// The number of the run or 0 between runs, the input's length, and the last step, whose outcome is 0 if there is none.
type Header = [u32; 5];
const HEADER_BYTES: usize = size_of::<Header>();

struct Trail {
    file: File,
    runs: u32,
    header: Header,
}

static TRAIL: Mutex<Option<Trail>> = Mutex::new(None);

fn update(change: impl FnOnce(&mut Trail)) {
    let mut trail = TRAIL.lock();
    let Some(trail) = trail.as_mut() else { return };
    let before = trail.header;
    change(trail);
    if trail.header != before {
        _ = trail.file.write_all_at(trail.header.map(u32::to_le_bytes).as_flattened(), 0);
    }
}

/// A run that is left by an error, such as that of `exit`, stays in the file.
pub fn during<T>(input: &Input, run: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    update(|trail| {
        let json = serde_json::to_vec(input).unwrap_or_default();
        _ = trail.file.write_all_at(&json, HEADER_BYTES as u64);
        trail.runs += 1;
        trail.header = [trail.runs, json.len() as u32, 0, 0, 0];
    });
    let result = run()?;
    update(|trail| trail.header = Header::default());
    Ok(result)
}

pub fn note(Event { site, literal }: Event) -> Step {
    take((site.0, literal.atom.0, literal.holds))
}

pub fn take(step @ (site, atom, holds): Step) -> Step {
    update(|trail| trail.header[2..].copy_from_slice(&[site, atom, 1 + u32::from(holds)]));
    step
}

/// The run in progress is no longer timed.
fn close() {
    update(|trail| trail.header = Header::default());
    *TRAIL.lock() = None;
}

fn open(path: PathBuf) {
    *TRAIL.lock() = File::create(path).ok().map(|file| Trail { file, runs: 0, header: Header::default() });
}

/// That of the run in progress.
fn header(file: &File) -> Option<Header> {
    let mut bytes = [[0; 4]; 5];
    file.read_exact_at(bytes.as_flattened_mut(), 0).ok()?;
    Some(bytes.map(u32::from_le_bytes)).filter(|[run, ..]| *run > 0)
}

fn run(path: PathBuf) -> Option<u32> {
    header(&File::open(path).ok()?).map(|[run, ..]| run)
}

/// The input of the run in progress, and its last step.
fn last(path: PathBuf) -> Option<(String, Option<Step>)> {
    let file = File::open(path).ok()?;
    let [_, length, site, atom, outcome] = header(&file)?;
    let mut json = vec![0; length as usize];
    file.read_exact_at(&mut json, HEADER_BYTES as u64).ok()?;
    Some((String::from_utf8(json).ok()?, (outcome > 0).then_some((site, atom, outcome == 2))))
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Trail")?;
    module.define_singleton_method("open", function!(open, 1))?;
    module.define_singleton_method("close", function!(close, 0))?;
    module.define_singleton_method("run", function!(run, 1))?;
    module.define_singleton_method("last", function!(last, 1))
}
