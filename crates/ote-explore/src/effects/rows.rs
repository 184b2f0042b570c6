//! What a list's other rows can change about the effects that were found with one.

use std::collections::BTreeMap;

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::marks::DECISION;
use ote_model::{Atom, AtomId, Catalog, Cube, Expr, Field, Literal, Op, QueryId, Schema, undetermined};

use super::habits::Habits;
use super::observation::{Look, Observation};
use super::piece::{Content, Piece};
use super::shown::test;
use super::subject::{Subject, rows_of};
use super::ways::Ways;
use crate::rows::{Transfer, is_list, rests_on};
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

/// Which row of a result the handler uses can depend on all of them: on their order if there is a `LIMIT`, and on the
/// tests that compare them or that different rows may pass.
pub fn selections(
    pieces: &[Piece],
    variables: &Variables,
    runs: &[Observation],
    subject: &Subject,
    catalog: &mut Catalog,
) -> Vec<Piece> {
    let mut compared = BTreeMap::<QueryId, Vec<Expr>>::new();
    for (run, atom) in runs
        .iter()
        .flat_map(|run| run.literals().map(move |it| (run, it.atom)))
        .filter(|(run, _)| run.pair.is_some())
        .unique_by(|(_, atom)| *atom)
    {
        let (Some([first, second]), Some(test)) = (run.pair, test(atom, catalog).cloned()) else { continue };
        let fields = test.parts().into_iter().filter(|part| part.field().is_some()).cloned().collect_vec();
        let is_second =
            |field: &Expr| rows_of([field]).iter().any(|row| rests_on(catalog, catalog.found(*row).atom, second));
        let is_first = |field: &&Expr| {
            !is_second(field) && rows_of([*field]).iter().any(|row| rests_on(catalog, catalog.found(*row).atom, first))
        };
        // Keys are compared to find the rows that they stand for.
        let is_key = |field: &Expr| matches!(test, Expr::Apply(Op::Eq, _)) && is_key(field, subject.schema, catalog);
        if fields.iter().any(is_second) {
            compared.entry(first).or_default().extend(fields.iter().filter(is_first).filter(|it| !is_key(it)).cloned());
        }
    }
    let (mut selections, mut objectors) = (BTreeMap::<(QueryId, Vec<Expr>), Piece>::new(), Vec::new());
    for piece in pieces {
        let support = variables.support(&piece.ways);
        for row in used(piece, &support, catalog).into_iter().filter(|row| is_open(*row, subject.schema, catalog)) {
            let (select, found) = (catalog.query(row), catalog.found(row));
            let is_own = |atom: AtomId| atom != found.atom && rests_on(catalog, atom, row);
            let tests = support.iter().filter(|atom| is_own(**atom)).filter_map(|atom| test(*atom, catalog));
            let tests = tests.filter(|test| !matches!(test, Expr::Apply(Op::IsNull, _))).cloned().collect_vec();
            let is_cut = select.limit.is_some() || select.offset.is_some();
            let is_optional = variables.can_be(&piece.ways, true, &[!found]);
            let apart =
                if is_cut { is_optional } else { piece.terms().is_empty() && piece.doubt.is_none() && tests.len() > 1 };
            // That some row passes does not say that all do, so the rows that do not are shown.
            if is_optional && !is_cut {
                let without = variables.given(&piece.ways, !found).and(&variables.all(&[found]));
                let ways = variables.without(&without, is_own).and_not(&piece.ways);
                let content = Content::Terms(Vec::new());
                objectors.push(Piece { content, ways, doubt: Some(DECISION), listed: Vec::new(), ..piece.clone() });
            }
            let terms =
                tests.into_iter().filter(|_| apart).chain(compared.get(&row).into_iter().flatten().cloned()).unique();
            let ways = variables.without(&piece.ways, is_own).and(&variables.all(&[found]));
            for terms in terms.map(|term| vec![term]).chain(is_cut.then(Vec::new)) {
                let (content, doubt) = (Content::Terms(terms.clone()), (!terms.is_empty()).then_some(DECISION));
                let new = || Piece { content, ways: ways.clone(), doubt, listed: vec![row], ..piece.clone() };
                let known = selections.entry((row, terms)).or_insert_with(new);
                (known.ways, known.weakened) = (known.ways.or(&ways), known.weakened || piece.weakened);
            }
        }
    }
    selections.into_values().chain(objectors).collect()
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

/// Has the piece show the keys of the rows that it is about, where there can be several.
pub fn list(piece: &mut Piece, variables: &Variables, schema: &Schema, catalog: &Catalog) {
    let support = variables.support(&piece.ways);
    let certain = support.iter().map(|atom| Literal { atom: *atom, holds: true });
    let certain = certain.filter(|row| !variables.can_be(&piece.ways, true, &[!*row]));
    let own = rows_of(piece.terms()).into_iter().chain(piece.listed.iter().copied()).map(|row| catalog.found(row));
    let total = if let Content::Total(query) = piece.content { catalog.needs(catalog.found(query).atom) } else { &[] };
    let rows = catalog
        .closure(certain.chain(own).chain(total.iter().copied()))
        .into_iter()
        .filter_map(|row| catalog.fetched(row.atom));
    let used = used(piece, &support, catalog);
    let is_listed = |row: &QueryId| is_list(catalog.query(*row)) || used.contains(row) || piece.listed.contains(row);
    piece.listed = rows.filter(|row| is_open(*row, schema, catalog)).filter(is_listed).collect();
}

/// The rows of which the piece or its ways read some column.
fn used(piece: &Piece, support: &[AtomId], catalog: &Catalog) -> Vec<QueryId> {
    let own = rows_of(piece.terms()).into_iter().map(|row| catalog.found(row));
    let rows = catalog.closure(support.iter().flat_map(|atom| catalog.needs(*atom)).copied().chain(own));
    rows.into_iter().filter_map(|row| catalog.fetched(row.atom)).collect()
}

/// Whether more than one row can match the query.
fn is_open(query: QueryId, schema: &Schema, catalog: &Catalog) -> bool {
    let select = catalog.query(query);
    !select.is_aggregate() && !select.outputs.is_empty() && !undetermined(select, &[], schema).is_empty()
}

fn is_key(field: &Expr, schema: &Schema, catalog: &Catalog) -> bool {
    crate::recorder::origin(catalog, field).is_some_and(|(table, at)| {
        schema.tables[table].primary_key.contains(&at) || schema.tables[table].columns[at].name.ends_with("_id")
    })
}
