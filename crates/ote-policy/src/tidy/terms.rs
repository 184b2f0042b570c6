//! Questions about single terms.

use ote_model::{Alias, Column, Expr, Join, Op, Select, Source, Value};

/// Above any alias of a real view.
const ANONYMOUS: u32 = 1 << 30;

pub fn mentions(expr: &Expr, alias: Alias) -> bool {
    expr.any(|expr| matches!(expr, Expr::Column(column) if column.alias == alias))
}

pub fn rename(expr: &Expr, alias: impl Fn(Alias) -> Alias) -> Expr {
    expr.rewrite(&mut |expr| expr.column().map(|column| Expr::Column(Column { alias: alias(column.alias), ..column })))
}

/// The term with its subqueries' own sources numbered in a fixed way, so that copies of it compare equal.
pub fn anonymous(expr: &Expr) -> Expr {
    match expr {
        Expr::Apply(op, args) => Expr::Apply(op.clone(), args.iter().map(anonymous).collect()),
        _ => expr.map_subquery(|select| select.renumber(&mut { ANONYMOUS })).unwrap_or_else(|| expr.clone()),
    }
}

pub fn operand<'a>(op: &Op, expr: &'a Expr) -> Option<&'a Expr> {
    match expr {
        Expr::Apply(found, args) if found == op => args.first(),
        _ => None,
    }
}

/// The subject of `IS NOT NULL`.
pub fn present(test: &Expr) -> Option<&Expr> {
    operand(&Op::IsNull, operand(&Op::Not, test)?)
}

/// The sides of `term = literal`. Reals are left out, since one has many spellings.
pub fn equal_to_literal(expr: &Expr) -> Option<(&Expr, &Value)> {
    match expr.sides()? {
        (_, Expr::Lit(Value::Real(_))) => None,
        (term, Expr::Lit(value)) if term.sort().ty == value.sort().ty => Some((term, value)),
        _ => None,
    }
}

/// Whether the condition cannot be true when the terms that `null` picks are null.
pub fn rejects(condition: &Expr, null: &dyn Fn(&Expr) -> bool) -> bool {
    match condition {
        Expr::Apply(Op::And, args) => args.iter().any(|arg| rejects(arg, null)),
        Expr::Apply(Op::Or, args) => args.iter().all(|arg| rejects(arg, null)),
        _ => is_null_with(present(condition).unwrap_or(condition), null),
    }
}

fn is_null_with(expr: &Expr, null: &dyn Fn(&Expr) -> bool) -> bool {
    null(expr)
        || matches!(expr, Expr::Apply(op, args) if is_strict(op) && args.iter().any(|arg| is_null_with(arg, null)))
}

/// Whether the result is null exactly when an argument is.
pub fn is_strict(op: &Op) -> bool {
    matches!(op, Op::Not | Op::Eq | Op::Lt | Op::Le | Op::Add | Op::Sub | Op::Mul | Op::Like | Op::Shift)
}

/// Whether one comparison being true makes another true: `a < b` gives `a <= b` and `a <> b`, and `x < 3` gives `x < 5`.
pub fn comparison_implies(strong: &Expr, weak: &Expr) -> bool {
    let Some((a, strict, b)) = comparison(strong) else { return false };
    if let Some(sides) = operand(&Op::Not, weak).and_then(Expr::sides) {
        return strict && (sides == (a, b) || sides == (b, a));
    }
    let Some((low, needs_strict, high)) = comparison(weak) else { return false };
    let below =
        |a: &Expr, b: &Expr| matches!((a, b), (Expr::Lit(Value::Integer(a)), Expr::Lit(Value::Integer(b))) if a < b);
    // Against text, a database may order numbers by their digits.
    let numeric = a.sort().ty == b.sort().ty;
    match (low == a, high == b) {
        (true, true) => strict || !needs_strict,
        (true, false) => numeric && below(b, high),
        (false, true) => numeric && below(low, a),
        (false, false) => false,
    }
}

fn comparison(expr: &Expr) -> Option<(&Expr, bool, &Expr)> {
    match expr {
        Expr::Apply(op @ (Op::Lt | Op::Le), args) => Some((args.first()?, *op == Op::Lt, args.get(1)?)),
        _ => None,
    }
}

pub fn inner_aliases(select: &Select) -> impl DoubleEndedIterator<Item = Alias> {
    select.from.iter().filter(|source| source.join == Join::Inner).map(|source| source.alias)
}

/// Whether the source is one of the query's inner joins, and no left join needs it to come first.
pub fn is_spare(source: &Source, select: &Select) -> bool {
    inner_aliases(select).any(|alias| alias == source.alias)
        && (select.from.len() == 1 || inner_aliases(select).count() > 1)
}
