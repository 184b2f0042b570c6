//! Joins the many forms that one write takes, as a request has this key or that, into a few statements.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::marks::SOME_VALUES;
use ote_model::{Change, Expr, Schema, Type, Value, Verb};

use super::piece::{Content, Piece};
use crate::cover::implies;
use crate::recorder::allowed_values;

pub type Form = (Change, Piece);

/// The ways of each form have no choices of the request left in them. An update has one column.
pub fn join(forms: Vec<Form>, schema: &Schema) -> Vec<Piece> {
    let forms = united(forms);
    let chosen = forms
        .iter()
        .map(|form| (Change { cells: chosen_cells(form, &forms, schema), ..form.0.clone() }, form.1.clone()));
    let mut forms = united(chosen.collect());
    for at in (0..forms.len()).rev() {
        let (change, piece) = forms.remove(at);
        let is_wider = |known: &Piece| implies(&piece.ways, &known.ways) && known.doubt != Some(SOME_VALUES);
        if !forms.iter().any(|(other, known)| allows(other, &change) && is_wider(known)) {
            forms.insert(at, (change, piece));
        }
    }
    let mut statements = Vec::<Form>::new();
    for (change, piece) in forms {
        let fits = |(known, own): &&mut Form| {
            change.verb == Verb::Update
                && is_of_same_rows(known, &change)
                && (&own.ways, own.doubt) == (&piece.ways, piece.doubt)
                && change.cells.iter().all(|(at, _)| known.value(*at).is_none())
        };
        match statements.iter_mut().find(fits) {
            Some((known, own)) => {
                known.cells.extend(change.cells);
                own.weakened |= piece.weakened;
            }
            None => statements.push((change, piece)),
        }
    }
    statements.into_iter().map(|(change, piece)| Piece { content: Content::Change(change), ..piece }).collect()
}

/// One for each change.
fn united(forms: Vec<Form>) -> Vec<Form> {
    let mut all = BTreeMap::<Change, Piece>::new();
    for (change, piece) in forms.into_iter().filter(|(_, piece)| !piece.ways.is_false()) {
        let known = all.entry(change).or_insert_with(|| piece.clone());
        (known.ways, known.weakened) = (known.ways.or(&piece.ways), known.weakened || piece.weakened);
        known.doubt = known.doubt.or(piece.doubt);
    }
    all.into_iter().collect()
}

fn is_of_same_rows(one: &Change, other: &Change) -> bool {
    (one.verb, &one.name, &one.from, &one.filter) == (other.verb, &other.name, &other.from, &other.filter)
}

/// Its cells, with `:Any` for each column that can be given any value on the same ways. Reading a flag or an enum from the
/// request decides it, so each of its values comes as a constant.
fn chosen_cells((change, piece): &Form, all: &[Form], schema: &Schema) -> Vec<(usize, Expr)> {
    let peers = all.iter().filter(|(other, known)| is_of_same_rows(change, other) && implies(&piece.ways, &known.ways));
    let peers = peers.map(|(other, _)| other).collect_vec();
    let is_insert = change.verb == Verb::Insert;
    let columns =
        peers.iter().filter(|_| is_insert).flat_map(|peer| &peer.cells).chain(&change.cells).map(|(at, _)| *at);
    let cells = columns.sorted().dedup().filter_map(|at| {
        let values: BTreeSet<_> =
            peers.iter().map(|peer| peer.value(at)).filter(|it| is_insert || it.is_some()).collect();
        let domain = match schema.tables[&change.name].columns[at].sort.ty {
            Type::Boolean => Some(vec![Value::Boolean(false), Value::Boolean(true)]),
            _ => allowed_values(schema, &change.name, at),
        };
        // An insertion leaves out the value that is the column's default.
        let missing =
            domain.map(|all| all.into_iter().filter(|it| !values.contains(&Some(&Expr::Lit(it.clone())))).count());
        let has_default = values.contains(&None) && !schema.tables[&change.name].columns[at].sort.nullable;
        let is_chosen = values.iter().flatten().any(|value| value.is_any_value())
            || (values.len() > 1 && missing.is_some_and(|missing| missing <= usize::from(has_default)));
        Some((at, if is_chosen { Expr::any_value() } else { change.value(at)?.clone() }))
    });
    cells.collect()
}

fn allows(broad: &Change, narrow: &Change) -> bool {
    let is_allowed = |at: usize| broad.value(at).is_some_and(Expr::is_any_value) || broad.value(at) == narrow.value(at);
    let columns = narrow.cells.iter().chain(broad.cells.iter().filter(|_| broad.verb == Verb::Insert));
    is_of_same_rows(broad, narrow) && columns.map(|(at, _)| *at).all(is_allowed)
}
