//! Cuts the text of a policy into tokens that know their place. It never fails, and loses no character.

use ote_model::Dialect;

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Space,
    LineComment,
    BlockComment,
    Text,
    /// A name, bare or in quotes, or a keyword or number.
    Word,
    /// `:Name`.
    Parameter,
    Symbol,
    /// A quote or comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Position,
}

impl Token<'_> {
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::LineComment | Kind::BlockComment)
    }

    pub fn is_name(&self, name: &str) -> bool {
        self.kind == Kind::Word && self.text.trim_matches(['"', '`', '[', ']']).eq_ignore_ascii_case(name)
    }
}

pub(super) fn tokens(text: &str, dialect: Dialect) -> impl Iterator<Item = Token<'_>> {
    let (mut rest, mut at) = (text.trim_start_matches('\u{feff}'), Position { line: 1, column: 1 });
    std::iter::from_fn(move || {
        let (kind, length) = measure(rest.chars().next()?, rest, dialect).unwrap_or((Kind::Unclosed, rest.len()));
        let token = Token { kind, text: &rest[..length], at };
        for (offset, c) in token.text.char_indices() {
            let breaks = c == '\n' || c == '\r' && !rest[offset..].starts_with("\r\n");
            at = if breaks {
                Position { line: at.line + 1, column: 1 }
            } else {
                Position { column: at.column + 1, ..at }
            };
        }
        rest = &rest[length..];
        Some(token)
    })
}

/// The kind and length of the token that begins `text`, or `None` if it is never closed.
fn measure(first: char, text: &str, dialect: Dialect) -> Option<(Kind, usize)> {
    // Files that were joined have a byte-order mark inside, and DOS ends one with Ctrl-Z.
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || !c.is_ascii() && !is_space(c);
    let word = |text: &str| text.find(|c| !in_word(c)).unwrap_or(text.len());
    Some(match first {
        '-' if text.starts_with("--") => (Kind::LineComment, text.find(['\n', '\r']).unwrap_or(text.len())),
        '/' if text.starts_with("/*") => (Kind::BlockComment, text[2..].find("*/")? + 4),
        '[' if dialect == Dialect::Sqlite => (Kind::Word, text.find(']')? + 1),
        '\'' | '"' | '`' => {
            let mut escaped = false;
            let closes = |c| {
                let closes = c == first && !escaped;
                escaped = c == '\\' && !escaped && dialect == Dialect::Mysql && first != '`';
                closes
            };
            (if first == '\'' { Kind::Text } else { Kind::Word }, text[1..].find(closes)? + 2)
        }
        ':' if text.starts_with("::") => (Kind::Symbol, 2),
        ':' if word(&text[1..]) > 0 => (Kind::Parameter, word(&text[1..]) + 1),
        _ if is_space(first) => (Kind::Space, first.len_utf8()),
        _ if in_word(first) => (Kind::Word, word(text)),
        _ => (Kind::Symbol, first.len_utf8()),
    })
}
