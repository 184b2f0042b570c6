//! A parsed query, and the ways to give it a relational form.

use std::fmt::Write;

use ote_model::{Dialect, Expr, Name, Schema, Select, Table};
use sqlparser::ast;
use sqlparser::parser::Parser;
use sqlparser::tokenizer::{Location, Token, TokenWithSpan};

use crate::error::{Error, Result};
use crate::lower::{Lowering, Origin};
use crate::slots::{Slot, Slots};
use crate::syntax;

/// Of a statement that an application issues.
const MOST_BYTES: usize = 65_536;
const MOST_VALUES: usize = 2_000;

/// Parsed once for each text, and lowered once for each list of terms.
#[derive(Clone, Debug)]
pub struct Statement {
    query: Box<ast::Query>,
    slots: Slots,
    unlimited: Option<(String, usize)>,
}

impl Statement {
    /// For an application's statement, whose size is limited.
    pub fn parse(sql: &str, dialect: Dialect) -> Result<Self> {
        within(sql.len(), MOST_BYTES, "bytes")?;
        let statement = Self::of_any_size(sql, dialect)?;
        within(statement.slots().len(), MOST_VALUES, "values").map(|()| statement)
    }

    fn of_any_size(sql: &str, dialect: Dialect) -> Result<Self> {
        let (slots, tokens) = Slots::find(syntax::tokenize(sql, dialect)?);
        let unlimited = limit_location(&tokens, dialect).map(|limit| {
            let before = slots.all.iter().zip(&slots.locations).filter(|(_, location)| **location < limit);
            let binds = before.map(|(slot, _)| if let Slot::Bind(index) = slot { index + 1 } else { 0 }).max();
            (sql[..syntax::byte_offset(sql, limit)].trim_end().to_owned(), binds.unwrap_or(0))
        });
        Ok(Self { query: syntax::whole(tokens, dialect, Parser::parse_query)?, slots, unlimited })
    }

    /// Every placeholder and every number, string or boolean literal, in text order.
    pub fn slots(&self) -> &[Slot] {
        &self.slots.all
    }

    /// For each slot, a digest of the words just before it.
    pub fn contexts(&self) -> &[u64] {
        &self.slots.contexts
    }

    /// `terms` has an entry for each slot: a term to stand in its place, or `None` to keep the literal.
    pub fn to_select(&self, schema: &Schema, terms: &[Option<Expr>]) -> Result<Select> {
        let slots = self.slots().len();
        if terms.len() != slots {
            return Err(Error::Invalid(format!("the query has {slots} values, but {} were given", terms.len())));
        }
        Lowering::new(schema, &self.slots, Origin::Application(terms)).statement(&self.query)
    }

    /// The text without its top-level `LIMIT` and `OFFSET`, and how many leading binds that still takes.
    pub fn unlimited(&self) -> Option<(String, usize)> {
        self.unlimited.clone()
    }
}

/// A key that two statements share only if they differ in nothing but values, spaces and comments; and their slots.
pub fn skeleton(sql: &str, dialect: Dialect) -> Result<(String, Vec<Slot>)> {
    within(sql.len(), MOST_BYTES, "bytes")?;
    let (slots, tokens) = Slots::find(syntax::tokenize(sql, dialect)?);
    let mut key = String::with_capacity(2 * sql.len());
    for TokenWithSpan { token, span } in &tokens {
        // Double quotes make a name or a text, depending on the schema. A marked value is read in a way of its own.
        _ = match slots.at(span.start).map(|at| (&slots.all[at], token)) {
            Some((Slot::Literal { mark: Some(_), .. }, _)) => write!(key, "mark {token}"),
            Some((Slot::Literal { value, .. }, Token::Number(..) | Token::SingleQuotedString(_))) => {
                write!(key, "{:?}", value.sort().ty)
            }
            _ => write!(key, " {token}"),
        };
        key.push('\0');
    }
    if key.matches('\0').count() > tokens.len() {
        return Err(Error::Unsupported("a name with a null character".into()));
    }
    Ok((key, slots.all))
}

/// Reads a query that has its values written in.
pub fn parse_query(sql: &str, schema: &Schema) -> Result<Select> {
    let statement = Statement::parse(sql, schema.dialect)?;
    statement.to_select(schema, &vec![None; statement.slots().len()])
}

/// Reads a view, in which `:Name` is a session parameter with the type of what it is compared with.
pub fn parse_view(sql: &str, schema: &Schema) -> Result<Select> {
    Ok(parse_named(sql, schema)?.0)
}

/// The same, and what its outputs are called. One that has no name has an empty one.
pub fn parse_named(sql: &str, schema: &Schema) -> Result<(Select, Vec<Name>)> {
    let statement = Statement::of_any_size(sql, schema.dialect)?;
    let mut lowering = Lowering::new(schema, &statement.slots, Origin::View);
    // A parameter may be used before the comparison that shows its type, so the first pass only learns types.
    let first = lowering.named(&statement.query);
    if lowering.learned_types() { lowering.named(&statement.query) } else { first }
}

pub(crate) fn parse_constraint_query(sql: &str, schema: &Schema) -> Result<Select> {
    let statement = Statement::of_any_size(sql, schema.dialect)?;
    Lowering::new(schema, &statement.slots, Origin::Constraint).statement(&statement.query)
}

pub(crate) fn parse_row_predicate(sql: &str, table: &Table, schema: &Schema) -> Result<Expr> {
    let (slots, tokens) = Slots::find(syntax::tokenize(sql, schema.dialect)?);
    let condition = syntax::whole(tokens, schema.dialect, Parser::parse_expr)?;
    Lowering::new(schema, &slots, Origin::Constraint).row_predicate(table, &condition)
}

fn within(count: usize, most: usize, unit: &str) -> Result<()> {
    if count <= most { Ok(()) } else { Err(Error::Unsupported(format!("a statement of more than {most} {unit}"))) }
}

fn limit_location(tokens: &[TokenWithSpan], dialect: Dialect) -> Option<Location> {
    // Elsewhere OFFSET only ever follows LIMIT, and may name a column.
    let keywords = if dialect == Dialect::Postgresql { "LIMIT OFFSET FETCH" } else { "LIMIT" };
    let precedes_name =
        |before: &TokenWithSpan| before.token == Token::Period || syntax::is_keyword(&before.token, "AS");
    let mut places =
        syntax::outermost(tokens.iter().map(|it| &it.token)).filter(|at| *at > 0 && !precedes_name(&tokens[at - 1]));
    places.find(|at| syntax::is_keyword(&tokens[*at].token, keywords)).map(|at| tokens[at].span.start)
}
