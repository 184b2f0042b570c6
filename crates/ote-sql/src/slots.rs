//! The places in a statement where a value of the handler may stand.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use ote_model::Value;
use sqlparser::tokenizer::{Location, Token, TokenWithSpan, Whitespace};

use crate::syntax::is_keyword;

/// Tokens enough for `table.column IN (1,`.
const CONTEXT: usize = 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// `?` or `$n`, counted from 0.
    Bind(usize),
    /// `mark` is N if the literal directly follows the comment `/*ote:N*/`.
    Literal { value: Value, mark: Option<u32> },
}

/// The slots in text order. The parser keeps the location of each value, which is how lowering finds its slot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slots {
    pub all: Vec<Slot>,
    pub locations: Vec<Location>,
    /// Digests of the words just before each.
    pub contexts: Vec<u64>,
}

impl Slots {
    /// Also gives the tokens to parse, in which a negative number and a `:Name` are one token each.
    pub fn find(tokens: Vec<TokenWithSpan>) -> (Self, Vec<TokenWithSpan>) {
        let (mut slots, mut kept) = (Self::default(), Vec::<TokenWithSpan>::new());
        let (mut pending_mark, mut binds) = (None, 0);
        let constants: HashSet<_> =
            tokens.windows(3).filter(|it| is_constant_test(it)).flatten().map(|it| it.span).collect();
        let mut tokens = tokens.into_iter().peekable();
        while let Some(TokenWithSpan { mut token, span }) = tokens.next() {
            if let Token::Whitespace(space) = &token {
                pending_mark = read_mark(space).or(pending_mark);
                continue;
            }
            let mark = pending_mark.take();
            let joined = match (&token, tokens.peek().map(|next| &next.token)) {
                (Token::Minus, Some(Token::Number(digits, long))) if mark.is_some() || awaits_operand(&kept) => {
                    Some(Token::Number(format!("-{digits}"), *long))
                }
                (Token::Colon, Some(Token::Word(word))) => Some(Token::Placeholder(format!(":{}", word.value))),
                _ => None,
            };
            if let Some(joined) = joined {
                token = joined;
                tokens.next();
            }
            let slot = match &token {
                Token::Placeholder(text) => bind(text, &mut binds),
                Token::Word(_) if mark.is_none() && (is_keyword(&token, "NULL") || follows_is(&kept)) => None,
                // The 1 of a test for a row is never a value that the handler has printed.
                Token::Number(digits, _) if digits == "1" && mark.is_none() && follows_select(&kept) => None,
                _ if mark.is_none() && constants.contains(&span) => None,
                _ => literal(&token).map(|value| Slot::Literal { value, mark }),
            };
            if let Some(slot) = slot {
                slots.contexts.push(slots.context(&kept));
                slots.all.push(slot);
                slots.locations.push(span.start);
                if mark.is_some() && matches!(token, Token::Word(_)) {
                    // Otherwise `IS NULL` would be read as an operator, and the marked value lost.
                    token = Token::Placeholder("?".into());
                }
            }
            kept.push(TokenWithSpan { token, span });
        }
        (slots, kept)
    }

    pub fn at(&self, location: Location) -> Option<usize> {
        self.locations.binary_search(&location).ok()
    }

    /// All the items of a list but the first have the same one, so a long list is not walked again for each.
    fn context(&self, mut before: &[TokenWithSpan]) -> u64 {
        let is_item = |pair: &[TokenWithSpan]| literal(&pair[0].token).is_some() && pair[1].token == Token::Comma;
        while let Some(last) = before.last_chunk::<4>().filter(|last| last.chunks(2).all(is_item)) {
            if let Some(previous) = self.at(last[2].span.start) {
                return self.contexts[previous];
            }
            before = &before[..before.len() - 2];
        }
        let mut hasher = DefaultHasher::new();
        let tokens = before.iter().rev().take(CONTEXT).map(|kept| &kept.token);
        tokens.for_each(|token| literal(token).is_none().then_some(token).hash(&mut hasher));
        hasher.finish()
    }
}

fn read_mark(space: &Whitespace) -> Option<u32> {
    match space {
        Whitespace::MultiLineComment(comment) => comment.strip_prefix("ote:")?.parse().ok(),
        _ => None,
    }
}

/// As in SQLite, a bare `?` takes the number after the highest so far.
fn bind(text: &str, count: &mut usize) -> Option<Slot> {
    let index = match text {
        "?" => *count,
        _ => text.strip_prefix(['?', '$'])?.parse::<usize>().ok()?.checked_sub(1)?,
    };
    *count = (index + 1).max(*count);
    Some(Slot::Bind(index))
}

fn literal(token: &Token) -> Option<Value> {
    match token {
        Token::Number(digits, _) => {
            let digits = digits.replace('_', "");
            Some(digits.parse().map_or_else(|_| Value::Real(digits.into()), Value::Integer))
        }
        Token::SingleQuotedString(text)
        | Token::DoubleQuotedString(text)
        | Token::EscapedStringLiteral(text)
        | Token::NationalStringLiteral(text) => Some(Value::text(text)),
        Token::DollarQuotedString(text) => Some(Value::text(&text.value)),
        _ if is_keyword(token, "TRUE FALSE") => Some(Value::Boolean(is_keyword(token, "TRUE"))),
        _ => is_keyword(token, "NULL").then_some(Value::Null),
    }
}

/// Active Record writes `1=1` and `1=0` for an empty list. An id that happens to be 1 has no part in them.
fn is_constant_test(tokens: &[TokenWithSpan]) -> bool {
    matches!([0, 1, 2].map(|at| &tokens[at].token), [Token::Number(a, _), Token::Eq, Token::Number(b, _)] if a == "1" && (b == "0" || b == "1"))
}

fn follows_select(before: &[TokenWithSpan]) -> bool {
    before.last().is_some_and(|last| is_keyword(&last.token, "SELECT"))
}

/// Whether a minus sign here belongs to a number. A wrong "no" is harmless: the sign is then an operator.
fn awaits_operand(before: &[TokenWithSpan]) -> bool {
    use Token::{Comma, Div, DoubleEq, Eq, Gt, GtEq, LParen, Lt, LtEq, Minus, Mod, Mul, Neq, Plus};
    before.last().is_none_or(|TokenWithSpan { token, .. }| {
        matches!(token, Comma | LParen | Eq | DoubleEq | Neq | Lt | LtEq | Gt | GtEq | Plus | Minus | Mul | Div | Mod)
            || is_keyword(token, "SELECT WHERE AND OR NOT IS BETWEEN WHEN THEN ELSE LIMIT")
    })
}

fn follows_is(before: &[TokenWithSpan]) -> bool {
    let mut words = before.iter().rev().skip_while(|word| is_keyword(&word.token, "NOT"));
    words.next().is_some_and(|word| is_keyword(&word.token, "IS"))
}
