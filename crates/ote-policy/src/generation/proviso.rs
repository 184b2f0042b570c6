//! Words for a condition that a view must leave out. They stay the same for as long as the condition does.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::marks::{ONLY_IF, ruby_code};
use ote_model::{Alias, Expr, Op, Param, Schema, Select, Sort, Source};
use ote_sql::render_expr;

use super::state::renumbered;
use crate::file::digest;

/// The rest of a longer condition is given as a digest.
const LONGEST: usize = 200;
/// Around a text that stands in a term as a parameter's name. What follows the second only keeps two such apart.
const OPEN: char = '\u{1}';
const APART: &str = "\u{2}";

/// None unless the condition is a hurdle, or tests what the application has computed from a row or from the session.
pub fn proviso(condition: &Expr, from: &[Source], schema: &Schema) -> Option<String> {
    let is_fact = |part: &Expr| part.column().is_some() || (matches!(part, Expr::Param(_)) && !part.is_request());
    if !condition.is_hurdle() && !condition.any(|part| code(part).is_some() && part.any(is_fact)) {
        return None;
    }
    let mut tables = BTreeMap::new();
    Select::plain(Vec::new(), from.to_vec(), condition.clone()).each_source(&mut |source| {
        tables.extend(source.table_name().and_then(|name| schema.table(name)).map(|table| (source.alias, table)));
    });
    let column = |alias: Alias, at: usize| {
        tables.get(&alias).map_or("a value".into(), |table| format!("{}.{}", table.name, table.columns[at].name))
    };
    let text = words(&named(condition, &column, schema), schema);
    Some(match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{ONLY_IF}{}… ({})", &text[..end], digest(&text, 4)),
        None => format!("{ONLY_IF}{text}"),
    })
}

/// The name of one that is no part of HTTP could change with no change to the test.
fn parameter(name: &str) -> &str {
    name.strip_prefix("request ").or(name.strip_prefix("header ")).unwrap_or("parameter")
}

fn code(term: &Expr) -> Option<&str> {
    if let Expr::Apply(Op::Ruby(name, _), _) = term { ruby_code(name) } else { None }
}

/// The term with a parameter for each column and each step of Ruby's, which is named by its text.
fn named(term: &Expr, column: &impl Fn(Alias, usize) -> String, schema: &Schema) -> Expr {
    let word = |text: String, sort| Expr::Param(Param { sort, ..Param::session(&format!("{OPEN}{text}"), sort.ty) });
    term.rewrite(&mut |part| match part {
        Expr::Column(it) => Some(word(column(it.alias, it.index) + &APART.repeat(it.alias.0 as usize), it.sort)),
        Expr::Param(param) if part.is_request() => Some(word(parameter(&param.name).into(), param.sort)),
        Expr::Apply(Op::Ruby(name, ty), args) => {
            let subject = args.first().map(|subject| words(&named(subject, column, schema), schema));
            let step = ruby_code(name).map_or_else(|| format!(".({})", name.lines().next().unwrap_or("")), Into::into);
            Some(word(subject.unwrap_or_default() + &step, Sort::required(*ty)))
        }
        _ => None,
    })
}

/// The order in which the code makes its tests has no part in them.
fn words(term: &Expr, schema: &Schema) -> String {
    let part = |it: &Expr| match it {
        Expr::Apply(Op::And | Op::Or, _) => format!("({})", words(it, schema)),
        _ => words(it, schema),
    };
    match term {
        Expr::Apply(Op::And, args) => args.iter().map(part).sorted().join(" AND "),
        Expr::Apply(Op::Or, args) => args.iter().map(part).sorted().join(" OR "),
        _ => {
            let text = render_expr(&renumbered(term, &mut 0), schema);
            text.replace(&format!(":{OPEN}"), "").replace(APART, "").split_whitespace().join(" ")
        }
    }
}
