//! Bounds each statement of a policy, since the work on a view grows faster than its length.

use ote_model::{Dialect, Schema, Select};
use ote_sql::render;

use super::error::{PolicyError, Problem};
use super::tokens::{Kind, Token, tokens};

pub(super) const MOST_SEPARATORS: usize = 10_000;
pub(super) const MOST_TOKENS: usize = 100_000;

/// Whether a policy with this view can be read.
pub fn fits_in_policy(select: &Select, schema: &Schema) -> bool {
    check(&render(select, schema), schema.dialect).is_ok()
}

/// It takes one pass, and parses nothing.
pub(super) fn check(text: &str, dialect: Dialect) -> Result<(), PolicyError> {
    let (mut start, mut separators, mut length) = (None, 0, 0);
    for token in tokens(text, dialect).filter(|token| !token.is_blank()) {
        if token.text == ";" {
            (start, separators, length) = (None, 0, 0);
            continue;
        }
        let at = *start.get_or_insert(token.at);
        separators += usize::from(separates(&token));
        length += 1;
        if separators > MOST_SEPARATORS {
            return Err(at.error(Problem::TooManyParts));
        }
        if length > MOST_TOKENS {
            return Err(at.error(Problem::TooLong));
        }
    }
    Ok(())
}

fn separates(token: &Token) -> bool {
    token.text == "," || token.kind == Kind::Word && ["AND", "OR"].iter().any(|it| token.text.eq_ignore_ascii_case(it))
}
