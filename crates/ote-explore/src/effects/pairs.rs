//! What the runs with two rows of a list change about the effects that were found with one.

use std::collections::BTreeMap;

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::marks::DECISION;
use ote_model::{Atom, Catalog, Cube, Expr, Field, QueryId};

use super::habits::Habits;
use super::observation::{Look, Observation};
use super::piece::{Content, Piece};
use super::shown::test;
use super::subject::{Subject, rows_of};
use super::ways::Ways;
use crate::rows::{Transfer, rests_on};
use crate::variables::Variables;

/// A run that saw two rows of a list, as two runs that each saw one.
pub struct Pair {
    rows: [QueryId; 2],
    cubes: [Cube; 2],
    transfer: Transfer,
    strayed: bool,
}

impl Pair {
    pub fn of(run: &Observation, catalog: &mut Catalog) -> Option<Self> {
        let rows @ [first, second] = run.pair?;
        let (mut transfer, mut cubes) = (Transfer::new(second, first), [Cube::new(), Cube::new()]);
        for literal in run.literals().chain(run.assumed.iter().copied()) {
            if rests_on(catalog, literal.atom, second) {
                cubes[1].push(transfer.literal(catalog, literal));
            } else {
                cubes[0].push(literal);
                cubes[1].extend(
                    (literal == catalog.found(first) || !rests_on(catalog, literal.atom, first)).then_some(literal),
                );
            }
        }
        let cubes = cubes.map(|cube| cube.into_iter().unique_by(|literal| literal.atom).collect());
        run.literals().contains(&catalog.found(second)).then_some(Self {
            rows,
            cubes,
            transfer,
            strayed: run.has_strayed(),
        })
    }

    /// The term as it would be if its row were the only one.
    pub fn twin(&mut self, term: &Expr, catalog: &mut Catalog) -> Expr {
        term.rewrite(&mut |part| {
            part.field().map(|it| Expr::Field(Field { query: self.transfer.query(catalog, it.query), ..it }))
        })
    }

    /// Whether `ways` allow something to be done with these rows, as it was in the run.
    pub fn follows(&self, rows: &[QueryId], ways: &Bdd, variables: &Variables, catalog: &Catalog) -> bool {
        let rests = |list| rows.iter().any(|row| rests_on(catalog, catalog.found(*row).atom, list));
        let cubes = if rests(self.rows[1]) {
            &self.cubes[1..]
        } else if rests(self.rows[0]) {
            &self.cubes[..1]
        } else {
            &self.cubes
        };
        // What a run has not decided, it has done without if it went where one row never does.
        cubes.iter().any(|cube| {
            if self.strayed { !variables.can_be(ways, false, cube) } else { variables.can_be(ways, true, cube) }
        })
    }

    /// Ways that do allow it: without the tests of the list's rows or, if that is not enough, without the later ones too.
    pub fn loosened(&self, rows: &[QueryId], ways: &Bdd, variables: &Variables, catalog: &Catalog) -> Bdd {
        let list = catalog.found(self.rows[0]).atom;
        let is_spared = |atom| self.strayed && self.cubes.iter().flatten().all(|literal| literal.atom != atom);
        let is_own = |atom| atom != list && rests_on(catalog, atom, self.rows[0]);
        let mut ways = variables.without(ways, |atom| is_own(atom) || is_spared(atom));
        while let Some(last) = variables.support(&ways).pop().filter(|_| !self.follows(rows, &ways, variables, catalog))
        {
            ways = variables.without(&ways, |atom| atom == last);
        }
        ways
    }

    pub fn list(&self) -> QueryId {
        self.rows[0]
    }
}

/// The ways on which the list is fetched and has a row.
pub fn fetched(list: QueryId, ways: &Ways, catalog: &Catalog) -> Bdd {
    let (row, variables) = (catalog.found(list), ways.variables());
    let nodes = ways.diagram.atoms.iter().positions(|atom| *atom == row.atom);
    nodes.fold(variables.any(&[]), |all, node| all.or(&ways.reach.ways[node])).and(&variables.all(&[row]))
}

/// Loosens each value's ways until they allow what the runs with two rows showed.
pub fn loosen_shown(
    pieces: &mut Vec<Piece>,
    ways: &Ways,
    runs: &[Observation],
    looks: &[Look],
    subject: &Subject,
    catalog: &mut Catalog,
) {
    let variables = ways.variables();
    let habits = Habits::new(runs, looks, subject);
    for run in runs.iter().filter(|run| run.status.is_some()) {
        let Some(mut pair) = Pair::of(run, catalog) else { continue };
        let shown = habits.shown(run, subject, |term| pair.twin(term, catalog));
        // Any of the terms that have one value may be the one that is shown.
        for owners in shown {
            let twins = owners.iter().map(|term| (rows_of([*term]), pair.twin(term, catalog))).collect_vec();
            let known = twins
                .iter()
                .cartesian_product(0..pieces.len())
                .filter(|((_, twin), at)| pieces[*at].terms().contains(twin));
            let known = known.map(|((rows, _), at)| (rows, at)).collect_vec();
            if known.iter().any(|(rows, at)| pair.follows(rows, &pieces[*at].ways, variables, catalog)) {
                continue;
            }
            match known.first() {
                Some((rows, at)) => {
                    pieces[*at].ways = pair.loosened(rows, &pieces[*at].ways, variables, catalog);
                    pieces[*at].weakened = true;
                }
                None => pieces.extend(twins.into_iter().map(|(_, twin)| {
                    let sightings = run.events.last().map(|event| (run.run, event.site));
                    Piece {
                        weakened: true,
                        ..Piece::new(Content::Terms(vec![twin]), fetched(pair.list(), ways, catalog), sightings)
                    }
                })),
            }
        }
    }
}

/// What may send a run with two rows where none with one goes: their number, and the tests that only it makes.
pub fn strays(ways: &Ways, runs: &[Observation], catalog: &mut Catalog) -> Vec<Piece> {
    let mut pieces = BTreeMap::new();
    for run in runs.iter().filter(|run| run.has_strayed()) {
        let Some(mut pair) = Pair::of(run, catalog) else { continue };
        let tests = run.literals().filter_map(|literal| test(literal.atom, catalog).cloned()).collect_vec();
        let terms = tests.iter().flat_map(|test| {
            let twin = pair.twin(test, catalog);
            let is_mixed = rows_of([test]).len() > rows_of([&twin]).len();
            if is_mixed {
                let fields = test.parts().into_iter().filter(|part| part.field().is_some());
                return fields.map(|field| pair.twin(field, catalog)).collect();
            }
            let is_new = ways.variables().variable(catalog.intern(Atom::Branch(twin.clone()))).is_none();
            Vec::from_iter((is_new && twin.any(|part| part.field().is_some())).then_some(twin))
        });
        for terms in terms.map(|term| vec![term]).chain([Vec::new()]).collect_vec() {
            let (list, sighting) = (pair.list(), run.events.last().map(|event| (run.run, event.site)));
            let piece = Piece::new(Content::Terms(terms.clone()), fetched(list, ways, catalog), sighting);
            pieces.entry((list, terms)).or_insert(Piece { doubt: Some(DECISION), listed: vec![list], ..piece });
        }
    }
    pieces.into_values().collect()
}
