//! From sqlparser's tree to the relational form.

mod cast;
mod column;
mod from;
mod full_text;
mod function;
mod membership;
mod polarity;
mod precedence;
mod predicate;
mod query;
mod scope;
mod term;
mod time;

use std::collections::BTreeMap;

use ote_model::{Alias, Expr, Name, Param, ParamKind, Schema, Select, Source, Table, Type, Value};
use sqlparser::ast;
use sqlparser::tokenizer::Span;

use crate::error::{Error, Result};
use crate::numbering::number_aliases;
use crate::slots::{Slot, Slots};
use polarity::Polarity;
use scope::{Binding, Scope};

/// Who wrote the SQL, which decides what may stand for a value in it.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// With a term, or none, for each slot.
    Application(&'a [Option<Expr>]),
    View,
    Constraint,
}

pub(crate) struct Lowering<'a> {
    schema: &'a Schema,
    slots: &'a Slots,
    origin: Origin<'a>,
    /// Innermost last.
    scopes: Vec<Scope>,
    /// What `WITH` has defined so far.
    definitions: Vec<(String, Named)>,
    parameter_types: BTreeMap<Name, Type>,
    next_alias: u32,
    /// The columns of the sources so far whose `=` ignores case.
    caseless: Vec<(Alias, usize)>,
    /// How many terms enclose the one that is being lowered.
    depth: usize,
}

/// A query, and what its outputs are called.
#[derive(Clone)]
struct Named {
    select: Select,
    names: Vec<Name>,
}

impl<'a> Lowering<'a> {
    pub fn new(schema: &'a Schema, slots: &'a Slots, origin: Origin<'a>) -> Self {
        let (scopes, definitions) = (Vec::new(), Vec::new());
        let (parameter_types, caseless) = (BTreeMap::new(), Vec::new());
        Self { schema, slots, origin, scopes, definitions, parameter_types, next_alias: 0, caseless, depth: 0 }
    }

    pub fn statement(&mut self, query: &ast::Query) -> Result<Select> {
        Ok(self.named(query)?.0)
    }

    /// The same, and what its outputs are called.
    pub fn named(&mut self, query: &ast::Query) -> Result<(Select, Vec<Name>)> {
        self.scopes.clear();
        self.definitions.clear();
        self.query(query).map(|Named { select, names }| (number_aliases(&select), names))
    }

    /// A condition on one row of `table`, which gets the first alias.
    pub fn row_predicate(&mut self, table: &Table, condition: &ast::Expr) -> Result<Expr> {
        let alias = self.fresh_alias();
        self.scopes.push(Scope { bindings: vec![Binding::table(&table.name, table, alias)], ..Scope::default() });
        // Every truth value counts, null included.
        let filter = self.condition(condition, Polarity::Exact)?;
        Ok(number_aliases(&Select::plain(Vec::new(), vec![Source::table(alias, &table.name)], filter)).filter)
    }

    pub fn learned_types(&self) -> bool {
        self.parameter_types.values().any(|ty| *ty != Type::Integer)
    }

    /// A condition in a place that allows no aggregate.
    fn condition(&mut self, sql: &ast::Expr, polarity: Polarity) -> Result<Expr> {
        let term = self.predicate(sql, polarity)?;
        if term.has_aggregate() { Err(Error::unsupported("an aggregate in this place", sql)) } else { Ok(term) }
    }

    fn is_caseless(&self, term: &Expr) -> bool {
        matches!(term, Expr::Column(column) if self.caseless.contains(&(column.alias, column.index)))
    }

    fn fresh_alias(&mut self) -> Alias {
        self.next_alias += 1;
        Alias(self.next_alias - 1)
    }

    fn value(&self, value: &ast::ValueWithSpan) -> Result<Expr> {
        let Some(index) = self.slots.at(value.span.start) else {
            return match (&value.value, self.origin) {
                (ast::Value::Null, _) => Ok(Expr::NULL),
                (ast::Value::Boolean(b), _) => Ok(Expr::Lit(Value::Boolean(*b))),
                (ast::Value::Number(digits, _), _) if let Ok(number @ (0 | 1)) = digits.parse() => {
                    Ok(Expr::integer(number))
                }
                (ast::Value::Placeholder(name), _) if name == ":Any" && value.span == Span::empty() => {
                    Ok(Expr::any_value())
                }
                (ast::Value::Placeholder(name), Origin::View) if name.starts_with(':') => {
                    Ok(self.parameter(&name[1..]))
                }
                (ast::Value::Placeholder(name), _) => Err(no_value(name)),
                _ => Err(Error::unsupported("this kind of literal", value)),
            };
        };
        let given =
            if let Origin::Application(terms) = self.origin { terms.get(index).cloned().flatten() } else { None };
        match (given, &self.slots.all[index]) {
            (Some(term), _) => Ok(term),
            (None, Slot::Literal { value, .. }) => Ok(Expr::Lit(value.clone())),
            (None, Slot::Bind(_)) => Err(no_value(&value.to_string())),
        }
    }

    fn parameter(&self, name: &str) -> Expr {
        let ty = self.parameter_types.get(name).copied().unwrap_or(Type::Integer);
        Expr::Param(if name == "Now" { Param::now() } else { Param::session(name, ty) })
    }

    /// Notes that `term` is used as a `ty`, in case it is a session parameter whose type is not yet known.
    fn learn(&mut self, term: &Expr, ty: Type) {
        if let (Origin::View, Expr::Param(Param { kind: ParamKind::Session, name, .. })) = (self.origin, term) {
            self.parameter_types.entry(name.clone()).or_insert(ty);
        }
    }
}

fn no_value(placeholder: &str) -> Error {
    Error::Invalid(format!("the placeholder `{placeholder}` has no value here; write the value in its place"))
}
