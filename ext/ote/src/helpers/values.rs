//! Converts concrete values between Ruby and Rust. No Ruby method is called, so no hook can fire.

use std::collections::BTreeMap;

use magnus::value::{Qfalse, Qtrue, ReprValue};
use magnus::{Error, Float, Integer, IntoValue, RArray, RHash, RString, Ruby, Symbol};
use ote_model::{Input, Name, Value};
use serde::de::DeserializeOwned;
use serde::de::value::StrDeserializer;

use super::errors::internal;

/// A time is `[:time, seconds]`, and a date is `[:date, days]`.
pub fn from_ruby(value: magnus::Value) -> Value {
    if let Some(n) = Integer::from_value(value) {
        n.to_i64().map_or(Value::real(f64::MAX), Value::Integer)
    } else if let Some(text) = RString::from_value(value) {
        // SAFETY: the bytes are copied before Ruby runs again.
        Value::text(&String::from_utf8_lossy(unsafe { text.as_slice() }))
    } else if let Some(number) = Float::from_value(value) {
        Value::real(number.to_f64())
    } else if Qtrue::from_value(value).is_some() || Qfalse::from_value(value).is_some() {
        Value::Boolean(Qtrue::from_value(value).is_some())
    } else {
        RArray::from_value(value).and_then(tagged).unwrap_or(Value::Null)
    }
}

/// None for what `from_ruby` would only come near.
pub fn exactly(value: magnus::Value) -> Option<Value> {
    if let Some(n) = Integer::from_value(value) {
        n.to_i64().ok().map(Value::Integer)
    } else if let Some(text) = RString::from_value(value) {
        // SAFETY: the bytes are copied before Ruby runs again.
        std::str::from_utf8(unsafe { text.as_slice() }).ok().map(Value::text)
    } else {
        Some(from_ruby(value))
            .filter(|it| RArray::from_value(value).is_none() && (*it != Value::Null || value.is_nil()))
    }
}

fn tagged(pair: RArray) -> Option<Value> {
    let (tag, n) = (pair.entry::<Symbol>(0).ok()?, Integer::from_value(pair.entry(1).ok()?)?.to_i64().ok()?);
    Some(if tag.name().ok()? == "date" { Value::Date(n) } else { Value::Time(n) })
}

/// The value as SQLite stores it.
pub fn stored(ruby: &Ruby, value: &Value) -> magnus::Value {
    match value {
        Value::Boolean(flag) => i64::from(*flag).into_value_with(ruby),
        Value::Integer(n) => n.into_value_with(ruby),
        Value::Real(digits) => digits.parse::<f64>().ok().into_value_with(ruby),
        _ => value.to_text().into_value_with(ruby),
    }
}

pub fn stored_row(ruby: &Ruby, row: &[Value]) -> RArray {
    ruby.ary_from_iter(row.iter().map(|value| stored(ruby, value)))
}

pub fn tables(ruby: &Ruby, input: &Input) -> Result<RHash, Error> {
    let rows = |rows: &Vec<Vec<_>>| ruby.ary_from_iter(rows.iter().map(|row| stored_row(ruby, row)));
    ruby.hash_try_from_iter(input.tables.iter().map(|(name, table)| Ok((&**name, rows(table)))))
}

pub fn parameters(ruby: &Ruby, values: &BTreeMap<Name, Value>) -> Result<RHash, Error> {
    ruby.hash_try_from_iter(values.iter().map(|(name, value)| Ok((&**name, stored(ruby, value)))))
}

/// The variant of an enum that a symbol names.
pub fn named<T: DeserializeOwned>(ruby: &Ruby, name: Symbol) -> Result<T, Error> {
    T::deserialize(StrDeserializer::new(&name.name()?)).map_err(|error: serde::de::value::Error| internal(ruby, error))
}
