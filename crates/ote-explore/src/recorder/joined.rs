//! Follows lookups by a key that joins values with other text, as in `seen["#{user.id}/#{post.id}"]`.
//!
//! The key has no term, and a miss compares nothing. Its values are recognised, and compared with those of each key
//! that has the same text around them.

use itertools::Itertools;
use ote_model::{Expr, Site, Type, Value};
use rustc_hash::FxHashMap;

use super::{Operation, Recorder, Term};

/// By hash and key, the terms that its parts had when the hash last lacked it.
pub type Keys = FxHashMap<(u64, String), Vec<Option<Term>>>;

impl Recorder {
    /// Branches over the `stored` keys of a hash, up to the one that equals `key`.
    pub fn record_lookup(&mut self, site: Site, hash: u64, key: &str, stored: &[String]) {
        let own = parts(key);
        let terms = own.iter().map(|part| self.recognise(part)).collect_vec();
        if terms.iter().all(Option::is_none) {
            return;
        }
        let fits = |(own, theirs): (&&str, &&str)| own == theirs || (is_value(own) && is_value(theirs));
        let rivals = stored.iter().map(|rival| (rival, parts(rival)));
        let rivals = rivals.filter(|(_, theirs)| theirs.len() == own.len() && own.iter().zip(theirs).all(fits));
        let rivals = rivals.collect_vec();
        if rivals.is_empty() && !stored.is_empty() {
            self.warn(site, "a lookup by text that was built from a symbolic value is not traced, and may only miss");
        }
        for (rival, theirs) in rivals {
            let known = self.run.keys.get(&(hash, rival.clone())).cloned().unwrap_or_default();
            let mut values = own.iter().zip(theirs).enumerate().filter(|(_, (part, _))| is_value(part));
            if values.all(|(at, (own, theirs))| {
                self.compare_parts(site, [(own, terms[at]), (theirs, known.get(at).copied().flatten())])
            }) {
                return;
            }
        }
        self.run.keys.insert((hash, key.to_owned()), terms);
    }

    fn compare_parts(&mut self, site: Site, parts: [(&str, Option<Term>); 2]) -> bool {
        let sides = parts.map(|(text, term)| {
            self.term(
                term.map_or_else(|| Expr::Lit(Value::text(text)), |term| self.expr(term).clone().cast(Type::Text)),
            )
        });
        let (condition, equal) = (self.apply(Operation::Equal, &sides), parts[0].0 == parts[1].0);
        self.record_branch(site, condition, equal);
        equal
    }
}

/// The text, cut before and after each number and each generated word.
fn parts(mut text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while !text.is_empty() {
        let next = || text.char_indices().map(|(at, _)| at).find(|at| value_length(&text[*at..]).is_some());
        let (part, rest) = text.split_at(value_length(text).or_else(next).unwrap_or(text.len()));
        parts.push(part);
        text = rest;
    }
    parts
}

fn is_value(part: &str) -> bool {
    value_length(part).is_some()
}

/// Of the number or generated word with which the text starts.
fn value_length(text: &str) -> Option<usize> {
    let digits = |text: &str| Some(text.bytes().take_while(u8::is_ascii_digit).count()).filter(|count| *count > 0);
    let word = || {
        let serial = text.strip_prefix("ote")?.get(1..)?;
        let rest = serial[digits(serial)?..].strip_prefix('x')?;
        Some(text.len() - rest.len())
    };
    digits(text).or_else(word)
}
