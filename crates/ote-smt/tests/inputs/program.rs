//! Queries and branches, each kept both as SQL for SQLite and as an atom for the solver.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;
use ote_model::{Aggregate, Atom, AtomId, Catalog, Expr, Field, Input, Literal, Name, Op, QueryId, Schema};
use ote_model::{Select, Type, Value};
use ote_sql::{Slot, Statement};

use crate::shop::{Law, schema};
use crate::sqlite::{Database, random_value};

struct Step {
    sql: String,
    binds: Vec<Expr>,
}

pub struct Program {
    pub laws: Vec<Law>,
    pub schema: Arc<Schema>,
    pub catalog: Catalog,
    steps: BTreeMap<AtomId, Step>,
}

/// The parameters of a run, and the row that each query has given it.
#[derive(Default)]
struct Run {
    params: BTreeMap<Name, Value>,
    rows: BTreeMap<QueryId, Vec<Value>>,
}

impl Program {
    pub fn new(laws: Vec<Law>) -> Self {
        Self { schema: schema(&laws), laws, catalog: Catalog::default(), steps: BTreeMap::new() }
    }

    /// The literal that says that it returns a row, and that row's fields. `binds` stand for its `?`s.
    pub fn query(&mut self, sql: &str, binds: &[Expr]) -> (Literal, Vec<Expr>) {
        let select = self.lower(sql, binds);
        let query = self.catalog.intern_query(select.clone());
        let found = self.catalog.found(query);
        self.steps.insert(found.atom, Step { sql: sql.into(), binds: binds.into() });
        let field = |(index, output): (usize, &Expr)| Expr::Field(Field { query, index, sort: output.sort() });
        (found, select.outputs.iter().enumerate().map(field).collect())
    }

    pub fn branch(&mut self, condition: &str, binds: &[Expr]) -> Literal {
        let sql = format!("SELECT 1 WHERE {condition}");
        let atom = self.catalog.intern(Atom::Branch(self.lower(&sql, binds).filter));
        self.steps.insert(atom, Step { sql, binds: binds.into() });
        Literal { atom, holds: true }
    }

    fn lower(&self, sql: &str, binds: &[Expr]) -> Select {
        let statement = Statement::parse(sql, self.schema.dialect).unwrap_or_else(|error| panic!("{error}\n{sql}"));
        let terms = statement.slots().iter().map(|slot| match slot {
            Slot::Bind(index) => Some(binds[*index].clone()),
            Slot::Literal { .. } => None,
        });
        statement.to_select(&self.schema, &terms.collect_vec()).unwrap_or_else(|error| panic!("{error}\n{sql}"))
    }

    /// An outcome for each step that reads only rows that the earlier outcomes give it.
    pub fn path(&self, mut outcome: impl FnMut(AtomId) -> bool) -> Vec<Literal> {
        let mut path = Vec::new();
        for atom in self.steps.keys().copied() {
            if self.catalog.needs(atom).iter().all(|needed| path.contains(needed)) {
                path.push(Literal { atom, holds: outcome(atom) });
            }
        }
        path
    }

    /// The path of a run with random parameters that sees a random row of each result.
    pub fn observe(&self, database: &Database, rng: &mut Rng) -> Vec<Literal> {
        let mut run = Run::default();
        for bind in self.steps.values().flat_map(|step| &step.binds) {
            if let Expr::Param(param) = bind {
                run.params.insert(param.name.clone(), random_value(rng, param.sort.ty));
            }
        }
        self.path(|atom| {
            let row = rng.choice(self.rows(atom, database, &run));
            if let (Atom::Query(query), Some(row)) = (self.catalog.atom(atom), &row) {
                run.rows.insert(*query, row.clone());
            }
            row.is_some()
        })
    }

    /// Panics unless the input keeps the laws, and takes the path with the first row that fits its picks.
    pub fn replay(&self, input: &Input, path: &[Literal], case: &str) {
        let database = Database::of(input);
        let mut run = Run { params: input.session.clone(), ..Run::default() };
        run.params.extend(input.request.clone());
        let report =
            format!("{case}\n{}\n{}\n{:?}\n{:?}", self.describe(path), database.dump(), run.params, input.picks);
        assert!(database.broken(&self.laws).is_none(), "a constraint is broken: {report}");
        for literal in path {
            let rows = self.rows(literal.atom, &database, &run);
            assert_eq!(!rows.is_empty(), literal.holds, "{:?} goes the other way: {report}", literal.atom);
            if let (Atom::Query(query), true) = (self.catalog.atom(literal.atom), literal.holds) {
                let picks = input.picks.get(query).map_or(&[][..], Vec::as_slice);
                let row = rows.into_iter().find_map(|row| picked(self.catalog.query(*query), row, picks));
                run.rows.insert(*query, row.unwrap_or_else(|| panic!("no row of {query:?} fits the picks: {report}")));
            }
        }
    }

    fn rows(&self, atom: AtomId, database: &Database, run: &Run) -> Vec<Vec<Value>> {
        let Step { sql, binds } = &self.steps[&atom];
        // A term that the input leaves open was simplified away, so any value will do.
        let binds = binds.iter().map(|bind| {
            let value = match bind {
                Expr::Field(field) => run.rows.get(&field.query).map(|row| &row[field.index]),
                Expr::Param(param) => run.params.get(&param.name),
                Expr::Lit(value) => Some(value),
                _ => None,
            };
            value.cloned().unwrap_or_else(|| ote_smt::filler(bind.sort().ty, 0))
        });
        database.rows(sql, &binds.collect_vec())
    }

    pub fn describe(&self, path: &[Literal]) -> String {
        let name = |bind: &Expr| match bind {
            Expr::Field(field) => format!("{:?}.{}", field.query, field.index),
            Expr::Param(param) => param.name.to_string(),
            other => format!("{other:?}"),
        };
        let steps = path.iter().map(|Literal { atom, holds }| {
            format!(
                "{atom:?} {holds}: {} [{}]",
                self.steps[atom].sql,
                self.steps[atom].binds.iter().map(name).join(", ")
            )
        });
        self.laws.iter().map(|law| format!("never: {}", law.violation)).chain(steps).join("\n")
    }
}

/// The row as the handler sees it, if it fits the picks. A count that is not zero may be picked above the real one.
fn picked(select: &Select, mut row: Vec<Value>, picks: &[(usize, Value)]) -> Option<Vec<Value>> {
    for (index, pick) in picks {
        let output = &select.outputs[*index];
        let ty = if output.sort().ty == Type::Other { pick.sort().ty } else { output.sort().ty };
        let real = row[*index].clone().coerce(ty);
        let is_count = matches!(output, Expr::Apply(Op::Aggregate { function: Aggregate::Count, .. }, _));
        if real != *pick && !(is_count && Value::Integer(0) < real && real < *pick) {
            return None;
        }
        row[*index] = pick.clone();
    }
    Some(row)
}
