//! Concrete values and their types.

use chrono::{DateTime, NaiveDate, NaiveDateTime};
use serde::{Deserialize, Serialize};

use crate::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    Boolean,
    Integer,
    /// Floats and decimals.
    Real,
    Text,
    Time,
    Date,
    /// Anything else, such as JSON or binary. Only equality is known about it.
    Other,
}

/// A type, and whether the value may be null. `nullable: false` is a promise; `true` is only a possibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Sort {
    #[serde(rename = "type")]
    pub ty: Type,
    pub nullable: bool,
}

impl Sort {
    pub fn required(ty: Type) -> Self {
        Self { ty, nullable: false }
    }

    pub fn optional(ty: Type) -> Self {
        Self { ty, nullable: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(i64),
    /// Decimal digits, kept as written so that values hash and print exactly.
    Real(Name),
    Text(Name),
    /// Seconds since 1970, in UTC.
    Time(i64),
    /// Days since 1970.
    Date(i64),
}

impl Value {
    pub const DAY: i64 = 86_400;

    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    pub fn real(number: f64) -> Self {
        Self::Real(format!("{number:?}").into())
    }

    pub fn sort(&self) -> Sort {
        Sort::required(match self {
            Self::Null => return Sort::optional(Type::Other),
            Self::Boolean(_) => Type::Boolean,
            Self::Integer(_) => Type::Integer,
            Self::Real(_) => Type::Real,
            Self::Text(_) => Type::Text,
            Self::Time(_) => Type::Time,
            Self::Date(_) => Type::Date,
        })
    }

    /// The value as a column of type `ty` would read it, or unchanged if it has no such reading.
    #[must_use]
    pub fn coerce(self, ty: Type) -> Self {
        let coerced = match (&self, ty) {
            (Self::Integer(n @ (0 | 1)), Type::Boolean) => Some(Self::Boolean(*n == 1)),
            (Self::Boolean(b), Type::Integer) => Some(Self::Integer(i64::from(*b))),
            (Self::Integer(n), Type::Text) => Some(Self::text(&n.to_string())),
            (Self::Integer(n), Type::Real) => Some(Self::real(*n as f64)),
            (Self::Text(text), _) => Self::read(text, ty),
            _ => None,
        };
        coerced.unwrap_or(self)
    }

    fn read(text: &str, ty: Type) -> Option<Self> {
        match ty {
            Type::Boolean => match text {
                "t" | "true" | "1" => Some(Self::Boolean(true)),
                "f" | "false" | "0" => Some(Self::Boolean(false)),
                _ => None,
            },
            Type::Integer => text.parse().ok().map(Self::Integer),
            Type::Real => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Self::real),
            Type::Time | Type::Date => match NaiveDateTime::parse_from_str(text, "%F %T%.f") {
                Ok(time) => Some(Self::Time(time.and_utc().timestamp())),
                Err(_) => {
                    let midnight = NaiveDate::parse_from_str(text, "%F").ok()?.and_hms_opt(0, 0, 0)?;
                    Some(Self::Date(midnight.and_utc().timestamp().div_euclid(Self::DAY)))
                }
            },
            Type::Text | Type::Other => None,
        }
    }

    /// The value as a database stores it, without quotes. Null has no text.
    pub fn to_text(&self) -> Option<String> {
        let format = |seconds, pattern| DateTime::from_timestamp(seconds, 0).map(|at| at.format(pattern).to_string());
        match self {
            Self::Null => None,
            Self::Boolean(b) => Some(i64::from(*b).to_string()),
            Self::Integer(n) => Some(n.to_string()),
            Self::Real(text) | Self::Text(text) => Some(text.to_string()),
            Self::Time(seconds) => format(*seconds, "%F %T"),
            Self::Date(days) => format(days.checked_mul(Self::DAY)?, "%F"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_text_reads_back_as_the_same_value() {
        for value in [Value::Time(1_907_755_200), Value::Date(-3), Value::Boolean(true), Value::real(2.5)] {
            assert_eq!(Value::text(&value.to_text().unwrap()).coerce(value.sort().ty), value);
        }
    }

    #[test]
    fn text_with_no_reading_stays_text() {
        assert_eq!(Value::text("soon").coerce(Type::Time), Value::text("soon"));
    }
}
