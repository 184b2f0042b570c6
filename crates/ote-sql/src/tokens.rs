//! Cuts the text of a policy into tokens that know their place. It never fails, and loses no character.

use itertools::Itertools;
use ote_model::Dialect;
use sqlparser::tokenizer::{Location, Token as Lexed, Tokenizer, Whitespace};

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    LineComment,
    BlockComment,
    /// A name, bare or in quotes, or a keyword or number.
    Word,
    /// `:Name`.
    Parameter,
    /// A symbol or a string.
    Other,
    /// A quote or comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Position,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// Where the text ends, if it starts here and `next` follows it. A lone `\r` ends a line too.
    pub fn after(self, text: &str, next: &str) -> Self {
        text.char_indices().fold(self, |at, (offset, c)| {
            let is_pair = || text[offset + 1..].chars().chain(next.chars()).next() == Some('\n');
            match c == '\n' || c == '\r' && !is_pair() {
                true => Self { line: at.line + 1, column: 1 },
                false => Self { column: at.column + 1, ..at },
            }
        })
    }
}

impl Token<'_> {
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::LineComment | Kind::BlockComment)
    }

    pub fn is_name(&self, name: &str) -> bool {
        self.kind == Kind::Word && self.name().eq_ignore_ascii_case(name)
    }

    /// Without its quotes.
    pub fn name(&self) -> &str {
        self.text.trim_matches(['"', '`', '[', ']'])
    }

    /// The same for all spellings of a name.
    pub fn folded_name(&self) -> String {
        self.name().to_ascii_lowercase()
    }
}

/// Quotes are those of the database. Comments are the same for all, so that none can hide a view or bring SQL to life.
#[derive(Debug)]
struct Lexicon(Dialect);

impl sqlparser::dialect::Dialect for Lexicon {
    fn is_identifier_start(&self, c: char) -> bool {
        c.is_ascii_alphabetic() || matches!(c, '_' | '$') || !c.is_ascii()
    }

    fn is_identifier_part(&self, c: char) -> bool {
        self.is_identifier_start(c) || c.is_ascii_digit()
    }

    fn is_delimited_identifier_start(&self, c: char) -> bool {
        c == '`' || c == '"' && self.0 != Dialect::Mysql || c == '[' && self.0 == Dialect::Sqlite
    }

    fn supports_string_literal_backslash_escape(&self) -> bool {
        self.0 == Dialect::Mysql
    }
}

pub fn tokens(text: &str, dialect: Dialect) -> Vec<Token<'_>> {
    // Files that were joined have a byte-order mark inside, and DOS ends one with Ctrl-Z.
    let plain = |c: char| match c {
        '\r' | '\n' => '\n',
        _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}') => ' ',
        _ => c,
    };
    let (mut rest, mut lexed) = (text.trim_start_matches('\u{feff}'), Vec::new());
    let (lexicon, copy) = (Lexicon(dialect), rest.chars().map(plain).collect::<String>());
    // What it cannot read is left in `rest`.
    _ = Tokenizer::new(&lexicon, &copy).with_unescape(false).tokenize_with_location_into_buf(&mut lexed);
    let kinds = lexed.iter().map(|it| (kind(&it.token), &it.token, it.span.end));
    let kinds = kinds.coalesce(|first, second| match (first.1, second.1) {
        (Lexed::Colon, Lexed::Word(word)) if word.quote_style.is_none() => Ok((Kind::Parameter, second.1, second.2)),
        _ => Err((first, second)),
    });
    let (mut tokens, mut at, mut seen) = (Vec::new(), Position::START, Location::new(1, 1));
    for (kind, _, end) in kinds {
        let mut chars = rest.chars();
        while seen < end
            && let Some(c) = chars.next()
        {
            seen = if plain(c) == '\n' {
                Location::new(seen.line + 1, 1)
            } else {
                Location::new(seen.line, seen.column + 1)
            };
        }
        let text = &rest[..rest.len() - chars.as_str().len()];
        tokens.push(Token { kind, text, at });
        (at, rest) = (at.after(text, chars.as_str()), chars.as_str());
    }
    // Besides what is never closed, it refuses only a misplaced `._`, which is the parser's to report.
    let kind = if rest.starts_with('.') { Kind::Other } else { Kind::Unclosed };
    tokens.extend((!rest.is_empty()).then_some(Token { kind, text: rest, at }));
    tokens
}

fn kind(token: &Lexed) -> Kind {
    match token {
        Lexed::Whitespace(Whitespace::SingleLineComment { .. }) => Kind::LineComment,
        Lexed::Whitespace(Whitespace::MultiLineComment(_)) => Kind::BlockComment,
        Lexed::Whitespace(_) => Kind::Space,
        Lexed::Word(_) | Lexed::Number(..) | Lexed::DoubleQuotedString(_) => Kind::Word,
        _ => Kind::Other,
    }
}
