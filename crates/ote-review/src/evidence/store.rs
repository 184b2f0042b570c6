//! The evidence on disk: a compressed JSON file for each handler.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read};
use std::path::Path;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use itertools::Itertools;
use ote_model::{Name, Schema};
use serde::{Deserialize, Serialize};

use super::{Evidence, ViewEvidence};
use crate::Mistake;

const FORMAT: u32 = 4;
const SUFFIX: &str = ".json.gz";

#[derive(Serialize, Deserialize)]
struct Stored<E> {
    format: u32,
    /// Views and rows name columns by position, so they mean nothing once the tables have changed.
    tables: String,
    /// The tables of that digest.
    named: BTreeSet<Name>,
    evidence: E,
}

/// The evidence of every handler, in the order of their names.
#[derive(Debug, Default)]
pub struct Store {
    pub handlers: Vec<Evidence>,
}

impl Store {
    pub fn write(path: &Path, evidence: &Evidence, schema: &Schema) -> io::Result<()> {
        path.parent().map(fs::create_dir_all).transpose()?;
        let draft = path.with_extension("part");
        let mut out = BufWriter::new(GzEncoder::new(File::create(&draft)?, Compression::fast()));
        let named = evidence.tables().cloned().collect();
        let tables = digest(schema, &named);
        serde_json::to_writer(&mut out, &Stored { format: FORMAT, tables, named, evidence })?;
        out.into_inner()?.finish()?;
        fs::rename(draft, path)
    }

    /// Changes the evidence in one file.
    pub fn update(path: &Path, schema: &Schema, change: impl FnOnce(&mut Evidence)) -> io::Result<()> {
        let Some(mut evidence) = read(path, schema).map_err(io::Error::other)? else { return Ok(()) };
        change(&mut evidence);
        Self::write(path, &evidence, schema)
    }

    /// A directory that is not there holds no evidence.
    pub fn open(directory: &Path, schema: &Schema) -> Result<Self, Mistake> {
        let mistake =
            |path: &Path, problem| Mistake(format!("{}: {problem}. Run `rake ote:extract` again.", path.display()));
        let paths = match fs::read_dir(directory).and_then(|entries| entries.collect::<io::Result<Vec<_>>>()) {
            Ok(entries) => entries.iter().map(fs::DirEntry::path).sorted().collect_vec(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            Err(error) => return Err(mistake(directory, error.kind().to_string())),
        };
        let paths = paths.into_iter().filter(|path| path.to_string_lossy().ends_with(SUFFIX));
        let handlers = paths.map(|path| read(&path, schema).map_err(|problem| mistake(&path, problem)));
        let mut handlers = handlers.flatten_ok().collect::<Result<Vec<_>, _>>()?;
        handlers.sort_by(|a, b| a.handler.cmp(&b.handler));
        Ok(Self { handlers })
    }

    /// Each view of each handler's own policies.
    pub fn all(&self) -> impl Iterator<Item = (&Evidence, &ViewEvidence)> {
        let effects =
            self.handlers.iter().flat_map(|evidence| evidence.effects.iter().map(move |view| (evidence, view)));
        self.views().chain(effects)
    }

    /// Those of its reads.
    pub fn views(&self) -> impl Iterator<Item = (&Evidence, &ViewEvidence)> {
        self.handlers.iter().flat_map(|evidence| evidence.views.iter().map(move |view| (evidence, view)))
    }
}

/// None if it has another format. The next extraction writes it again.
fn read(path: &Path, schema: &Schema) -> Result<Option<Evidence>, String> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    const DAMAGED: &str = "the evidence is damaged";
    let mut json = Vec::new();
    let file = File::open(path).map_err(|error| error.kind().to_string())?;
    GzDecoder::new(file).read_to_end(&mut json).map_err(|_| DAMAGED)?;
    let Header { format } = serde_json::from_slice(&json).map_err(|_| DAMAGED)?;
    if format != FORMAT {
        return Ok(None);
    }
    let mut parser = serde_json::Deserializer::from_slice(&json);
    parser.disable_recursion_limit();
    let stored = Stored::<Evidence>::deserialize(&mut parser).map_err(|_| DAMAGED)?;
    if stored.tables == digest(schema, &stored.named) {
        Ok(Some(stored.evidence))
    } else {
        Err("the tables have changed since the extraction".into())
    }
}

fn digest(schema: &Schema, named: &BTreeSet<Name>) -> String {
    let tables = schema.tables.values().filter(|table| named.contains(&table.name));
    let columns = tables.flat_map(|table| table.columns.iter().map(move |def| (&table.name, &def.name)));
    ote_policy::digest(&columns.map(|(table, column)| format!("{table}.{column}")).join("\n"), 8)
}
