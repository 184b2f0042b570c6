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
use std::time::{Duration, Instant};

use indexmap::IndexSet;
use ote_model::{Catalog, Input, Literal, Name, Schema};

use crate::deadline::{resume, unless};
pub use codec::filler;
pub use contradiction::{Contradiction, contradiction};
pub use cores::Cores;
pub use database::is_generated_id;
use encoder::{EFFORT, Encoder, Verdict};
pub use scalar::is_estimated;
use shape::Shape;

#[derive(Debug)]
pub enum Answer {
    Found(Input),
    /// These literals cannot hold together.
    Impossible(Vec<Literal>),
    /// The solver gave up, or the literals may need more rows than are allowed. It may know which are to blame.
    Unknown(Vec<Literal>),
}

/// A conflict among this few literals is not worth shrinking.
const SMALL_CORE: usize = 3;
/// For a conflict that can be avoided by doing without a wish.
const SLIGHT_EFFORT: u32 = 2_000_000;
/// Z3 does not count all of its arithmetic as effort, so one answer also has a time limit.
const LONGEST: Duration = Duration::from_secs(60);
/// The same, for an answer that can do without its wishes.
const LONGEST_WISH: Duration = Duration::from_secs(3);

/// A hasty solver still looks into one conflict in this many, so that tables grow for wishes that often need the room.
const EXAMINED: usize = 100;

/// It does not let them grow for a conflict that takes more wishes than this, which is only a coincidence of many aims.
const LARGEST_WISH: usize = 12;

/// A hasty solver starts afresh once it has encoded this many literals, unless half of them are wanted.
const MOST_ENCODED: usize = 600;

struct Room {
    /// Those that the literals and their constraints read.
    tables: Vec<Name>,
    roomy: Shape,
    largest: Shape,
    /// A conflict here holds at any size.
    verdict: Verdict<()>,
}

pub struct InputSolver {
    schema: Arc<Schema>,
    max_rows: usize,
    shape: Shape,
    encoder: Encoder,
    cores: Cores,
    /// Whether a conflict is settled by doing without some of its wishes. Proving it takes far longer.
    pub hasty: bool,
    /// Conflicts that were settled so. They may be the fault of the present bounds.
    squeezes: Cores,
    wishful_conflicts: usize,
    /// For the conflict in hand.
    effort: u32,
}

impl InputSolver {
    pub fn new(schema: Arc<Schema>, max_rows: usize) -> Self {
        let shape = Shape::default();
        Self {
            encoder: encoder(&schema, &shape, EFFORT),
            schema,
            max_rows,
            shape,
            cores: Cores::default(),
            hasty: false,
            squeezes: Cores::default(),
            wishful_conflicts: 0,
            effort: EFFORT,
        }
    }

    pub fn cores(&self) -> &Cores {
        &self.cores
    }

    pub fn squeezes(&self) -> &Cores {
        &self.squeezes
    }

    pub fn solve(&mut self, catalog: &Catalog, literals: &[Literal]) -> Answer {
        self.solve_wishing(catalog, literals, |_| false)
    }

    /// Gives up sooner on a conflict that involves a wish.
    pub fn solve_wishing(
        &mut self,
        catalog: &Catalog,
        literals: &[Literal],
        is_wish: impl Fn(&Literal) -> bool,
    ) -> Answer {
        let mut literals = catalog.closure(literals.iter().copied());
        literals.retain(|literal| !catalog.is_case(literal.atom));
        let holds = |literal| literals.contains(&literal);
        if let Some(core) = literals.iter().find_map(|literal| self.cores.completed_by(*literal, holds)) {
            return Answer::Impossible(core.to_vec());
        }
        // Z3 gives a value to every term that it has ever been shown, in each check.
        if self.hasty && self.encoder.literals() > MOST_ENCODED.max(2 * literals.len()) {
            self.encoder = encoder(&self.schema, &self.shape, EFFORT);
        }
        let (start, limit) = (Instant::now(), if literals.iter().any(&is_wish) { LONGEST_WISH } else { LONGEST });
        let Some(answer) = unless(&|| start.elapsed() > limit, || self.search(catalog, &literals, is_wish)) else {
            resume();
            self.encoder = encoder(&self.schema, &self.shape, EFFORT);
            return Answer::Unknown(Vec::new());
        };
        if let Answer::Impossible(core) = &answer {
            self.cores.add(core.clone());
        }
        answer
    }

    fn search(
        &mut self,
        catalog: &Catalog,
        literals: &IndexSet<Literal>,
        is_wish: impl Fn(&Literal) -> bool,
    ) -> Answer {
        let mut literals = literals.clone();
        loop {
            let mut wishes: Vec<_> = literals.iter().copied().filter(&is_wish).collect();
            let hasty = self.hasty && !wishes.is_empty();
            self.encoder.set_effort(if hasty { SLIGHT_EFFORT } else { EFFORT });
            let core = match self.encoder.check(catalog, &literals) {
                Verdict::Satisfied(model) => return Answer::Found(self.encoder.input(&model, catalog, &literals)),
                Verdict::Conflict(core) => catalog.closure(core),
                Verdict::Unknown if hasty => {
                    literals = without(catalog, literals, &wishes[wishes.len() / 2..]);
                    continue;
                }
                Verdict::Unknown => return Answer::Unknown(Vec::new()),
            };
            wishes.retain(|wish| core.contains(wish));
            if hasty && !wishes.is_empty() {
                self.wishful_conflicts += 1;
                if !self.wishful_conflicts.is_multiple_of(EXAMINED) {
                    self.squeezes.add(core.into_iter().collect());
                    literals = without(catalog, literals, &wishes[wishes.len() * 2 / 3..]);
                    continue;
                }
            }
            self.effort = if wishes.is_empty() { EFFORT } else { SLIGHT_EFFORT };
            if let Some(answer) = self.grow_or_refute(catalog, &core) {
                return answer;
            }
        }
    }

    /// A conflict may be the fault of the bounds. If more room resolves it, the tables grow and there is no answer yet.
    fn grow_or_refute(&mut self, catalog: &Catalog, core: &IndexSet<Literal>) -> Option<Answer> {
        // Fewer literals need fewer rows, and the cost of a proof rises steeply with the rows.
        let least = match self.minimise(catalog, core) {
            Ok(least) => least,
            Err(hard) => return Some(Answer::Unknown(hard.into_iter().collect())),
        };
        if self.hasty && self.effort == SLIGHT_EFFORT && least.len() > LARGEST_WISH {
            self.squeezes.add(least.iter().copied().collect());
            return Some(Answer::Unknown(least.into_iter().collect()));
        }
        let mut room = self.room(catalog, &least);
        if least.len() < core.len() && !matches!(room.verdict, Verdict::Conflict(_)) {
            room = self.room(catalog, core);
        }
        let Room { tables, roomy, largest, verdict } = room;
        match verdict {
            Verdict::Conflict(core) => return Some(Answer::Impossible(core)),
            Verdict::Satisfied(()) => {}
            Verdict::Unknown => return Some(Answer::Unknown(least.into_iter().collect())),
        }
        let enough = [roomy, largest].into_iter().find(|shape| self.fits(catalog, core, shape));
        let grown = |shape: &Shape| tables.iter().any(|table| shape.differs(&self.shape, table));
        let Some(shape) = enough.map(|shape| self.shrink(catalog, core, shape, &tables)).filter(grown) else {
            return Some(Answer::Unknown(least.into_iter().collect()));
        };
        self.encoder = encoder(&self.schema, &shape, EFFORT);
        (self.shape, self.squeezes) = (shape, Cores::default());
        None
    }

    /// A part of `core` that still conflicts within the present bounds, and has no literal to spare. An error is the part
    /// at which a conflict among wishes became hard: more rows for those would slow every later check.
    fn minimise(&self, catalog: &Catalog, core: &IndexSet<Literal>) -> Result<IndexSet<Literal>, IndexSet<Literal>> {
        let mut least = core.clone();
        if core.len() > SMALL_CORE {
            let mut probe = encoder(&self.schema, &self.shape, self.effort);
            for literal in core.iter().rev() {
                let rest = catalog.closure(least.iter().copied().filter(|other| other != literal));
                match (rest.len() < least.len()).then(|| probe.test(catalog, &rest)) {
                    Some(Verdict::Conflict(core)) => least = catalog.closure(core),
                    Some(Verdict::Unknown) if self.effort == SLIGHT_EFFORT => return Err(least),
                    _ => {}
                }
            }
        }
        Ok(least)
    }

    /// Tries `core` with room for every row that it can call for.
    fn room(&self, catalog: &Catalog, core: &IndexSet<Literal>) -> Room {
        let tables = room::tables(&self.schema, catalog, core);
        let named: BTreeMap<_, _> =
            tables.iter().map(|table| (table.clone(), room::named(catalog, core, table))).collect();
        let (mut roomy, mut largest) = (self.shape.clone(), self.shape.clone());
        for (table, rows) in room::with_parents(&self.schema, &named, self.max_rows) {
            for (shape, rows) in [(&mut roomy, rows + 1), (&mut largest, self.max_rows)] {
                shape.set_rows(&table, rows.min(self.max_rows).max(self.shape.rows(&table)));
                shape.set_free_ids(&table, true);
            }
        }
        let mut unbounded = encoder(&self.schema, &roomy, self.effort);
        unbounded.open_ended = true;
        let verdict = match unbounded.test(catalog, core) {
            Verdict::Conflict(_) if named.values().any(|rows| *rows > self.max_rows) => Verdict::Unknown,
            verdict => verdict,
        };
        Room { tables, roomy, largest, verdict }
    }

    fn fits(&self, catalog: &Catalog, core: &IndexSet<Literal>, shape: &Shape) -> bool {
        matches!(encoder(&self.schema, shape, self.effort).test(catalog, core), Verdict::Satisfied(()))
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

/// Also leaves out the literals that read a row which is left out.
fn without(catalog: &Catalog, literals: IndexSet<Literal>, dropped: &[Literal]) -> IndexSet<Literal> {
    let mut kept = IndexSet::new();
    for literal in literals {
        if !dropped.contains(&literal) && catalog.needs(literal.atom).iter().all(|row| kept.contains(row)) {
            kept.insert(literal);
        }
    }
    kept
}

fn encoder(schema: &Arc<Schema>, shape: &Shape, effort: u32) -> Encoder {
    let mut encoder = Encoder::new(schema, shape, effort);
    room::filled(schema).for_each(|table| _ = encoder.database.open(table));
    encoder
}
