//! What a user cannot choose, but must have been given.

use std::collections::BTreeSet;

use crate::{Atom, AtomId, Catalog, ColumnDef, Expr, Name, Param, ParamKind, Type, Value};

/// The names of the parameters that stand for a secret in the request start with this.
pub const PRESENTED: &str = "Presented";

/// Runs of whole words in a column's name.
const SECRETS: [&str; 22] = [
    "access_key",
    "api_key",
    "apikey",
    "auth_key",
    "backup_codes",
    "card_number",
    "credentials",
    "credit_card",
    "cvv",
    "encrypted",
    "encryption_key",
    "iban",
    "otp",
    "passphrase",
    "passwd",
    "password",
    "private_key",
    "recovery_codes",
    "salt",
    "secret",
    "ssn",
    "token",
];
/// A request's name for what it has computed from a secret.
const PROOFS: [&str; 3] = ["hmac", "signature", "signature_256"];
/// Last words of names that describe a secret without holding it.
const ABOUT: [&str; 6] = ["_at", "_count", "_hint", "_id", "_name", "_type"];

/// What one handler's runs have shown to be secret.
#[derive(Clone, Debug, Default)]
pub struct Secrets {
    /// The request parameters that come with a signature.
    pub signed: BTreeSet<Name>,
    /// Comparisons in constant time, and checks of a password.
    pub tests: BTreeSet<AtomId>,
}

impl Secrets {
    /// Adds each test that a parameter which is named like a secret is some constant, and more than a flag's.
    pub fn add_plain_tests(&mut self, catalog: &Catalog) {
        let is_named = |param: &Param| {
            let name = param.name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let mut words = SECRETS.iter().chain(&PROOFS);
            words.any(|word| format!("_{}", name.trim_end_matches('_')).ends_with(&format!("_{word}")))
        };
        let is_test = |atom: &AtomId| match catalog.atom(*atom) {
            Atom::Branch(test) => {
                matches!(test.sides(), Some((given @ Expr::Param(param), Expr::Lit(Value::Text(text))))
                if given.is_request() && is_named(param) && text.len() > "false".len())
            }
            Atom::Query(_) => false,
        };
        self.tests.extend((0..catalog.atom_count() as u32).map(AtomId).filter(is_test));
    }
}

impl Param {
    /// What it is called after [`PRESENTED`], if it stands for a secret.
    pub fn presented(&self) -> Option<&str> {
        self.name.strip_prefix(PRESENTED).filter(|_| self.kind == ParamKind::Session)
    }
}

impl ColumnDef {
    pub fn is_secret(&self) -> bool {
        self.secret.unwrap_or_else(|| {
            let name = self.name.to_lowercase();
            !matches!(self.sort.ty, Type::Boolean | Type::Time | Type::Date)
                && (has_any_word(&name, &SECRETS)
                    || (self.sort.ty != Type::Integer && has_any_word(&name, &["tokens", "remember_digest"])))
                && !ABOUT.iter().any(|ending| name.ends_with(ending))
        })
    }
}

pub fn has_any_word(name: &str, words: &[&str]) -> bool {
    let padded = format!("_{}_", name.to_lowercase());
    words.iter().any(|word| padded.contains(&format!("_{word}_")))
}
