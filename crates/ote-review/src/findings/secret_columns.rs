//! Secret-looking columns of other users' rows.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{ColumnDef, Schema, Type};
use ote_policy::list;

use super::finding::{Finding, Rule, Severity};
use crate::evidence::Store;
use crate::shape::Shape;

pub const RULE: Rule = Rule {
    name: "secret-columns",
    advice: "Select only the columns that the page needs, so that no template or serialiser can show these.",
    find,
};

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
/// Words that say that the secret is stored in a form that cannot be used as it is.
const PROTECTED: [&str; 5] = ["digest", "encrypted", "hash", "hashed", "salt"];
/// Last words of names that describe a secret without holding it.
const ABOUT: [&str; 6] = ["_at", "_count", "_hint", "_id", "_name", "_type"];

fn find(store: &Store, schema: &Schema) -> Vec<Finding> {
    let mut reads = BTreeMap::<_, (BTreeSet<_>, Vec<_>)>::new();
    for (evidence, own) in store.views() {
        let shape = Shape::new(&own.view.select, schema);
        for node in shape.revealed().filter(|node| !shape.is_own(node.alias)) {
            for def in node.shown.iter().map(|at| &node.table.columns[*at]).filter(|def| looks_secret(def)) {
                let (columns, views) = reads.entry(&node.table.name).or_default();
                columns.insert(&*def.name);
                views.push((evidence, own));
            }
        }
    }
    let findings = reads.into_iter().map(|(table, (columns, views))| {
        let usable = columns.iter().any(|name| !has_any(name, &PROTECTED));
        let (columns, handlers) =
            (list(columns), views.iter().map(|(evidence, _)| &evidence.handler).dedup().join("\n"));
        let title = format!("Rows of {table} that are not the user's own are read with their {columns}.");
        let severity = if usable { Severity::High } else { Severity::Medium };
        let mut finding = Finding::new(&RULE, severity, &[table, &columns, &handlers], title);
        for (evidence, own) in views {
            finding.cite(evidence, &own.id, own.witness.as_ref().map(|witness| &witness.query));
        }
        finding
    });
    findings.collect()
}

pub fn looks_secret(def: &ColumnDef) -> bool {
    let name = def.name.to_lowercase();
    !matches!(def.sort.ty, Type::Boolean | Type::Time | Type::Date)
        && (has_any(&name, &SECRETS)
            || (def.sort.ty != Type::Integer && has_any(&name, &["tokens", "remember_digest"])))
        && !ABOUT.iter().any(|ending| name.ends_with(ending))
}

fn has_any(name: &str, words: &[&str]) -> bool {
    let padded = format!("_{}_", name.to_lowercase());
    words.iter().any(|word| padded.contains(&format!("_{word}_")))
}
