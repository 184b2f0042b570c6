//! What a view must show of a list, for a response to follow from it whichever of the rows the handler uses.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::marks::DECISION;
use ote_model::{AtomId, Catalog, Expr, Literal, Op, QueryId, Schema, undetermined};

use super::observation::Observation;
use super::piece::{Content, Piece};
use super::shown::test;
use super::subject::{Subject, rows_of};
use crate::rows::{is_list, rests_on};
use crate::variables::Variables;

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
