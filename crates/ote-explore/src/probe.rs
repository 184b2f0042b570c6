//! Looks for queries that a handler issues only when a result has several rows.
//!
//! Exploration shows a handler one row of each result. Afterwards, a few runs show it two, alike and unlike.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Field, Literal, Name, QueryId, Select, Transcript};
use ote_smt::Answer;
use rustc_hash::FxHashSet;

use crate::driver::{Driver, Host, Stop, Trace};
use crate::plan::Plan;

/// The longest runs, of different lengths, that are kept for each query.
const EXAMPLES: usize = 2;
/// Two rows are told apart by this many of their first outputs.
const COMPARED: usize = 3;

#[derive(Default)]
pub struct Probes {
    examples: BTreeMap<QueryId, Vec<Vec<Literal>>>,
    /// The place and tables of every query so far.
    issued: FxHashSet<(Name, Vec<Name>)>,
    seen: FxHashSet<(ote_model::Site, QueryId)>,
}

impl Probes {
    /// Returns the places and tables of the run's queries that are new.
    pub fn note(&mut self, catalog: &Catalog, transcript: &Transcript) -> Vec<(Name, Vec<Name>)> {
        let mut new = Vec::new();
        for event in transcript.events.iter().filter(|event| catalog.defines(event.literal.atom).is_none()) {
            let Atom::Query(query) = catalog.atom(event.literal.atom) else { continue };
            let select = catalog.query(*query);
            if self.seen.insert((event.site, *query)) {
                let issue =
                    (catalog.place(event.site).clone(), select.tables().into_iter().cloned().unique().collect());
                new.extend(self.issued.insert(issue.clone()).then_some(issue));
            }
            if event.literal.holds && is_list(select) {
                let (examples, length) = (self.examples.entry(*query).or_default(), transcript.events.len());
                if examples.iter().all(|other| other.len() != length) {
                    examples.push(transcript.events.iter().map(|event| event.literal).collect());
                    examples.sort_by_key(|example| std::cmp::Reverse(example.len()));
                    examples.truncate(EXAMPLES);
                }
            }
        }
        new
    }
}

fn is_list(select: &Select) -> bool {
    select.limit != Some(Expr::integer(1)) && !select.is_aggregate() && !select.outputs.is_empty()
}

impl<H: Host> Driver<'_, H> {
    /// Returns the place and the tables of each such query.
    #[allow(clippy::type_complexity, reason = "the comment above says what the pairs are")]
    pub fn probe(&mut self) -> Result<Vec<(Name, Vec<Name>)>, Stop<H::Error>> {
        let mut found = Vec::new();
        for (query, examples) in std::mem::take(&mut self.probes.examples) {
            let second = second_row(&mut self.catalog, query);
            for (example, alike) in examples.iter().cartesian_product([true, false]) {
                let mirrored = mirror(&mut self.catalog, example, query, second, alike);
                let required = self.catalog.closure([self.catalog.found(second)]);
                let wishes = example.iter().chain(&mirrored).copied().collect_vec();
                let fill = |plan: &mut Plan| wishes.iter().for_each(|wish| _ = plan.wish(*wish));
                let Answer::Found(mut input) = self.solve_with(&required, fill)? else { break };
                input.whole.insert(query);
                if let Trace::Complete(transcript) = self.execute(&input)? {
                    found.extend(self.probes.note(&self.catalog, &transcript));
                }
            }
        }
        Ok(found)
    }
}

/// The query for another row of the same result.
fn second_row(catalog: &mut Catalog, query: QueryId) -> QueryId {
    let select = catalog.query(query).clone();
    let differs = select
        .outputs
        .iter()
        .enumerate()
        .take(COMPARED)
        .map(|(index, output)| !output.clone().equals(Expr::Field(Field { query, index, sort: output.sort() })));
    let filter = Expr::and([select.filter.clone(), Expr::or(differs)]);
    catalog.intern_query(Select { filter, ..select })
}

/// The run's branches on the first row, for the second row, with the same outcomes or the opposite ones.
fn mirror(catalog: &mut Catalog, run: &[Literal], first: QueryId, second: QueryId, alike: bool) -> Vec<Literal> {
    let mirrored = run.iter().unique().filter_map(|literal| {
        let Atom::Branch(condition) = catalog.atom(literal.atom) else { return None };
        let moved = condition.rewrite(&mut |expr| match expr {
            Expr::Field(field) if field.query == first => Some(Expr::Field(Field { query: second, ..*field })),
            _ => None,
        });
        let is_null_test = matches!(moved, Expr::Apply(ote_model::Op::IsNull, _));
        let holds = literal.holds == (alike || is_null_test);
        (moved != *condition).then(|| Literal { atom: catalog.intern(Atom::Branch(moved)), holds })
    });
    mirrored.collect()
}
