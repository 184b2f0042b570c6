//! The decisions that the responses of a flow graph may show. Its runs differ in too much to say which do, so all are
//! taken to, for those who get that response.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::marks::DECISION;
use ote_model::{AtomId, Catalog, Expr, Literal, Op, Site};
use rustc_hash::FxHashSet;

use super::observation::Observation;
use super::piece::{Content, Piece};
use super::samples::Samples;
use super::shown::test;
use super::subject::{Subject, is_finite};
use crate::diagram::Reach;
use crate::variables::Variables;

pub fn pieces(
    samples: &Samples,
    reach: &Reach,
    runs: &[Observation],
    subject: &Subject,
    catalog: &Catalog,
) -> Vec<Piece> {
    let served = samples
        .answers()
        .filter(|(status, ..)| *status < 300)
        .fold(FixedBitSet::new(), |all, (_, runs, _)| &all | runs);
    let taken = samples.outcomes().filter(|(_, takers)| !takers.is_clear());
    let outcomes: FxHashSet<_> = taken.map(|(event, _)| event.literal).collect();
    let mut pieces = Vec::new();
    for (status, own, (answer, weakened)) in samples.answers() {
        let last = |run: &Observation| Some((run.run, run.events.last()?.site));
        let piece =
            Piece::new(Content::Terms(Vec::new()), answer.clone(), own.ones().filter_map(|run| last(&runs[run])));
        pieces.push(Piece { weakened: *weakened, ..piece });
        let is_fixed = own.ones().map(|run| runs[run].digest).all_equal();
        if is_fixed && !weakened && own.ones().all(|run| runs[run].blanks.is_empty()) {
            continue;
        }
        // What is decided on the way to a refusal only says who is refused.
        let shared = samples.outcomes().filter(|(_, takers)| status >= 300 && !takers.is_disjoint(&served));
        let shared: FxHashSet<_> = shared.map(|(event, _)| (event.site, event.literal.atom)).collect();
        let mut by_rows = BTreeMap::<Vec<Literal>, (BTreeSet<Expr>, Site)>::new();
        for (event, _) in samples.outcomes().filter(|(_, takers)| !takers.is_disjoint(own)) {
            let Literal { atom, holds } = event.literal;
            if shared.contains(&(event.site, atom)) || catalog.always_holds(atom) || !outcomes.contains(&!event.literal)
            {
                continue;
            }
            let (rows, term) = match test(atom, catalog) {
                Some(test) => {
                    (catalog.needs(atom).iter().copied().sorted().collect_vec(), Some(shown(test, subject, catalog)))
                }
                None => (Vec::from_iter(holds.then_some(event.literal)), None),
            };
            if !rows.is_empty() {
                by_rows.entry(rows).or_insert_with(|| (BTreeSet::new(), event.site)).0.extend(term);
            }
        }
        for (rows, (terms, site)) in by_rows {
            let (ways, weakened) = samples.with_rows(&rows, reach);
            let sightings = &samples.having(&rows) & own;
            let ways = ways.and(answer).and(&reach.variables.all(&rows));
            let piece = Piece::new(
                Content::Terms(terms.into_iter().collect()),
                ways,
                sightings.ones().map(|run| (runs[run].run, site)),
            );
            pieces.push(Piece { weakened, doubt: Some(DECISION), ..piece });
        }
    }
    pieces
}

/// The column, if the test is of one with few values, and else the test.
fn shown(test: &Expr, subject: &Subject, catalog: &Catalog) -> Expr {
    let only =
        test.parts().into_iter().filter(|part| matches!(part, Expr::Field(_) | Expr::Param(_))).unique().exactly_one();
    let is_simple = !test.any(|part| matches!(part, Expr::Apply(Op::Ruby(..), _)));
    only.ok().filter(|column| is_simple && is_finite(column, catalog, subject.schema)).unwrap_or(test).clone()
}

/// Shows how one decision goes, wherever the others of `ways` allow. None if it is about no row.
pub fn decision(atom: AtomId, ways: &Bdd, like: &Piece, variables: &Variables, catalog: &Catalog) -> Option<Piece> {
    let own = Literal { atom, holds: true };
    let rests_on_it = |other: AtomId| catalog.closure([Literal { atom: other, holds: true }]).contains(&own);
    let (terms, rows) = match test(atom, catalog) {
        Some(test) => (vec![test.clone()], catalog.needs(atom).to_vec()),
        None => (Vec::new(), vec![own]),
    };
    let ways = variables.without(ways, rests_on_it).and(&variables.all(&rows));
    let piece = Piece { content: Content::Terms(terms), ways, doubt: Some(DECISION), ..like.clone() };
    (!rows.is_empty()).then_some(piece)
}
