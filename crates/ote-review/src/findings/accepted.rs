//! The committed file of findings that a person has accepted.

use std::io::ErrorKind;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::finding::Finding;
use crate::Mistake;
use crate::text::nearest;

const FORMAT: u64 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `format` and `accepted`")]
pub struct Accepted {
    #[serde(skip)]
    pub path: String,
    format: u64,
    accepted: Vec<Acceptance>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `fingerprint` and `note`")]
struct Acceptance {
    fingerprint: String,
    /// For whoever reads the file.
    #[serde(default)]
    finding: String,
    #[serde(deserialize_with = "written_note")]
    note: String,
}

fn written_note<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let note = Some(String::deserialize(input)?).filter(|note| !note.trim().is_empty());
    note.ok_or_else(|| D::Error::custom("the note is empty; say why the finding is accepted"))
}

fn whole_format<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let given = serde_json::Value::deserialize(input)?;
    given.as_u64().ok_or_else(|| D::Error::custom(format!("`format` must be the number {FORMAT}, not {given}")))
}

impl Accepted {
    /// A file that is not there accepts nothing.
    pub fn read(path: &str) -> Result<Self, Mistake> {
        let file = match std::fs::read(path) {
            Ok(bytes) => Self::parse(&bytes).map_err(|problem| Mistake(format!("{path}{problem}.")))?,
            Err(error) if error.kind() == ErrorKind::NotFound => Self::default(),
            Err(error) => return Err(Mistake(format!("cannot read {path}: {}.", error.kind()))),
        };
        Ok(Self { path: path.into(), format: FORMAT, ..file })
    }

    /// An error is worded to follow the file's name.
    fn parse(bytes: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object with `format` and `accepted`")]
        struct Header {
            #[serde(deserialize_with = "whole_format")]
            format: u64,
        }
        let (text, garbled) = ote_policy::decode(bytes);
        garbled.map_or(Ok(()), |it| Err(format!(":{}:{}: {}", it.at.line, it.at.column, it.problem)))?;
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let located = |error: serde_json::Error| {
            let (line, column) = (error.line(), error.column());
            let problem = error.to_string().replace(&format!(" at line {line} column {column}"), "");
            format!(":{line}:{column}: {}{problem}", if error.is_data() { "" } else { "this is not JSON: " })
        };
        let Header { format } = serde_json::from_str(&text).map_err(located)?;
        if format > FORMAT {
            return Err(format!(
                ": it has format {format}, and this version of Ote reads format {FORMAT}; update the gem"
            ));
        }
        serde_json::from_str(&text).map_err(located)
    }

    pub fn note(&self, fingerprint: &str) -> Option<&str> {
        let entry = self.accepted.iter().find(|entry| entry.fingerprint.eq_ignore_ascii_case(fingerprint));
        entry.map(|entry| entry.note.as_str())
    }

    pub fn fingerprints(&self) -> impl Iterator<Item = String> {
        self.accepted.iter().map(|entry| entry.fingerprint.to_lowercase())
    }

    /// The text of the file with one more finding in it, or with a new note for one.
    pub(crate) fn with(mut self, fingerprint: &str, note: &str, findings: &[Finding]) -> Result<String, Mistake> {
        let fingerprint = fingerprint.trim().to_lowercase();
        let finding = findings.iter().find(|finding| finding.fingerprint == fingerprint).ok_or_else(|| {
            let hint = nearest(&fingerprint, findings.iter().map(|finding| finding.fingerprint.as_str()));
            Mistake(format!("FINDING: the last extraction gave no finding {fingerprint:?}.{hint}"))
        })?;
        self.accepted.retain(|entry| !entry.fingerprint.eq_ignore_ascii_case(&fingerprint));
        self.accepted.push(Acceptance { fingerprint, finding: finding.title.clone(), note: note.trim().into() });
        self.accepted.sort_by(|a, b| a.fingerprint.cmp(&b.fingerprint));
        serde_json::to_string_pretty(&self).map(|text| text + "\n").map_err(|error| Mistake(error.to_string()))
    }
}

#[cfg(test)]
mod tests {
    use super::Accepted;

    const FILE: &str = "{\"format\": 1, \"accepted\": [\r\n{\"fingerprint\": \"Rule-1A\", \"note\": \"publié\"}]}";

    #[test]
    fn reads_the_file_as_any_editor_saves_it() {
        let marked = format!("\u{feff}{FILE}");
        let wide = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        for bytes in [FILE.into(), marked.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            assert_eq!(Accepted::parse(&bytes).unwrap().note("rule-1a"), Some("publié"));
        }
    }

    #[test]
    fn says_what_is_wrong() {
        for (from, to, problem) in [
            ("\"note\"", "\"notes\"", ":2:34: unknown field `notes`"),
            ("publié", " ", ":2:39: the note is empty"),
            ("[\r", "[// Why\r", ":1:28: this is not JSON"),
            ("1,", "2, \"new\": 0,", ": it has format 2"),
            ("1,", "\"1\",", ":1:14: `format` must be the number 1, not \"1\""),
            ("{\"fingerprint", "7, {\"fingerprint", ":2:1: invalid type: integer `7`, expected an object with"),
            ("]}", "", ":2:"),
        ] {
            let found = Accepted::parse(FILE.replace(from, to).as_bytes()).err().unwrap();
            assert!(found.starts_with(problem), "{found}");
        }
        let latin: Vec<_> = FILE.chars().map(|c| c as u8).collect();
        assert!(Accepted::parse(&latin).err().unwrap().starts_with(":2:42: this is neither UTF-8"));
    }
}
