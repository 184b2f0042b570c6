//! Text to tokens, and tokens to sqlparser's tree.

use ote_model::Dialect;
use sqlparser::ast;
use sqlparser::dialect::{MySqlDialect, PostgreSqlDialect, SQLiteDialect};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Location, Token, TokenWithSpan, Tokenizer};

use crate::error::{Error, Result};

/// sqlparser's default of 50 is within reach of chained scopes, each of which adds parentheses.
pub(crate) const DEPTH: usize = 128;
/// Of a statement that an application issues.
const MOST_BYTES: usize = 65_536;
const MOST_VALUES: usize = 2_000;

pub(crate) fn too_deep() -> Error {
    Error::Unsupported(format!("SQL that is nested more than {DEPTH} deep"))
}

pub(crate) fn check_length(sql: &str) -> Result<()> {
    within(sql.len(), MOST_BYTES, "bytes")
}

pub(crate) fn check_values(count: usize) -> Result<()> {
    within(count, MOST_VALUES, "values")
}

fn within(count: usize, most: usize, unit: &str) -> Result<()> {
    if count <= most { Ok(()) } else { Err(Error::Unsupported(format!("a statement of more than {most} {unit}"))) }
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
pub(crate) fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |at| {
        depth += i32::from(tokens[*at] == Token::LParen) - i32::from(tokens[*at] == Token::RParen);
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

pub(crate) fn query(tokens: Vec<TokenWithSpan>, dialect: Dialect) -> Result<Box<ast::Query>> {
    whole(tokens, dialect, Parser::parse_query)
}

pub(crate) fn expression(tokens: Vec<TokenWithSpan>, dialect: Dialect) -> Result<ast::Expr> {
    whole(tokens, dialect, Parser::parse_expr)
}

fn whole<T>(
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
