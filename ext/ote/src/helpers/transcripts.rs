//! Streams a handler's inputs and transcripts to a compressed JSON file.

use std::fs::{self, File};
use std::io::{BufWriter, Result, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use ote_model::{Catalog, Input, Schema, Transcript};
use serde::Serialize;

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Run<'a> {
    input: &'a Input,
    /// Site, atom and outcome.
    events: Vec<(u32, u32, bool)>,
    ending: &'a ote_model::Ending,
}

pub struct TranscriptFile {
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

    pub fn add(&mut self, input: &Input, transcript: &Transcript) -> Result<()> {
        let events = transcript.events.iter().map(|event| (event.site.0, event.literal.atom.0, event.literal.holds));
        self.out.write_all(if self.runs == 0 { b"\n" } else { b",\n" })?;
        self.runs += 1;
        Ok(serde_json::to_writer(&mut self.out, &Run { input, events: events.collect(), ending: &transcript.ending })?)
    }

    pub fn finish(mut self, catalog: &Catalog, schema: &Schema) -> Result<()> {
        let (catalog, schema) = (serde_json::to_string(catalog)?, serde_json::to_string(schema)?);
        writeln!(self.out, "],\n\"catalog\":{catalog},\n\"schema\":{schema}}}")?;
        self.out.into_inner()?.finish()?;
        fs::rename(unfinished(&self.path), &self.path)
    }
}

fn unfinished(path: &Path) -> PathBuf {
    path.with_extension("part")
}
