//! Loads a pair into two SQLite databases, and runs the constraints, the views and the query on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Rule, Schema, Select, Value};
use rusqlite::{Connection, Result};

use super::laws::{Law, law};
use super::pair::{Pair, Row};
use super::sqlite::{Statement, fill, open};

pub struct Referee<'a> {
    schema: &'a Schema,
    query: Statement,
    views: Vec<Statement>,
    laws: Vec<(Statement, Law)>,
    connections: [Connection; 2],
    held: Pair,
}

impl<'a> Referee<'a> {
    pub fn new(query: &Select, views: &[&Select], schema: &'a Schema) -> Result<Self> {
        let sqlite = schema.for_sqlite();
        let laws = schema.constraints.iter().filter_map(|constraint| law(&constraint.rule, schema));
        Ok(Self {
            schema,
            query: Statement::new(query, &sqlite),
            views: views.iter().map(|view| Statement::new(view, &sqlite)).collect(),
            laws: laws.map(|(select, law)| (Statement::new(&select, &sqlite), law)).collect(),
            connections: [open(schema)?, open(schema)?],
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
            if view.tables.iter().any(|table| pair.differs_in(table))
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
        for ((statement, law), connection) in self.laws.iter().cartesian_product(&self.connections) {
            let rows = statement.run(connection, &self.held)?;
            if !(rows.is_empty() || *law == Law::Distinct && rows.iter().all_unique()) {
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
        let [first, second] = self.connections.each_ref().map(|connection| statement.run(connection, &self.held));
        Ok([first?, second?].map(BTreeSet::from_iter))
    }

    fn hold(&mut self, pair: &Pair) -> Result<()> {
        self.held.session.clone_from(&pair.session);
        for (name, side) in self.schema.tables.keys().cartesian_product([0, 1]) {
            let (connection, rows) = (&self.connections[side], pair.rows(name)[side]);
            if rows != self.held.rows(name)[side] {
                fill(connection, name, rows)?;
                self.held.databases[side].insert(name.clone(), rows.to_vec());
            }
        }
        Ok(())
    }
}
