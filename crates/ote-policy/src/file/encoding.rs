//! From the bytes that an editor saved to text.

use ote_model::Dialect;
use ote_sql::tokens::{Position, Token, tokens};

use super::error::{FileError, PolicyError, Problem};

/// Bytes that do not decode are harmless in a comment, and an error anywhere else.
pub(super) fn read(path: &str, dialect: Dialect) -> Result<String, FileError> {
    let bytes = std::fs::read(path).map_err(|error| {
        let reason = error.to_string().split(" (os error").next().unwrap_or_default().to_owned();
        FileError::Unreadable { path: path.into(), reason }
    })?;
    let (text, garbled) = decode(&bytes);
    let is_garbled = |token: &Token| !token.is_blank() && token.text.contains(char::REPLACEMENT_CHARACTER);
    let found = garbled.and_then(|_| Some(tokens(&text, dialect).into_iter().find(is_garbled)?.at));
    found.map_or(Ok(text), |at| Err(PolicyError::new(at, Problem::Encoding).in_file(path)))
}

/// UTF-8, or what a byte-order mark says, with the error of the first bytes that are neither. No encoding is guessed.
pub fn decode(bytes: &[u8]) -> (String, Option<PolicyError>) {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    let before = text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| malformed).map(|(before, _)| before);
    let error = before.map(|before| PolicyError::new(Position::START.after(before, ""), Problem::Encoding));
    (text.into_owned(), error)
}
