//! `Ote::Native::Schema`: the tables and constraints.

use std::sync::Arc;

use magnus::{Error, Module, Object, RModule, Ruby, function, method};

use crate::helpers::errors::{guarded, setup};
use crate::helpers::json::{json, parse};
use crate::helpers::nogvl::nogvl_here;

/// Constraints that need more rows than this in one table count as contradictory.
const ROWS: usize = 4;

#[magnus::wrap(class = "Ote::Native::Schema", free_immediately)]
pub struct Schema(pub Arc<ote_model::Schema>);

impl Schema {
    fn new(ruby: &Ruby, declaration: String) -> Result<Self, Error> {
        let declaration = parse(ruby, &declaration)?;
        guarded(ruby, || Ok(Self(Arc::new(ote_sql::declare(declaration).map_err(|error| setup(ruby, error))?))))
    }

    /// The tables that these bring in by their constraints, and a text that changes when any of that does.
    fn around(ruby: &Ruby, schema: &Self, tables: Vec<String>) -> Result<(Vec<String>, String), Error> {
        let part = schema.0.around(tables.iter().map(String::as_str));
        let rules: Vec<_> = part.constraints.iter().map(|constraint| &constraint.rule).collect();
        let text = json(ruby, &(part.dialect, &part.tables, rules))?;
        Ok((part.tables.keys().map(ToString::to_string).collect(), text))
    }

    fn check(ruby: &Ruby, schema: &Self) -> Result<(), Error> {
        let Some(found) = guarded(ruby, || nogvl_here(ruby, || ote_smt::contradiction(&schema.0, ROWS)))? else {
            return Ok(());
        };
        let labels: String = found.constraints.iter().map(|constraint| format!("\n  {}", constraint.label)).collect();
        let advice = "Change or drop one of them in config/ote.rb";
        Err(setup(
            ruby,
            format!("These constraints contradict each other: {} can have no row. {advice}:{labels}", found.table),
        ))
    }
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Schema", ruby.class_object())?;
    class.define_singleton_method("new", function!(Schema::new, 1))?;
    class.define_method("around", method!(Schema::around, 1))?;
    class.define_method("check", method!(Schema::check, 0))
}
