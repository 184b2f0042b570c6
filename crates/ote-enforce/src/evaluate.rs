//! Computes guards on concrete values. In a guard, a column stands for the variable of its index.

use ote_model::{Alias, Column, Expr, Op, Sort, Type, Value};

use crate::values::{SECOND, may_collate_alike};

/// The source of the variables that stand in columns whose `=` may hold of texts that differ.
const COLLATED: Alias = Alias(1);

/// More than a few steps of floating-point arithmetic can be off by.
const ROUNDING: f64 = 1e-9;

pub fn variable(index: usize, ty: Type, collated: bool) -> Expr {
    Expr::Column(Column { alias: if collated { COLLATED } else { Alias(0) }, index, sort: Sort::required(ty) })
}

pub fn holds(guard: &Expr, values: &[Option<Value>]) -> bool {
    evaluate(guard, values) == Some(Value::Boolean(true))
}

/// None unless every database would give the same value.
fn evaluate(term: &Expr, values: &[Option<Value>]) -> Option<Value> {
    match term {
        Expr::Lit(Value::Time(seconds)) => seconds.checked_mul(SECOND).map(Value::Time),
        Expr::Lit(value) => Some(value.clone()),
        Expr::Column(column) => values.get(column.index)?.clone(),
        Expr::Apply(op @ (Op::Eq | Op::Lt | Op::Le), sides) => {
            let (left, right) = (side(sides.first()?, values)?, side(sides.get(1)?, values)?);
            let collated = || term.any(|part| matches!(part, Expr::Column(column) if column.alias == COLLATED));
            let doubtful = match (&left, &right) {
                (Value::Text(a), Value::Text(b)) => a != b && collated() && may_collate_alike(a, b),
                _ => sides.iter().any(|side| matches!(side, Expr::Apply(..))) && is_close(&left, &right),
            };
            if doubtful { None } else { compare(op, &left, &right) }
        }
        Expr::Apply(op, args) => match args.as_slice() {
            [arg] => unary(op, evaluate(arg, values)?),
            [left, right] => binary(op, evaluate(left, values)?, evaluate(right, values)?),
            [text, from, length]
                if matches!(op, Op::Call(name, _) if &**name == "SUBSTR") && *from == Expr::integer(1) =>
            {
                binary(&Op::Call("LEFT".into(), Type::Text), evaluate(text, values)?, evaluate(length, values)?)
            }
            _ => None,
        },
        _ => None,
    }
}

/// A view has no fractions of a second, so its last second of a day is what `end_of_day` gives.
fn side(term: &Expr, values: &[Option<Value>]) -> Option<Value> {
    let is_last = |seconds: &i64| seconds.rem_euclid(Value::DAY) == Value::DAY - 1;
    let ends_a_day = match term {
        Expr::Lit(Value::Time(seconds)) => is_last(seconds),
        Expr::Apply(Op::Shift, args) => {
            matches!(&args[..], [Expr::Apply(Op::Cast(Type::Time), _), Expr::Lit(Value::Integer(by))] if is_last(by))
        }
        _ => false,
    };
    match evaluate(term, values)? {
        Value::Time(time) if ends_a_day => time.checked_add(SECOND - 1).map(Value::Time),
        value => Some(value),
    }
}

fn unary(op: &Op, value: Value) -> Option<Value> {
    Some(match (op, value) {
        (Op::Not, Value::Boolean(flag)) => Value::Boolean(!flag),
        (Op::Cast(Type::Date), Value::Time(time)) => Value::Date(time.div_euclid(Value::DAY * SECOND)),
        (Op::Cast(Type::Time), Value::Date(days)) => Value::Time(days.checked_mul(Value::DAY * SECOND)?),
        (Op::Cast(Type::Real), value) => Value::real(number(&value)?),
        (Op::Cast(Type::Text), Value::Integer(n)) => Value::text(&n.to_string()),
        (Op::Call(name, _), Value::Text(text)) => match &**name {
            "CAST AS BINARY" => Value::Text(text),
            "TRIM" => Value::text(text.trim_matches(' ')),
            "LOWER" if text.is_ascii() => Value::text(&text.to_ascii_lowercase()),
            "LENGTH" if text.is_ascii() && !text.contains('\0') => Value::Integer(text.len() as i64),
            _ => return None,
        },
        _ => return None,
    })
}

fn binary(op: &Op, left: Value, right: Value) -> Option<Value> {
    match (op, left, right) {
        (Op::Shift, Value::Time(a), Value::Integer(b)) => a.checked_add(b.checked_mul(SECOND)?).map(Value::Time),
        (Op::Shift, Value::Date(a), Value::Integer(b)) => a.checked_add(b).map(Value::Date),
        (Op::Add, Value::Integer(a), Value::Integer(b)) => a.checked_add(b).map(Value::Integer),
        (Op::Sub, Value::Integer(a), Value::Integer(b)) => a.checked_sub(b).map(Value::Integer),
        (Op::Sub, Value::Date(a), Value::Date(b)) => a.checked_sub(b).map(Value::Integer),
        (Op::Mul, Value::Integer(a), Value::Integer(b)) => a.checked_mul(b).map(Value::Integer),
        (Op::Div, Value::Integer(a), Value::Integer(b)) => a.checked_div(b).map(Value::Integer),
        (Op::Mod, Value::Integer(a), Value::Integer(b)) => a.checked_rem(b).map(Value::Integer),
        (Op::Call(name, _), Value::Integer(a), Value::Integer(b)) if &**name == "&" && b >= 0 => {
            Some(Value::Integer(a & b))
        }
        (Op::Call(name, _), Value::Text(text), Value::Integer(n)) => {
            let letters: Vec<_> = text.chars().collect();
            let length = usize::try_from(n.unsigned_abs()).ok()?.min(letters.len());
            let part = match (&**name, n) {
                ("LEFT", 1..) => &letters[..length],
                // MySQL has nothing before the start of a text.
                ("SUBSTR", ..0) if length as u64 == n.unsigned_abs() => &letters[letters.len() - length..],
                ("RIGHT", 1..) => &letters[letters.len() - length..],
                _ => return None,
            };
            Some(Value::text(&String::from_iter(part)))
        }
        // A collation can find it at an earlier place, or where this does not.
        (Op::Call(name, _), Value::Text(text), Value::Text(part)) if matches!(&**name, "INSTR" | "STRPOS") => {
            let at = text.find(&*part).filter(|_| text.is_ascii() && part.is_ascii())?;
            (text.to_lowercase().find(&part.to_lowercase()) == Some(at)).then_some(Value::Integer(at as i64 + 1))
        }
        (Op::Concat, Value::Text(a), Value::Text(b)) => Some(Value::text(&format!("{a}{b}"))),
        (Op::Add | Op::Sub | Op::Mul | Op::Div, a, b) => {
            let (a, b) = (number(&a)?, number(&b)?);
            let result = match op {
                Op::Add => a + b,
                Op::Sub => a - b,
                Op::Mul => a * b,
                _ => a / b,
            };
            result.is_finite().then(|| Value::real(result))
        }
        _ => None,
    }
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Real(digits) => digits.parse().ok(),
        Value::Integer(n) => (n.unsigned_abs() < 1 << f64::MANTISSA_DIGITS).then_some(*n as f64),
        _ => None,
    }
}

/// Whether a database that computes in decimals may order the two otherwise.
fn is_close(left: &Value, right: &Value) -> bool {
    let is_round = |number: f64| (number * 1024.0).fract() == 0.0;
    let both = number(left).zip(number(right));
    both.is_some_and(|(a, b)| {
        (a - b).abs() <= ROUNDING * a.abs().max(b.abs()).max(1.0) && !(is_round(a) && is_round(b))
    })
}

fn compare(op: &Op, left: &Value, right: &Value) -> Option<Value> {
    let ordering = match (left, right) {
        (Value::Real(_), _) | (_, Value::Real(_)) => number(left)?.partial_cmp(&number(right)?)?,
        (Value::Text(a), Value::Text(b)) if *op == Op::Eq => a.cmp(b),
        (Value::Integer(a), Value::Integer(b))
        | (Value::Time(a), Value::Time(b))
        | (Value::Date(a), Value::Date(b)) => a.cmp(b),
        _ => return None,
    };
    Some(Value::Boolean(match op {
        Op::Eq => ordering.is_eq(),
        Op::Lt => ordering.is_lt(),
        _ => ordering.is_le(),
    }))
}
