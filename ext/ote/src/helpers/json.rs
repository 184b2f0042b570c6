//! What passes between Ruby and Rust as JSON.

use magnus::{Error, Ruby};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::errors::{guarded, internal};

pub fn parse<T: DeserializeOwned>(ruby: &Ruby, json: &str) -> Result<T, Error> {
    let mut parser = serde_json::Deserializer::from_str(json);
    parser.disable_recursion_limit();
    T::deserialize(&mut parser).map_err(|error| internal(ruby, error))
}

pub fn json(ruby: &Ruby, data: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(data).map_err(|error| internal(ruby, error))
}

/// Serves a call whose request and result are JSON.
pub fn in_json<Q: DeserializeOwned, A: Serialize>(
    ruby: &Ruby,
    request: &str,
    serve: impl FnOnce(Q) -> Result<A, Error>,
) -> Result<String, Error> {
    guarded(ruby, || json(ruby, &serve(parse(ruby, request)?)?))
}
