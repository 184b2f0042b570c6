//! The pieces of a handler's responses: its values, then its decisions, and then what it takes to tell their rows apart.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::marks::{COMPUTED, UNTESTED, UNTESTED_TEXT};
use ote_model::{Atom, AtomId, Catalog, Expr, Literal, Op, QueryId, Type, Value};

use super::alteration::untrimmed;
use super::observation::{Look, Observation};
use super::piece::{Content, Piece};
use super::subject::{Subject, rows_of};
use super::ways::{Basis, Deed, Ways};
use super::{distinctions, doubts, pairs, rows};
use crate::recorder::Term;
use crate::variables::Variables;

/// A piece whose ways differ with the request in more than this many has its tests shown instead.
const MOST_VARIANTS: usize = 8;

pub fn pieces(
    ways: &Ways,
    runs: &[Observation],
    looks: &[Look],
    subject: &Subject,
    catalog: &mut Catalog,
) -> Vec<Piece> {
    let mut pieces = values(ways, runs, looks, subject, catalog);
    pairs::loosen_shown(&mut pieces, ways, runs, looks, subject, catalog);
    match &ways.basis {
        Basis::Paths(cubes) => distinctions::add(&mut pieces, ways, cubes, runs, looks, subject, catalog),
        Basis::Samples(samples) => pieces.extend(doubts::pieces(samples, &ways.reach, runs, subject, catalog)),
    }
    pieces.extend(rows::selections(&pieces, ways.variables(), runs, subject, catalog));
    pieces.extend(pairs::strays(ways, runs, catalog));
    let pieces = pieces.into_iter().flat_map(|piece| by_request(piece, ways.variables(), subject, catalog));
    let pieces = pieces.flat_map(|piece| with_totals_apart(piece, catalog)).collect();
    let mut pieces = merged(pieces, ways.variables(), subject, catalog);
    pieces.iter_mut().for_each(|piece| rows::list(piece, ways.variables(), subject.schema, catalog));
    pieces
}

/// One for each term.
fn values(ways: &Ways, runs: &[Observation], looks: &[Look], subject: &Subject, catalog: &Catalog) -> Vec<Piece> {
    let mut deeds = BTreeMap::<(Option<&'static str>, Term), Deed>::new();
    let looks = looks.iter().enumerate().filter(|(run, _)| !runs[*run].probe);
    // Whoever is shown a text can compute anything from it, which spares such a piece the condition that they are not.
    let computed: BTreeSet<_> = looks.clone().flat_map(|(_, look)| look.computed.intersection(&look.shown)).collect();
    for (run, look) in looks {
        let doubt = |term| Some(if look.computed.contains(term) { UNTESTED_TEXT } else { UNTESTED });
        let doubtful = look.doubtful.difference(&look.shown).map(|term| (doubt(term), *term));
        let partly = look.shown.iter().filter(|term| computed.contains(term)).map(|term| (Some(COMPUTED), *term));
        for key in look.shown.difference(&look.computed).map(|term| (None, *term)).chain(partly).chain(doubtful) {
            deeds.entry(key).or_default().done.grow_and_insert(run);
        }
    }
    let reads = runs.iter().enumerate().filter(|(_, run)| !run.probe);
    let reads = reads.flat_map(|(at, run)| run.reads.iter().map(move |(term, moment)| (*term, (at, moment.step))));
    let terms: BTreeSet<_> = deeds.keys().map(|(_, term)| *term).collect();
    let reads = reads.filter(|(term, _)| terms.contains(term)).into_group_map();
    let pieces = deeds.into_iter().filter_map(|((doubt, term), deed)| {
        let expr = subject.stored(term)?;
        let decided = |literal: &Literal| deed.done.ones().all(|run| runs[run].literals().contains(literal));
        let blanks = ways.diagram.atoms.iter().copied().filter(|atom| is_blank_test(*atom, expr, catalog)).unique();
        let present = blanks.map(|atom| Literal { atom, holds: false }).collect_vec();
        let rows = rows_of([expr]).into_iter().map(|row| catalog.found(row));
        let rows = rows.chain(present.iter().copied().filter(decided)).collect();
        let deed = Deed { rows, chances: reads.get(&term).cloned().unwrap_or_default(), is_sent: true, ..deed };
        let (shown, weakened) = ways.of(&deed);
        // A null or an empty text is shown wherever a value would be, if only by its absence.
        let shown = shown.or(&present.into_iter().fold(shown.clone(), |all, test| ways.variables().given(&all, test)));
        let place =
            |run: &Observation| Some((run.run, run.last_read(term).or(run.events.last().map(|event| event.site))?));
        let piece =
            Piece::new(Content::Terms(vec![expr.clone()]), shown, deed.done.ones().filter_map(|run| place(&runs[run])));
        Some(Piece { weakened, doubt, ..piece })
    });
    pieces.collect()
}

fn is_blank_test(atom: AtomId, term: &Expr, catalog: &Catalog) -> bool {
    match test(atom, catalog) {
        Some(Expr::Apply(Op::IsNull, args)) => args[0] == *term,
        test => test
            .and_then(Expr::sides)
            .is_some_and(|(own, other)| untrimmed(own) == term && *other == Expr::Lit(Value::text(""))),
    }
}

/// A user who can ask for the drafts or for the rest learns which posts are drafts, so each choice gets its own piece.
fn by_request(piece: Piece, variables: &Variables, subject: &Subject, catalog: &Catalog) -> Vec<Piece> {
    let (support, rows) = (variables.support(&piece.ways), rows_of(piece.terms()));
    let choices = subject.free_choices(&support, &rows.iter().map(|row| catalog.found(*row)).collect_vec(), catalog);
    let mut variants: Vec<Bdd> = vec![piece.ways.clone()];
    // A choice of a parameter that also names a row stays in its variants.
    for atom in support.iter().copied().filter(|atom| subject.is_choice(*atom, catalog)) {
        let both = variants.iter().cartesian_product([true, false]).map(|(ways, holds)| {
            let outcome = Literal { atom, holds };
            if choices.contains(&atom) { variables.given(ways, outcome) } else { ways.and(&variables.all(&[outcome])) }
        });
        variants = both.filter(|ways| !ways.is_false()).unique().collect();
        if variants.len() > MOST_VARIANTS {
            let ways = variables.without(&piece.ways, |atom| choices.contains(&atom));
            let tests = support.iter().copied().filter(|atom| !subject.is_choice(*atom, catalog)).collect_vec();
            let mut pieces = tests
                .into_iter()
                .filter_map(|atom| doubts::decision(atom, &ways, &piece, variables, catalog))
                .collect_vec();
            pieces.push(Piece { ways, ..piece });
            return pieces;
        }
    }
    variants.into_iter().map(|ways| Piece { ways, ..piece.clone() }).collect()
}

fn with_totals_apart(piece: Piece, catalog: &Catalog) -> Vec<Piece> {
    let total =
        |term: &Expr| term.field().map(|field| field.query).filter(|query| catalog.query(*query).is_aggregate());
    let totals: BTreeSet<QueryId> = piece.terms().iter().filter_map(total).collect();
    let rest = piece.terms().iter().filter(|term| total(term).is_none()).cloned().collect_vec();
    // The view of a total may have no rows, and then does not say that it is shown.
    totals
        .into_iter()
        .map(Content::Total)
        .chain([Content::Terms(rest)])
        .map(|content| Piece { content, ..piece.clone() })
        .collect()
}

/// Terms with the same ways go in one view. A view needs all the rows of its terms, and weakened ways may not have them.
fn merged(pieces: Vec<Piece>, variables: &Variables, subject: &Subject, catalog: &Catalog) -> Vec<Piece> {
    let mut all = Vec::<(Piece, Vec<QueryId>)>::new();
    for piece in pieces.into_iter().filter(|piece| !piece.ways.is_false()) {
        let mut unsure = rows_of(piece.terms()).into_iter().chain(piece.listed.clone()).sorted().dedup().collect_vec();
        let is_loose = piece.weakened || subject.has_verdicts;
        unsure.retain(|row| is_loose && variables.can_be(&piece.ways, true, &[!catalog.found(*row)]));
        let fits = |(known, rows): &&mut (Piece, _)| {
            let both_terms = matches!((&known.content, &piece.content), (Content::Terms(_), Content::Terms(_)));
            (both_terms || known.content == piece.content)
                && known.doubt == piece.doubt
                && known.ways == piece.ways
                && *rows == unsure
        };
        let Some((known, _)) = all.iter_mut().find(fits) else {
            all.push((piece, unsure));
            continue;
        };
        // An id is read for many purposes, so its last read is seldom where it is printed.
        let are_ids = |piece: &Piece| piece.terms().iter().all(|term| term.sort().ty == Type::Integer);
        if are_ids(known) && !are_ids(&piece) && !piece.sightings.is_empty() {
            known.sightings.clone_from(&piece.sightings);
        }
        if let Content::Terms(terms) = &mut known.content {
            *terms = terms.iter().chain(piece.terms()).unique().cloned().collect();
        }
        known.weakened |= piece.weakened;
        known.listed.extend(piece.listed);
    }
    all.into_iter().map(|(piece, _)| piece).collect()
}

/// The test that the atom makes, unless it is a query.
pub fn test(atom: AtomId, catalog: &Catalog) -> Option<&Expr> {
    if let Atom::Branch(test) = catalog.atom(atom) { Some(test) } else { None }
}
