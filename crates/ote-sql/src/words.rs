//! A lexer that never fails, for what must be said of SQL that may not parse.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word<'a> {
    Bare(&'a str),
    Quoted(&'a str),
    Text(&'a str),
    Symbol(char),
}

impl<'a> Word<'a> {
    pub fn is(self, keywords: &str) -> bool {
        matches!(self, Self::Bare(word) if crate::syntax::listed(word, keywords))
    }

    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::Bare(name) | Self::Quoted(name) => Some(name),
            Self::Text(_) | Self::Symbol(_) => None,
        }
    }
}

/// `backslashes` says whether a backslash escapes the next character of a string, as in MySQL.
pub(crate) fn words(sql: &str, backslashes: bool) -> Vec<Word<'_>> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let (mut words, mut rest) = (Vec::new(), sql.trim_start());
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        rest = match first {
            '-' if after.starts_with('-') => until(after, "\n").1,
            '/' if after.starts_with('*') => until(&after[1..], "*/").1,
            '\'' => {
                let (text, tail) = string(after, backslashes || words.last().is_some_and(|word: &Word| word.is("E")));
                words.push(Word::Text(text));
                tail
            }
            '"' | '`' => {
                let (name, tail) = until(after, &rest[..1]);
                words.push(Word::Quoted(name));
                tail
            }
            _ if in_word(first) => {
                let (word, tail) = rest.split_at(rest.find(|c| !in_word(c)).unwrap_or(rest.len()));
                words.push(Word::Bare(word));
                tail
            }
            _ => {
                words.push(Word::Symbol(first));
                after
            }
        }
        .trim_start();
    }
    words
}

fn until<'a>(text: &'a str, end: &str) -> (&'a str, &'a str) {
    text.split_once(end).unwrap_or((text, ""))
}

fn string(text: &str, backslashes: bool) -> (&str, &str) {
    let mut escaped = false;
    for (index, c) in text.char_indices() {
        if c == '\'' && !escaped {
            return (&text[..index], &text[index + 1..]);
        }
        escaped = backslashes && c == '\\' && !escaped;
    }
    (text, "")
}
