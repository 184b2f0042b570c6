//! Splits SQL text at the semicolons that are outside quotes and comments.

use ote_model::Dialect;

pub(super) enum Piece<'a> {
    /// A `--` comment between statements, without the dashes.
    Comment(&'a str),
    Statement(&'a str),
    /// A quote or comment that runs to the end of the text.
    Unclosed,
}

/// Each piece, with the line on which it starts.
pub(super) fn pieces(text: &str, dialect: Dialect) -> Vec<(usize, Piece<'_>)> {
    let (mut pieces, mut at, mut line) = (Vec::new(), 0, 1);
    let mut statement = None;
    while at < text.len() {
        let Some(length) = token_length(&text[at..], dialect) else {
            pieces.push((line, Piece::Unclosed));
            return pieces;
        };
        let token = &text[at..at + length];
        match (token.strip_prefix("--"), statement) {
            (Some(comment), None) => pieces.push((line, Piece::Comment(comment.trim()))),
            (_, Some((first_line, start))) if token == ";" => {
                pieces.push((first_line, Piece::Statement(&text[start..at])));
                statement = None;
            }
            (_, None) if token != ";" && !token.starts_with("/*") && !token.trim().is_empty() => {
                statement = Some((line, at))
            }
            _ => {}
        }
        line += token.matches('\n').count();
        at += length;
    }
    pieces.extend(statement.map(|(line, start)| (line, Piece::Statement(&text[start..]))));
    pieces
}

/// The length of the comment, quotation or single character that begins `text`.
fn token_length(text: &str, dialect: Dialect) -> Option<usize> {
    match text.chars().next()? {
        '-' if text.starts_with("--") => Some(text.find(['\n', '\r']).unwrap_or(text.len())),
        '/' if text.starts_with("/*") => Some(text[2..].find("*/")? + 4),
        quote @ ('\'' | '"' | '`') => {
            let mut escaped = false;
            let closes = |c| {
                let closes = c == quote && !escaped;
                escaped = c == '\\' && !escaped && dialect == Dialect::Mysql && quote != '`';
                closes
            };
            Some(text[1..].find(closes)? + 2)
        }
        other => Some(other.len_utf8()),
    }
}
