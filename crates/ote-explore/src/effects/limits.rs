//! The values to which the application's own tests limit what a request can have written, as a list of roles does.

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::marks::SOME_VALUES;
use ote_model::{AtomId, Catalog, Change, Expr, Literal, Value};

use super::observation::Observation;
use super::piece::Piece;
use super::samples::ENOUGH;
use super::shown::test;
use super::statements::Form;
use super::subject::Subject;
use super::ways::Ways;
use crate::cover::implies;
use crate::variables::Variables;

/// A form for each constant that can be written where not any value can, and one for the other values.
pub fn by_value(form: Form, variables: &Variables, subject: &Subject, catalog: &Catalog) -> Vec<Form> {
    let tests = variables.support(&form.1.ways);
    (0..form.0.cells.len()).fold(vec![form], |forms, cell| {
        let split = |form: Form| {
            let value = &form.0.cells[cell].1;
            let compared = tests.iter().filter_map(|it| Some((*it, rival(*it, value, subject, catalog)?))).collect();
            split(form, cell, compared, variables, catalog)
        };
        forms.into_iter().flat_map(split).collect()
    })
}

/// What all the runs that made the change say of such tests. A flow graph's ways leave those out.
pub fn seen(change: &Change, runs: &[&Observation], ways: &Ways, subject: &Subject, catalog: &Catalog) -> Bdd {
    let cells = change.cells.iter().filter(|(_, value)| runs.len() >= ENOUGH && value.any(Expr::is_request));
    cells.fold(ways.variables().all(&[]), |all, (_, value)| {
        let tests =
            ways.diagram.atoms.iter().copied().unique().filter(|it| rival(*it, value, subject, catalog).is_some());
        let passed = tests.map(|atom| Literal { atom, holds: true }).collect_vec();
        let has = |run: &Observation, literal: Literal| run.literals().contains(&literal);
        let common = passed.iter().flat_map(|it| [*it, !*it]).filter(|it| runs.iter().all(|run| has(run, *it)));
        let all = all.and(&ways.variables().all(&common.collect_vec()));
        // An option that none of these runs has may have been left out by chance.
        let is_listed = runs.iter().all(|run| passed.iter().any(|it| has(run, *it)));
        if is_listed { all.and(&ways.variables().any(&passed.iter().map(|it| vec![*it]).collect_vec())) } else { all }
    })
}

/// The constant that the application compares the value with, if the atom is such a test.
fn rival<'a>(atom: AtomId, value: &Expr, subject: &Subject, catalog: &'a Catalog) -> Option<&'a Expr> {
    let Expr::Apply(_, sides) = test(atom, catalog)? else { return None };
    let ([own, constant @ Expr::Lit(it)] | [constant @ Expr::Lit(it), own]) = sides.as_slice() else { return None };
    let is_own = subject.knowledge.deliberate.contains(&atom) && subject.is_choice(atom, catalog);
    (is_own && own == value && *it != Value::text("")).then_some(constant)
}

fn split(
    form: Form,
    cell: usize,
    compared: Vec<(AtomId, &Expr)>,
    variables: &Variables,
    catalog: &Catalog,
) -> Vec<Form> {
    let (change, piece) = &form;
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
