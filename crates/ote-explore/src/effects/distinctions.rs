//! The decisions that the responses of a prefix tree show.
//!
//! Two paths with different responses must be told apart by some piece. Each piece that is added for that holds on
//! whole classes of responses, so it shows nothing that a user cannot see.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Cube, Expr, Literal};

use super::doubts;
use super::observation::{Look, Observation};
use super::piece::{Content, Piece};
use super::shown::test;
use super::subject::{Subject, is_finite};
use super::ways::Ways;
use crate::rows::has_several;

struct Paths<'a> {
    ways: &'a Ways<'a>,
    cubes: &'a [Option<Cube>],
    runs: &'a [Observation],
    catalog: &'a Catalog,
    all: FixedBitSet,
    classes: BTreeMap<usize, FixedBitSet>,
    holders: BTreeMap<Literal, FixedBitSet>,
    choices: BTreeSet<AtomId>,
}

/// The paths that surely have a piece, and those that surely do not.
struct Extent {
    terms: Vec<Expr>,
    inside: FixedBitSet,
    outside: FixedBitSet,
}

pub fn add(
    pieces: &mut Vec<Piece>,
    ways: &Ways,
    cubes: &[Option<Cube>],
    runs: &[Observation],
    looks: &[Look],
    subject: &Subject,
    catalog: &Catalog,
) {
    let paths = Paths::new(ways, cubes, runs, looks, subject, catalog);
    // With one row, a response that counts the rows of a list looks like one that only asks whether there is any.
    let is_list = |row: &&Literal| {
        row.holds && catalog.shown(row.atom).is_some_and(|it| has_several(catalog.query(it), subject.schema))
    };
    for row in paths.holders.keys().filter(is_list) {
        let known = paths.determining(&[*row]);
        pieces.extend((!known.is_clear()).then(|| paths.piece(Vec::new(), &known, Some(row.atom))));
    }
    // A path then stands for those without its rows too, whose responses no piece of those rows accounts for.
    let answered = paths.classes.iter().filter(|(class, _)| subject.has_verdicts && **class != 0);
    pieces.extend(answered.map(|(_, class)| paths.piece(Vec::new(), class, None)));
    let mut extents = pieces.iter().map(|piece| paths.extent(piece)).collect_vec();
    let mut candidates = None;
    for path in paths.all.ones() {
        let mut alike = &paths.all ^ &paths.classes[&looks[path].class];
        while let Some(other) = {
            alike.difference_with(&paths.told_apart(path, &extents));
            alike.minimum()
        } {
            let candidates: &Vec<_> = candidates.get_or_insert_with(|| paths.candidates(subject));
            let tells =
                |(_, extent): &&(Piece, Extent)| paths.told_apart(path, std::slice::from_ref(extent)).contains(other);
            let cost = |(piece, extent): &&(Piece, Extent)| {
                let is_bare = paths.classes.get(&0).is_some_and(|bare| !bare.is_disjoint(&extent.inside));
                (
                    pieces.iter().all(|known| known.ways != piece.ways),
                    is_bare,
                    piece.ways.size(),
                    piece.terms().is_empty(),
                )
            };
            let found = match candidates.iter().filter(tells).min_by_key(cost) {
                Some((piece, _)) => vec![piece.clone()],
                None => paths.undecided(path, other),
            };
            extents.extend(found.iter().map(|piece| paths.extent(piece)));
            pieces.extend(found);
            alike.remove(other);
        }
    }
}

impl<'a> Paths<'a> {
    fn new(
        ways: &'a Ways,
        cubes: &'a [Option<Cube>],
        runs: &'a [Observation],
        looks: &[Look],
        subject: &Subject,
        catalog: &'a Catalog,
    ) -> Self {
        let none = FixedBitSet::with_capacity(runs.len());
        let (mut all, mut classes, mut holders) = (none.clone(), BTreeMap::new(), BTreeMap::new());
        for path in cubes.iter().positions(Option::is_some) {
            all.insert(path);
            classes.entry(looks[path].class).or_insert_with(|| none.clone()).insert(path);
            runs[path]
                .literals()
                .for_each(|literal| holders.entry(literal).or_insert_with(|| none.clone()).insert(path));
        }
        let choices =
            holders.keys().map(|it: &Literal| it.atom).filter(|atom| subject.is_choice(*atom, catalog)).collect();
        Self { ways, cubes, runs, catalog, all, classes, holders, choices }
    }

    fn having(&self, literal: Literal) -> FixedBitSet {
        self.holders.get(&literal).cloned().unwrap_or_default()
    }

    /// The paths of the classes that `is_wanted`.
    fn whole(&self, is_wanted: impl Fn(&FixedBitSet) -> bool) -> FixedBitSet {
        self.classes.values().filter(|class| is_wanted(class)).fold(FixedBitSet::new(), |all, class| &all | class)
    }

    /// Those whose response says that one of the literals holds, and which.
    fn determining(&self, literals: &[Literal]) -> FixedBitSet {
        let holders = literals.iter().map(|literal| self.having(*literal)).collect_vec();
        self.whole(|class| holders.iter().any(|paths| class.is_subset(paths)))
    }

    /// Those whose response says what all of these atoms came to.
    fn agreeing(&self, atoms: &[AtomId]) -> FixedBitSet {
        let literals = atoms.iter().flat_map(|atom| [true, false].map(|holds| Literal { atom: *atom, holds }));
        let holders = literals.map(|literal| self.having(literal)).collect_vec();
        self.whole(|class| {
            holders.iter().any(|paths| class.is_subset(paths))
                && holders.iter().all(|it| class.is_subset(it) || class.is_disjoint(it))
        })
    }

    /// Its sightings are where `atom` is decided, or else at the last decision.
    fn piece(&self, terms: Vec<Expr>, paths: &FixedBitSet, atom: Option<AtomId>) -> Piece {
        let sightings = paths.ones().map(|path| &self.runs[path]).filter_map(|run| {
            let event = run.events.iter().rfind(|event| Some(event.literal.atom) == atom).or(run.events.last())?;
            Some((run.run, event.site))
        });
        // A row that is certain to be there is in no path's decisions.
        let row = atom.filter(|atom| self.catalog.fetched(*atom).is_some()).map(|atom| Literal { atom, holds: true });
        let row = row.filter(|row| paths.is_subset(&self.having(*row))).and_then(|row| self.catalog.fetched(row.atom));
        let piece = Piece::new(Content::Terms(terms), self.ways.of_paths(self.cubes, paths), sightings);
        Piece {
            listed: row.filter(|row| crate::rows::is_list(self.catalog.query(*row))).into_iter().collect(),
            ..piece
        }
    }

    fn extent(&self, piece: &Piece) -> Extent {
        let all = |ways: &Bdd, value: bool| {
            let cubes = self.cubes.iter().map(Option::as_ref);
            cubes.positions(|cube| cube.is_some_and(|cube| !self.ways.variables().can_be(ways, !value, cube))).collect()
        };
        Extent { terms: piece.terms().to_vec(), inside: all(&piece.ways, true), outside: all(&piece.ways, false) }
    }

    /// The paths that are for another request, or that the pieces tell from this one.
    fn told_apart(&self, path: usize, extents: &[Extent]) -> FixedBitSet {
        let mut apart = FixedBitSet::with_capacity(self.runs.len());
        for extent in extents {
            let other = if extent.inside.contains(path) {
                Some(&extent.outside)
            } else {
                extent.outside.contains(path).then_some(&extent.inside)
            };
            other.into_iter().for_each(|other| apart.union_with(other));
        }
        let showing = |term: &Expr| {
            let own = extents.iter().filter(|extent| extent.inside.contains(path) && extent.terms.contains(term));
            own.fold(FixedBitSet::new(), |all, extent| &all | &extent.inside)
        };
        for literal in self.runs[path].literals() {
            let Some((test, others)) = test(literal.atom, self.catalog).zip(self.holders.get(&!literal)) else {
                continue;
            };
            if self.choices.contains(&literal.atom) {
                apart.union_with(others);
            } else if !self.catalog.needs(literal.atom).is_empty() && !test.any(Expr::is_subquery) {
                let fields = test.parts().into_iter().filter(|part| part.field().is_some());
                apart.union_with(&fields.fold(others.clone(), |others, field| &others & &showing(field)));
                apart.union_with(&(others & &showing(test)));
            }
        }
        apart
    }

    /// Columns of few values, then tests, then whatever goes with one decision, and last the classes themselves.
    fn candidates(&self, subject: &Subject) -> Vec<(Piece, Extent)> {
        let atoms = self.holders.keys().map(|literal| literal.atom).dedup().filter(|atom| !self.choices.contains(atom));
        let atoms = atoms.filter(|atom| !self.catalog.always_holds(*atom)).collect_vec();
        let column = |atom: AtomId| {
            let parts = test(atom, self.catalog)?.parts().into_iter();
            let only =
                parts.filter(|part| matches!(part, Expr::Field(_) | Expr::Param(_))).unique().exactly_one().ok()?;
            is_finite(only, self.catalog, subject.schema).then(|| (only.clone(), atom))
        };
        let columns = atoms.iter().filter_map(|atom| column(*atom)).into_group_map().into_iter().sorted();
        let sets = columns.map(|(column, atoms)| {
            let paths = self.agreeing(&atoms);
            let varies = |atom: &AtomId| {
                [true, false].iter().all(|it| !paths.is_disjoint(&self.having(Literal { atom: *atom, holds: *it })))
            };
            (Vec::from_iter(atoms.iter().any(varies).then_some(column)), paths, atoms.last().copied())
        });
        let mut sets = sets.collect_vec();
        let is_total = |term: &Expr| term.field().is_some_and(|field| self.catalog.query(field.query).is_aggregate());
        for atom in atoms {
            let literals = [true, false].map(|holds| Literal { atom, holds });
            let sides = literals.map(|literal| self.determining(&[literal]));
            let is_plain = |test: &&Expr| {
                !test.any(|it| it.is_request() || ote_smt::is_estimated(it) || is_total(it)) && column(atom).is_none()
            };
            let both = test(atom, self.catalog).filter(is_plain).filter(|_| sides.iter().all(|side| !side.is_clear()));
            sets.extend(both.map(|test| (vec![test.clone()], self.determining(&literals), Some(atom))));
            let closures = literals.map(|literal| self.whole(|class| !class.is_disjoint(&self.having(literal))));
            sets.extend(sides.into_iter().chain(closures).map(|paths| (Vec::new(), paths, Some(atom))));
        }
        sets.extend(self.classes.values().map(|class| (Vec::new(), class.clone(), None)));
        let sets = sets.into_iter().filter(|(_, paths, _)| !paths.is_clear());
        let sets = sets.unique_by(|(terms, paths, _)| (terms.clone(), paths.ones().collect_vec()));
        let pieces = sets.map(|(terms, paths, atom)| self.piece(terms, &paths, atom));
        pieces.map(|piece| (self.extent(&piece), piece)).map(|(extent, piece)| (piece, extent)).collect()
    }

    /// For two runs that the tree takes for one path, since a verdict says that the decisions between them are irrelevant.
    fn undecided(&self, path: usize, other: usize) -> Vec<Piece> {
        let both = self.piece(Vec::new(), &[path, other].into_iter().collect(), None);
        let differing = self.runs[path].literals().filter(|literal| self.having(!*literal).contains(other));
        differing
            .filter_map(|it| doubts::decision(it.atom, &both.ways, &both, self.ways.variables(), self.catalog))
            .collect()
    }
}
