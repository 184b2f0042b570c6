//! Turns a statement and its values into the queries that it stands for.

use std::sync::Arc;

use itertools::Itertools;
use ote_model::{Expr, QueryId, Select, Site, Value};
use ote_sql::{Kind, Slot, Statement};
use rustc_hash::FxHashMap;

use super::assembled::TakenApart;
use super::inserts::Candidates;
use super::writes::equals_new_id;
use super::{Recorder, Term};

/// A bound value, with its term if it is symbolic.
pub type Bind = (Value, Option<Term>);

/// A query that is about to be run.
pub struct Fetch {
    /// What to run in its place, and how many of the binds that takes.
    pub unlimited: Option<(String, usize)>,
    /// What to run for the rows that the handler will see, if the query is assembled.
    pub(super) stand_in: Option<String>,
    /// The query without what the solver only guessed at, if it is forced to find a row.
    pub(super) relaxed: Option<String>,
    pub(super) site: Site,
    pub(super) values: Vec<Value>,
    pub(super) parts: Arc<[Part]>,
    pub(super) inserted: Candidates,
}

pub(super) struct Part {
    pub(super) query: QueryId,
    pub(super) fields: Vec<Option<Term>>,
    /// For one item of an `IN` list: the output to look at, and the slot that has the item's value.
    pub(super) item: Option<(usize, usize)>,
}

/// What fills a slot, as far as the meaning of the statement goes.
pub(super) type Filling = Result<Term, Value>;

/// A statement, with what fills its slots.
type Form = (String, Vec<Filling>);

struct Parsed {
    statement: Statement,
    unlimited: Option<(String, usize)>,
}

#[derive(Default)]
pub struct Statements {
    parsed: FxHashMap<String, Result<Arc<Parsed>, String>>,
    parts: FxHashMap<Form, Arc<[Part]>>,
    /// By the number of assemblies too, since a site can become one.
    pieces: FxHashMap<(Site, usize, Form), Option<Arc<TakenApart>>>,
}

impl Recorder {
    /// None if the statement should run as it is, with concrete results.
    pub fn record_query(&mut self, site: Site, sql: &str, binds: &[Bind]) -> Option<Fetch> {
        self.note_statement(sql);
        match ote_sql::kind(sql, self.schema.dialect) {
            Kind::Other | Kind::Reset => return None,
            Kind::Write { table } => {
                self.record_write(site, table.as_deref(), sql, binds);
                return None;
            }
            Kind::Read => {}
        }
        let fetch = self.fetch(site, sql, binds).inspect_err(|why| self.refuse(site, sql, why));
        fetch.ok().filter(|fetch| !fetch.parts.is_empty() || fetch.inserted.iter().any(|cells| !cells.is_empty()))
    }

    /// A statement whose result Ote has had no chance to trace.
    pub fn record_bypass(&mut self, site: Site, sql: &str, binds: &[Bind], why: &str) {
        self.note_statement(sql);
        match ote_sql::kind(sql, self.schema.dialect) {
            Kind::Other | Kind::Reset => {}
            Kind::Write { table } => self.record_write(site, table.as_deref(), sql, binds),
            Kind::Read => self.refuse(site, sql, why),
        }
    }

    fn refuse(&mut self, site: Site, sql: &str, why: &str) {
        let message = format!("{}: a query was not understood ({why})", self.catalog.place(site));
        let tables = self.unmodelled.entry(message).or_default();
        *tables = tables.drain(..).chain(ote_sql::tables_named(sql, &self.schema)).unique().collect();
    }

    fn fetch(&mut self, site: Site, sql: &str, binds: &[Bind]) -> Result<Fetch, String> {
        let parsed = self.statements.parsed.entry(sql.to_owned()).or_insert_with(|| {
            let statement = Statement::parse(sql, self.schema.dialect).map_err(|error| error.to_string())?;
            Ok(Arc::new(Parsed { unlimited: statement.unlimited(), statement }))
        });
        let parsed = parsed.clone()?;
        let (values, terms) = self.fill(site, parsed.statement.slots(), parsed.statement.contexts(), binds);
        let mut fillings =
            terms.iter().zip(&values).map(|(term, value)| term.ok_or_else(|| value.clone())).collect_vec();
        let step = self.steady_query(site, sql, &values, &mut fillings);
        let mut parts = self.known_parts(sql, &parsed.statement, &fillings)?;
        if let [Part { query, .. }] = &*parts
            && self.shorten_chain(site, *query, &mut fillings)
        {
            parts = self.known_parts(sql, &parsed.statement, &fillings)?;
        }
        if let [Part { query, .. }] = &*parts
            && let Some(query) = self.after_write(site, *query)
        {
            parts = [Part { query, fields: self.fields(query), item: None }].into();
        }
        let filled = fillings.iter().map(|filling| filling.clone().ok()).collect_vec();
        let mut stand_in = None;
        if let Some(apart) = self.pieces(site, sql, &parsed.statement, &fillings).filter(|_| !parts.is_empty()) {
            let pieces = &apart.pieces;
            stand_in = self.stand_in_sql(pieces.stand_in, &filled, &values);
            if stand_in.is_some() {
                self.note_queries(step, pieces.cases.iter().copied());
                self.habits.review(pieces.cases.iter().copied(), &self.catalog, &mut self.learnt);
                self.record(site, pieces.opening);
                pieces.cases.iter().for_each(|case| self.record(site, self.catalog.found(*case)));
                parts = apart.parts.clone();
            }
        }
        self.note_queries(step, parts.iter().map(|part| part.query));
        self.habits.review(
            parts.iter().map(|part| part.query).filter(|_| stand_in.is_none()),
            &self.catalog,
            &mut self.learnt,
        );
        let mut inserted = Candidates::new();
        if !self.run.inserted.is_empty() {
            let select = self.lower(&parsed.statement, &self.exprs(parsed.statement.slots(), &fillings))?;
            let slots = terms.iter().zip(&values).filter_map(|(term, value)| Some(((*term)?, value))).collect_vec();
            inserted = self.compare_with_inserted(site, &select, &slots);
        }
        let unlimited = parsed.unlimited.clone().filter(|_| !parts.is_empty());
        let relaxed = self.relaxed(&parts, &filled, &values);
        Ok(Fetch { unlimited, stand_in, relaxed, site, values, parts, inserted })
    }

    fn known_parts(&mut self, sql: &str, statement: &Statement, fillings: &[Filling]) -> Result<Arc<[Part]>, String> {
        let key = (sql.to_owned(), fillings.to_vec());
        if let Some(parts) = self.statements.parts.get(&key) {
            return Ok(parts.clone());
        }
        let parts: Arc<[Part]> = self.parts(statement, fillings)?.into();
        self.statements.parts.insert(key, parts.clone());
        Ok(parts)
    }

    fn relaxed(&self, parts: &[Part], terms: &[Option<Term>], values: &[Value]) -> Option<String> {
        let [Part { query, .. }] = parts else { return None };
        let select = self.run.input.forced.contains(&self.catalog.found(*query)).then(|| self.catalog.query(*query))?;
        let exact = select.filter.conjuncts().iter().filter(|test| !test.any(ote_smt::is_estimated));
        self.filled_sql(&Select { filter: Expr::and(exact.cloned()), ..select.clone() }, terms, values)
    }

    /// The query for all its rows, with the statement's values in it. None if one of its terms is not among them.
    pub(super) fn filled_sql(&self, select: &Select, terms: &[Option<Term>], values: &[Value]) -> Option<String> {
        let filled = select.rewrite(&mut |expr| {
            let slot = terms.iter().position(|term| term.is_some_and(|term| self.expr(term) == expr))?;
            Some(Expr::Lit(values[slot].clone()))
        });
        let unlimited = Select { limit: None, offset: None, ..filled };
        let open = unlimited.any(|expr| matches!(expr, Expr::Field(_) | Expr::Param(_)));
        (!open).then(|| ote_sql::render(&unlimited, &self.schema))
    }

    fn pieces(
        &mut self,
        site: Site,
        sql: &str,
        statement: &Statement,
        fillings: &[Filling],
    ) -> Option<Arc<TakenApart>> {
        self.learnt.assemblies.range((site, 0)..=(site, u64::MAX)).next()?;
        let key = (site, self.learnt.assemblies.len(), (sql.to_owned(), fillings.to_vec()));
        if !self.statements.pieces.contains_key(&key) {
            let select = self.select(statement, &self.exprs(statement.slots(), fillings)).ok()?;
            let pieces = self.take_apart(site, &select).map(Arc::new);
            self.statements.pieces.insert(key.clone(), pieces);
        }
        self.statements.pieces[&key].clone()
    }

    /// The value of each slot, and its term if it has one.
    pub(super) fn fill(
        &mut self,
        site: Site,
        slots: &[Slot],
        contexts: &[u64],
        binds: &[Bind],
    ) -> (Vec<Value>, Vec<Option<Term>>) {
        let filled = slots.iter().map(|slot| match slot {
            Slot::Bind(index) => binds.get(*index).cloned().unwrap_or((Value::Null, None)),
            Slot::Literal { value, mark } => {
                (value.clone(), mark.filter(|mark| (*mark as usize) < self.terms.len()).map(Term))
            }
        });
        let (values, mut terms): (Vec<_>, Vec<_>) = filled.unzip();
        self.lift(site, slots, contexts, &values, &mut terms);
        for (slot, term) in slots.iter().zip(&terms) {
            if let (Slot::Literal { mark: None, .. }, Some(term)) = (slot, term) {
                self.note_pasted(site, *term);
            }
        }
        (values, terms)
    }

    pub(super) fn exprs(&self, slots: &[Slot], fillings: &[Filling]) -> Vec<Option<Expr>> {
        let exprs = fillings.iter().zip(slots).map(|(filling, slot)| match (filling, slot) {
            (Ok(term), _) => Some(self.expr(*term).clone()),
            (Err(value), Slot::Bind(_)) => Some(Expr::Lit(value.clone())),
            (Err(_), Slot::Literal { .. }) => None,
        });
        exprs.collect()
    }

    fn lower(&self, statement: &Statement, exprs: &[Option<Expr>]) -> Result<Select, String> {
        statement.to_select(&self.schema, exprs).map_err(|error| error.to_string())
    }

    /// As the catalog holds it.
    fn select(&self, statement: &Statement, exprs: &[Option<Expr>]) -> Result<Select, String> {
        Ok(self.lower(statement, exprs)?.rewrite(&mut equals_new_id).renumber(&mut 0))
    }

    fn parts(&mut self, statement: &Statement, fillings: &[Filling]) -> Result<Vec<Part>, String> {
        let exprs = self.exprs(statement.slots(), fillings);
        let select = self.select(statement, &exprs)?;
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
            let query = self.catalog.send(select);
            Part { query, fields: self.fields(query), item }
        });
        Ok(parts.collect())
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
