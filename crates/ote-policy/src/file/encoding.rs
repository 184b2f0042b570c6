//! From the bytes that an editor saved to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use ote_model::Dialect;

use super::error::{FileError, PolicyError, Problem};
use super::tokens::{Kind, tokens};

pub(super) fn read(path: &str, dialect: Dialect) -> Result<String, FileError> {
    let bytes = std::fs::read(path).map_err(|error| {
        let reason = error.to_string().split(" (os error").next().unwrap_or_default().to_owned();
        FileError::Unreadable { path: path.into(), reason }
    })?;
    decode(&bytes, dialect).map_err(|error| error.in_file(path))
}

/// A legacy code page is never guessed. Its bytes are harmless in a comment, and an error anywhere else.
fn decode(bytes: &[u8], dialect: Dialect) -> Result<String, PolicyError> {
    let (text, _, malformed) = unmarked(bytes).decode(bytes);
    let garbled = tokens(&text, dialect).find(|token| {
        let in_comment = matches!(token.kind, Kind::LineComment | Kind::BlockComment);
        token.kind != Kind::Text && token.text.contains('\0')
            || malformed && !in_comment && token.text.contains(char::REPLACEMENT_CHARACTER)
    });
    garbled.map_or(Ok(()), |token| Err(token.at.error(Problem::Encoding)))?;
    Ok(text.into_owned())
}

/// The encoding of a file that has no byte-order mark. SQL starts with an ASCII character.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}
