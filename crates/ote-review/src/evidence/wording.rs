//! Puts queries and decisions into words.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_extract::Tests;
use ote_model::{Atom, Catalog, Change, Event, Expr, Field, Literal, Name, QueryId, Schema, Select, Site};
use ote_policy::is_identity;
use serde::{Deserialize, Serialize};

use super::Place;
use super::terms::is_request;
use crate::text::{labelled, unmarked};

/// A query or a decision, in words, with the innermost line of the application that made it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub text: String,
    pub place: Place,
    /// Other lines that branched on it.
    pub tests: Vec<Place>,
    /// The first table of a query.
    pub table: Option<Name>,
    /// Those that it tests, each as `table.column`.
    pub columns: BTreeSet<String>,
    /// Those of them that it compares with a request parameter, and that parameter.
    pub named: BTreeMap<String, Name>,
    /// Whether it tests who the user is.
    pub personal: bool,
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
        let text = self.literal(event.literal);
        let step = match self.catalog.atom(event.literal.atom) {
            Atom::Query(query) => self.step(text, place, self.catalog.query(*query)),
            Atom::Branch(test) => self.step(text, place, &Select::plain(Vec::new(), Vec::new(), test.clone())),
        };
        Step { tests, ..step }
    }

    fn step(&self, text: String, place: Place, select: &Select) -> Step {
        let name = |term: &Expr| match term {
            Expr::Field(field) => {
                self.column(self.catalog.query(field.query), &self.catalog.query(field.query).outputs[field.index])
            }
            _ => self.column(select, term),
        };
        let tests = select.filter.parts();
        let sides = tests.iter().filter_map(|test| test.sides()).flat_map(|(a, b)| [(a, b), (b, a)]);
        let named = sides.filter_map(|(column, value)| {
            let Expr::Param(param) = value.parts().into_iter().find(|part| is_request(part))? else { return None };
            Some((column.parts().into_iter().find_map(name)?, param.name.clone()))
        });
        Step {
            text,
            place,
            tests: Vec::new(),
            table: select.tables().first().copied().cloned(),
            columns: tests.iter().copied().filter_map(name).collect(),
            named: named.collect(),
            personal: select.filter.any(is_identity),
        }
    }

    fn column(&self, select: &Select, term: &Expr) -> Option<String> {
        let (table, column) = select.stored(term)?;
        Some(format!("{table}.{}", self.schema.tables[table].columns[column].name))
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
        self.step(text, Place(self.catalog.place(site).to_string()), select)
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
        let name = self.column(select, &select.outputs[*index]).unwrap_or_else(|| format!("({})", self.query(*query)));
        Some(labelled(&name, *sort))
    }
}
