//! Conditions, as a person would write them.

use itertools::Itertools;
use ote_model::{Expr, Op};

use super::Printer;

/// One operand of `AND` or `OR`.
enum Test<'a> {
    Single(&'a Expr),
    /// Equalities, or inequalities, of one subject with several values.
    Listed(&'a Expr, Vec<&'a Expr>),
}

impl Printer<'_> {
    /// The operands of an `AND`; none if the condition is true.
    pub(super) fn conjuncts(&mut self, condition: &Expr) -> Vec<String> {
        self.operands(condition.conjuncts(), true)
    }

    /// `None` if `term` is not a test or a connective.
    pub(super) fn predicate(&mut self, term: &Expr) -> Option<String> {
        let Expr::Apply(op, args) = term else { return None };
        match (op, args.as_slice()) {
            (Op::And, _) => Some(self.operands(args, true).join(" AND ")),
            (Op::Or, _) => Some(self.operands(args, false).join(" OR ")),
            (Op::Not, [inner]) => {
                Some(self.test(inner, true).unwrap_or_else(|| format!("NOT {}", self.operand(inner))))
            }
            _ => self.test(term, false),
        }
    }

    fn operands(&mut self, terms: &[Expr], in_and: bool) -> Vec<String> {
        let tests = gather(terms, in_and);
        let several = tests.len() > 1;
        let operand = |test| match test {
            Test::Single(term @ Expr::Apply(op @ (Op::And | Op::Or), args)) => {
                let is_list = gather(args, *op == Op::And).len() == 1;
                if several && !is_list { format!("({})", self.term(term)) } else { self.term(term) }
            }
            Test::Single(term) => self.term(term),
            Test::Listed(subject, values) => {
                let (subject, not) = (self.operand(subject), if in_and { "NOT " } else { "" });
                format!("{subject} {not}IN ({})", values.iter().map(|value| self.term(value)).join(", "))
            }
        };
        tests.into_iter().map(operand).collect()
    }

    fn test(&mut self, term: &Expr, negated: bool) -> Option<String> {
        let Expr::Apply(op, args) = term else { return None };
        let not = if negated { "NOT " } else { "" };
        Some(match (op, args.as_slice()) {
            (Op::IsNull, [subject]) => format!("{} IS {not}NULL", self.operand(subject)),
            (Op::Like, [subject, pattern, escape @ ..]) => {
                let test = format!("{} {not}LIKE {}", self.operand(subject), self.operand(pattern));
                test + &escape.iter().map(|escape| format!(" ESCAPE {}", self.operand(escape))).join("")
            }
            (Op::Eq | Op::Lt | Op::Le, [left, right]) => {
                let (as_given, mirrored) = match (op, negated) {
                    (Op::Eq, false) => ("=", "="),
                    (Op::Eq, true) => ("<>", "<>"),
                    (Op::Lt, false) => ("<", ">"),
                    (Op::Le, false) => ("<=", ">="),
                    _ => return None,
                };
                let (left, symbol, right) =
                    if leads(right, left) { (right, mirrored, left) } else { (left, as_given, right) };
                format!("{} {symbol} {}", self.side(left), self.side(right))
            }
            _ => return None,
        })
    }

    /// A side of a comparison, which binds less tightly than arithmetic in every dialect.
    fn side(&mut self, term: &Expr) -> String {
        match term {
            Expr::Apply(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Concat | Op::Shift, _) => self.term(term),
            Expr::Apply(Op::Call(name, _), _) if super::term::is_arithmetic(name) => self.term(term),
            _ => self.operand(term),
        }
    }
}

fn gather(terms: &[Expr], negated: bool) -> Vec<Test<'_>> {
    let mut groups = Vec::<(&Expr, Option<&Expr>, Vec<&Expr>)>::new();
    for term in terms {
        let Some((subject, value)) = listable(term, negated) else {
            groups.push((term, None, Vec::new()));
            continue;
        };
        match groups.iter_mut().find(|(_, other, _)| *other == Some(subject)) {
            Some((.., values)) => values.push(value),
            None => groups.push((term, Some(subject), vec![value])),
        }
    }
    let tests = groups.into_iter().map(|(first, subject, values)| match subject {
        Some(subject) if values.len() > 1 => Test::Listed(subject, values),
        _ => Test::Single(first),
    });
    tests.collect()
}

fn listable(term: &Expr, negated: bool) -> Option<(&Expr, &Expr)> {
    let (left, right) = match (term, negated) {
        (Expr::Apply(Op::Not, args), true) => args.first()?.sides()?,
        (_, true) => return None,
        (_, false) => term.sides()?,
    };
    let (subject, value) = if leads(right, left) { (right, left) } else { (left, right) };
    matches!(value, Expr::Lit(_) | Expr::Param(_) | Expr::Field(_)).then_some((subject, value))
}

/// Whether `a` reads better on the left than `b`: what the comparison says about the latest source comes first.
fn leads(a: &Expr, b: &Expr) -> bool {
    let rank = |term: &Expr| {
        let latest = term.free_columns().iter().map(|column| column.alias).max();
        let shape = match term {
            Expr::Lit(_) => 0,
            Expr::Param(_) => 1,
            Expr::Column(_) => 3,
            _ => 2,
        };
        (term.has_aggregate(), latest, shape)
    };
    rank(a) > rank(b)
}
