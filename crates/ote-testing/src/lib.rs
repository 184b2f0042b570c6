//! What the tests of several crates share. The extension does not link it.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]
#![expect(clippy::unwrap_used, clippy::panic, reason = "only tests call it")]

pub mod forum;
mod property;
mod random_views;
mod schemas;
mod statements;

pub use property::{check, rngs};
pub use random_views::Sketch;
pub use schemas::{contained, declared, schema, table};
pub use statements::{parse, rows};
