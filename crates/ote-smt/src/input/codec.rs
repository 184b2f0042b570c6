//! Every value is an integer to the solver. This maps values to those integers and back.

use indexmap::IndexSet;
use ote_model::{Name, Type, Value};

/// The clock of generated inputs, unless a path needs another: 2030-06-15 12:00:00 UTC.
pub const NOW: i64 = 1_907_755_200;
/// Z3 likes numbers near zero. Moving its zero here keeps generated integers apart from an application's constants.
const INTEGER_ORIGIN: i64 = 4_100;
/// Reals are counted in millionths.
pub const REAL_SCALE: i64 = 1_000_000;
/// The text of the integer `n` has the code `NUMERALS + n`, which makes `to_i` and `to_s` arithmetic.
pub const NUMERALS: i64 = 2_000_000_000_000;
pub const FIRST_NUMERAL: i64 = NUMERALS / 2;
const FIRST_CONSTANT: i64 = 1_000_000;
/// Z3 makes a value differ from a constant by taking a neighbour, which must not be another constant.
const CONSTANT_GAP: i64 = 1_000;

/// What the code 0 stands for.
pub fn origin(ty: Type) -> i64 {
    match ty {
        Type::Integer => INTEGER_ORIGIN,
        Type::Time => NOW,
        Type::Date => NOW / Value::DAY,
        _ => 0,
    }
}

#[derive(Default)]
pub struct Codec {
    constants: IndexSet<Name>,
}

impl Codec {
    pub fn encode(&mut self, value: &Value) -> i64 {
        match value {
            Value::Null => 0,
            Value::Boolean(b) => i64::from(*b),
            Value::Integer(n) | Value::Time(n) | Value::Date(n) => n.saturating_sub(origin(value.sort().ty)),
            Value::Real(digits) => (digits.parse::<f64>().unwrap_or_default() * REAL_SCALE as f64).round() as i64,
            Value::Text(text) => match text.parse::<i32>() {
                Ok(n) if n.to_string() == **text => NUMERALS + i64::from(n),
                _ => FIRST_CONSTANT + CONSTANT_GAP * self.constants.insert_full(text.clone()).0 as i64,
            },
        }
    }

    pub fn decode(&self, code: i64, ty: Type) -> Value {
        let absolute = code.saturating_add(origin(ty));
        match ty {
            Type::Boolean => Value::Boolean(code != 0),
            Type::Integer => Value::Integer(absolute),
            Type::Time => Value::Time(absolute),
            Type::Date => Value::Date(absolute),
            Type::Real => Value::real(code as f64 / REAL_SCALE as f64),
            Type::Text | Type::Other if code >= FIRST_NUMERAL => Value::text(&(code - NUMERALS).to_string()),
            Type::Text | Type::Other => Value::Text(self.constant(code).cloned().unwrap_or_else(|| word(code))),
        }
    }

    fn constant(&self, code: i64) -> Option<&Name> {
        let offset = code.checked_sub(FIRST_CONSTANT).filter(|offset| offset % CONSTANT_GAP == 0)?;
        self.constants.get_index(usize::try_from(offset / CONSTANT_GAP).ok()?)
    }
}

/// Lower case with no punctuation, so that it passes through URLs, `LOWER` and `strip` unchanged.
fn word(code: i64) -> Name {
    format!("ote{}{}x", if code < 0 { "m" } else { "p" }, code.unsigned_abs()).into()
}

/// The value of a cell that no condition reads. `serial` numbers the cell, so that no two are alike.
pub fn filler(ty: Type, serial: i64) -> Value {
    match ty {
        Type::Boolean => Value::Boolean(false),
        Type::Integer => Value::Integer(5_000 + serial),
        Type::Real => Value::real(5_000.5 + serial as f64),
        Type::Time => Value::Time(NOW - 30 * Value::DAY - serial),
        Type::Date => Value::Date(NOW / Value::DAY - 30 - serial % 300),
        Type::Text | Type::Other => Value::text(&format!("otef{}x", serial + 5_000)),
    }
}
