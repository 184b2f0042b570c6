//! The evidence on disk: a compressed JSON file for each handler.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use itertools::Itertools;
use ote_model::{Name, Schema};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{Evidence, ViewEvidence};

const FORMAT: u32 = 2;
const SUFFIX: &str = ".json.gz";

#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}. Run `rake ote:extract` again.", path.display())]
pub struct StoreError {
    path: PathBuf,
    problem: String,
}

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

    /// A directory that is not there holds no evidence.
    pub fn open(directory: &Path, schema: &Schema) -> Result<Self, StoreError> {
        let paths = match fs::read_dir(directory).and_then(|entries| entries.collect::<io::Result<Vec<_>>>()) {
            Ok(entries) => entries.iter().map(fs::DirEntry::path).sorted().collect_vec(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            Err(error) => return Err(StoreError { path: directory.into(), problem: error.kind().to_string() }),
        };
        let paths = paths.into_iter().filter(|path| path.to_string_lossy().ends_with(SUFFIX));
        let handlers = paths.map(|path| read(&path, schema).map_err(|problem| StoreError { path, problem }));
        let mut handlers = handlers.flatten_ok().collect::<Result<Vec<_>, _>>()?;
        handlers.sort_by(|a, b| a.handler.cmp(&b.handler));
        Ok(Self { handlers })
    }

    /// Each view of each handler's own policy.
    pub fn views(&self) -> impl Iterator<Item = (&Evidence, &ViewEvidence)> {
        self.handlers.iter().flat_map(|evidence| evidence.views.iter().map(move |view| (evidence, view)))
    }

    /// The handlers whose own policies have the view. A view of the merged policy is in at least one of them.
    pub fn find<'a>(&'a self, id: &'a str) -> impl Iterator<Item = (&'a Evidence, &'a ViewEvidence)> {
        self.views().filter(move |(_, view)| view.id == id)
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
    let text = columns.map(|(table, column)| format!("{table}.{column}")).join("\n");
    Sha256::digest(text).iter().take(8).map(|byte| format!("{byte:02x}")).join("")
}
