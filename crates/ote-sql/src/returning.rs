//! What a write reads by its `RETURNING`.

use ote_model::Schema;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use crate::error::{Error, Result};
use crate::kind::{Kind, kind};
use crate::syntax::{self, byte_offset, is_keyword, name};

/// A query that reads all that a write can return.
#[derive(Debug, PartialEq, Eq)]
pub struct Returned {
    pub query: String,
    /// The write's binds that come before the query's.
    pub skipped: usize,
}

/// None if the write returns nothing but rows that it makes itself, or the keys of those that it replaces.
pub fn returned(sql: &str, schema: &Schema) -> Result<Option<Returned>> {
    let mut spanned = syntax::tokenize(sql, schema.dialect)?;
    spanned.retain(|it| !matches!(it.token, Token::Whitespace(_)));
    let tokens: Vec<_> = spanned.iter().map(|it| it.token.clone()).collect();
    let has = |tokens: &[Token], words| tokens.iter().any(|token| is_keyword(token, words));
    if !has(&tokens, "RETURNING") {
        return Ok(None);
    }
    let refusal = || Error::Unsupported("what this write returns".into());
    let find = |words| syntax::outermost(&tokens).find(|at| is_keyword(&tokens[*at], words));
    let end =
        find("RETURNING").filter(|_| !tokens[..tokens.len() - 1].contains(&Token::SemiColon)).ok_or_else(refusal)?;
    if is_keyword(&tokens[0], "INSERT REPLACE") {
        let own = !has(&tokens, "SELECT TABLE") && (!has(&tokens, "UPDATE") || is_key(&tokens[end + 1..], sql, schema));
        return if own { Ok(None) } else { Err(refusal()) };
    }

    let filter = find("WHERE").unwrap_or(end);
    let (table, changes) = match tokens.as_slice() {
        [verb, ..] if is_keyword(verb, "UPDATE") => (1, find("SET").ok_or_else(refusal)?),
        [verb, from, ..] if is_keyword(verb, "DELETE") && is_keyword(from, "FROM") => (2, filter),
        _ => return Err(refusal()),
    };
    let parts = [tokens.get(table..filter).ok_or_else(refusal)?, &tokens[end..]];
    if changes > filter || parts.iter().any(|part| has(part, "SELECT TABLE FROM USING")) {
        return Err(refusal());
    }
    let text = |from: &TokenWithSpan, to: &TokenWithSpan| {
        &sql[byte_offset(sql, from.span.start)..byte_offset(sql, to.span.start)]
    };
    let (table, condition) = (text(&spanned[table], &spanned[changes]), text(&spanned[filter], &spanned[end]));
    let skipped = tokens[..filter].iter().filter(|token| matches!(token, Token::Placeholder(it) if it == "?")).count();
    Ok(Some(Returned { query: format!("SELECT * FROM {table} {condition}"), skipped }))
}

fn is_key(list: &[Token], sql: &str, schema: &Schema) -> bool {
    let Kind::Write { table: Some(table) } = kind(sql, schema.dialect) else { return false };
    let is_part = |column| {
        schema.table(&table).is_some_and(|it| it.position(column).is_some_and(|at| it.primary_key.contains(&at)))
    };
    list.iter().all(|token| matches!(token, Token::Comma | Token::SemiColon) || name(token).is_some_and(is_part))
}
