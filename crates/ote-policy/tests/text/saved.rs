//! Policy files as editors and people leave them.

use std::collections::BTreeSet;

use ote_model::{Dialect, View};
use ote_policy::{Policy, plain_text};
use tempfile::NamedTempFile;

use crate::schema;

const TEXT: &str = "-- Format: 1
-- View: courses-0
-- Handlers: courses#index
SELECT courses.*
FROM roles, courses -- the user's; all of them
WHERE roles.user_id = :MyUserId AND courses.id = roles.course_id
  AND courses.name <> 'Café' AND datetime(:Now, '-1 day') < courses.due_at;

SELECT score FROM grades WHERE course_id = :TenantId;
";

fn saved<T>(bytes: &[u8], read: impl FnOnce(&str) -> T) -> T {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read(file.path().to_str().unwrap())
}

fn loaded(bytes: &[u8]) -> Result<Vec<(usize, View)>, String> {
    saved(bytes, |path| match Policy::load(path, &schema(), &BTreeSet::from(["TenantId".into()])) {
        Ok(policy) => Ok(policy.entries.into_iter().map(|entry| (entry.line, entry.view)).collect()),
        Err(error) => Err(error.to_string().replace(path, "FILE")),
    })
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn the_way_of_saving_changes_neither_a_view_nor_its_line() {
    let (expected, marked) = (loaded(TEXT.as_bytes()).unwrap(), format!("\u{feff}{TEXT}"));
    assert_eq!(Vec::from_iter(expected.iter().map(|(line, view)| (*line, view.handlers.len()))), [(4, 1), (9, 0)]);
    let recased = |text: String| text.replace("'CAFÉ'", "'Café'").replace("'café'", "'Café'");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
        recased(TEXT.to_uppercase()).replace("COURSES#INDEX", "courses#index").into(),
        recased(TEXT.to_lowercase()).into(),
        TEXT.replace("\nSELECT score", "\n\u{feff}SELECT\u{a0}/* ; ' */[score]").into(),
        format!("{}\u{1a}", TEXT.trim_end_matches([';', '\n'])).into(),
        [TEXT.as_bytes(), b"-- format: caf\xe9"].concat(),
    ];
    for bytes in variants {
        assert_eq!(loaded(&bytes).as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn an_encoding_is_never_guessed() {
    let utf32: Vec<_> = "\u{feff}SELECT 1".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let advice = "this is neither UTF-8 nor UTF-16 text; save the file as UTF-8";
    assert_eq!(loaded(b"\nSELECT id FROM courses WHERE name = 'Caf\xe9'"), Err(format!("FILE:2:37: {advice}")));
    for bytes in [utf32, utf16("-- a\nSELECT 1", u16::to_le_bytes), utf16("SELECT 1", u16::to_be_bytes)] {
        assert!(loaded(&bytes).unwrap_err().contains("null bytes, as UTF-32 and UTF-16 with no byte-order mark"));
    }
}

#[test]
fn a_colour_code_from_a_terminal_is_named() {
    let error = loaded(b"-- \x1b[0m\n\x1b[32mSELECT id FROM courses").unwrap_err();
    assert!(error.starts_with("FILE:2:1: the control character \"\\u{1b}\""), "{error}");
}

#[test]
fn plain_text_keeps_lines_and_strings() {
    let bytes = utf16("\u{feff}SELECT ':now' -- a\rFROM t\r\nWHERE\u{a0}a = :myuserid", u16::to_le_bytes);
    let text = saved(&bytes, |path| plain_text(path, Dialect::Sqlite)).unwrap();
    assert_eq!(text, "SELECT ':now' -- a\nFROM t \nWHERE a = :MyUserId");
}

#[test]
fn comments_are_the_same_in_every_dialect() {
    let text = "--mine\nSELECT id /*! , name */ FROM courses /* /* */; SELECT score FROM grades; -- */";
    for dialect in [Dialect::Sqlite, Dialect::Postgresql, Dialect::Mysql] {
        let read = |text| ote_policy::read_policy(text, &ote_model::Schema { dialect, ..schema() });
        assert_eq!(read(text).unwrap(), read("SELECT id FROM courses; SELECT score FROM grades").unwrap());
        assert!(read("SELECT 1; /* SELECT id FROM roles;").unwrap_err().to_string().contains("never closed"));
    }
}
