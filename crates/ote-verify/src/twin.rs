//! Looks for a twin: a database that meets the constraints and agrees with a run's on every view, but not on a query.

use std::rc::Rc;

use ote_sql::{Kind, kind};

use crate::Error;
use crate::database::{Case, Database};
use crate::mirror::Rows;
use crate::query::Query;
use crate::world::World;

/// What the queries of a run and the views give on its database.
pub struct Baseline<'a> {
    case: &'a Case,
    pub queries: Vec<(Rc<Query>, Rows)>,
    /// Each view by its position, with its rows. Those that last told a twin apart are first.
    views: Vec<(usize, Rows)>,
}

impl<'a> Baseline<'a> {
    pub fn new(world: &mut World, case: &'a Case, queries: &[Rc<Query>]) -> Result<Self, Error> {
        world.mirror.hold(&case.database)?;
        // A query that failed in the run fails here too, and reveals nothing.
        let rows = |query: &Rc<Query>| Some((Rc::clone(query), world.mirror.set(&query.sql, &case.session).ok()?));
        let queries = queries.iter().filter_map(rows).collect();
        let views = (0..world.views.len()).map(|view| Ok((view, view_rows(world, view, case)?)));
        let mut views = views.collect::<Result<Vec<_>, Error>>()?;
        views.sort_by_key(|(_, rows)| rows.is_empty());
        Ok(Self { case, queries, views })
    }

    /// Repairs `twin`, and says whether it is one. The cheap tests, which most candidates fail, come first.
    pub fn admits(&mut self, world: &mut World, twin: &mut Database) -> Result<bool, Error> {
        Ok(self.queries_differ(world, twin)?
            && world.repair(twin, Some(&self.case.database))?
            && self.views_agree(world, twin)?
            && self.queries_differ(world, twin)?)
    }

    fn queries_differ(&self, world: &mut World, twin: &Database) -> Result<bool, Error> {
        world.mirror.hold(twin)?;
        let changed = twin.changed(&self.case.database);
        let mut touched = self.queries.iter().filter(|(query, _)| query.tables.iter().any(|at| changed.contains(at)));
        Ok(touched.any(|(query, rows)| world.mirror.set(&query.sql, &self.case.session).is_ok_and(|now| now != *rows)))
    }

    fn views_agree(&mut self, world: &World, twin: &Database) -> Result<bool, Error> {
        let changed = twin.changed(&self.case.database);
        for (place, (view, rows)) in self.views.iter().enumerate() {
            if world.views[*view].tables.iter().any(|table| changed.contains(table))
                && view_rows(world, *view, self.case)? != *rows
            {
                self.views[..=place].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn view_rows(world: &World, view: usize, case: &Case) -> Result<Rows, Error> {
    let view = &world.views[view];
    world.mirror.set(&view.sql, &case.session).map_err(|cause| view.error(&cause))
}

/// Compares every view, with no shortcut.
pub fn agree_on_views(world: &mut World, case: &Case, twin: &Database) -> Result<bool, Error> {
    let mut sides = Vec::new();
    for database in [&case.database, twin] {
        world.mirror.hold(database)?;
        sides.push((0..world.views.len()).map(|view| view_rows(world, view, case)).collect::<Result<Vec<_>, _>>()?);
    }
    Ok(sides[0] == sides[1])
}

/// If both databases meet the constraints, the first of `queries` that tells them apart when the run's `statements` are
/// replayed, writes included.
pub fn telling_query(
    world: &mut World,
    (case, twin): (&Case, &Database),
    statements: &[String],
    queries: &[Rc<Query>],
) -> Result<Option<Rc<Query>>, Error> {
    let mut sides = Vec::new();
    for database in [&case.database, twin] {
        let mut repaired = database.clone();
        if !world.repair(&mut repaired, None)? || !repaired.changed(database).is_empty() {
            return Ok(None);
        }
        sides.push(
            world.mirror.judge.rolled_back(world.pools.first_new_id, || replay(world, case, statements, queries))?,
        );
    }
    let differ = |ours: &Option<Rows>, theirs: &Option<Rows>| ours.is_some() && theirs.is_some() && ours != theirs;
    let telling = sides[0].iter().zip(&sides[1]).find(|(ours, theirs)| {
        differ(&ours.rows, &theirs.rows) && (ours.candidates.is_none() || ours.candidates != theirs.candidates)
    });
    Ok(telling.map(|(answer, _)| Rc::clone(answer.query)))
}

struct Answer<'a> {
    query: &'a Rc<Query>,
    rows: Option<Rows>,
    candidates: Option<Rows>,
}

fn replay<'a>(world: &World, case: &Case, statements: &[String], queries: &'a [Rc<Query>]) -> Vec<Answer<'a>> {
    let rows = |sql: &str| world.mirror.set(sql, &case.session).ok();
    let mut answers = Vec::new();
    for sql in statements {
        if let Some(query) = queries.iter().find(|query| query.sql == *sql) {
            let candidates = query.candidates(&world.schema).and_then(|sql| rows(&sql));
            answers.push(Answer { query, rows: rows(sql), candidates });
        } else if matches!(kind(sql, world.schema.dialect), Kind::Write { .. })
            || sql.to_uppercase().contains("SAVEPOINT ")
        {
            // A write that fails, as it may have in the run, just leaves the database as it was.
            _ = world.mirror.judge.execute(sql);
        }
    }
    answers
}
