//! Splits SQL text at its semicolons, and parses each statement so that an error has its place in the file.

use itertools::Itertools;
use ote_model::{Dialect, Label, Name, Schema, Select};
use ote_sql::definition::{Heading, heading, is_definition};
use ote_sql::tokens::{Kind, Position, Token, tokens};
use ote_sql::{Error, parse_change, parse_named};

use super::error::{PolicyError, Problem};

pub(super) enum Piece<'a> {
    /// A `--` comment between statements, without the dashes.
    Comment(Position, &'a str),
    Statement(Statement<'a>),
}

pub(super) struct Statement<'a> {
    pub at: Position,
    tokens: Vec<Token<'a>>,
}

/// The tokens of a file, unless it is no text or has too large a statement.
pub(super) fn scan(text: &str, dialect: Dialect) -> Result<Vec<Token<'_>>, PolicyError> {
    let tokens = tokens(text, dialect);
    match tokens.iter().find(|token| token.text == "\0") {
        Some(null) => Err(PolicyError::new(null.at, Problem::NullBytes)),
        None => super::size::check(&tokens).map(|()| tokens),
    }
}

pub(super) fn pieces(text: &str, dialect: Dialect) -> Result<Vec<Piece<'_>>, PolicyError> {
    let (mut pieces, mut open) = (Vec::new(), None::<Statement>);
    for token in scan(text, dialect)? {
        match (token.kind, &mut open) {
            (Kind::Unclosed, _) => return Err(PolicyError::new(token.at, Problem::Unclosed)),
            (Kind::Other, _) if token.text.starts_with(char::is_control) => {
                return Err(PolicyError::new(token.at, Problem::Control(token.text.into())));
            }
            (Kind::Other, _) if token.text == ";" => pieces.extend(open.take().map(Piece::Statement)),
            (_, Some(statement)) => statement.tokens.push(token),
            (Kind::LineComment, None) => pieces.push(Piece::Comment(token.at, token.text[2..].trim())),
            (_, None) if token.is_blank() => {}
            (_, None) => open = Some(Statement { at: token.at, tokens: vec![token] }),
        }
    }
    pieces.extend(open.map(Piece::Statement));
    Ok(pieces)
}

impl Statement<'_> {
    /// `parameter` gives the name of the session parameter that a token stands for, if any.
    pub fn parse(&self, schema: &Schema, parameter: impl Fn(&Token) -> Option<String>) -> Result<Select, PolicyError> {
        Ok(self.parse_named(schema, parameter)?.0)
    }

    /// The same for a statement of a write policy.
    pub fn parse_write(
        &self,
        schema: &Schema,
        parameter: impl Fn(&Token) -> Option<String>,
    ) -> Result<Select, PolicyError> {
        let any = |name: String| if name.eq_ignore_ascii_case("Any") { "Any".into() } else { name };
        let parts = self.spelt(|token| parameter(token).map(any));
        parse_change(&parts.concat(), schema).map(|change| change.select()).map_err(|error| self.locate(error, &parts))
    }

    pub fn is_definition(&self) -> bool {
        is_definition(&self.tokens)
    }

    /// The label and the query of a definition. `schema` has the earlier ones.
    pub fn definition(
        &self,
        origin: Option<Name>,
        schema: &Schema,
        parameter: impl Fn(&Token) -> Option<String>,
    ) -> Result<(Label, Select), PolicyError> {
        let expected = || PolicyError::new(self.at, Problem::Expected("`CREATE VIEW name(columns) AS SELECT`"));
        let Heading { name, columns, query } = heading(&self.tokens).ok_or_else(expected)?;
        if schema.table(name.name()).is_some() {
            return Err(PolicyError::new(name.at, Problem::NameTaken(name.name().into())));
        }
        let (select, given) =
            Statement { at: self.at, tokens: self.tokens[query..].into() }.parse_named(schema, parameter)?;
        let unnamed = |(at, own): (usize, Name)| if own.is_empty() { format!("column{}", at + 1).into() } else { own };
        let columns = match columns {
            Some(columns) => columns.iter().map(|column| column.name().into()).collect_vec(),
            None => given.into_iter().enumerate().map(unnamed).collect(),
        };
        if columns.len() != select.outputs.len() {
            return Err(PolicyError::new(name.at, Problem::Columns(columns.len(), select.outputs.len())));
        }
        match columns.iter().duplicates_by(|column| column.to_ascii_lowercase()).next() {
            Some(column) => Err(PolicyError::new(name.at, Problem::ColumnTwice(column.to_string()))),
            None => Ok((Label { name: name.name().into(), columns, origin }, select)),
        }
    }

    fn parse_named(
        &self,
        schema: &Schema,
        parameter: impl Fn(&Token) -> Option<String>,
    ) -> Result<(Select, Vec<Name>), PolicyError> {
        let parts = self.spelt(parameter);
        parse_named(&parts.concat(), schema).map_err(|error| self.locate(error, &parts))
    }

    /// The parser sees no comments, so it cannot disagree about where one ends.
    fn spelt(&self, parameter: impl Fn(&Token) -> Option<String>) -> Vec<String> {
        let spell = |token: &Token| match parameter(token) {
            Some(name) => format!(":{name}"),
            None if token.is_blank() => " ".into(),
            None => token.text.into(),
        };
        self.tokens.iter().map(spell).collect()
    }

    fn locate(&self, error: Error, parts: &[String]) -> PolicyError {
        let (token, error) = match error {
            Error::Syntax(message) => match parser_place(&message) {
                Some((rest, place)) => (self.token_at(place, parts), Error::Syntax(rest.into())),
                None if message.ends_with("EOF") => {
                    (self.tokens.iter().rfind(|token| !token.is_blank()), Error::Syntax(message))
                }
                None => (None, Error::Syntax(message)),
            },
            Error::UnknownTable { ref name, .. }
            | Error::UnknownColumn { ref name, .. }
            | Error::AmbiguousColumn(ref name) => (self.mention(name), error),
            Error::Invalid(ref message) => (message.split('`').nth(1).and_then(|name| self.mention(name)), error),
            other => (None, other),
        };
        PolicyError::new(token.map_or(self.at, |token| token.at), error)
    }

    /// The token at a place in the text that the parser was given.
    fn token_at(&self, place: Position, parts: &[String]) -> Option<&Token<'_>> {
        let (mut line, mut column) = (1, 1);
        let ends_after = |part: &String| {
            part.chars().for_each(|c| (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) });
            (line, column) > (place.line, place.column)
        };
        self.tokens.get(parts.iter().position(ends_after)?)
    }

    /// Where `name` or `table.name` is first written. Of a bare name, a use with no dot beside it is preferred.
    fn mention(&self, name: &str) -> Option<&Token<'_>> {
        let words = self.tokens.iter().filter(|token| !token.is_blank()).collect_vec();
        let is_dot = |at: Option<usize>| at.and_then(|at| words.get(at)).is_some_and(|token| token.text == ".");
        let spells = |at: &usize| {
            let expected = name.split('.').enumerate();
            !is_dot(at.checked_sub(1))
                && expected.into_iter().all(|(n, part)| words.get(at + 2 * n).is_some_and(|word| word.is_name(part)))
        };
        let found = (0..words.len()).filter(spells).min_by_key(|at| !name.contains('.') && is_dot(Some(at + 1)));
        found.map(|at| words[at]).or_else(|| words.iter().copied().find(|token| token.text == name))
    }
}

/// sqlparser gives the place of an error only at the end of its message.
fn parser_place(message: &str) -> Option<(&str, Position)> {
    let (rest, place) = message.rsplit_once(" at Line: ")?;
    let (line, column) = place.split_once(", Column: ")?;
    Some((rest, Position { line: line.parse().ok()?, column: column.parse().ok()? }))
}
