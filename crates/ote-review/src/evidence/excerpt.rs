//! Places in the application, and the lines around them.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::code::Code;

const LINES_AROUND: usize = 3;
const LONGEST_LINE: usize = 200;

/// `file:line`, from the application's root, or words such as "a library".
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place(pub String);

impl Place {
    pub fn file_and_line(&self) -> Option<(&str, usize)> {
        let (file, line) = self.0.rsplit_once(':')?;
        Some((file, line.parse().ok()?))
    }

    /// The place without its line, which edits elsewhere in the file would change.
    pub fn file(&self) -> &str {
        self.file_and_line().map_or(&self.0, |(file, _)| file)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Excerpt {
    /// The number of the first line.
    pub first: usize,
    /// The number of the line that it is about.
    pub line: usize,
    pub lines: Vec<String>,
}

impl Excerpt {
    pub fn code(&self) -> &str {
        self.lines.get(self.line.saturating_sub(self.first)).map_or("", |line| line.trim())
    }
}

/// Reads each file once.
pub struct Sources<'a> {
    root: &'a Path,
    files: FxHashMap<String, Vec<String>>,
    parsed: FxHashMap<String, Code>,
    /// Where the models define each method.
    methods: Option<HashMap<String, Vec<Place>>>,
}

impl<'a> Sources<'a> {
    pub fn new(root: &'a Path) -> Self {
        Self { root, files: FxHashMap::default(), parsed: FxHashMap::default(), methods: None }
    }

    /// A file that cannot be read has no lines.
    fn lines(&mut self, file: &str) -> &[String] {
        self.files.entry(file.to_owned()).or_insert_with(|| {
            let bytes = std::fs::read(self.root.join(file)).unwrap_or_default();
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').lines().map(str::to_owned).collect()
        })
    }

    pub fn code(&mut self, file: &str) -> &Code {
        if !self.parsed.contains_key(file) {
            let code = Code::parse(&self.lines(file).join("\n"));
            self.parsed.insert(file.to_owned(), code);
        }
        &self.parsed[file]
    }

    /// Where a method is defined, if just one model does so.
    pub fn in_a_model(&mut self, method: &str) -> Option<Place> {
        if self.methods.is_none() {
            let root = self.root;
            let paths = WalkDir::new(root.join("app/models")).into_iter().flatten().map(walkdir::DirEntry::into_path);
            let files = paths.filter_map(|path| Some(path.strip_prefix(root).ok()?.to_str()?.to_owned()));
            let methods = files.filter(|file| file.ends_with(".rb")).flat_map(|file| {
                let definitions = self.code(&file).definitions();
                definitions.map(|(name, line)| (name.to_owned(), Place(format!("{file}:{line}")))).collect_vec()
            });
            self.methods = Some(methods.into_group_map());
        }
        self.methods.as_ref()?.get(method)?.iter().exactly_one().ok().cloned()
    }

    pub fn excerpt(&mut self, place: &Place) -> Option<Excerpt> {
        let (file, line) = place.file_and_line()?;
        let lines = self.lines(file);
        lines.get(line.checked_sub(1)?)?;
        let first = line.saturating_sub(LINES_AROUND).max(1);
        let shown = &lines[first - 1..lines.len().min(line + LINES_AROUND)];
        Some(Excerpt {
            first,
            line,
            lines: shown.iter().map(|text| text.chars().take(LONGEST_LINE).collect()).collect(),
        })
    }
}
