//! Makes `rows.any? { … }` an `EXISTS`, and `all?` and `none?` a `NOT EXISTS`.
//!
//! The prefix tree first runs every path through the block on one row. If those decisions alone tell its result, they
//! become the filter of a question about the whole list, and the handler is explored again with that as the answer.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{Atom, Catalog, Cube, Expr, Literal, Op, QueryId, Site};

use crate::rows::rests_on;

#[derive(Default)]
struct Search {
    /// The paths through the block on which the row failed, and those on which it passed.
    paths: [BTreeSet<Cube>; 2],
    question: Option<Literal>,
}

/// By the place of the call, and its list.
#[derive(Default)]
pub struct Searches(BTreeMap<(Site, QueryId), Search>);

impl Searches {
    /// Returns the question, once there is one.
    pub fn note(&mut self, call: (Site, QueryId), tests: Cube, found: bool) -> Option<Literal> {
        let search = self.0.entry(call).or_default();
        search.paths[usize::from(found)].insert(tests);
        search.question
    }

    pub fn is_question(&self, literal: Literal) -> bool {
        self.0.values().any(|search| search.question == Some(literal))
    }

    /// Every path must have been run. Returns whether there is a new question.
    pub fn ask(&mut self, catalog: &mut Catalog) -> bool {
        let mut asked = false;
        for ((_, list), search) in self.0.iter_mut().filter(|(_, search)| search.question.is_none()) {
            search.question = search.test(*list, catalog).map(|test| catalog.some_row(*list, test));
            asked |= search.question.is_some();
        }
        asked
    }
}

impl Search {
    /// That a row passes, in terms of the list's own sources.
    fn test(&self, list: QueryId, catalog: &Catalog) -> Option<Expr> {
        let [failed, passed] = &self.paths;
        let differ = |(a, b): (&Cube, &Cube)| a.iter().any(|literal| b.contains(&!*literal));
        if failed.is_empty() || passed.is_empty() || !failed.iter().cartesian_product(passed).all(differ) {
            return None;
        }
        // A block may fetch a row that is no part of its test, as the first call of `current_user` does.
        let is_aside = |step: &Literal| {
            catalog.fetched(step.atom).is_some()
                && !rests_on(catalog, step.atom, list)
                && failed.iter().chain(passed).all(|path| path.contains(step))
        };
        let mut own = |expr: &Expr| {
            expr.field().filter(|field| field.query == list).map(|it| catalog.query(list).outputs[it.index].clone())
        };
        let mut stated = |literal: &Literal| {
            let Atom::Branch(test) = catalog.atom(literal.atom) else { return None };
            let test = test.rewrite(&mut own);
            let is_foreign = |expr: &Expr| match expr {
                Expr::Field(field) => rests_on(catalog, catalog.found(field.query).atom, list),
                _ => matches!(expr, Expr::Apply(Op::Ruby(..), _)),
            };
            (!test.any(is_foreign)).then(|| if literal.holds { test } else { test.untrue() })
        };
        let ways = passed.iter().map(|path| {
            path.iter().filter(|step| !is_aside(step)).map(&mut stated).collect::<Option<Vec<_>>>().map(Expr::and)
        });
        ways.collect::<Option<Vec<_>>>().map(Expr::or)
    }
}
