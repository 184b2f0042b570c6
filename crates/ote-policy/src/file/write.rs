//! Writes views as a policy file, each with its id and its notes.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Change, Effect, Relation, Schema, Select, View};
use ote_sql::{identifier, render};
use sha2::{Digest, Sha256};

use super::format::{BROAD, FORMAT, PLAIN_FORMAT};
use super::layout;
use crate::canonical::{canonical, revealed_source};
use crate::definitions::{Definition, Definitions, Naming, has_definitions};
use crate::sentence::{definition_sentence, folded_sentence};

const HEADER: &str = "\
-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
";
const SHOWN_HEADER: &str = "\
-- What reaches the responses, as Ote extracted it: each view is something that a user can see through its handlers.
-- Names after a colon are session parameters, or secrets that the user presents.
-- To bring this file up to date, run `rake ote:extract`.
";
const WRITES_HEADER: &str = "\
-- Who can change what, as Ote extracted it: each statement makes every change of its kind that its handlers can.
-- :Any is a value of the user's choice. Other names after a colon are session parameters, or secrets that the user presents.
-- Do not run this file. To bring it up to date, run `rake ote:extract`.
";
const RETIRED_HEADER: &str = "\
-- The extracted views that db/policy.broad.sql makes redundant. Commit this file with db/policy.sql.
-- When a broad view is taken out, `rake ote:prune` brings them back from here.
";

/// The same views give the same bytes, in whatever order and form they come.
pub fn write_policy(views: &[View], schema: &Schema) -> String {
    write_broadened(views, &[], 0, &[], schema)
}

/// The same for any effect.
pub fn write_effect(effect: Effect, views: &[View], schema: &Schema) -> String {
    let header = match effect {
        Effect::Read => HEADER,
        Effect::Show => SHOWN_HEADER,
        Effect::Write => WRITES_HEADER,
    };
    let (format, entries) = entries(views, &[], schema);
    format!("{header}-- Format: {format}\n{entries}")
}

/// A policy in which the `broad` views have taken the place of `retired` others. `excluded` is as for [`crate::Policy`].
pub fn write_broadened(views: &[View], broad: &[View], retired: usize, excluded: &[String], schema: &Schema) -> String {
    let excluded = excluded.iter().map(|handler| format!("-- Excluded: {}\n", one_line(handler))).join("");
    let retired = if retired == 0 { String::new() } else { format!("-- Retired: {retired}\n") };
    let (format, entries) = entries(views, broad, schema);
    format!("{HEADER}-- Format: {format}\n{retired}{excluded}{entries}")
}

pub fn write_retired(views: &[View], schema: &Schema) -> String {
    let (format, entries) = entries(views, &[], schema);
    format!("{RETIRED_HEADER}-- Format: {format}\n{entries}")
}

/// The format that they need, and their text after that of their definitions.
fn entries(views: &[View], broad: &[View], schema: &Schema) -> (usize, String) {
    let mut entries = BTreeMap::new();
    for (view, is_broad) in views.iter().map(|view| (view, false)).chain(broad.iter().map(|view| (view, true))) {
        let select = canonical(&view.select, schema);
        let key = (revealed_table(&select), content(&select, schema) + &provisos(view), is_broad);
        let entry = entries.entry(key).or_insert_with(|| View::new(view.effect, select.clone()));
        // They can differ only in what they call their definitions.
        entry.select = select.min(entry.select.clone());
        entry.handlers.extend(on_one_line(&view.handlers));
        entry.approximations.extend(on_one_line(&view.approximations));
    }
    let mut definitions = Definitions::new(schema);
    let entries = entries
        .iter()
        .map(|((table, sql, broad), view)| entry(&id(view.effect, table, sql), view, *broad, &mut definitions));
    let entries = entries.collect::<String>();
    let defined = definitions.all.iter().map(|(name, definition)| {
        let origin = definition.label.origin.iter().map(|origin| format!("Condition: {origin}"));
        let comments = origin.chain([definition_sentence(&definition.select, &definitions.schema)]).collect_vec();
        statement(&comments, &creation(name, definition, &definitions.schema), schema)
    });
    (if definitions.all.is_empty() { PLAIN_FORMAT } else { FORMAT }, defined.collect::<String>() + &entries)
}

/// The view as a policy has it, after the definitions that it uses. It has no comments, and no final semicolon.
pub fn view_text(select: &Select, schema: &Schema) -> String {
    if !has_definitions(select) {
        return render(select, schema);
    }
    let mut definitions = Definitions::new(schema);
    let (folded, Definitions { schema, all, .. }) = (definitions.fold(select, Naming::Label), &definitions);
    let statements = all.iter().map(|(name, definition)| creation(name, definition, schema));
    statements.chain([render(&folded, schema)]).map(|sql| layout::lay_out(&sql, schema.dialect)).join(";\n")
}

fn creation(name: &str, Definition { label, select }: &Definition, schema: &Schema) -> String {
    let columns = label.columns.iter().map(|column| identifier(column, schema)).join(", ");
    format!("CREATE VIEW {}({columns}) AS\n{}", identifier(name, schema), render(select, schema))
}

/// The id that [`write_policy`] gives the view: the table that it reveals, a dash and a digest.
pub fn view_id(view: &View, schema: &Schema) -> String {
    let select = canonical(&view.select, schema);
    id(view.effect, &revealed_table(&select), &(content(&select, schema) + &provisos(view)))
}

/// Two views that differ in these are two views.
fn provisos(view: &View) -> String {
    view.provisos().into_iter().map(|proviso| format!("\n{}", one_line(proviso))).sorted().join("")
}

/// Its text, with a digest of each definition for a name.
fn content(select: &Select, schema: &Schema) -> String {
    if !has_definitions(select) {
        return render(select, schema);
    }
    let mut definitions = Definitions::new(schema);
    render(&definitions.fold(select, Naming::Content), &definitions.schema)
}

/// What is read and what is shown can have the same text.
fn id(effect: Effect, table: &str, sql: &str) -> String {
    format!("{table}-{}", digest(&if effect == Effect::Show { format!("shown {sql}") } else { sql.into() }, 4))
}

/// The first bytes of the text's SHA-256, in hexadecimal.
pub fn digest(text: &str, bytes: usize) -> String {
    Sha256::digest(text).iter().take(bytes).map(|byte| format!("{byte:02x}")).join("")
}

fn entry(id: &str, view: &View, broad: bool, definitions: &mut Definitions) -> String {
    let (folded, schema) = (definitions.fold(&view.select, Naming::Label), &definitions.schema);
    let mut comments = vec![format!("View: {id}"), folded_sentence(&view.select, &folded, schema)];
    comments.extend(broad.then(|| format!("Broad: {BROAD}")));
    if !view.handlers.is_empty() {
        let mut names = view.handlers.iter().map(|name| name.replace('\\', "\\\\").replace(',', "\\,"));
        comments.push(format!("Handlers: {}", names.join(", ")));
    }
    comments.extend(view.approximations.iter().map(|reason| format!("Approximation: {reason}")));
    statement(&comments, &render(&folded, schema), schema)
}

fn statement(comments: &[String], sql: &str, schema: &Schema) -> String {
    let sql = layout::lay_out(sql, schema.dialect);
    format!("\n{}{sql};\n", comments.iter().map(|comment| format!("-- {}\n", one_line(comment))).join(""))
}

fn revealed_table(select: &Select) -> String {
    if let Some(change) = Change::of(select) {
        return change.name.to_string();
    }
    match revealed_source(select).map(|source| &source.relation) {
        Some(Relation::Table(name)) => name.to_string(),
        Some(Relation::Derived(arms)) if !arms.is_empty() => revealed_table(&arms[0]),
        _ => select.tables().first().map_or_else(|| "constant".into(), |name| name.to_string()),
    }
}

/// Whatever follows a line break would be SQL, and a change of direction would make an editor show other words.
pub fn one_line(text: &str) -> String {
    let turns = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.split(|c: char| c.is_control() || c.is_whitespace() || turns(c)).filter(|word| !word.is_empty()).join(" ")
}

fn on_one_line(texts: &BTreeSet<String>) -> impl Iterator<Item = String> {
    texts.iter().map(|text| one_line(text)).filter(|text| !text.is_empty())
}
