//! From the text of a statement to its form and its values. Each step is cached, since parsing is slow.

use std::sync::Arc;

use itertools::Itertools;
use ote_model::{Dialect, Expr, Name, Param, Schema, Type, Value};
use ote_sql::{Kind, Returned, Slot, Statement};

use crate::bounded::Bounded;
use crate::changes::{Changes, edits};
use crate::form::Form;
use crate::pattern::{Patterns, Place, argument, size};
use crate::places::{places, unshifted};
use crate::reactions::Reactions;
use crate::values::{exactly, is_rounded, may_collate_alike};
use crate::vocabulary::Vocabulary;
use crate::with_room;

/// What an entry weighs besides its text.
const OVERHEAD: usize = 200;
/// In bytes. To parse a longer one would cost more than to read the block's rows again.
const LONGEST_WRITE: usize = 64 << 10;

/// None if a write may change anything.
type Reach = Option<Arc<Changes>>;

pub enum Reading {
    Query(Arc<Form>, Vec<Value>),
    /// A write, with the query that reads what it returns.
    Write(Reach, Option<(Arc<Form>, Vec<Value>)>),
    /// A write that makes one row or fails, with the table and the values that it gives.
    Insert(Reach, Name, Vec<(String, Value)>),
    /// A rollback, or a change of what names mean.
    Reset,
    Housekeeping,
}

/// Statements that differ only in their values.
struct Shape {
    id: u64,
    /// For each slot that is compared with a column, and so can be an argument.
    places: Vec<Option<Place>>,
}

enum Text {
    Query(Arc<Shape>, Vec<Slot>),
    Write(Reach, Option<Returned>),
    Insert(Reach, Name, Vec<(String, Slot)>),
    Reset,
    Housekeeping,
}

type Outcome<T> = Result<Arc<T>, String>;

pub struct Statements {
    texts: Bounded<Box<str>, Outcome<Text>>,
    shapes: Bounded<String, Outcome<Shape>>,
    /// By shape, and the values that are no arguments.
    forms: Bounded<(u64, Vec<Option<Value>>), Outcome<Form>>,
    patterns: Patterns,
    reactions: Reactions,
    made: u64,
}

impl Statements {
    /// `bytes` is for each of the four caches.
    pub fn new(bytes: usize, reactions: Reactions) -> Self {
        let (texts, shapes, forms) = (Bounded::new(bytes), Bounded::new(bytes), Bounded::new(bytes));
        Self { texts, shapes, forms, patterns: Patterns::new(bytes), reactions, made: 0 }
    }

    pub fn weight(&self) -> usize {
        self.texts.weight() + self.shapes.weight() + self.forms.weight() + self.patterns.known.weight()
    }

    /// A bind is None if it has no form as a value.
    pub fn read(
        &mut self,
        sql: &str,
        binds: &[Option<Value>],
        context: (&Schema, &Vocabulary),
    ) -> Result<Reading, String> {
        let text = self.texts.get(sql).unwrap_or_else(|| {
            let text = self.text(sql, context).map(Arc::new);
            self.texts.put(sql.into(), text.clone(), OVERHEAD + 4 * sql.len());
            text
        })?;
        let (shape, slots) = match &*text {
            Text::Query(shape, slots) => (shape, slots),
            Text::Reset => return Ok(Reading::Reset),
            Text::Insert(reach, table, cells) => {
                let cells = cells.iter().filter_map(|(column, slot)| Some((column.clone(), filled(slot, binds)?)));
                return Ok(Reading::Insert(reach.clone(), table.clone(), cells.collect()));
            }
            Text::Write(reach, None) => return Ok(Reading::Write(reach.clone(), None)),
            Text::Write(reach, Some(Returned { query, skipped })) => {
                return match self.read(query, binds.get(*skipped..).unwrap_or_default(), context)? {
                    Reading::Query(form, values) => Ok(Reading::Write(reach.clone(), Some((form, values)))),
                    _ => Ok(Reading::Write(reach.clone(), None)),
                };
            }
            Text::Housekeeping => return Ok(Reading::Housekeeping),
        };
        let (mut values, mut fixed) = (Vec::with_capacity(slots.len()), Vec::with_capacity(slots.len()));
        for (slot, place) in slots.iter().zip(&shape.places) {
            let value = filled(slot, binds).ok_or("Ote cannot read one of its values")?;
            let typed = place.map(|place| typed(&value, place.ty, context.0.dialect)).transpose()?.flatten();
            fixed.push(typed.is_none().then(|| value.clone()));
            values.push(typed.unwrap_or(value));
        }
        let key = (shape.id, fixed);
        let form = self.forms.get(&key).unwrap_or_else(|| {
            let (form, weight) = self.form(sql, shape, &key.1, context);
            self.forms.put(
                key,
                form.clone(),
                OVERHEAD
                    + weight
                    + 4 * sql.len()
                    + values.iter().filter_map(Value::to_text).map(|it| it.len()).sum::<usize>(),
            );
            form
        })?;
        for (slot, shift) in &form.shifts {
            let Value::Time(time) = &mut values[*slot] else { return Err("Ote cannot read one of its times".into()) };
            *time = time.checked_add(*shift).ok_or("one of its times is out of range")?;
        }
        Ok(Reading::Query(form, values))
    }

    fn text(&mut self, sql: &str, (schema, vocabulary): (&Schema, &Vocabulary)) -> Result<Text, String> {
        if schema.dialect == Dialect::Mysql && ["/*!", "/*M!"].iter().any(|opening| sql.contains(opening)) {
            return Err("it has a comment that MySQL runs".into());
        }
        match ote_sql::kind(sql, schema.dialect) {
            Kind::Read => {}
            Kind::Other => return Ok(Text::Housekeeping),
            Kind::Reset => return Ok(Text::Reset),
            Kind::Write { table } => {
                let returned = ote_sql::returned(sql, schema).map_err(|error| error.to_string())?;
                let cells =
                    ote_sql::inserted(sql, schema.dialect).filter(|_| ote_sql::is_plain_insert(sql, schema.dialect));
                let changes = || self.reactions.follow(edits(sql, schema)?, schema).map(Arc::new);
                let reach = if sql.len() > LONGEST_WRITE { None } else { with_room(changes).flatten() };
                return Ok(match table.zip(cells) {
                    Some((table, cells)) => Text::Insert(reach, table.into(), cells),
                    None => Text::Write(reach, returned),
                });
            }
        }
        let (skeleton, slots) = ote_sql::skeleton(sql, schema.dialect).map_err(|error| error.to_string())?;
        let shape = self.shapes.get(&skeleton).unwrap_or_else(|| {
            self.made += 1;
            let shape = roomily(|| {
                let statement = Statement::parse(sql, schema.dialect).map_err(|error| error.to_string())?;
                Ok(Shape { id: self.made, places: places(&statement, schema, vocabulary) })
            });
            self.shapes.put(skeleton, shape.clone(), OVERHEAD + 4 * sql.len());
            shape
        })?;
        Ok(Text::Query(shape, slots))
    }

    /// The text is parsed again, since what looks like a value may be a name.
    fn form(
        &mut self,
        sql: &str,
        shape: &Shape,
        fixed: &[Option<Value>],
        context: (&Schema, &Vocabulary),
    ) -> (Outcome<Form>, usize) {
        let terms = fixed.iter().zip(&shape.places).enumerate().map(|(slot, (value, place))| match value {
            Some(value) => Some(constant(value, fixed, context.1)),
            None => place.map(|place| argument(slot, place.ty)),
        });
        let (terms, mut weight) = (terms.collect_vec(), 0);
        let form = roomily(|| {
            let select = Statement::parse(sql, context.0.dialect)
                .and_then(|statement| statement.to_select(context.0, &terms))
                .map_err(|error| error.to_string())?;
            let (select, shifts) = unshifted(&select);
            let form = Form { shifts, ..Form::new(&select, &shape.places, context, &mut self.patterns) };
            let parts = form.goals.iter().flat_map(|goal| &goal.pieces).chain(form.sources.iter().map(|it| &it.part));
            weight =
                size(&select) + parts.map(|part| size_of_val(part) + size_of_val(part.slots.as_slice())).sum::<usize>();
            Ok(form)
        });
        (form, weight)
    }
}

fn filled(slot: &Slot, binds: &[Option<Value>]) -> Option<Value> {
    match slot {
        Slot::Bind(index) => binds.get(*index).cloned().flatten(),
        Slot::Literal { value, .. } => Some(value.clone()),
    }
}

fn roomily<T: Send + Sync>(work: impl FnOnce() -> Result<T, String> + Send) -> Outcome<T> {
    with_room(work).ok_or("Ote failed to read it")?.map(Arc::new)
}

/// The value as an argument of this type. None if it is to stay in the query as it is.
fn typed(value: &Value, ty: Type, dialect: Dialect) -> Result<Option<Value>, String> {
    match (value, ty) {
        (Value::Text(_) | Value::Null, Type::Text) => {}
        (_, Type::Text) if dialect == Dialect::Mysql => return Err("MySQL would compare text as a number".into()),
        (_, Type::Text | Type::Boolean | Type::Other) => return Ok(None),
        _ => {}
    }
    Ok(exactly(value.clone(), ty))
}

/// To the model, constants are equal only if they are the same, to the second. Where the database may say otherwise,
/// the constant is an unknown.
fn constant(value: &Value, others: &[Option<Value>], vocabulary: &Vocabulary) -> Expr {
    let (Value::Text(text) | Value::Real(text)) = value else { return Expr::Lit(value.clone()) };
    let own = || others.iter().flatten().filter_map(|other| if let Value::Text(it) = other { Some(it) } else { None });
    let has_twin = vocabulary
        .texts
        .as_ref()
        .is_some_and(|texts| own().chain(texts).any(|other| other != text && may_collate_alike(text, other)));
    if has_twin || is_rounded(text) {
        Expr::Param(Param::session(&format!("'{text}'"), value.sort().ty))
    } else {
        Expr::Lit(value.clone())
    }
}
