//! Conditions, as a person would write them.

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Expr, Op};

use super::Printer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
    /// The `AND` of a whole clause, in which null is as good as false.
    Where,
}

impl Printer<'_> {
    /// `None` if `term` is not a test or a connective.
    pub(super) fn predicate(&mut self, term: &Expr) -> Option<String> {
        let Expr::Apply(op, args) = term else { return None };
        match (op, args.as_slice()) {
            (Op::And, _) => Some(self.operands(args, Connective::And).join(" AND ")),
            (Op::Or, _) => Some(self.operands(args, Connective::Or).join(" OR ")),
            (Op::Not, [inner]) => {
                Some(self.test(inner, true).unwrap_or_else(|| format!("NOT {}", self.operand(inner))))
            }
            _ => self.test(term, false),
        }
    }

    pub(super) fn operands(&mut self, terms: &[Expr], connective: Connective) -> Vec<String> {
        let in_and = connective != Connective::Or;
        let tests = gather(terms, in_and);
        let several = tests.len() > 1;
        let operand = |test: Vec<&Expr>| match test[..] {
            [term @ Expr::Apply(op @ (Op::And | Op::Or), args)]
                if several && gather(args, *op == Op::And).len() != 1 =>
            {
                format!("({})", self.term(term))
            }
            [term] if connective == Connective::Where => self.membership(term).unwrap_or_else(|| self.term(term)),
            [term] => self.term(term),
            _ => {
                let (subjects, values): (Vec<_>, Vec<_>) =
                    test.iter().filter_map(|term| listable(term, in_and)).unzip();
                let (subject, not) = (self.operand(subjects[0]), if in_and { "NOT " } else { "" });
                format!("{subject} {not}IN ({})", values.iter().map(|value| self.term(value)).join(", "))
            }
        };
        tests.into_iter().map(operand).collect()
    }

    /// That a definition holds of some values.
    fn membership(&mut self, term: &Expr) -> Option<String> {
        let (table, values) = self.schema.application(term).filter(|(_, values)| !values.is_empty())?;
        let subject = values.iter().map(|value| self.operand(value)).join(", ");
        let columns = table.columns.iter().map(|def| self.identifier(&def.name)).join(", ");
        let subject = if values.len() == 1 { subject } else { format!("({subject})") };
        Some(format!("{subject} IN (SELECT {columns} FROM {})", self.identifier(&table.name)))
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

/// The operands to write for `AND` or `OR`. Equalities, or inequalities, of one subject with several values make one.
fn gather(terms: &[Expr], negated: bool) -> Vec<Vec<&Expr>> {
    let mut tests = IndexMap::<_, Vec<_>>::new();
    for (at, term) in terms.iter().enumerate() {
        tests.entry(listable(term, negated).map(|(subject, _)| subject).ok_or(at)).or_default().push(term);
    }
    tests.into_values().collect()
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
        let latest = term.aliases().pop_last();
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
