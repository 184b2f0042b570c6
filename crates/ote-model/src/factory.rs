//! Constructors that simplify. Every rule holds in three-valued logic, and `NOT` ends up next to an atom.

use indexmap::IndexSet;

use crate::{Expr, Op, Select, Type, Value};

/// Up to this many, it is quicker to compare each operand with the others than to hash it.
const FEW_OPERANDS: usize = 64;

impl Expr {
    pub fn apply(op: Op, args: Vec<Self>) -> Self {
        match (&op, args.as_slice()) {
            (Op::And, _) => Self::and(args),
            (Op::Or, _) => Self::or(args),
            (Op::Not, [arg]) => !arg.clone(),
            (Op::IsNull, [arg]) => arg.clone().null_test(),
            (Op::Eq | Op::Lt | Op::Le, [left, right]) => Self::compare(op, left.clone(), right.clone()),
            (Op::Shift, [time, by]) => time.clone().shift(by.clone()),
            (Op::Cast(ty), [arg]) => arg.clone().cast(*ty),
            (Op::Add | Op::Sub, [arg, Self::Lit(Value::Integer(0))])
            | (Op::Mul, [arg, Self::Lit(Value::Integer(1))]) => arg.clone(),
            (Op::Call(name, _), [inner @ Self::Apply(same, _)])
                if *same == op && matches!(&**name, "TRIM" | "LOWER") =>
            {
                inner.clone()
            }
            (_, [Self::Lit(Value::Integer(a)), Self::Lit(Value::Integer(b))]) => {
                let folded = match op {
                    Op::Add => a.checked_add(*b),
                    Op::Sub => a.checked_sub(*b),
                    Op::Mul => a.checked_mul(*b),
                    _ => None,
                };
                folded.map_or(Self::Apply(op, args), Self::integer)
            }
            (Op::Call(name, _), [Self::Lit(Value::Text(text))]) if &**name == "LOWER" && text.is_ascii() => {
                Self::Lit(Value::text(&text.to_ascii_lowercase()))
            }
            _ => Self::Apply(op, args),
        }
    }

    pub fn and(args: impl IntoIterator<Item = Self>) -> Self {
        Self::connect(Op::And, args, Self::TRUE, Self::FALSE)
    }

    pub fn or(args: impl IntoIterator<Item = Self>) -> Self {
        Self::connect(Op::Or, args, Self::FALSE, Self::TRUE)
    }

    fn connect(op: Op, args: impl IntoIterator<Item = Self>, neutral: Self, absorbing: Self) -> Self {
        let mut flat = Vec::new();
        for arg in args {
            let parts = match arg {
                Self::Apply(inner, parts) if inner == op => parts,
                other => vec![other],
            };
            for part in parts {
                if part == absorbing {
                    return absorbing;
                }
                if part != neutral && (flat.len() > FEW_OPERANDS || !flat.contains(&part)) {
                    flat.push(part);
                }
            }
        }
        if flat.len() > FEW_OPERANDS {
            flat = IndexSet::<Self>::from_iter(flat).into_iter().collect();
        }
        if flat.len() > 1 { Self::Apply(op, flat) } else { flat.pop().unwrap_or(neutral) }
    }

    #[must_use]
    pub fn equals(self, other: Self) -> Self {
        Self::compare(Op::Eq, self, other)
    }

    /// `op` is `Eq`, `Lt` or `Le`. A literal takes the type of the other side, as it does in a database.
    pub fn compare(op: Op, left: Self, right: Self) -> Self {
        let (left, right) = match (left, right) {
            (Self::Lit(Value::Null), _) | (_, Self::Lit(Value::Null)) => return Self::NULL,
            (Self::Lit(a), Self::Lit(b)) if let Some(truth) = holds(&op, &a, &b) => {
                return Self::Lit(Value::Boolean(truth));
            }
            pair @ (Self::Lit(_), Self::Lit(_)) => pair,
            (Self::Lit(value), other) => (Self::Lit(value.coerce(other.sort().ty)), other),
            (other, Self::Lit(value)) => {
                let ty = other.sort().ty;
                (other, Self::Lit(value.coerce(ty)))
            }
            pair => pair,
        };
        if left == right && !left.sort().nullable {
            return Self::Lit(Value::Boolean(op != Op::Lt));
        }
        let (left, right) = if op == Op::Eq && right < left { (right, left) } else { (left, right) };
        let is_flag = || op == Op::Eq && left.sort().ty == Type::Boolean;
        match right {
            Self::Lit(Value::Boolean(true)) if is_flag() => left,
            Self::Lit(Value::Boolean(false)) if is_flag() => !left,
            right => Self::Apply(op, vec![left, right]),
        }
    }

    /// `self IS NULL`.
    #[must_use]
    pub fn null_test(self) -> Self {
        match self {
            Self::Lit(Value::Null) => Self::TRUE,
            _ if !self.sort().nullable => Self::FALSE,
            Self::Apply(Op::Not | Op::Eq | Op::Lt | Op::Le | Op::Shift, args) => {
                Self::or(args.into_iter().map(Self::null_test))
            }
            Self::Apply(Op::Call(name, _), args) if matches!(&*name, "TRIM" | "LOWER") => {
                Self::or(args.into_iter().map(Self::null_test))
            }
            _ => Self::Apply(Op::IsNull, vec![self]),
        }
    }

    /// True exactly when `self` is false or null: what Ruby's `!` means. It is itself true or not, but may be null.
    #[must_use]
    pub fn untrue(self) -> Self {
        match self {
            Self::Apply(Op::And, args) => Self::or(args.into_iter().map(Self::untrue)),
            Self::Apply(Op::Or, args) => Self::and(args.into_iter().map(Self::untrue)),
            _ => Self::or([self.clone().null_test(), !self]),
        }
    }

    pub fn exists(select: Select) -> Self {
        if select.always_one_row() {
            Self::TRUE
        } else if !select.is_plain() {
            Self::Exists(Box::new(select))
        } else if matches!(select.filter, Self::Lit(Value::Boolean(false) | Value::Null)) {
            Self::FALSE
        } else if select.from.is_empty() && !select.filter.sort().nullable {
            select.filter
        } else {
            Self::Exists(Box::new(Select::plain(Vec::new(), select.from, select.filter)))
        }
    }

    #[must_use]
    pub fn shift(self, by: Self) -> Self {
        match (self, by) {
            (time, Self::Lit(Value::Integer(0))) => time,
            (Self::Apply(Op::Shift, args), Self::Lit(Value::Integer(more))) => match args.as_slice() {
                [time, Self::Lit(Value::Integer(n))] => time.clone().shift(Self::integer(n.saturating_add(more))),
                _ => Self::Apply(Op::Shift, vec![Self::Apply(Op::Shift, args), Self::integer(more)]),
            },
            (time, by) => Self::Apply(Op::Shift, vec![time, by]),
        }
    }

    #[must_use]
    pub fn cast(self, ty: Type) -> Self {
        match self {
            _ if self.sort().ty == ty => self,
            Self::Lit(value) if value.clone().coerce(ty).sort().ty == ty => Self::Lit(value.coerce(ty)),
            // Only the trip through text is sure to come back unchanged.
            Self::Apply(Op::Cast(Type::Text), mut args) if args.iter().all(|arg| arg.sort().ty == ty) => {
                args.pop().unwrap_or(Self::NULL)
            }
            _ => Self::Apply(Op::Cast(ty), vec![self]),
        }
    }
}

impl std::ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Lit(Value::Null) => Self::NULL,
            Self::Lit(Value::Boolean(b)) => Self::Lit(Value::Boolean(!b)),
            Self::Apply(Op::Not, mut args) => args.pop().unwrap_or(Self::NULL),
            Self::Apply(Op::And, args) => Self::or(args.into_iter().map(|arg| !arg)),
            Self::Apply(Op::Or, args) => Self::and(args.into_iter().map(|arg| !arg)),
            Self::Apply(Op::Lt, args) => Self::Apply(Op::Le, args.into_iter().rev().collect()),
            Self::Apply(Op::Le, args) => Self::Apply(Op::Lt, args.into_iter().rev().collect()),
            other => Self::Apply(Op::Not, vec![other]),
        }
    }
}

/// Text has no order here, since that depends on the database's collation.
fn holds(op: &Op, a: &Value, b: &Value) -> Option<bool> {
    match (op, a.sort().ty) {
        _ if a.sort() != b.sort() => None,
        (_, Type::Real) | (Op::Lt | Op::Le, Type::Text) => None,
        (Op::Lt, _) => Some(a < b),
        (Op::Le, _) => Some(a <= b),
        _ => Some(a == b),
    }
}

#[cfg(test)]
mod tests {
    use crate::{Alias, Column, Sort};

    use super::*;

    fn column(sort: Sort) -> Expr {
        Expr::Column(Column { alias: Alias(0), index: 0, sort })
    }

    #[test]
    fn a_nullable_column_is_not_known_to_equal_itself() {
        let (optional, required) = (column(Sort::optional(Type::Integer)), column(Sort::required(Type::Integer)));
        assert_ne!(optional.clone().equals(optional), Expr::TRUE);
        assert_eq!(required.clone().equals(required), Expr::TRUE);
    }

    #[test]
    fn many_operands_keep_their_order_and_lose_their_repeats() {
        let tests = || (0..200).rev().map(|n| column(Sort::required(Type::Integer)).equals(Expr::integer(n)));
        assert_eq!(Expr::or(tests().chain(tests())), Expr::Apply(Op::Or, tests().collect()));
    }

    #[test]
    fn untrue_includes_null() {
        let flag = column(Sort::optional(Type::Boolean));
        assert_eq!(flag.clone().untrue(), Expr::or([flag.clone().null_test(), !flag]));
    }

    #[test]
    fn a_boolean_compared_with_a_number_is_the_boolean() {
        let flag = column(Sort::required(Type::Boolean));
        assert_eq!(flag.clone().equals(Expr::integer(0)), !flag);
    }
}
