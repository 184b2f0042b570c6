//! From the bytes that an editor saved to text.

use ote_sql::tokens::Position;

use super::error::{FileError, PolicyError, Problem};

pub(super) fn read(path: &str) -> Result<String, FileError> {
    let bytes = std::fs::read(path).map_err(|error| {
        let reason = error.to_string().split(" (os error").next().unwrap_or_default().to_owned();
        FileError::Unreadable { path: path.into(), reason }
    })?;
    decode(&bytes).map_err(|error| error.in_file(path))
}

/// UTF-8, or what a byte-order mark says. No encoding is guessed.
pub fn decode(bytes: &[u8]) -> Result<String, PolicyError> {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    match text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| malformed) {
        Some((before, _)) => Err(PolicyError::new(Position::START.after(before, ""), Problem::Encoding)),
        None => Ok(text.into_owned()),
    }
}
