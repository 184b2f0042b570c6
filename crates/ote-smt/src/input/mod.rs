//! Finds the next input: a database and a request that make a given set of literals hold.

mod aggregate;
mod codec;
mod constraints;
mod contradiction;
mod cores;
mod database;
mod encoder;
mod relational;
mod scalar;
mod scope;
mod shape;
mod sym;
mod witness;

use std::sync::Arc;

use indexmap::IndexSet;
use ote_model::{Atom, Catalog, Expr, Input, Literal, Name, Rule, Schema};

pub use codec::filler;
pub use contradiction::{Contradiction, contradiction};
pub use cores::Cores;
pub use database::is_generated_id;
use encoder::{Encoder, Verdict};
use shape::Shape;

#[derive(Debug)]
pub enum Answer {
    Found(Input),
    /// These literals cannot hold together.
    Impossible(Vec<Literal>),
    /// The solver gave up, or the literals may need more rows than are allowed.
    Unknown,
}

pub struct InputSolver {
    schema: Arc<Schema>,
    max_rows: usize,
    shape: Shape,
    encoder: Encoder,
    cores: Cores,
}

impl InputSolver {
    pub fn new(schema: Arc<Schema>, max_rows: usize) -> Self {
        let shape = Shape::default();
        Self { encoder: encoder(&schema, &shape), schema, max_rows, shape, cores: Cores::default() }
    }

    pub fn cores(&self) -> &Cores {
        &self.cores
    }

    pub fn solve(&mut self, catalog: &Catalog, literals: &[Literal]) -> Answer {
        let literals = catalog.closure(literals.iter().copied());
        let holds = |literal| literals.contains(&literal);
        if let Some(core) = literals.iter().find_map(|literal| self.cores.completed_by(*literal, holds)) {
            return Answer::Impossible(core.to_vec());
        }
        loop {
            let core = match self.encoder.check(catalog, &literals) {
                Verdict::Satisfied(model) => return Answer::Found(self.encoder.input(&model, catalog, &literals)),
                Verdict::Conflict(core) => catalog.closure(core),
                Verdict::Unknown => return Answer::Unknown,
            };
            if let Some(answer) = self.grow_or_refute(catalog, &core) {
                return answer;
            }
        }
    }

    /// A conflict may be the fault of the bounds. If more room resolves it, the tables grow and there is no answer yet.
    fn grow_or_refute(&mut self, catalog: &Catalog, core: &IndexSet<Literal>) -> Option<Answer> {
        let mut probe = encoder(&self.schema, &self.shape);
        probe.check(catalog, core);
        let tables: Vec<Name> = probe.database.opened().cloned().collect();
        let (mut roomy, mut capped) = (self.shape.clone(), false);
        for table in &tables {
            let needed = rows_needed(catalog, core, table);
            capped |= needed > self.max_rows;
            roomy.set_rows(table, (needed + 2).min(self.max_rows).max(self.shape.rows(table)));
            roomy.set_free_ids(table, true);
        }
        match encoder(&self.schema, &roomy).check(catalog, core) {
            Verdict::Conflict(core) if !capped => {
                self.cores.add(core.clone());
                Some(Answer::Impossible(core))
            }
            Verdict::Satisfied(_) if roomy != self.shape => {
                let shape = self.shrink(catalog, core, roomy, &tables);
                let same = |table: &Name| {
                    shape.rows(table) == self.shape.rows(table)
                        && shape.has_free_ids(table) == self.shape.has_free_ids(table)
                };
                if tables.iter().all(same) {
                    return Some(Answer::Unknown);
                }
                self.encoder = encoder(&self.schema, &shape);
                self.shape = shape;
                None
            }
            _ => Some(Answer::Unknown),
        }
    }

    /// Gives back, table by table, the room that `core` does not need.
    fn shrink(&self, catalog: &Catalog, core: &IndexSet<Literal>, mut shape: Shape, tables: &[Name]) -> Shape {
        let fits = |shape: &Shape| matches!(encoder(&self.schema, shape).check(catalog, core), Verdict::Satisfied(_));
        for table in tables.iter().filter(|table| !self.shape.has_free_ids(table)) {
            shape.set_free_ids(table, false);
            shape.set_free_ids(table, !fits(&shape));
        }
        for table in tables {
            let roomy = shape.rows(table);
            for rows in self.shape.rows(table)..=roomy {
                shape.set_rows(table, rows);
                if rows == roomy || fits(&shape) {
                    break;
                }
            }
        }
        shape
    }
}

fn encoder(schema: &Arc<Schema>, shape: &Shape) -> Encoder {
    let mut encoder = Encoder::new(schema, shape);
    for constraint in &schema.constraints {
        if let Rule::Rows { table, .. } = &constraint.rule {
            encoder.database.open(table);
        }
    }
    encoder
}

/// How many rows of `table` the literals can ask for by name, or by counting them in SQL.
fn rows_needed(catalog: &Catalog, literals: &IndexSet<Literal>, table: &Name) -> usize {
    let selects = literals.iter().filter_map(|literal| match catalog.atom(literal.atom) {
        Atom::Query(query) => Some((catalog.query(*query), literal.holds)),
        Atom::Branch(_) => None,
    });
    let needs = selects.map(|(select, found)| {
        let named = select.tables().into_iter().filter(|name| *name == table).count();
        let outermost = select.from.iter().filter(|source| source.table_name() == Some(table)).count();
        let mut counted = 1;
        select.walk(&mut |expr| counted = counted.max(threshold(expr)));
        (if found { named } else { named - outermost }).saturating_mul(counted)
    });
    needs.fold(0, usize::saturating_add)
}

/// One more than the constant that a count is compared with.
fn threshold(expr: &Expr) -> usize {
    use ote_model::{Aggregate, Op, Value};
    let is_count = |expr: &Expr| matches!(expr, Expr::Apply(Op::Aggregate { function: Aggregate::Count, .. }, _));
    let Expr::Apply(Op::Eq | Op::Lt | Op::Le, args) = expr else { return 0 };
    match args.as_slice() {
        [Expr::Lit(Value::Integer(n)), other] | [other, Expr::Lit(Value::Integer(n))] if other.any(is_count) => {
            usize::try_from(*n).map_or(0, |n| n + 1)
        }
        _ => 0,
    }
}
