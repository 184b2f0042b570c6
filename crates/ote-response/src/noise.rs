//! The parts of a response that differ although nothing else does, such as CSRF tokens, nonces and timings.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{Response, is_separator};

/// A place is known by this many pieces before it: three words, as in `name="token" value="`.
const CONTEXT: usize = 6;
const NOISE: &[u8] = b"\x01";

#[derive(Default)]
pub struct Noise {
    places: FxHashSet<u64>,
}

impl Noise {
    /// Takes two responses to one input. Returns whether they now count as the same.
    pub fn learn(&mut self, one: &Response, other: &Response) -> bool {
        let (mut ours, theirs) = (one.pieces(), other.pieces());
        if one.status != other.status || ours.len() != theirs.len() {
            return false;
        }
        for (at, piece) in theirs.into_iter().enumerate() {
            let place = place(&ours[..at]);
            if ours[at] != piece || self.places.contains(&place) {
                self.places.insert(place);
                ours[at] = NOISE;
            }
        }
        true
    }

    /// A digest of the response without its noise.
    pub fn digest(&self, response: &Response) -> u64 {
        FxBuildHasher.hash_one((outcome(response), self.quiet(response)))
    }

    /// The same, of all but the order and the repeats of its words.
    pub fn unordered_digest(&self, response: &Response) -> u64 {
        FxBuildHasher.hash_one((outcome(response), self.vocabulary(response)))
    }

    /// Its words, without the noise.
    pub fn vocabulary<'a>(&self, response: &'a Response) -> BTreeSet<&'a [u8]> {
        self.quiet(response).into_iter().filter(|piece| !is_separator(piece[0])).collect()
    }

    fn quiet<'a>(&self, response: &'a Response) -> Vec<&'a [u8]> {
        let mut pieces = response.pieces();
        for at in (0..pieces.len()).filter(|_| !self.places.is_empty()) {
            if self.places.contains(&place(&pieces[..at])) {
                pieces[at] = NOISE;
            }
        }
        pieces
    }
}

fn place(before: &[&[u8]]) -> u64 {
    FxBuildHasher.hash_one(&before[before.len().saturating_sub(CONTEXT)..])
}

fn outcome(response: &Response) -> Option<u16> {
    (!response.is_refusal()).then_some(response.status)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(token: &str, name: &str) -> Response {
        let text = format!(r#"<input name="token" value="{token}"> <input name="name" value="{name}"> {token}ms"#);
        Response { status: 200, text: text.into() }
    }

    #[test]
    fn what_differs_on_one_input_is_left_out_and_nothing_else() {
        let mut noise = Noise::default();
        assert_ne!(noise.digest(&page("a+b=", "Ann")), noise.digest(&page("c/d", "Ann")));
        assert!(noise.learn(&page("a+b=", "Ann"), &page("c/d", "Ann")));
        assert_eq!(noise.digest(&page("e", "Ann")), noise.digest(&page("f", "Ann")));
        assert_ne!(noise.digest(&page("e", "Ann")), noise.digest(&page("e", "Bob")));
    }

    #[test]
    fn responses_of_different_shapes_teach_nothing() {
        let mut noise = Noise::default();
        assert!(!noise.learn(&page("a", "Ann"), &page("a b", "Ann")));
        assert_ne!(noise.digest(&page("a", "Ann")), noise.digest(&page("b", "Ann")));
    }

    #[test]
    fn refusals_differ_only_in_what_they_print() {
        let digest = |status, text: &str| Noise::default().digest(&Response { status, text: text.into() });
        assert_eq!(digest(403, ""), digest(404, ""));
        assert_ne!(digest(403, ""), digest(204, ""));
        assert_ne!(digest(403, "Not yours"), digest(404, ""));
    }
}
