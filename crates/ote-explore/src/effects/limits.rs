//! The values to which the application's own tests limit what a request can have written, as a list of roles does.

use itertools::Itertools;
use ote_model::marks::SOME_VALUES;
use ote_model::{AtomId, Catalog, Change, Expr, Literal, Value};

use super::piece::Piece;
use super::shown::test;
use super::statements::Form;
use super::subject::Subject;
use crate::cover::implies;
use crate::variables::Variables;

/// A form for each constant that can be written where not any value can, and one for the other values.
pub fn by_value(form: Form, variables: &Variables, subject: &Subject, catalog: &Catalog) -> Vec<Form> {
    let is_own = |atom: &AtomId| subject.knowledge.deliberate.contains(atom) && subject.is_choice(*atom, catalog);
    let tests = variables.support(&form.1.ways).into_iter().filter(is_own).collect_vec();
    (0..form.0.cells.len()).fold(vec![form], |forms, cell| {
        forms.into_iter().flat_map(|form| split(form, cell, &tests, variables, catalog)).collect()
    })
}

fn split(form: Form, cell: usize, tests: &[AtomId], variables: &Variables, catalog: &Catalog) -> Vec<Form> {
    let (change, piece) = &form;
    let value = &change.cells[cell].1;
    let compared = |atom: &AtomId| {
        let Expr::Apply(_, sides) = test(*atom, catalog)? else { return None };
        let ([own, constant @ Expr::Lit(it)] | [constant @ Expr::Lit(it), own]) = sides.as_slice() else { return None };
        (own == value && *it != Value::text("")).then_some((*atom, constant))
    };
    let compared = tests.iter().filter_map(compared).collect_vec();
    if compared.is_empty() {
        return vec![form];
    }
    let (equalities, bounds): (Vec<_>, Vec<_>) =
        compared.into_iter().partition(|(atom, _)| test(*atom, catalog).and_then(Expr::sides).is_some());
    let given = |chosen: Option<AtomId>| {
        let outcomes = equalities.iter().map(|(atom, _)| Literal { atom: *atom, holds: chosen == Some(*atom) });
        outcomes.fold(piece.ways.clone(), |ways, outcome| variables.given(&ways, outcome))
    };
    let others = given(None);
    let is_limited = !bounds.is_empty() || equalities.iter().any(|(atom, _)| !implies(&others, &given(Some(*atom))));
    let constants = equalities.iter().map(|(atom, constant)| {
        let mut cells = change.cells.clone();
        cells[cell].1 = (*constant).clone();
        (Change { cells, ..change.clone() }, Piece { ways: given(Some(*atom)), ..piece.clone() })
    });
    let mut forms = constants.filter(|(_, piece)| !implies(&piece.ways, &others)).collect_vec();
    let doubt = piece.doubt.or(is_limited.then_some(SOME_VALUES));
    forms.push((change.clone(), Piece { ways: others, doubt, ..piece.clone() }));
    forms
}
