//! Writes views as a policy file, each with its id and its notes.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Relation, Schema, Select, View};
use ote_sql::render;
use sha2::{Digest, Sha256};

use super::format::{BROAD, FORMAT};
use super::layout;
use crate::canonical::{canonical, revealed_source};
use crate::sentence::sentence;

const HEADER: &str = "\
-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
";
const RETIRED_HEADER: &str = "\
-- The extracted views that db/policy.broad.sql makes redundant. Commit this file with db/policy.sql.
-- When a broad view is taken out, `rake ote:prune` brings them back from here.
";

/// The same views give the same bytes, in whatever order and form they come.
pub fn write_policy(views: &[View], schema: &Schema) -> String {
    write_broadened(views, &[], 0, &[], schema)
}

/// A policy in which the `broad` views have taken the place of `retired` others. `excluded` is as for [`crate::Policy`].
pub fn write_broadened(views: &[View], broad: &[View], retired: usize, excluded: &[String], schema: &Schema) -> String {
    let excluded = excluded.iter().map(|handler| format!("-- Excluded: {}\n", one_line(handler))).join("");
    let retired = if retired == 0 { String::new() } else { format!("-- Retired: {retired}\n") };
    format!("{HEADER}-- Format: {FORMAT}\n{retired}{excluded}{}", entries(views, broad, schema))
}

pub fn write_retired(views: &[View], schema: &Schema) -> String {
    format!("{RETIRED_HEADER}-- Format: {FORMAT}\n{}", entries(views, &[], schema))
}

fn entries(views: &[View], broad: &[View], schema: &Schema) -> String {
    let mut entries = BTreeMap::new();
    for (view, is_broad) in views.iter().map(|view| (view, false)).chain(broad.iter().map(|view| (view, true))) {
        let select = canonical(&view.select, schema);
        let key = (revealed_table(&select), render(&select, schema), is_broad);
        let entry = entries.entry(key).or_insert_with(|| View::new(view.effect, select));
        entry.handlers.extend(on_one_line(&view.handlers));
        entry.approximations.extend(on_one_line(&view.approximations));
    }
    entries.iter().map(|((table, sql, broad), view)| entry(table, sql, view, *broad, schema)).collect()
}

/// The id that [`write_policy`] gives the view: the table that it reveals, a dash and a digest.
pub fn view_id(select: &Select, schema: &Schema) -> String {
    let select = canonical(select, schema);
    id(&revealed_table(&select), &render(&select, schema))
}

fn id(table: &str, sql: &str) -> String {
    format!("{table}-{}", digest(sql, 4))
}

/// The first bytes of the text's SHA-256, in hexadecimal.
pub fn digest(text: &str, bytes: usize) -> String {
    Sha256::digest(text).iter().take(bytes).map(|byte| format!("{byte:02x}")).join("")
}

fn entry(table: &str, sql: &str, view: &View, broad: bool, schema: &Schema) -> String {
    let mut comments = vec![format!("View: {}", id(table, sql)), sentence(&view.select, schema)];
    comments.extend(broad.then(|| format!("Broad: {BROAD}")));
    if !view.handlers.is_empty() {
        let mut names = view.handlers.iter().map(|name| name.replace('\\', "\\\\").replace(',', "\\,"));
        comments.push(format!("Handlers: {}", names.join(", ")));
    }
    comments.extend(view.approximations.iter().map(|reason| format!("Approximation: {reason}")));
    // The id is that of the text before it is laid out.
    let sql = layout::lay_out(sql, schema.dialect);
    format!("\n{}{sql};\n", comments.iter().map(|comment| format!("-- {}\n", one_line(comment))).join(""))
}

fn revealed_table(select: &Select) -> String {
    match revealed_source(select).map(|source| &source.relation) {
        Some(Relation::Table(name)) => name.to_string(),
        Some(Relation::Derived(arms)) if !arms.is_empty() => revealed_table(&arms[0]),
        _ => select.tables().first().map_or_else(|| "constant".into(), |name| name.to_string()),
    }
}

/// Whatever follows a line break would be SQL, and a change of direction would make an editor show other words.
pub(super) fn one_line(text: &str) -> String {
    let turns = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.split(|c: char| c.is_control() || c.is_whitespace() || turns(c)).filter(|word| !word.is_empty()).join(" ")
}

fn on_one_line(texts: &BTreeSet<String>) -> impl Iterator<Item = String> {
    texts.iter().map(|text| one_line(text)).filter(|text| !text.is_empty())
}
