//! Chooses the next case: a starting input, a change to a case of the corpus, or a new random one.

use std::collections::BTreeSet;

use ote_model::{Input, Value};
use ote_sqlite::Result;

use crate::Declared;
use crate::change::Purpose;
use crate::corpus::{Corpus, Entry};
use crate::database::{Case, Database};
use crate::parameters::complete;
use crate::wish::Wish;
use crate::world::World;

const ATTEMPTS: usize = 50;

#[derive(Default)]
pub struct Generator {
    pub corpus: Corpus,
    pub starts: Vec<Input>,
    pub declared: Vec<Declared>,
    /// The tables that the handler has been seen to read.
    pub read: BTreeSet<usize>,
}

impl Generator {
    /// None if no database could be made to meet the constraints.
    pub fn next(&mut self, world: &mut World) -> Result<Option<Case>> {
        for _ in 0..ATTEMPTS {
            let parent = self.corpus.pick(&mut world.rng).filter(|_| world.rng.u8(..8) != 0);
            let (mut case, valid) = match (self.starts.pop(), &parent) {
                (Some(input), _) => (Case::from_input(input, &world.schema), None),
                (None, Some(parent)) => (self.mutant(world, parent), Some(&parent.case.database)),
                (None, None) => (self.random(world), None),
            };
            if world.repair(&mut case.database, valid)? {
                return Ok(Some(case));
            }
        }
        Ok(None)
    }

    fn random(&self, world: &mut World) -> Case {
        let mut case = Case::from_input(Input::default(), &world.schema);
        for table in 0..world.schema.tables.len() {
            let likely = self.read.contains(&table);
            if likely != (world.rng.u8(..8) == 0) {
                (0..world.rng.usize(1..=3)).for_each(|_| _ = world.add_row(&mut case.database, table));
            }
        }
        complete(&mut case, &self.declared, &world.schema, &mut world.rng);
        case
    }

    fn mutant(&self, world: &mut World, parent: &Entry) -> Case {
        let mut case = parent.case.clone();
        if parent.crashed && world.rng.bool() {
            fill_nulls(world, parent, &mut case.database);
        }
        if !parent.served && world.rng.bool() {
            supply_missing_rows(world, parent, &mut case);
        }
        for _ in 0..world.rng.usize(1..=if parent.served { 6 } else { 4 }) {
            match world.rng.u8(..16) {
                0 => {
                    if let Some(parameter) = world.rng.choice(&self.declared) {
                        parameter.redraw(&mut case, &world.schema, &mut world.rng);
                    }
                }
                1 => self.fill_a_view(world, &mut case),
                2..=6 => {
                    if let Some(query) = self.corpus.empty_query(parent, &mut world.rng) {
                        world.wish_for(&mut case.database, query, &case.session);
                    }
                }
                7 if !parent.served => self.redraw_last_read(world, parent, &mut case.database),
                _ => {
                    if let Some(query) = self.corpus.rare_query(parent, &mut world.rng) {
                        world.change(&mut case.database, query, &case.session, Purpose::Run);
                    }
                }
            }
        }
        case
    }

    /// A view spells out access checks that the handler makes in Ruby, where no query shows them.
    fn fill_a_view(&self, world: &mut World, case: &mut Case) {
        let near = world.views.iter().filter(|view| view.tables.iter().any(|table| self.read.contains(table)));
        let near: Vec<_> = near.filter_map(|view| view.select.as_ref()).collect();
        if let Some(select) = world.rng.choice(near).cloned() {
            Wish::new(world, &mut case.database, &case.session).of_query(&select);
        }
    }

    /// Any column of the rows last read may be why the run stopped, and changing one at a time would take long.
    fn redraw_last_read(&self, world: &mut World, parent: &Entry, database: &mut Database) {
        let found = parent.queries.iter().rev().filter(|(_, rows)| *rows > 0).take(3).collect::<Vec<_>>();
        let Some(&table) = world.rng.choice(found).and_then(|(query, _)| world.rng.choice(&query.tables)) else {
            return;
        };
        for cell in database.cells(table) {
            // Ids are what led to these rows.
            if !world.column(cell).name.ends_with("id") && world.rng.bool() {
                database.set(cell, world.draw(cell));
            }
        }
    }
}

/// Most crashes come from a null that the application does not expect and no constraint rules out.
fn fill_nulls(world: &mut World, parent: &Entry, database: &mut Database) {
    let tables: BTreeSet<_> = parent.queries.iter().flat_map(|(query, _)| &query.tables).collect();
    for &table in tables {
        if world.rng.bool() {
            for cell in database.cells(table) {
                if *database.get(cell) == Value::Null {
                    database.set(cell, world.draw_present(cell));
                }
            }
        }
    }
}

/// A page may need a row at the end of each of several references that no constraint keeps whole.
fn supply_missing_rows(world: &mut World, parent: &Entry, case: &mut Case) {
    for (query, rows) in &parent.queries {
        if *rows == 0 && query.is_lookup(&world.schema) {
            world.wish_for(&mut case.database, query, &case.session);
        }
    }
}
