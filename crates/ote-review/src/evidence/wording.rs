//! Puts queries and decisions into words.

use itertools::Itertools;
use ote_extract::Tests;
use ote_model::{Atom, Catalog, Change, Event, Expr, Field, Literal, QueryId, Schema, Site};
use serde::{Deserialize, Serialize};

use super::Place;
use crate::text::{labelled, unmarked};

/// A query or a decision, in words, with the innermost line of the application that made it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub text: String,
    pub place: Place,
    /// Other lines that branched on it.
    pub tests: Vec<Place>,
}

pub struct Wording<'a> {
    pub catalog: &'a Catalog,
    pub tests: &'a Tests,
    pub schema: &'a Schema,
}

impl Wording<'_> {
    pub fn place(&self, event: Event) -> Place {
        Place(self.catalog.place(event.site).to_string())
    }

    pub fn decision(&self, event: Event) -> Step {
        let (place, tests) = (self.place(event), self.tests.get(&event.literal.atom).into_iter().flatten());
        let tests = tests.map(|test| Place(test.to_string())).filter(|test| *test != place).collect();
        Step { text: self.literal(event.literal), place, tests }
    }

    pub fn issue(&self, query: QueryId, site: Site) -> Step {
        let select = self.catalog.query(query);
        let term =
            |term: &Expr| unmarked(&ote_sql::render_expr(&term.rewrite(&mut |it| self.stand_in(it)), self.schema));
        let text = match select.outputs.as_slice() {
            _ if !select.from.is_empty() || Change::of(select).is_some() => self.query(query),
            [] => "that the conditions hold".to_owned(),
            terms => terms.iter().map(term).unique().join(", "),
        };
        Step { text, place: Place(self.catalog.place(site).to_string()), tests: Vec::new() }
    }

    pub fn literal(&self, literal: Literal) -> String {
        match self.catalog.atom(literal.atom) {
            Atom::Query(query) => {
                format!("{} finds {}", self.query(*query), if literal.holds { "a row" } else { "nothing" })
            }
            Atom::Branch(condition) => {
                let named = condition.rewrite(&mut |term| self.stand_in(term));
                unmarked(&ote_sql::render_expr(&if literal.holds { named } else { !named }, self.schema))
            }
        }
    }

    fn query(&self, query: QueryId) -> String {
        let named = self.catalog.query(query).rewrite(&mut |term| match term {
            Expr::Param(param) if param.is_mark() => Some(Expr::TRUE),
            _ => self.stand_in(term),
        });
        unmarked(&ote_sql::render(&named, self.schema).lines().map(str::trim).join(" "))
    }

    /// An output of an earlier query is called by its column.
    fn stand_in(&self, term: &Expr) -> Option<Expr> {
        let Expr::Field(Field { query, index, sort }) = term else { return None };
        let select = self.catalog.query(*query);
        let name = match select.stored(&select.outputs[*index]) {
            Some((table, column)) => format!("{table}.{}", self.schema.tables[table].columns[column].name),
            None => format!("({})", self.query(*query)),
        };
        Some(labelled(&name, *sort))
    }
}
