//! A policy as it was read from a file or a folder.

use std::collections::BTreeSet;

use ote_model::{Alias, Column, Constraint, Dialect, Effect, Expr, Name, Schema, Select, Source, View};
use ote_sql::number_aliases;
use ote_sql::tokens::{Kind, Token};

use super::encoding;
use super::error::{FileError, PolicyError, Problem};
use super::format::{BROAD, FORMAT, NOW, USER};
use super::statements::{Piece, pieces, scan};
use crate::definitions::Definitions;

#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// The file that holds the views.
    pub path: String,
    pub entries: Vec<Entry>,
    /// What a Blockaid folder says of the database.
    pub constraints: Vec<Constraint>,
    /// How many views the file says that its broad views have retired.
    pub retired: usize,
    /// The handlers that it does not cover, each as its name and the reason.
    pub excluded: Vec<String>,
    /// What the reader left out, and why.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub view: View,
    pub line: usize,
    /// Whether it was copied from the broad views.
    pub broad: bool,
}

impl Policy {
    pub fn from_text(path: &str, text: &str, schema: &Schema, known: &BTreeSet<Name>) -> Result<Self, FileError> {
        Self::of_effect(Effect::Read, path, text, schema, known)
    }

    pub fn of_effect(
        effect: Effect,
        path: &str,
        text: &str,
        schema: &Schema,
        known: &BTreeSet<Name>,
    ) -> Result<Self, FileError> {
        let policy = Self::parse(effect, text, schema, known).map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), ..policy })
    }

    pub(super) fn parse(
        effect: Effect,
        text: &str,
        schema: &Schema,
        known: &BTreeSet<Name>,
    ) -> Result<Self, PolicyError> {
        let (mut policy, mut notes) = (Self::default(), Notes::default());
        let mut definitions = Definitions::new(schema);
        for piece in pieces(text, schema.dialect)? {
            match piece {
                Piece::Comment(at, comment) => {
                    let Some((key, value)) = comment.split_once(':') else { continue };
                    let (key, value) = (key.trim().to_lowercase(), value.trim());
                    match (key.as_str(), value.parse::<usize>()) {
                        ("format", Ok(format)) if format > FORMAT => {
                            return Err(PolicyError::new(at, Problem::Format(value.into())));
                        }
                        ("retired", Ok(count)) => policy.retired = count,
                        ("excluded", _) => policy.excluded.push(value.to_owned()),
                        _ => notes.add(&key, value),
                    }
                }
                Piece::Statement(statement) if statement.is_definition() => {
                    let origin = std::mem::take(&mut notes).condition;
                    let (label, select) =
                        statement.definition(origin, &definitions.schema, |token| parameter(token, known))?;
                    definitions.define(label.name.clone(), label.into(), select);
                }
                Piece::Statement(statement) => {
                    let select = match effect {
                        Effect::Write => statement.parse_write(&definitions.schema, |token| parameter(token, known))?,
                        _ => statement.parse(&definitions.schema, |token| parameter(token, known))?,
                    };
                    let select = if definitions.all.is_empty() { select } else { definitions.unfold(&select) };
                    policy.entries.push(std::mem::take(&mut notes).on(effect, select, statement.at.line));
                }
            }
        }
        Ok(policy)
    }

    pub fn selects(&self) -> impl Iterator<Item = &Select> {
        self.entries.iter().map(|entry| &entry.view.select)
    }

    /// The names of the session parameters that its views use.
    pub fn parameters(&self) -> BTreeSet<Name> {
        self.selects().flat_map(Select::params).map(|param| param.name.clone()).collect()
    }
}

/// What the comments above a view say of it.
#[derive(Default)]
pub(super) struct Notes {
    handlers: BTreeSet<String>,
    approximations: BTreeSet<String>,
    broad: bool,
    /// Where a definition comes from.
    condition: Option<Name>,
}

impl Notes {
    fn add(&mut self, key: &str, value: &str) {
        match key {
            // Notes that are left from a view that somebody deleted do not belong to the next one.
            "view" => *self = Self::default(),
            "condition" => self.condition = Some(value.into()).filter(|_| !value.is_empty()),
            "handlers" => self.handlers.extend(split_handlers(value)),
            "approximation" => self.approximations.extend([value.to_owned()]),
            "broad" => self.broad = value.eq_ignore_ascii_case(BROAD),
            _ => {}
        }
    }

    pub fn on(self, effect: Effect, select: Select, line: usize) -> Entry {
        let Self { handlers, approximations, broad, .. } = self;
        Entry { view: View { handlers, approximations, ..View::new(effect, as_view(select)) }, line, broad }
    }
}

/// Reads what `write_policy` wrote, or what a person made of it.
pub fn read_policy(text: &str, schema: &Schema) -> Result<Vec<View>, PolicyError> {
    Ok(Policy::parse(Effect::Read, text, schema, &BTreeSet::new())?
        .entries
        .into_iter()
        .map(|entry| entry.view)
        .collect())
}

/// The file as plain text that a database can run, line for line.
pub fn plain_text(path: &str, dialect: Dialect) -> Result<String, FileError> {
    let text = encoding::read(path, dialect)?;
    let tokens = scan(&text, dialect).map_err(|error| error.in_file(path))?;
    let (mut plain, mut rest) = (String::new(), tokens.into_iter().peekable());
    while let Some(token) = rest.next() {
        match parameter(&token, &BTreeSet::new()) {
            Some(name) => plain += &format!(":{name}"),
            None if token.kind != Kind::Space => plain += token.text,
            None if token.text == "\n" || rest.peek().is_some_and(|next| next.at.line > token.at.line) => plain += "\n",
            None => plain += " ",
        }
    }
    Ok(plain)
}

fn parameter(token: &Token, known: &BTreeSet<Name>) -> Option<String> {
    (token.kind == Kind::Parameter).then(|| spelling(&token.text[1..], known))
}

/// The known name that differs from this one at most in letter case, or else this one.
pub(super) fn spelling(name: &str, known: &BTreeSet<Name>) -> String {
    let mut names = [USER, NOW].into_iter().chain(known.iter().map(|known| &**known));
    names.find(|other| !known.contains(name) && other.eq_ignore_ascii_case(name)).unwrap_or(name).into()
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

/// A view is plain, so an aggregate or a limit that a person wrote goes into a derived table.
fn as_view(mut select: Select) -> Select {
    if select.is_plain() {
        select.outputs.retain(|output| !matches!(output, Expr::Lit(_)));
        return select;
    }
    let alias = Alias(u32::MAX);
    let sorts = select.outputs.iter().map(Expr::sort).enumerate();
    let outputs = sorts.map(|(index, sort)| Expr::Column(Column { alias, index, sort })).collect();
    number_aliases(&Select::plain(outputs, vec![Source::derived(alias, vec![select])], Expr::TRUE))
}
