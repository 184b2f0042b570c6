//! Bounds each statement of a policy, since the work on a view grows faster than its length.
//!
//! A definition counts in full wherever it is used. A few lines that each use the last twice would otherwise be endless.

use std::collections::HashMap;

use itertools::Itertools;
use ote_model::{Schema, Select};
use ote_sql::DEPTH;
use ote_sql::definition::{bare_names, heading};
use ote_sql::tokens::{Kind, Token, tokens};

use super::error::{PolicyError, Problem};
use super::write::view_text;

const MOST_SEPARATORS: usize = 10_000;
const MOST_TOKENS: usize = 100_000;
/// In all of a policy's views.
const MOST_DEFINED: usize = 10_000_000;

/// Whether a policy with this view can be read.
pub fn fits_in_policy(select: &Select, schema: &Schema) -> bool {
    check(&tokens(&view_text(select, schema), schema.dialect)).is_ok()
}

#[derive(Clone, Copy)]
struct Size {
    separators: usize,
    length: usize,
    /// Of its parentheses.
    depth: usize,
}

/// It takes one pass, and parses nothing.
pub(super) fn check(tokens: &[Token]) -> Result<(), PolicyError> {
    let (mut sizes, mut defined) = (HashMap::<_, Size>::new(), 0);
    for statement in tokens.split(|token| token.text == ";") {
        let Some(first) = statement.iter().find(|token| !token.is_blank()) else { continue };
        let names = bare_names(statement).take_while(|_| !sizes.is_empty());
        let (own, used) = (Size::of(statement), names.filter_map(|it| sizes.get(&it.folded_name())).collect_vec());
        let added = used.iter().map(|size| size.length).sum::<usize>();
        let size = Size {
            separators: own.separators + used.iter().map(|size| size.separators).sum::<usize>(),
            length: own.length + added,
            depth: own.depth + used.iter().map(|size| size.depth + 1).max().unwrap_or(0),
        };
        defined += added;
        let problems = [
            (size.separators > MOST_SEPARATORS, Problem::TooManyParts(MOST_SEPARATORS)),
            (size.length > MOST_TOKENS, Problem::TooLong(MOST_TOKENS)),
            (added > 0 && size.depth > DEPTH, Problem::TooDeep(DEPTH)),
            (defined > MOST_DEFINED, Problem::TooMuchDefined(MOST_DEFINED)),
        ];
        if let Some((_, problem)) = problems.into_iter().find(|(arises, _)| *arises) {
            return Err(PolicyError::new(first.at, problem));
        }
        sizes.extend(heading(statement).map(|heading| (heading.name.folded_name(), size)));
    }
    Ok(())
}

impl Size {
    fn of(statement: &[Token]) -> Self {
        let words = || statement.iter().filter(|token| !token.is_blank());
        let depths = words().scan(0_usize, |depth, token| {
            *depth = (*depth + usize::from(token.text == "(")).saturating_sub(usize::from(token.text == ")"));
            Some(*depth)
        });
        let separators = words().filter(|token| separates(token)).count();
        Self { separators, length: words().count(), depth: depths.max().unwrap_or(0) }
    }
}

fn separates(token: &Token) -> bool {
    token.text == "," || token.kind == Kind::Word && ["AND", "OR"].iter().any(|it| token.text.eq_ignore_ascii_case(it))
}
