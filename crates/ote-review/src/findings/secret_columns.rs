//! Secret-looking columns of other users' rows.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Schema, has_any_word};
use ote_policy::list;

use super::finding::{Finding, Rule, Severity};
use crate::evidence::Store;
use crate::shape::Shape;

pub const RULE: Rule = Rule {
    name: "secret-columns",
    advice: "Select only the columns that the page needs, so that no template or serialiser can show these.",
    find,
};

/// Words that say that the secret is stored in a form that cannot be used as it is.
const PROTECTED: [&str; 5] = ["digest", "encrypted", "hash", "hashed", "salt"];

fn find(store: &Store, schema: &Schema) -> Vec<Finding> {
    let mut reads = BTreeMap::<_, (BTreeSet<_>, Vec<_>)>::new();
    for (evidence, own) in store.views() {
        let shape = Shape::new(&own.view.select, schema);
        for node in shape.revealed().filter(|node| !shape.is_own(node.alias)) {
            for def in node.shown.iter().map(|at| &node.table.columns[*at]).filter(|def| def.is_secret()) {
                let (columns, views) = reads.entry(&node.table.name).or_default();
                columns.insert(&*def.name);
                views.push((evidence, own));
            }
        }
    }
    let findings = reads.into_iter().map(|(table, (columns, views))| {
        let usable = columns.iter().any(|name| !has_any_word(name, &PROTECTED));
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
