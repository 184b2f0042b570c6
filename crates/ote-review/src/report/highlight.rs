//! SQL with its keywords, values and session parameters marked.

use itertools::Itertools;
use maud::{Markup, html};
use sqlparser::dialect::SQLiteDialect;
use sqlparser::tokenizer::{Token, Tokenizer};

pub fn sql(text: &str) -> Markup {
    html! { pre.sql { (marked(text)) ";" } }
}

pub fn inline(text: &str) -> Markup {
    html! { code.sql { (marked(text)) } }
}

/// A sentence in which code is between backticks.
pub fn prose(text: &str) -> Markup {
    html! { @for (part, n) in text.split('`').zip(0..) { @if n % 2 == 0 { (part) } @else { code { (part) } } } }
}

/// Text that its tokens do not spell exactly is left plain.
fn marked(text: &str) -> Markup {
    let tokens = Tokenizer::new(&SQLiteDialect {}, text).with_unescape(false).tokenize().unwrap_or_default();
    if tokens.iter().join("") != text {
        return html! { (text) };
    }
    let before = std::iter::once(&Token::EOF).chain(&tokens);
    html! {
        @for (before, token) in before.zip(&tokens) {
            @match class(before, token) { Some(class) => span.(class) { (token) }, None => (token) }
        }
    }
}

/// Ote writes keywords in upper case, which tells them from columns such as `name` and `position`.
fn class(before: &Token, token: &Token) -> Option<&'static str> {
    match (before, token) {
        (Token::Colon, Token::Word(_)) | (_, Token::Colon) => Some("parameter"),
        (_, Token::Word(word)) if word.quote_style.is_none() && word.value.chars().all(|c| c.is_ascii_uppercase()) => {
            Some("keyword")
        }
        (_, Token::Number(..) | Token::SingleQuotedString(_)) => Some("value"),
        _ => None,
    }
}
