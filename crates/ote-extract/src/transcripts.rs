//! A handler's inputs and transcripts, as compressed JSON with one run on each line.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Error, Result, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use ote_explore::{Exploration, Sightings};
use ote_model::{AtomId, Catalog, Ending, Event, Input, Literal, Name, Schema, Site, Transcript};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 3;
const CATALOG: &str = "\"catalog\":";
const TESTS: &str = "\"tests\":";
const SIGHTINGS: &str = "\"sightings\":";

/// The lines at which a patched interpreter was seen to branch on each atom.
pub type Tests = BTreeMap<AtomId, Vec<Name>>;

#[derive(Serialize, Deserialize)]
struct Line<I> {
    input: I,
    /// Site, atom and outcome.
    events: Vec<(u32, u32, bool)>,
    ending: Ending,
    /// That of the last response.
    status: Option<u16>,
}

pub(crate) struct TranscriptFile {
    path: PathBuf,
    out: BufWriter<GzEncoder<File>>,
    runs: usize,
}

impl TranscriptFile {
    pub fn create(path: &Path, handler: &str) -> Result<Self> {
        path.parent().map(fs::create_dir_all).transpose()?;
        let mut out = BufWriter::new(GzEncoder::new(File::create(unfinished(path))?, Compression::fast()));
        write!(out, r#"{{"format":{FORMAT},"handler":{},"runs":["#, serde_json::to_string(handler)?)?;
        Ok(Self { path: path.to_owned(), out, runs: 0 })
    }

    pub fn add(&mut self, input: &Input, transcript: &Transcript, status: Option<u16>) -> Result<()> {
        let events = transcript.events.iter().map(|event| (event.site.0, event.literal.atom.0, event.literal.holds));
        self.out.write_all(if self.runs == 0 { b"\n" } else { b",\n" })?;
        self.runs += 1;
        let line = Line { input, events: events.collect(), ending: transcript.ending.clone(), status };
        Ok(serde_json::to_writer(&mut self.out, &line)?)
    }

    pub fn finish(
        mut self,
        Exploration { catalog, tests, sightings, .. }: &Exploration,
        schema: &Schema,
    ) -> Result<()> {
        let (catalog, schema) = (serde_json::to_string(catalog)?, serde_json::to_string(schema)?);
        let (tests, sightings) = (serde_json::to_string(tests)?, serde_json::to_string(sightings)?);
        writeln!(self.out, "],\n{CATALOG}{catalog},\n{TESTS}{tests},\n{SIGHTINGS}{sightings},\n\"schema\":{schema}}}")?;
        self.out.into_inner()?.finish()?;
        fs::rename(unfinished(&self.path), &self.path)
    }
}

fn unfinished(path: &Path) -> PathBuf {
    path.with_extension("part")
}

/// A run without its input. The inputs of thousands of runs are too large to hold at once.
pub struct Outline {
    pub events: Vec<Event>,
    pub ending: Ending,
    pub status: Option<u16>,
    pub rows: usize,
    /// Whether the handler was shown several rows of a result, or an outcome was forced on it.
    pub probe: bool,
}

pub struct Transcripts {
    pub catalog: Catalog,
    pub tests: Tests,
    pub sightings: Sightings,
    pub runs: Vec<Outline>,
}

impl Transcripts {
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Size {
            tables: BTreeMap<String, Vec<IgnoredAny>>,
            #[serde(default)]
            probe: bool,
            #[serde(default)]
            forced: Vec<IgnoredAny>,
        }
        let (mut runs, mut lines) = (Vec::new(), lines(path)?);
        while let Some(text) = lines.next().transpose()? {
            if let Some(catalog) = text.strip_prefix(CATALOG) {
                let tests = parse(lines.next().transpose()?.unwrap_or_default().trim_start_matches(TESTS))?;
                let sightings = parse(lines.next().transpose()?.unwrap_or_default().trim_start_matches(SIGHTINGS))?;
                return Ok(Self { catalog: parse(catalog)?, tests, sightings, runs });
            }
            let Line::<Size> { input, events, ending, status } = parse(&text)?;
            let event =
                |(site, atom, holds)| Event { site: Site(site), literal: Literal { atom: AtomId(atom), holds } };
            let (rows, probe) = (input.tables.values().map(Vec::len).sum(), input.probe || !input.forced.is_empty());
            runs.push(Outline { events: events.into_iter().map(event).collect(), ending, status, rows, probe });
        }
        Err(Error::other("the transcripts have no catalog"))
    }

    /// The inputs of the runs at these positions.
    pub fn inputs(path: &Path, wanted: &BTreeSet<usize>) -> Result<BTreeMap<usize, Input>> {
        let runs = lines(path)?.enumerate().take(wanted.last().map_or(0, |last| last + 1));
        let runs = runs.filter(|(run, text)| wanted.contains(run) || text.is_err());
        runs.map(|(run, text)| Ok((run, parse::<Line<Input>>(&text?)?.input))).collect()
    }

    /// The input of every run, with the status of its last response.
    pub fn requests(path: &Path) -> Result<Vec<(Input, Option<u16>)>> {
        let runs = lines(path)?.take_while(|text| !text.as_ref().is_ok_and(|text| text.starts_with(CATALOG)));
        runs.map(|text| parse::<Line<Input>>(&text?).map(|line| (line.input, line.status))).collect()
    }
}

fn lines(path: &Path) -> Result<impl Iterator<Item = Result<String>>> {
    Ok(BufReader::new(GzDecoder::new(File::open(path)?)).lines().skip(1))
}

fn parse<'a, T: Deserialize<'a>>(line: &'a str) -> Result<T> {
    Ok(serde_json::from_str(line.trim_end_matches([',', ']']))?)
}
