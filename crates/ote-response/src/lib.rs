//! What a user gets from a handler, and when two of those count as the same.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod noise;

use itertools::Itertools;
pub use noise::Noise;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Response {
    pub status: u16,
    /// The headers that the application has set, its flash, and the body.
    pub text: Vec<u8>,
}

impl Response {
    pub fn is_refusal(&self) -> bool {
        self.status >= 400
    }

    /// Which bare refusal is given is left out of what a user sees.
    pub fn is_bare(&self) -> bool {
        self.is_refusal() && self.text.is_empty()
    }

    /// Its runs of letters and digits, and what lies between them.
    pub fn words(&self) -> impl Iterator<Item = &[u8]> {
        self.text.chunk_by(|a, b| a.is_ascii_alphanumeric() == b.is_ascii_alphanumeric())
    }

    /// Whether it has each word of the text, in any case, and so however that is escaped.
    pub fn has(&self, text: &str) -> bool {
        let own = String::from_utf8_lossy(&self.text).to_lowercase();
        text.to_lowercase().split(|c: char| !c.is_alphanumeric()).all(|word| own.contains(word))
    }

    /// The same with a blank for each word that `find` knows, and what it says of those.
    pub fn blanked<T>(&self, find: impl Fn(&[u8]) -> Option<T>) -> (Self, Vec<T>) {
        let (mut text, mut blanks) = (Vec::with_capacity(self.text.len()), Vec::new());
        for word in self.words() {
            let found = find(word);
            text.extend(if found.is_some() { b"\0" } else { word });
            blanks.extend(found);
        }
        (Self { status: self.status, text }, blanks)
    }

    /// Its text in pieces, each of which is all separators or has none. A token or a time is one piece.
    fn pieces(&self) -> Vec<&[u8]> {
        self.text.chunk_by(|a, b| is_separator(*a) == is_separator(*b)).collect_vec()
    }
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"\"'<>,;&?()[]{}".contains(&byte)
}
