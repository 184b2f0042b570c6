//! Finds the next input: a database and a request that make a given set of literals hold.

mod aggregate;
mod codec;
mod constraints;
mod contradiction;
mod cores;
mod database;
mod encoder;
mod relational;
mod room;
mod scalar;
mod scope;
mod shape;
mod sym;
mod witness;

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use ote_model::{Catalog, Input, Literal, Name, Rule, Schema};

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

    /// Forgets all that it has encoded and learnt, which cannot be trusted after an interrupt.
    pub fn restart(&mut self) {
        *self = Self::new(self.schema.clone(), self.max_rows);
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
        let named: BTreeMap<_, _> =
            tables.iter().map(|table| (table.clone(), room::named(catalog, core, table))).collect();
        let (mut roomy, mut largest) = (self.shape.clone(), self.shape.clone());
        for (table, rows) in room::with_parents(&self.schema, &named, self.max_rows) {
            for (shape, rows) in [(&mut roomy, rows + 1), (&mut largest, self.max_rows)] {
                shape.set_rows(&table, rows.min(self.max_rows).max(self.shape.rows(&table)));
                shape.set_free_ids(&table, true);
            }
        }
        let mut unbounded = encoder(&self.schema, &roomy);
        unbounded.open_ended = true;
        match unbounded.check(catalog, core) {
            Verdict::Conflict(core) if named.values().all(|rows| *rows <= self.max_rows) => {
                self.cores.add(core.clone());
                return Some(Answer::Impossible(core));
            }
            Verdict::Satisfied(_) => {}
            _ => return Some(Answer::Unknown),
        }
        let enough = [roomy, largest].into_iter().find(|shape| self.fits(catalog, core, shape));
        let grown = |shape: &Shape| tables.iter().any(|table| shape.differs(&self.shape, table));
        let Some(shape) = enough.map(|shape| self.shrink(catalog, core, shape, &tables)).filter(grown) else {
            return Some(Answer::Unknown);
        };
        self.encoder = encoder(&self.schema, &shape);
        self.shape = shape;
        None
    }

    fn fits(&self, catalog: &Catalog, core: &IndexSet<Literal>, shape: &Shape) -> bool {
        matches!(encoder(&self.schema, shape).check(catalog, core), Verdict::Satisfied(_))
    }

    /// Gives back, table by table, the room that `core` does not need.
    fn shrink(&self, catalog: &Catalog, core: &IndexSet<Literal>, mut shape: Shape, tables: &[Name]) -> Shape {
        let fits = |shape: &Shape| self.fits(catalog, core, shape);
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
