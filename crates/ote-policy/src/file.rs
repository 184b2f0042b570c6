//! The text of `db/policy.sql`.

mod statements;

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Relation, Schema, Select, Source, View};
use ote_sql::{number_aliases, parse_view, render};
use sha2::{Digest, Sha256};

use crate::canonical::{canonical, revealed_source};
use crate::sentence::sentence;
use statements::{Piece, pieces};

const FORMAT: u32 = 1;
const HEADER: &str = "\
-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PolicyError {
    #[error("line {line}: {cause}")]
    View { line: usize, cause: ote_sql::Error },
    #[error(
        "line {line}: this policy has format {found}, and this version of Ote reads format {FORMAT}; update the gem"
    )]
    Format { line: usize, found: String },
    #[error("line {line}: the quote or comment that opens here is never closed")]
    Unclosed { line: usize },
}

/// The same views give the same bytes, in whatever order and form they come.
pub fn write_policy(views: &[View], schema: &Schema) -> String {
    let mut entries = BTreeMap::new();
    for view in views {
        let select = canonical(&view.select, schema);
        let key = (revealed_table(&select), render(&select, schema));
        let entry = entries.entry(key).or_insert_with(|| unannotated(select));
        entry.handlers.extend(on_one_line(&view.handlers));
        entry.approximations.extend(on_one_line(&view.approximations));
    }
    let entries = entries.iter().map(|((table, sql), view)| entry(table, sql, view, schema));
    format!("{HEADER}-- Format: {FORMAT}\n{}", entries.format(""))
}

/// Reads what [`write_policy`] wrote, or what a person made of it.
pub fn read_policy(text: &str, schema: &Schema) -> Result<Vec<View>, PolicyError> {
    let (mut views, mut handlers, mut approximations) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for (line, piece) in pieces(text.trim_start_matches('\u{feff}'), schema.dialect) {
        match piece {
            Piece::Comment(comment) => match comment.split_once(':').map(|(key, value)| (key, value.trim())) {
                Some(("Format", found)) if !found.parse().is_ok_and(|format: u32| format <= FORMAT) => {
                    return Err(PolicyError::Format { line, found: found.into() });
                }
                // Notes that are left from a view that somebody deleted do not belong to the next one.
                Some(("View", _)) => (handlers, approximations) = Default::default(),
                Some(("Handlers", names)) => handlers.extend(split_handlers(names)),
                Some(("Approximation", reason)) => approximations.extend([reason.to_owned()]),
                _ => {}
            },
            Piece::Statement(sql) => {
                let select = parse_view(sql, schema).map_err(|cause| located(cause, sql, line, schema))?;
                let (handlers, approximations) = (std::mem::take(&mut handlers), std::mem::take(&mut approximations));
                views.push(View { select: as_view(select), handlers, approximations, origins: Vec::new() });
            }
            Piece::Unclosed => return Err(PolicyError::Unclosed { line }),
        }
    }
    Ok(views)
}

/// The id that [`write_policy`] gives the view: the table that it reveals, a dash and a digest.
pub fn view_id(select: &Select, schema: &Schema) -> String {
    let select = canonical(select, schema);
    id(&revealed_table(&select), &render(&select, schema))
}

fn id(table: &str, sql: &str) -> String {
    format!("{table}-{}", Sha256::digest(sql).iter().take(4).map(|byte| format!("{byte:02x}")).join(""))
}

fn entry(table: &str, sql: &str, view: &View, schema: &Schema) -> String {
    let mut comments = vec![format!("View: {}", id(table, sql)), sentence(&view.select, schema)];
    if !view.handlers.is_empty() {
        let mut names = view.handlers.iter().map(|name| name.replace('\\', "\\\\").replace(',', "\\,"));
        comments.push(format!("Handlers: {}", names.join(", ")));
    }
    comments.extend(view.approximations.iter().map(|reason| format!("Approximation: {reason}")));
    format!("\n{}{sql};\n", comments.iter().map(|comment| format!("-- {}\n", one_line(comment))).join(""))
}

fn unannotated(select: Select) -> View {
    View { select, handlers: BTreeSet::new(), approximations: BTreeSet::new(), origins: Vec::new() }
}

fn revealed_table(select: &Select) -> String {
    match revealed_source(select).map(|source| &source.relation) {
        Some(Relation::Table(name)) => name.to_string(),
        Some(Relation::Derived(arms)) if !arms.is_empty() => revealed_table(&arms[0]),
        _ => select.tables().first().map_or_else(|| "constant".into(), |name| name.to_string()),
    }
}

/// Whatever follows a line break would be SQL.
fn one_line(text: &str) -> String {
    text.split(|c: char| c.is_control() || c.is_whitespace()).filter(|word| !word.is_empty()).join(" ")
}

fn on_one_line(texts: &BTreeSet<String>) -> impl Iterator<Item = String> {
    texts.iter().map(|text| one_line(text)).filter(|text| !text.is_empty())
}

fn split_handlers(text: &str) -> Vec<String> {
    let (mut names, mut name, mut chars) = (Vec::new(), String::new(), text.chars());
    while let Some(c) = chars.next() {
        match c {
            ',' => names.push(std::mem::take(&mut name)),
            '\\' => name.extend(chars.next()),
            _ => name.push(c),
        }
    }
    names.iter().chain([&name]).map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect()
}

/// The parser counts lines from the start of what it is given, so a failed statement is given again in its place.
fn located(cause: ote_sql::Error, sql: &str, line: usize, schema: &Schema) -> PolicyError {
    PolicyError::View { line, cause: parse_view(&("\n".repeat(line - 1) + sql), schema).err().unwrap_or(cause) }
}

/// A view is plain, so an aggregate or a limit that a person wrote goes into a derived table.
fn as_view(mut select: Select) -> Select {
    if select.is_plain() {
        select.outputs.retain(|output| !matches!(output, Expr::Lit(_)));
        return select;
    }
    let alias = Alias(u32::MAX);
    let sorts = select.outputs.iter().map(Expr::sort).enumerate();
    let outputs = sorts.map(|(index, sort)| Expr::Column(Column { alias, index, sort })).collect();
    let source = Source { alias, relation: Relation::Derived(vec![select]), join: Join::Inner };
    number_aliases(&Select::plain(outputs, vec![source], Expr::TRUE))
}
