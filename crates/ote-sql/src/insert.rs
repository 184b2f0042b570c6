//! The values of a plain `INSERT`.

use ote_model::Dialect;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use crate::slots::{Slot, Slots};
use crate::syntax::{self, is_keyword};

/// The columns that get a bind or a literal, in the first row of `INSERT INTO t (…) VALUES (…)`.
pub fn inserted(sql: &str, dialect: Dialect) -> Option<Vec<(String, Slot)>> {
    let (slots, tokens) = Slots::find(syntax::tokenize(sql, dialect).ok()?);
    tokens.first().filter(|first| is_keyword(&first.token, "INSERT"))?;
    let (head, rows) = tokens.split_at(tokens.iter().position(|token| is_keyword(&token.token, "VALUES"))?);
    let cells = list(head).into_iter().zip(list(rows)).filter_map(|cell| match cell {
        ([TokenWithSpan { token: Token::Word(name), .. }], [value]) => {
            Some((name.value.clone(), slots.all[slots.at(value.span.start)?].clone()))
        }
        _ => None,
    });
    Some(cells.collect())
}

/// Whether it makes a row of the values that it lists, or else fails.
pub fn is_plain_insert(sql: &str, dialect: Dialect) -> bool {
    let is_more = |token: &Token| *token == Token::SemiColon || is_keyword(token, "OR IGNORE ON SELECT TABLE");
    syntax::significant(sql, dialect).is_ok_and(|tokens| !tokens.iter().any(is_more))
}

/// The items between the first parenthesis and its partner.
fn list(tokens: &[TokenWithSpan]) -> Vec<&[TokenWithSpan]> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, token) in tokens.iter().enumerate() {
        match (&token.token, depth) {
            (Token::LParen, 0) => (depth, start) = (1, at + 1),
            (Token::LParen, _) => depth += 1,
            (Token::Comma, 1) => items.push(&tokens[std::mem::replace(&mut start, at + 1)..at]),
            (Token::RParen, 1) => {
                items.push(&tokens[start..at]);
                break;
            }
            (Token::RParen, _) => depth -= 1,
            _ => {}
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use ote_model::Value;

    use super::*;

    #[test]
    fn pairs_columns_with_their_values_and_skips_expressions() {
        let sql = r#"INSERT INTO "t" ("a", b, c) VALUES (?, max(1, 2), 7), (?, 0, 0)"#;
        let seven = Slot::Literal { value: Value::Integer(7), mark: None };
        assert_eq!(inserted(sql, Dialect::Sqlite), Some(vec![("a".into(), Slot::Bind(0)), ("c".into(), seven)]));
        assert_eq!(inserted("UPDATE t SET a = 1", Dialect::Sqlite), None);
    }
}
