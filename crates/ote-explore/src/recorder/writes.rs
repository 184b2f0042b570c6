//! Keeps what a run writes apart from its input. A policy is about the database as the request found it.

use itertools::Itertools;
use ote_model::{Alias, Catalog, Change, Condition, Expr, Literal, Name, Op, QueryId, Select, Site, Type, Value, Verb};

use super::fields::{origin, stored};
use super::{Bind, Recorder, Term};

/// Rows that a run inserts get ids from here up, far above the generated ones.
pub const FIRST_NEW_ID: i64 = 1_987_000_000;

/// The secure tokens that a run makes start with this. Random ones could not be told from any stored token.
pub const NEW_TOKEN: &str = "OteNewToken";

/// No row of the input has the id of a row that the run made, or refers to it.
pub fn without_new_ids(expr: &Expr) -> Expr {
    expr.rewrite(&mut equals_new_id)
}

pub fn equals_new_id(expr: &Expr) -> Option<Expr> {
    let Expr::Apply(Op::Eq, args) = expr else { return None };
    args.iter().any(|arg| matches!(arg, Expr::Lit(value) if is_new_id(value))).then_some(Expr::FALSE)
}

pub fn is_new_id(value: &Value) -> bool {
    match value {
        Value::Integer(id) => (FIRST_NEW_ID..FIRST_NEW_ID + 1_000_000).contains(id),
        Value::Text(text) => text.get(..NEW_TOKEN.len()).is_some_and(|start| start.eq_ignore_ascii_case(NEW_TOKEN)),
        _ => false,
    }
}

const WRITE: &str = "a write";

/// Leaves out of a condition whether a query found a row after the run's own write, which says nothing of the input.
pub fn before_writes(condition: &mut Condition, catalog: &Catalog) {
    let is_marker = |test: &Expr| matches!(test, Expr::Apply(Op::Ruby(name, Type::Boolean), _) if &**name == WRITE);
    let is_later = |step: &mut Literal| {
        catalog.fetched(step.atom).is_some_and(|query| catalog.query(query).filter.conjuncts().iter().any(is_marker))
    };
    for cube in condition.factors.iter_mut().flatten() {
        let later = cube.extract_if(.., is_later).collect_vec();
        condition.weakened |= !later.is_empty();
        let rows = later.iter().flat_map(|step| catalog.needs(step.atom));
        cube.extend(rows.copied().unique().filter(|row| !cube.contains(row)).collect_vec());
    }
}

/// The changes that a statement makes, and the terms in it with their values.
type Understood = (Vec<Change>, Vec<(Term, Value)>);

impl Recorder {
    pub(super) fn record_write(&mut self, site: Site, table: Option<&str>, sql: &str, binds: &[Bind]) {
        let schema = self.schema.clone();
        let Some(table) = table.and_then(|table| schema.table(table)) else { return };
        match self.changes(site, sql, binds) {
            Ok((changes, slots)) => changes.into_iter().for_each(|change| self.record_change(site, change, &slots)),
            Err(why) => {
                self.warn(
                    site,
                    &format!("a write was not understood ({why}), so it may do anything to {}", table.name),
                );
                for verb in [Verb::Insert, Verb::Update, Verb::Delete] {
                    let columns = (0..table.columns.len()).filter(|_| verb != Verb::Delete);
                    let cells = columns.map(|at| (at, Expr::any_value())).collect();
                    self.note_write(site, (Change { cells, ..Change::new(verb, table, Alias(0)) }, false));
                }
            }
        }
        self.run.written.push(table.name.clone());
    }

    fn changes(&mut self, site: Site, sql: &str, binds: &[Bind]) -> Result<Understood, String> {
        let write = ote_sql::Write::parse(sql, self.schema.dialect).map_err(|error| error.to_string())?;
        let (values, terms) = self.fill(site, write.slots(), write.contexts(), binds);
        let fillings = terms.iter().zip(&values).map(|(term, value)| term.ok_or_else(|| value.clone())).collect_vec();
        let changes = write.to_changes(&self.schema, &self.exprs(write.slots(), &fillings));
        let slots = terms.into_iter().zip(values).filter_map(|(term, value)| Some((term?, value)));
        Ok((changes.map_err(|error| error.to_string())?, slots.collect()))
    }

    fn record_change(&mut self, site: Site, mut change: Change, slots: &[(Term, Value)]) {
        if change.verb == Verb::Insert {
            self.record_insert(&change, slots);
        }
        let columns = &self.schema.tables[&change.name].columns;
        let is_refused = |(at, value): &(usize, Expr)| {
            *value == Expr::NULL
                && !columns[*at].sort.nullable
                && !self.schema.tables[&change.name].primary_key.contains(at)
        };
        if change.cells.iter().any(is_refused) {
            return;
        }
        for (_, value) in &mut change.cells {
            if value.any(|part| matches!(part, Expr::Lit(value) if is_new_id(value))) {
                *value = Expr::any_value();
            }
        }
        change.filter = without_new_ids(&change.filter);
        match change.filter {
            Expr::Lit(Value::Boolean(false) | Value::Null) => self.amend_insertion(&change),
            _ => {
                self.run.resized.extend((change.verb != Verb::Update).then(|| change.name.clone()));
                self.note_write(site, (change, true));
            }
        }
    }

    /// The tables that any run has added rows to, or taken rows from.
    pub fn resized_tables(&self) -> Vec<Name> {
        let changes = self.knowledge.writes.iter().map(|(change, _)| change);
        changes.filter(|change| change.verb != Verb::Update).map(|change| change.name.clone()).unique().collect()
    }

    fn is_resized(&self, select: &Select) -> bool {
        select.tables().into_iter().any(|table| self.run.resized.contains(table))
    }

    /// If the query only asks whether there is a row, among some that the run has added to or taken from: the same with
    /// an unknown test, so that it may find none where the input has one.
    pub(super) fn after_write(&mut self, site: Site, query: QueryId) -> Option<QueryId> {
        let select = Some(self.catalog.query(query)).filter(|select| self.is_resized(select))?;
        let select = Some(select).filter(|it| it.outputs.iter().all(|it| matches!(it, Expr::Lit(_))))?.clone();
        let unknown = Expr::Apply(Op::Ruby(WRITE.into(), Type::Boolean), vec![Expr::integer(site.0.into())]);
        Some(self.catalog.send(Select { filter: Expr::and([select.filter.clone(), unknown]), ..select }))
    }

    /// Stands for what the run wrote over `term`. A counter that moved by one is likely to do so every time.
    pub(super) fn written(&mut self, term: Term, value: &Value) -> Term {
        let column = origin(&self.catalog, self.expr(term));
        let cells = column.and_then(|(table, index)| Some((self.run.input.tables.get(table)?, index)));
        let moved = |step: &i64| {
            let (Value::Integer(new), Some((rows, index))) = (value, cells) else { return false };
            rows.iter().any(|row| row[index] == Value::Integer(new.saturating_sub(*step)))
        };
        let step = [1, -1].into_iter().find(moved).map(Value::Integer);
        self.opaque(WRITE, self.expr(term).sort().ty, term, step.into_iter().collect())
    }

    /// The outputs of a result row that hold what this run wrote, and not what its input did.
    pub(super) fn rewritten(&self, select: &Select, cell: &dyn Fn(usize) -> Value) -> Vec<usize> {
        let columns = select.outputs.iter().enumerate().filter_map(|(at, output)| Some((at, stored(select, output)?)));
        let changed = columns.filter(|(at, (table, index))| {
            let value = || cell(*at).coerce(select.outputs[*at].sort().ty);
            let rows = self.run.input.tables.get(*table).map_or(&[][..], Vec::as_slice);
            self.run.written.contains(table)
                && value() != Value::Null
                && !rows.iter().any(|row| row[*index].clone().coerce(value().sort().ty) == value())
        });
        let totals = select.outputs.iter().positions(|output| output.has_aggregate() && self.is_resized(select));
        changed.map(|(at, _)| at).chain(totals).collect()
    }
}
