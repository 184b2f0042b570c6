//! Full-text search. Each database spells it in its own way, and SQL states it, but no solver can compute it.

use crate::{Expr, Op, Type, Value};

/// The name of SQLite's operator. MySQL's function has the same one, followed by ` AGAINST` and its mode.
pub const MATCH: &str = "MATCH";
/// All the columns of a row of a full-text table in SQLite, which a query names by the table's own name.
const DOCUMENT: &str = "THE DOCUMENT";

/// What a full-text match looks for, and where.
pub struct Search {
    pub columns: Vec<Expr>,
    /// The terms that the pattern is made of or, if it is constant, its words.
    pub words: Vec<Expr>,
}

impl Expr {
    pub fn document(columns: Vec<Self>) -> Self {
        Self::Apply(Op::Call(DOCUMENT.into(), Type::Other), columns)
    }

    pub fn is_document(&self) -> bool {
        matches!(self, Self::Apply(Op::Call(name, _), _) if &**name == DOCUMENT)
    }

    pub fn search(&self) -> Option<Search> {
        let Self::Apply(Op::Call(name, _), args) = self else { return None };
        let is_pattern = |term: &Self| matches!(term, Self::Apply(Op::Call(name, _), _) if name.ends_with("TSQUERY"));
        let (text, pattern) = match (name.split(' ').next()?, args.as_slice()) {
            ("@@", [pattern, text]) if is_pattern(pattern) => (std::slice::from_ref(text), pattern),
            ("@@" | MATCH, [text @ .., pattern]) => (text, pattern),
            _ => return None,
        };
        let columns = text.iter().flat_map(Self::free_columns).map(Self::Column).collect();
        Some(Search { columns, words: words(pattern) })
    }
}

fn words(pattern: &Expr) -> Vec<Expr> {
    let (mut terms, mut constant) = (Vec::new(), "");
    pattern.walk(&mut |part| match part {
        Expr::Field(_) | Expr::Param(_) | Expr::Column(_) => terms.push(part.clone()),
        // The name of a language comes before the pattern.
        Expr::Lit(Value::Text(text)) if text.contains(char::is_alphanumeric) => constant = text,
        _ => {}
    });
    if terms.is_empty() { words_in(constant).map(|word| Expr::Lit(Value::text(word))).collect() } else { terms }
}

/// Without the operators that a pattern may have.
pub fn words_in(pattern: &str) -> impl Iterator<Item = &str> {
    pattern.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}
