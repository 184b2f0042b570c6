//! The terms for tests of text and of documents, as each database states them letter by letter.

use itertools::Itertools;
use ote_model::{Dialect, Expr, Op, Type, Value};

fn call(name: &str, ty: Type, args: Vec<Expr>) -> Expr {
    Expr::apply(Op::Call(name.into(), ty), args)
}

fn text(text: &str) -> Expr {
    Expr::Lit(Value::text(text))
}

/// MySQL compares any other text by its collation.
fn exact(term: Expr, dialect: Dialect) -> Expr {
    if dialect == Dialect::Mysql { call("CAST AS BINARY", Type::Other, vec![term]) } else { term }
}

pub fn starts_with(subject: Expr, start: &str, dialect: Dialect) -> Expr {
    let length = Expr::integer(start.chars().count() as i64);
    exact(call("SUBSTR", Type::Text, vec![subject, Expr::integer(1), length]), dialect).equals(text(start))
}

pub fn ends_with(subject: Expr, end: &str, dialect: Dialect) -> Expr {
    let length = end.chars().count() as i64;
    let (name, length) = if dialect == Dialect::Sqlite { ("SUBSTR", -length) } else { ("RIGHT", length) };
    exact(call(name, Type::Text, vec![subject, Expr::integer(length)]), dialect).equals(text(end))
}

pub fn contains(subject: Expr, part: &str, dialect: Dialect) -> Expr {
    let name = if dialect == Dialect::Postgresql { "STRPOS" } else { "INSTR" };
    Expr::compare(Op::Lt, Expr::integer(0), call(name, Type::Integer, vec![exact(subject, dialect), text(part)]))
}

/// A member of a JSON document, as JSON or, if `bare`, without the quotes of a string. `path` has dots between its keys.
pub fn member(document: Expr, path: &str, bare: bool, dialect: Dialect) -> Expr {
    let keys = path.split_terminator('.').collect_vec();
    let from_root = || text(&["$"].iter().chain(&keys).join("."));
    let value = match dialect {
        Dialect::Sqlite => call(if bare { "->>" } else { "->" }, Type::Other, vec![document, from_root()]),
        Dialect::Mysql => {
            let value = call("JSON_EXTRACT", Type::Other, vec![document, from_root()]);
            if bare { call("JSON_UNQUOTE", Type::Other, vec![value]) } else { value }
        }
        Dialect::Postgresql => keys.iter().with_position().fold(document, |value, (position, key)| {
            call(if bare && position.is_last() { "->>" } else { "->" }, Type::Other, vec![value, text(key)])
        }),
    };
    let name = if dialect == Dialect::Mysql { "CAST AS CHAR" } else { "CAST AS TEXT" };
    call("COALESCE", Type::Text, vec![call(name, Type::Text, vec![value]), text("null")])
}

/// The operands of a concatenation, or the term itself.
fn pieces(term: &Expr) -> Vec<&Expr> {
    match term {
        Expr::Apply(Op::Concat, args) => args.iter().flat_map(pieces).collect(),
        _ => vec![term],
    }
}

fn constant(term: &Expr) -> Option<&str> {
    if let Expr::Lit(Value::Text(text)) = term { Some(text) } else { None }
}

/// The integer of which `expr` is the text.
pub fn numeral(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Apply(Op::Cast(Type::Text), args) => args.first().filter(|arg| arg.sort().ty == Type::Integer),
        _ => None,
    }
}

/// An equality of texts as one of their parts, if it is that.
pub fn equality(left: &Expr, right: &Expr) -> Option<Expr> {
    let equal = |a: &Expr, b: &Expr| equality(a, b).unwrap_or_else(|| a.clone().equals(b.clone()));
    if let Some((a, b)) = numeral(left).zip(numeral(right)) {
        return Some(a.clone().equals(b.clone()));
    }
    let Some((term, whole)) = constant(right).map(|it| (left, it)).or(constant(left).map(|it| (right, it))) else {
        // Numbers that constants keep apart can be cut from the text in only one way.
        let (own, other) = (pieces(left), pieces(right));
        let is_border = |piece: &Expr| constant(piece).is_some_and(|it| !it.contains(|c: char| c.is_ascii_digit()));
        let alike = |(a, b): (&&Expr, &&Expr)| (is_border(a) && a == b) || numeral(a).and(numeral(b)).is_some();
        let apart = own.iter().tuple_windows().all(|(a, b)| is_border(a) || is_border(b));
        let fits = own.len() > 1 && own.len() == other.len() && apart && own.iter().zip(&other).all(alike);
        return fits.then(|| Expr::and(own.iter().zip(other).map(|(a, b)| equal(a, b))));
    };
    if let Some(number) = numeral(term) {
        let spelt = whole.parse::<i64>().ok().filter(|n| n.to_string() == whole);
        return Some(spelt.map_or(Expr::FALSE, |n| number.clone().equals(Expr::integer(n))));
    }
    let (trimmed, pieces) = match term {
        Expr::Apply(Op::Call(name, _), args) if &**name == "TRIM" => (true, pieces(args.first()?)),
        _ => (false, pieces(term)),
    };
    let is_missing = |piece: &&Expr| match constant(piece) {
        Some(part) => !whole.contains(if trimmed { part.trim() } else { part }),
        None => numeral(piece).is_some() && whole.is_empty(),
    };
    if pieces.len() > 1 && pieces.iter().any(is_missing) {
        return Some(Expr::FALSE);
    }
    let hole = pieces.iter().positions(|piece| constant(piece).is_none()).exactly_one().ok();
    let hole = hole.filter(|_| pieces.len() > 1 && !trimmed)?;
    let [before, after] =
        [&pieces[..hole], &pieces[hole + 1..]].map(|side| side.iter().flat_map(|it| constant(it)).join(""));
    let middle = whole.strip_prefix(&before).and_then(|rest| rest.strip_suffix(&after));
    Some(middle.map_or(Expr::FALSE, |middle| equal(pieces[hole], &text(middle))))
}

#[cfg(test)]
mod tests {
    use ote_model::Param;

    use super::*;

    #[test]
    fn joined_text_is_compared_part_by_part() {
        let [role, id, other] = [("Role", Type::Text), ("Id", Type::Integer), ("Other", Type::Integer)]
            .map(|(name, ty)| Expr::Param(Param::session(name, ty)));
        let join =
            |parts: &[&Expr]| Expr::Apply(Op::Concat, parts.iter().map(|it| (*it).clone().cast(Type::Text)).collect());
        let scope = join(&[&role, &text("_scope")]);
        assert_eq!(equality(&scope, &text("guest_scope")), Some(role.equals(text("guest"))));
        assert_eq!(equality(&scope, &text("a_scope_b")), Some(Expr::FALSE));
        let slash = text("/");
        assert_eq!(
            equality(&join(&[&id, &slash, &id]), &join(&[&other, &slash, &id])),
            Some(id.clone().equals(other.clone()))
        );
        assert_eq!(equality(&join(&[&id, &other]), &join(&[&other, &id])), None);
    }
}
