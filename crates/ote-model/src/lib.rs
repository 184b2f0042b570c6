//! The data that every stage of Ote shares: values, terms, queries, the schema, constraints and transcripts.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod assembly;
mod catalog;
mod change;
mod condition;
mod constraint;
mod effect;
mod expr;
mod factory;
mod full_text;
mod keys;
pub mod marks;
mod schema;
mod secrets;
mod select;
mod transcript;
mod value;
mod view;

pub use assembly::{Assembly, Piece};
pub use catalog::{Atom, AtomId, Catalog, Literal, Question, Site};
pub use change::{Change, Target, Verb};
pub use condition::{Condition, Cube};
pub use constraint::{Constraint, Rule};
pub use effect::{Effect, Words};
pub use expr::{Aggregate, Alias, Column, Expr, Field, Join, Op, Order, Param, ParamKind, QueryId};
pub use expr::{Label, Relation, Select, Source};
pub use full_text::{MATCH, Search, words_in};
pub use keys::undetermined;
pub use schema::{Cascade, ColumnDef, Dialect, Schema, Table};
pub use secrets::{PRESENTED, Secrets, has_any_word};
pub use select::linked;
pub use transcript::{Ending, Event, Input, Transcript};
pub use value::{Sort, Type, Value};
pub use view::{Origin, View};

/// The name of a table, column, parameter or function. Cheap to clone.
pub type Name = std::sync::Arc<str>;
