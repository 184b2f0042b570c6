//! Text to tokens, and tokens to sqlparser's tree.

use itertools::Itertools;
use ote_model::Dialect;
use sqlparser::dialect::{MySqlDialect, PostgreSqlDialect, SQLiteDialect};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Location, Token, TokenWithSpan, Tokenizer};

use crate::error::{Error, Result};

/// sqlparser's default of 50 is within reach of chained scopes, each of which adds parentheses.
pub const DEPTH: usize = 128;

pub(crate) fn too_deep() -> Error {
    Error::Unsupported(format!("SQL that is nested more than {DEPTH} deep"))
}

fn grammar(dialect: Dialect) -> &'static dyn sqlparser::dialect::Dialect {
    match dialect {
        Dialect::Sqlite => &SQLiteDialect {},
        Dialect::Postgresql => &PostgreSqlDialect {},
        Dialect::Mysql => &MySqlDialect {},
    }
}

pub(crate) fn tokenize(sql: &str, dialect: Dialect) -> Result<Vec<TokenWithSpan>> {
    Tokenizer::new(grammar(dialect), sql).tokenize_with_location().map_err(|error| Error::Syntax(error.to_string()))
}

/// Without spaces and comments.
pub(crate) fn significant(sql: &str, dialect: Dialect) -> Result<Vec<Token>> {
    let tokens = tokenize(sql, dialect)?.into_iter().map(|it| it.token);
    Ok(tokens.filter(|token| !matches!(token, Token::Whitespace(_))).collect())
}

/// The positions of the tokens that are in no parentheses.
pub(crate) fn outermost<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    tokens.into_iter().positions(move |token| {
        depth += i32::from(*token == Token::LParen) - i32::from(*token == Token::RParen);
        depth == 0
    })
}

/// MySQL takes double quotes for those of a name in its ANSI mode.
pub(crate) fn name(token: &Token) -> Option<&str> {
    match token {
        Token::Word(word) => Some(&word.value),
        Token::DoubleQuotedString(text) => Some(text),
        _ => None,
    }
}

/// `parse` must take all of the tokens.
pub(crate) fn whole<T>(
    tokens: Vec<TokenWithSpan>,
    dialect: Dialect,
    parse: impl FnOnce(&mut Parser<'static>) -> Result<T, ParserError>,
) -> Result<T> {
    let mut parser = Parser::new(grammar(dialect)).with_recursion_limit(DEPTH).with_tokens_with_locations(tokens);
    let tree = parse(&mut parser).map_err(|error| match error {
        ParserError::ParserError(message) | ParserError::TokenizerError(message) => Error::Syntax(message),
        _ => too_deep(),
    })?;
    while parser.consume_token(&Token::SemiColon) {}
    match parser.peek_token() {
        TokenWithSpan { token: Token::EOF, .. } => Ok(tree),
        extra => Err(Error::Syntax(format!("Expected: the end of the statement, found: {extra}{}", extra.span.start))),
    }
}

/// sqlparser counts lines and characters, from 1.
pub(crate) fn byte_offset(sql: &str, at: Location) -> usize {
    let line: usize = sql.split_inclusive('\n').take(at.line.saturating_sub(1) as usize).map(str::len).sum();
    sql[line..].char_indices().nth(at.column.saturating_sub(1) as usize).map_or(sql.len(), |(index, _)| line + index)
}

/// Whether the token is one of these keywords, given in upper case and apart by spaces.
pub(crate) fn is_keyword(token: &Token, keywords: &str) -> bool {
    matches!(token, Token::Word(word) if word.quote_style.is_none() && listed(&word.value, keywords))
}

pub(crate) fn listed(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry.eq_ignore_ascii_case(word))
}
