//! SQLite in memory, as the plain judge of what a query returns. It shares no code with the solvers that it checks.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod breaches;
mod judge;
mod tables;

pub use breaches::{breaches, rowid, with_rowids};
pub use judge::{Judge, Row, cause};
pub use rusqlite::{Error, Result};
pub use tables::{definition, strict_definition};
