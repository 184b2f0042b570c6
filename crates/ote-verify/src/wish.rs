//! Changes a database so that a query is likely to return a row, or a row to pass a test. It promises nothing.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use ote_model::{Alias, Expr, Op, Relation, Rule, Select, Value};

use crate::database::{Cell, Database, Parameters};
use crate::pools::{fitted, step};
use crate::world::World;

/// A table with this many rows only gets another for an id that it lacks.
pub const FULL: usize = 4;

pub struct Wish<'a> {
    world: &'a mut World,
    database: &'a mut Database,
    session: &'a Parameters,
    /// The table and row chosen for each source.
    rows: Vec<(Alias, usize, usize)>,
    /// Cells that an earlier part of the wish depends on.
    settled: Vec<Cell>,
}

impl<'a> Wish<'a> {
    pub fn new(world: &'a mut World, database: &'a mut Database, session: &'a Parameters) -> Self {
        Self { world, database, session, rows: Vec::new(), settled: Vec::new() }
    }

    pub fn of_row(mut self, table: usize, row: usize, predicate: &Expr) {
        self.rows.push((Rule::ROW, table, row));
        self.want(predicate, true);
    }

    pub fn of_query(&mut self, select: &Select) {
        // The rows that pass a definition must be those that the view asks about.
        let derived = select.from.iter().position(|source| source.table_name().is_none() && source.on().is_none());
        let arm = derived.and_then(|at| Some((at, self.world.rng.choice(select.from[at].arms())?)));
        if let Some((at, arm)) = arm.filter(|(_, arm)| arm.is_plain()) {
            return self.of_query(&select.inline(at, arm));
        }
        let mut conditions = select.filter.conjuncts().to_vec();
        for source in &select.from {
            if source.on().is_some() && self.world.rng.u8(..4) == 0 {
                continue;
            }
            conditions.extend_from_slice(source.on().map_or(&[], Expr::conjuncts));
            match &source.relation {
                Relation::Derived(arms) => self.world.rng.choice(arms).into_iter().for_each(|arm| self.of_query(arm)),
                Relation::Table(name) => {
                    let Some(table) = self.world.schema.tables.get_index_of(name) else { continue };
                    let row = self.choose_row(source.alias, table, &conditions);
                    self.rows.push((source.alias, table, row));
                }
            }
        }
        // Constants come first, so that joins pass them on.
        conditions.sort_by_key(|condition| condition.free_columns().len());
        conditions.iter().for_each(|condition| self.want(condition, true));
    }

    /// Changing the id of a row would cut it off from those that refer to it, so a row with the wanted id is kept.
    fn choose_row(&mut self, alias: Alias, table: usize, conditions: &[Expr]) -> usize {
        let key = self.world.schema.tables[table].primary_key.iter().copied().exactly_one().ok();
        let sides = conditions.iter().filter_map(Expr::sides).flat_map(|(left, right)| [(left, right), (right, left)]);
        let mut wanted = sides.filter_map(|(side, other)| match side {
            Expr::Column(column) if column.alias == alias && Some(column.index) == key => {
                let id = fitted(self.value(other)?, column.sort.ty)?;
                let found = self.database.rows(table).iter().position(|row| row[column.index] == id);
                (found.is_some() || self.cell(other).is_none()).then_some(found)
            }
            _ => None,
        });
        let count = self.database.rows(table).len();
        let row = wanted.next().unwrap_or_else(|| Some(self.world.rng.usize(..FULL.max(count))).filter(|n| *n < count));
        row.unwrap_or_else(|| self.world.add_row(self.database, table))
    }

    fn want(&mut self, condition: &Expr, truth: bool) {
        match condition {
            Expr::Column(_) => self.equate(condition, &Expr::Lit(Value::Boolean(truth))),
            Expr::Exists(select) if truth => self.of_query(select),
            Expr::Apply(op, args) => match (op, &args[..], truth) {
                (Op::Not, [inner], _) => self.want(inner, !truth),
                (Op::And, _, true) | (Op::Or, _, false) => args.iter().for_each(|arg| self.want(arg, truth)),
                (Op::And | Op::Or, ..) => self.world.rng.choice(args).into_iter().for_each(|arg| self.want(arg, truth)),
                (Op::IsNull, [term], true) => self.put(term, Value::Null),
                (Op::IsNull, [term], false) => _ = self.present(term),
                (Op::Eq, [left, right], true) => self.equate(left, right),
                (Op::Eq, [left, right], false) => self.separate(left, right),
                (Op::Lt | Op::Le, [low, high], true) => self.order(low, high, *op == Op::Lt),
                (Op::Lt | Op::Le, [high, low], false) => self.order(low, high, *op == Op::Le),
                (Op::Like, [term, Expr::Lit(Value::Text(pattern)), ..], true) if !self.is_sampled(term) => {
                    self.put(term, Value::text(&pattern.replace(['%', '\\'], "")));
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn equate(&mut self, left: &Expr, right: &Expr) {
        let (target, source) =
            if self.reluctance(left) <= self.reluctance(right) { (left, right) } else { (right, left) };
        if let Some(value) = self.present(source) {
            self.put(target, value);
            self.settled.extend(self.cell(source));
        }
    }

    fn separate(&mut self, left: &Expr, right: &Expr) {
        let target = if self.reluctance(left) <= self.reluctance(right) { left } else { right };
        if self.present(left) == self.present(right)
            && let Some(cell) = self.cell(target)
        {
            self.world.set_apart(self.database, cell);
        }
    }

    fn order(&mut self, low: &Expr, high: &Expr, strictly: bool) {
        let (Some(below), Some(above)) = (self.present(low), self.present(high)) else { return };
        if compare(&below, &above).is_some_and(|order| order.is_lt() || order.is_eq() && !strictly) {
            return;
        }
        let gap = self.world.rng.i64(i64::from(strictly)..=1);
        let lower_it = self.reluctance(low) <= self.reluctance(high);
        let (target, value) = if lower_it { (low, step(&above, -gap)) } else { (high, step(&below, gap)) };
        value.into_iter().for_each(|value| self.put(target, value));
    }

    fn reluctance(&self, term: &Expr) -> u8 {
        match self.cell(term) {
            None => 3,
            Some(cell) if self.settled.contains(&cell) => 2,
            Some(cell) => u8::from(self.world.schema.tables[cell.table].primary_key == [cell.column]),
        }
    }

    fn put(&mut self, term: &Expr, value: Value) {
        if let Some(cell) = self.cell(term)
            && self.world.assign(self.database, cell, value)
        {
            self.settled.push(cell);
        }
    }

    /// The term's value, after filling its cell if that was null.
    fn present(&mut self, term: &Expr) -> Option<Value> {
        if let Some(cell) = self.cell(term).filter(|cell| *self.database.get(*cell) == Value::Null) {
            self.database.set(cell, self.world.draw_present(cell));
        }
        self.value(term)
    }

    fn value(&self, term: &Expr) -> Option<Value> {
        match term {
            Expr::Lit(value) => Some(value.clone()),
            Expr::Param(param) => self.session.get(&param.name).cloned(),
            Expr::Apply(Op::Call(..) | Op::Cast(_), args) => self.value(args.first()?),
            _ => self.cell(term).map(|cell| self.database.get(cell).clone()),
        }
    }

    /// Functions such as `LOWER`, `TRIM` and `COALESCE` leave most generated values as they are.
    fn cell(&self, term: &Expr) -> Option<Cell> {
        match term {
            Expr::Column(column) => {
                let &(_, table, row) = self.rows.iter().rfind(|(alias, ..)| *alias == column.alias)?;
                Some(Cell { table, row, column: column.index })
            }
            Expr::Apply(Op::Call(..) | Op::Cast(_), args) => self.cell(args.first()?),
            _ => None,
        }
    }

    fn is_sampled(&self, term: &Expr) -> bool {
        self.cell(term).is_some_and(|cell| self.world.column(cell).sample.is_some())
    }
}

fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    let number = |value: &Value| match value {
        Value::Integer(n) | Value::Time(n) => Some(*n as f64),
        Value::Date(days) => Some(*days as f64 * Value::DAY as f64),
        Value::Real(digits) => digits.parse().ok(),
        _ => None,
    };
    number(left)?.partial_cmp(&number(right)?)
}

impl World {
    /// Adds a random row that is likely to pass the table's checks, and returns its position.
    pub fn add_row(&mut self, database: &mut Database, table: usize) -> usize {
        let (schema, row) = (Arc::clone(&self.schema), database.rows(table).len());
        let definition = &schema.tables[table];
        let cells = (0..definition.columns.len()).map(|column| self.draw(Cell { table, row, column })).collect();
        database.rows_mut(table).push(cells);
        self.give_key(database, table, row);
        for constraint in &schema.constraints {
            if let Rule::Check { table: name, predicate } = &constraint.rule
                && *name == definition.name
            {
                Wish::new(self, database, &Parameters::new()).of_row(table, row, predicate);
            }
        }
        row
    }
}
