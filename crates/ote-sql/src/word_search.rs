//! Stands in for a server's full-text search where that cannot run: a row matches if it holds a word of the pattern.

use itertools::Itertools;
use ote_model::{Dialect, Expr, Op, Select, Type, Value, words_in};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use crate::syntax::{self, byte_offset, is_keyword};

/// For SQLite, which judges queries and views that were written for a server.
pub fn with_word_search(select: &Select) -> Select {
    select.rewrite(&mut |term| {
        let search = term.search()?;
        let holds = |(column, word): (&Expr, &Expr)| {
            let text =
                Expr::apply(Op::Call("COALESCE".into(), Type::Text), vec![column.clone(), Expr::Lit(Value::text(""))]);
            let place = Expr::apply(Op::Call("INSTR".into(), Type::Integer), vec![text, word.clone()]);
            Expr::compare(Op::Lt, Expr::integer(0), place)
        };
        let found = Expr::or(search.columns.iter().cartesian_product(&search.words).map(holds));
        Some(match term.sort().ty {
            Type::Boolean => found,
            _ => Expr::apply(Op::Case, vec![found, Expr::integer(1), Expr::integer(0)]),
        })
    })
}

/// For MySQL, whose full-text indexes lack the rows of a transaction that is still open, as each run's is.
pub fn mysql_word_search(sql: &str) -> Option<String> {
    let mut tokens = syntax::tokenize(sql, Dialect::Mysql).ok()?;
    tokens.retain(|token| !matches!(token.token, Token::Whitespace(_)));
    let mut text = sql.to_owned();
    for at in (0..tokens.len()).rev() {
        let Some((found, end)) = search(&tokens[at..], sql) else { continue };
        text.replace_range(byte_offset(sql, tokens[at].span.start)..end, &found);
    }
    Some(text)
}

/// What stands in for the `MATCH (…) AGAINST ('…' …)` with which the tokens start, and the offset at which that ends.
fn search(tokens: &[TokenWithSpan], sql: &str) -> Option<(String, usize)> {
    let closing = |tokens: &[TokenWithSpan]| tokens.iter().position(|it| it.token == Token::RParen);
    let [word, open, rest @ ..] = tokens else { return None };
    let rest = (is_keyword(&word.token, "MATCH") && open.token == Token::LParen).then_some(rest)?;
    let [close, against, _, pattern, rest @ ..] = &rest[closing(rest)?..] else { return None };
    let (Token::SingleQuotedString(pattern) | Token::DoubleQuotedString(pattern)) = &pattern.token else { return None };
    let end = rest[closing(rest)?].span.end;
    let columns = &sql[byte_offset(sql, open.span.end)..byte_offset(sql, close.span.start)];
    let tests = words_in(pattern).map(|word| format!("INSTR(CONCAT_WS(' ', {columns}), '{word}') > 0"));
    let found = format!("({})", tests.chain(["FALSE".to_owned()]).join(" OR "));
    is_keyword(&against.token, "AGAINST").then(|| (found, byte_offset(sql, end)))
}
