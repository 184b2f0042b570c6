//! Loads a pair into two SQLite databases, and runs the constraints, the views and the query on them.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Name, Rule, Schema, Select, Type, Value};
use ote_sqlite::{Judge, Result, breaches, with_rowids};

use super::pair::{Pair, Row};

pub struct Referee<'a> {
    schema: &'a Schema,
    query: Statement,
    views: Vec<Statement>,
    breaches: Vec<Statement>,
    judges: [Judge; 2],
    held: Pair,
}

impl<'a> Referee<'a> {
    pub fn new(query: &Select, views: &[&Select], schema: &'a Schema) -> Result<Self> {
        let (sqlite, with_rowids) = (schema.for_sqlite(), with_rowids(&schema.for_sqlite()));
        let open = || Judge::new(schema.tables.values().map(ote_sqlite::strict_definition));
        let breaches = schema.constraints.iter().filter_map(|constraint| breaches(&constraint.rule, schema));
        Ok(Self {
            schema,
            query: Statement::new(query, &sqlite),
            views: views.iter().map(|view| Statement::new(view, &sqlite)).collect(),
            breaches: breaches.map(|select| Statement::new(&select, &with_rowids)).collect(),
            judges: [open()?, open()?],
            held: Pair::default(),
        })
    }

    /// Gives a value to each session parameter that the solver has not met yet.
    pub fn complete(&self, mut pair: Pair) -> Pair {
        for (name, ty) in self.views.iter().chain([&self.query]).flat_map(|statement| &statement.parameters) {
            pair.session.entry(name.clone()).or_insert_with(|| ote_smt::filler(*ty, 1));
        }
        pair
    }

    /// The whole test. A statement that SQLite cannot run confirms nothing.
    pub fn confirms(&mut self, pair: &Pair) -> bool {
        let mut test = || -> Result<bool> {
            self.hold(pair)?;
            let [first, second] = self.results(&self.query)?;
            Ok(!first.is_subset(&second) && self.objections(pair)?.is_empty() && self.lawful()?)
        };
        test().unwrap_or(false)
    }

    /// Each view that tells the databases apart, with the outputs that do not hold one value throughout.
    pub fn objections(&mut self, pair: &Pair) -> Result<Vec<(usize, BTreeSet<usize>)>> {
        self.hold(pair)?;
        let mut objections = Vec::new();
        for (number, view) in self.views.iter().enumerate() {
            if view.tables.iter().any(|table| !pair.rows(table).iter().all_equal())
                && let [first, second] = self.results(view)?
                && first != second
            {
                let rows = || first.iter().chain(&second);
                let outputs = 0..rows().map(Vec::len).max().unwrap_or(0);
                objections.push((number, outputs.filter(|at| !rows().map(|row| &row[*at]).all_equal()).collect()));
            }
        }
        Ok(objections)
    }

    fn lawful(&self) -> Result<bool> {
        for (statement, judge) in self.breaches.iter().cartesian_product(&self.judges) {
            if !statement.run(judge, &self.held)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(self.schema.constraints.iter().all(|constraint| {
            let Rule::Rows { table, rows: fixed } = &constraint.rule else { return true };
            let fits = |(row, cells): (&Row, &Vec<(usize, Value)>)| cells.iter().all(|(at, value)| row[*at] == *value);
            self.held.rows(table).iter().all(|rows| rows.len() == fixed.len() && rows.iter().zip(fixed).all(fits))
        }))
    }

    fn results(&self, statement: &Statement) -> Result<[BTreeSet<Row>; 2]> {
        let [first, second] = self.judges.each_ref().map(|judge| statement.run(judge, &self.held));
        Ok([first?, second?].map(BTreeSet::from_iter))
    }

    fn hold(&mut self, pair: &Pair) -> Result<()> {
        self.held.session.clone_from(&pair.session);
        for ((name, table), side) in self.schema.tables.iter().cartesian_product([0, 1]) {
            let (judge, rows, held) = (&self.judges[side], pair.rows(name)[side], self.held.rows(name)[side]);
            if rows != held {
                if let Some(refusal) = judge.fill(table, rows)?.into_iter().find_map(Result::err) {
                    return judge.fill(table, held).and(Err(refusal));
                }
                self.held.databases[side].insert(name.clone(), rows.to_vec());
            }
        }
        Ok(())
    }
}

struct Statement {
    sql: String,
    tables: Vec<Name>,
    parameters: BTreeMap<Name, Type>,
}

impl Statement {
    fn new(select: &Select, schema: &Schema) -> Self {
        let (sql, tables) = (ote_sql::render(select, schema), select.tables().into_iter().cloned().collect());
        Self { sql, tables, parameters: select.params().iter().map(|it| (it.name.clone(), it.sort.ty)).collect() }
    }

    fn run(&self, judge: &Judge, pair: &Pair) -> Result<Vec<Row>> {
        judge.rows(&self.sql, |name| pair.session.get(name).cloned())
    }
}
