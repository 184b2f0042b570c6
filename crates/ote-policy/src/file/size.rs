//! Bounds each statement of a policy, since the work on a view grows faster than its length.

use ote_model::{Schema, Select};
use ote_sql::render;
use ote_sql::tokens::{Kind, Token, tokens};

use super::error::{PolicyError, Problem};

const MOST_SEPARATORS: usize = 10_000;
const MOST_TOKENS: usize = 100_000;

/// Whether a policy with this view can be read.
pub fn fits_in_policy(select: &Select, schema: &Schema) -> bool {
    check(&tokens(&render(select, schema), schema.dialect)).is_ok()
}

/// It takes one pass, and parses nothing.
pub(super) fn check(tokens: &[Token]) -> Result<(), PolicyError> {
    let (mut start, mut separators, mut length) = (None, 0, 0);
    for token in tokens.iter().filter(|token| !token.is_blank()) {
        if token.text == ";" {
            (start, separators, length) = (None, 0, 0);
            continue;
        }
        let at = *start.get_or_insert(token.at);
        separators += usize::from(separates(token));
        length += 1;
        if separators > MOST_SEPARATORS {
            return Err(PolicyError::new(at, Problem::TooManyParts(MOST_SEPARATORS)));
        }
        if length > MOST_TOKENS {
            return Err(PolicyError::new(at, Problem::TooLong(MOST_TOKENS)));
        }
    }
    Ok(())
}

fn separates(token: &Token) -> bool {
    token.text == "," || token.kind == Kind::Word && ["AND", "OR"].iter().any(|it| token.text.eq_ignore_ascii_case(it))
}
