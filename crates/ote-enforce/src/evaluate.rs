//! Computes guards on concrete values. In a guard, a column stands for the variable of its index.

use ote_model::{Alias, Column, Expr, Op, Sort, Type, Value};

pub fn variable(index: usize, ty: Type) -> Expr {
    Expr::Column(Column { alias: Alias(0), index, sort: Sort::required(ty) })
}

pub fn holds(guard: &Expr, values: &[Option<Value>]) -> bool {
    evaluate(guard, values) == Some(Value::Boolean(true))
}

/// None unless every database would give the same value.
fn evaluate(term: &Expr, values: &[Option<Value>]) -> Option<Value> {
    match term {
        Expr::Lit(value) => Some(value.clone()),
        Expr::Column(column) => values.get(column.index)?.clone(),
        Expr::Apply(op, args) => match args.as_slice() {
            [arg] => unary(op, evaluate(arg, values)?),
            [left, right] => binary(op, evaluate(left, values)?, evaluate(right, values)?),
            _ => None,
        },
        _ => None,
    }
}

fn unary(op: &Op, value: Value) -> Option<Value> {
    Some(match (op, value) {
        (Op::Not, Value::Boolean(flag)) => Value::Boolean(!flag),
        (Op::Cast(Type::Date), Value::Time(seconds)) => Value::Date(seconds.div_euclid(Value::DAY)),
        (Op::Cast(Type::Time), Value::Date(days)) => Value::Time(days.checked_mul(Value::DAY)?),
        (Op::Cast(Type::Text), Value::Integer(n)) => Value::text(&n.to_string()),
        (Op::Call(name, _), Value::Text(text)) => match &**name {
            "TRIM" => Value::text(text.trim_matches(' ')),
            "LOWER" if text.is_ascii() => Value::text(&text.to_ascii_lowercase()),
            "LENGTH" if text.is_ascii() && !text.contains('\0') => Value::Integer(text.len() as i64),
            _ => return None,
        },
        _ => return None,
    })
}

fn binary(op: &Op, left: Value, right: Value) -> Option<Value> {
    let ordering = match (op, &left, &right) {
        (Op::Shift, Value::Time(a), Value::Integer(b)) => return a.checked_add(*b).map(Value::Time),
        (Op::Shift, Value::Date(a), Value::Integer(b)) => return a.checked_add(*b).map(Value::Date),
        (Op::Add, Value::Integer(a), Value::Integer(b)) => return a.checked_add(*b).map(Value::Integer),
        (Op::Sub, Value::Integer(a), Value::Integer(b)) => return a.checked_sub(*b).map(Value::Integer),
        (Op::Mul, Value::Integer(a), Value::Integer(b)) => return a.checked_mul(*b).map(Value::Integer),
        (_, Value::Real(a), Value::Real(b)) => a.parse::<f64>().ok()?.partial_cmp(&b.parse().ok()?)?,
        (Op::Eq, Value::Text(a), Value::Text(b)) => a.cmp(b),
        (_, Value::Integer(a), Value::Integer(b)) | (_, Value::Time(a), Value::Time(b)) => a.cmp(b),
        (_, Value::Date(a), Value::Date(b)) => a.cmp(b),
        _ => return None,
    };
    match op {
        Op::Eq => Some(Value::Boolean(ordering.is_eq())),
        Op::Lt => Some(Value::Boolean(ordering.is_lt())),
        Op::Le => Some(Value::Boolean(ordering.is_le())),
        _ => None,
    }
}
