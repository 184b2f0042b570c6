//! Records a query, and chooses the row of its result that the handler will see.

use std::sync::Arc;

use itertools::Itertools;
use ote_model::{Aggregate, Expr, Literal, Op, QueryId, Select, Site, Value};
use ote_sql::{Kind, Slot, Statement};
use rustc_hash::FxHashMap;

use super::writes::{equals_new_id, is_new_id};
use super::{Recorder, Term};

/// A bound value, with its term if it is symbolic.
pub type Bind = (Value, Option<Term>);

/// A row of the real result, for the handler.
pub struct Reading {
    pub row: usize,
    /// By output; none for a concrete value.
    pub terms: Vec<Option<Term>>,
    /// Counts to report in place of the real ones.
    pub counts: Vec<(usize, i64)>,
}

/// A query that is about to be run.
pub struct Fetch {
    /// What to run in its place, and how many of the binds that takes.
    pub unlimited: Option<(String, usize)>,
    site: Site,
    values: Vec<Value>,
    parts: Arc<[Part]>,
}

struct Part {
    query: QueryId,
    fields: Vec<Option<Term>>,
    /// For one item of an `IN` list: the output to look at, and the slot that has the item's value.
    item: Option<(usize, usize)>,
}

/// What fills a slot, as far as the meaning of the statement goes.
type Filling = Result<Term, Value>;

struct Parsed {
    statement: Statement,
    unlimited: Option<(String, usize)>,
}

#[derive(Default)]
pub struct Statements {
    parsed: FxHashMap<String, Result<Arc<Parsed>, String>>,
    parts: FxHashMap<(String, Vec<Filling>), Arc<[Part]>>,
}

impl Recorder {
    /// None if the statement should run as it is, with concrete results.
    pub fn record_query(&mut self, site: Site, sql: &str, binds: &[Bind]) -> Option<Fetch> {
        match ote_sql::kind(sql) {
            Kind::Other => return None,
            Kind::Write { table } => {
                self.record_write(site, table.as_deref());
                return None;
            }
            Kind::Read => {}
        }
        let fetch = self.fetch(site, sql, binds).inspect_err(|why| {
            let message = format!("{}: a query was not understood ({why})", self.catalog.place(site));
            let tables = self.unmodelled.entry(message).or_default();
            *tables = tables.drain(..).chain(ote_sql::tables_named(sql, &self.schema)).unique().collect();
        });
        fetch.ok().filter(|fetch| !fetch.parts.is_empty())
    }

    fn fetch(&mut self, site: Site, sql: &str, binds: &[Bind]) -> Result<Fetch, String> {
        let parsed = self.statements.parsed.entry(sql.to_owned()).or_insert_with(|| {
            let statement = Statement::parse(sql, self.schema.dialect).map_err(|error| error.to_string())?;
            Ok(Arc::new(Parsed { unlimited: statement.unlimited(), statement }))
        });
        let parsed = parsed.clone()?;
        let slots = parsed.statement.slots().iter().map(|slot| match slot {
            Slot::Bind(index) => binds.get(*index).cloned().unwrap_or((Value::Null, None)),
            Slot::Literal { value, mark } => {
                (value.clone(), mark.filter(|mark| (*mark as usize) < self.terms.len()).map(Term))
            }
        });
        let (values, mut terms): (Vec<_>, Vec<_>) = slots.unzip();
        self.lift(parsed.statement.slots(), &values, &mut terms);
        let fillings = terms.iter().zip(&values).map(|(term, value)| term.ok_or_else(|| value.clone())).collect_vec();
        let key = (sql.to_owned(), fillings);
        let parts = match self.statements.parts.get(&key) {
            Some(parts) => parts.clone(),
            None => {
                let parts: Arc<[Part]> = self.parts(&parsed.statement, &key.1)?.into();
                self.statements.parts.insert(key, parts.clone());
                parts
            }
        };
        Ok(Fetch { unlimited: parsed.unlimited.clone(), site, values, parts })
    }

    fn parts(&mut self, statement: &Statement, fillings: &[Filling]) -> Result<Vec<Part>, String> {
        let exprs = fillings.iter().zip(statement.slots()).map(|(filling, slot)| match (filling, slot) {
            (Ok(term), _) => Some(self.expr(*term).clone()),
            (Err(value), Slot::Bind(_)) => Some(Expr::Lit(value.clone())),
            (Err(_), Slot::Literal { .. }) => None,
        });
        let exprs = exprs.collect_vec();
        let select = statement.to_select(&self.schema, &exprs).map_err(|error| error.to_string())?;
        let select = select.rewrite(&mut equals_new_id).renumber(&mut 0);
        if select.tables().is_empty() || matches!(select.filter, Expr::Lit(Value::Boolean(false) | Value::Null)) {
            return Ok(Vec::new());
        }
        let listed = select.tables().into_iter().filter(|table| self.schema.fixed_rows(table).is_some());
        self.listed.extend(listed.cloned());
        // The handler can have all of the rows that the user has listed, since they never vary.
        let fixed = select.tables().into_iter().all(|table| self.schema.fixed_rows(table).is_some())
            && !select.any(|expr| matches!(expr, Expr::Field(_) | Expr::Param(_)));
        if fixed {
            return Ok(Vec::new());
        }
        let items = items(&select, &exprs).unwrap_or_else(|| vec![(select, None)]);
        let parts = items.into_iter().map(|(select, item)| {
            let query = self.catalog.intern_query(select);
            Part { query, fields: self.fields(query), item }
        });
        Ok(parts.collect())
    }

    /// `cell` reads the real result, by row and output.
    pub fn record_rows(&mut self, fetch: &Fetch, rows: usize, cell: &dyn Fn(usize, usize) -> Value) -> Vec<Reading> {
        let concrete = |row| Reading { row, terms: Vec::new(), counts: Vec::new() };
        let mut readings: Vec<Reading> = Vec::new();
        for part in fetch.parts.iter() {
            let outputs = &self.catalog.query(part.query).outputs;
            let has = |row, output: usize, value: &Value| {
                let ty = outputs[output].sort().ty;
                cell(row, output).coerce(ty) == value.clone().coerce(ty)
            };
            let rows =
                (0..rows).filter(|row| part.item.is_none_or(|(output, slot)| has(*row, output, &fetch.values[slot])));
            let is_new =
                |row: &usize| !self.run.written.is_empty() && (0..outputs.len()).any(|n| is_new_id(&cell(*row, n)));
            let (new, old): (Vec<_>, Vec<_>) = rows.partition(is_new);
            let picks = self.run.input.picks.get(&part.query).cloned().unwrap_or_default();
            let misfits = |row: &&usize| picks.iter().filter(|(output, value)| !has(**row, *output, value)).count();
            let best = old.iter().min_by_key(misfits);
            self.record(fetch.site, Literal { holds: best.is_some(), ..self.catalog.found(part.query) });
            readings.extend(match best {
                Some(row) => Some(self.reading(fetch.site, part, *row, &picks, cell)),
                None => new.first().copied().map(concrete),
            });
            if self.run.input.whole.contains(&part.query) {
                readings.extend(old.iter().copied().map(concrete));
            }
        }
        readings.into_iter().unique_by(|reading| reading.row).collect()
    }

    fn reading(
        &mut self,
        site: Site,
        part: &Part,
        row: usize,
        picks: &[(usize, Value)],
        cell: &dyn Fn(usize, usize) -> Value,
    ) -> Reading {
        let mut terms = part.fields.clone();
        if let Some(renaming) = self.rename(part.query, site) {
            renaming.definitions.into_iter().for_each(|definition| self.record(site, definition));
            terms = renaming.fields;
        }
        if !self.run.written.is_empty() {
            for output in self.rewritten(self.catalog.query(part.query), &|output| cell(row, output)) {
                terms[output] = terms[output].map(|term| self.written(term, &cell(row, output)));
            }
        }
        let select = self.catalog.query(part.query);
        let counts = picks.iter().filter_map(|(output, value)| match (&select.outputs[*output], value) {
            (Expr::Apply(Op::Aggregate { function: Aggregate::Count, .. }, _), Value::Integer(count)) => {
                matches!(cell(row, *output), Value::Integer(real) if 0 < real && real < *count)
                    .then_some((*output, *count))
            }
            _ => None,
        });
        Reading { row, terms, counts: counts.collect() }
    }
}

type Item = (Select, Option<(usize, usize)>);

/// `WHERE id IN (a, b)` is one query for each item, since the handler expects a row for each.
fn items(select: &Select, slots: &[Option<Expr>]) -> Option<Vec<Item>> {
    let conjuncts = select.filter.conjuncts();
    conjuncts.iter().enumerate().filter(|(_, list)| select.is_plain() && list.disjuncts().len() > 1).find_map(
        |(at, list)| {
            let (column, _) = list.disjuncts()[0].sides()?;
            let output = select.outputs.iter().position(|output| output == column)?;
            let items = list.disjuncts().iter().map(|equality| {
                let (_, item) =
                    equality.sides().filter(|(own, item)| *own == column && !matches!(item, Expr::Lit(_)))?;
                let slot = slots.iter().position(|slot| slot.as_ref() == Some(item))?;
                let filter =
                    conjuncts.iter().enumerate().map(|(n, other)| if n == at { equality } else { other }).cloned();
                Some((Select { filter: Expr::and(filter), ..select.clone() }, Some((output, slot))))
            });
            items.collect()
        },
    )
}
