//! `CREATE VIEW name(columns) AS query`, by which a policy names a condition.

use itertools::Itertools;

use crate::tokens::{Kind, Token};

/// The parts of such a statement, among its tokens.
pub struct Heading<'a> {
    pub name: Token<'a>,
    /// None if the query names them.
    pub columns: Option<Vec<Token<'a>>>,
    /// The position of the first token after `AS`.
    pub query: usize,
}

/// Whether the statement begins as a definition does.
pub fn is_definition(tokens: &[Token]) -> bool {
    tokens.iter().find(|token| !token.is_blank()).is_some_and(|first| first.text.eq_ignore_ascii_case("CREATE"))
}

/// None unless the statement has just that form.
pub fn heading<'a>(tokens: &[Token<'a>]) -> Option<Heading<'a>> {
    let is = |token: &Token, keyword: &str| token.text.eq_ignore_ascii_case(keyword);
    let query = tokens.iter().position(|token| is(token, "AS")).filter(|_| is_definition(tokens))? + 1;
    let words = tokens[..query - 1].iter().filter(|token| !token.is_blank()).copied().collect_vec();
    let [_, view, name, list @ ..] = words.as_slice() else { return None };
    let columns = match list {
        [] => None,
        [open, names @ .., close] if is(open, "(") && is(close, ")") => {
            let names = names.split(|token| is(token, ",")).map(|name| name.iter().exactly_one().ok().copied());
            Some(names.collect::<Option<Vec<_>>>()?)
        }
        _ => return None,
    };
    let are_words = columns.iter().flatten().chain([name]).all(|token| token.kind == Kind::Word);
    (is(view, "VIEW") && are_words).then_some(Heading { name: *name, columns, query })
}

/// The tokens that may name a table: no dot is beside them.
pub fn bare_names<'a, 'b>(tokens: &'b [Token<'a>]) -> impl Iterator<Item = &'b Token<'a>> {
    let words = tokens.iter().filter(|token| !token.is_blank()).map(Some);
    let windows = [None].into_iter().chain(words).chain([None]).tuple_windows();
    let is_dot = |token: Option<&Token>| token.is_some_and(|token| token.text == ".");
    windows.filter_map(move |(before, token, after)| {
        token.filter(|it| it.kind == Kind::Word && !is_dot(before) && !is_dot(after))
    })
}
