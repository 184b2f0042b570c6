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
            let text = Expr::apply(Op::Call("COALESCE".into(), Type::Text), vec![column.clone(), empty()]);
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

fn empty() -> Expr {
    Expr::Lit(Value::text(""))
}

/// For MySQL, whose full-text indexes lack the rows of a transaction that is still open, as each run's is.
pub fn mysql_word_search(sql: &str) -> Option<String> {
    let mut tokens = syntax::tokenize(sql, Dialect::Mysql).ok()?;
    tokens.retain(|token| !matches!(token.token, Token::Whitespace(_)));
    let mut text = sql.to_owned();
    for (last, first) in (0..tokens.len()).rev().filter_map(|at| Some((search(&tokens[at..])?, &tokens[at]))) {
        let offset = |location| byte_offset(sql, location);
        let columns = &sql[offset(last.columns[0].span.end)..offset(last.columns[1].span.start)];
        let tests = words_in(last.pattern).map(|word| format!("INSTR(CONCAT_WS(' ', {columns}), '{word}') > 0"));
        let found = format!("({})", tests.chain(["FALSE".to_owned()]).join(" OR "));
        text.replace_range(offset(first.span.start)..offset(last.end.span.end), &found);
    }
    Some(text)
}

struct Against<'a> {
    /// The parentheses around them.
    columns: [&'a TokenWithSpan; 2],
    pattern: &'a str,
    end: &'a TokenWithSpan,
}

/// The `MATCH (…) AGAINST ('…' …)` with which the tokens start.
fn search(tokens: &[TokenWithSpan]) -> Option<Against<'_>> {
    let closing = |tokens: &[TokenWithSpan]| tokens.iter().position(|it| it.token == Token::RParen);
    let [word, open, rest @ ..] = tokens else { return None };
    let rest = (is_keyword(&word.token, "MATCH") && open.token == Token::LParen).then_some(rest)?;
    let [close, against, _, pattern, rest @ ..] = &rest[closing(rest)?..] else { return None };
    let (Token::SingleQuotedString(pattern) | Token::DoubleQuotedString(pattern)) = &pattern.token else { return None };
    let end = &rest[closing(rest)?];
    is_keyword(&against.token, "AGAINST").then_some(Against { columns: [open, close], pattern, end })
}
