//! Writes a binary decision diagram as a product of short sums of cubes.

use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddVariable};
use itertools::Itertools;
use ote_model::{Catalog, Cube, Literal, QueryId};

use crate::diagram::Variables;

/// A factor with more cubes than this is left out, which weakens the condition.
const MOST_CUBES: usize = 24;

/// The ways to each query.
pub type Issued = BTreeMap<QueryId, Bdd>;

/// The factors, and whether they are exact. Guards in a row, each with several ways past it, stay separate factors.
pub fn factors(ways: &Bdd, issued: &Issued, variables: &Variables, catalog: &Catalog) -> (Vec<Vec<Cube>>, bool) {
    let Some(necessary) = ways.necessary_clause() else { return (vec![Vec::new()], true) };
    let units: Cube = necessary.to_values().into_iter().map(|(v, holds)| variables.literal(v, holds)).collect();
    let rest = ways.restrict(&necessary.to_values());
    // Each cube becomes a view, which reveals whether the cube's queries find a row. `a OR b` would reveal that of
    // `b` even where `a` holds and the handler never asks.
    let unasked = |cube: &[Literal]| {
        let inputs = ways.and(&variables.all(cube));
        let queries =
            catalog.closure(cube.iter().copied()).into_iter().filter_map(|literal| catalog.issued(literal.atom));
        queries.filter(|query| issued.get(query).is_some_and(|ways| !inputs.and_not(ways).is_false())).collect()
    };
    let either = |factor: &Bdd| {
        cover(factor, &units, &unasked, variables, catalog)
            .or_else(|| cover(factor, &units, &|_| Vec::new(), variables, catalog))
    };
    let covers = split(rest).iter().map(either).collect_vec();
    let exact = covers.iter().all(Option::is_some);
    (std::iter::once(vec![units]).chain(covers.into_iter().flatten()).collect(), exact)
}

/// Cuts the variable order wherever the function is the product of what is before and what is after.
fn split(mut rest: Bdd) -> Vec<Bdd> {
    let mut factors = Vec::new();
    while !rest.is_true() {
        let support: Vec<BddVariable> = rest.support_set().into_iter().sorted().collect();
        let cut = (1..support.len()).find_map(|at| {
            let (head, tail) = (rest.exists(&support[at..]), rest.exists(&support[..at]));
            head.and(&tail).and_not(&rest).is_false().then_some((head, tail))
        });
        let Some((head, tail)) = cut else {
            factors.push(rest);
            break;
        };
        factors.push(head);
        rest = tail;
    }
    factors
}

/// `unasked` gives the queries of a cube that the handler may not issue when it holds.
fn cover(
    factor: &Bdd,
    units: &[Literal],
    unasked: &dyn Fn(&[Literal]) -> Vec<QueryId>,
    variables: &Variables,
    catalog: &Catalog,
) -> Option<Vec<Cube>> {
    let (mut cubes, mut left): (Vec<Cube>, _) = (Vec::new(), factor.clone());
    let within = |cube: &[Literal], set: &Bdd| variables.all(cube).and_not(set).is_false();
    // A cube that reads a row says nothing of the inputs that have no such row.
    let closed = |cube: &[Literal]| {
        let tested =
            |literal: &Literal| variables.variable(literal.atom).is_some_and(|v| factor.support_set_contains(&v));
        let needed = catalog.closure(cube.iter().copied()).into_iter();
        needed.filter(|literal| !units.contains(literal) && tested(literal)).collect_vec()
    };
    while let Some(mut cube) = variables.pick(&left, |_| true) {
        let way = variables.all(&cube);
        let excused = unasked(&cube);
        // Latest first, so that a test of a row goes before the row itself.
        for index in (0..cube.len()).rev() {
            let dropped = cube.remove(index);
            if !within(&cube, factor) || unasked(&cube).iter().any(|query| !excused.contains(query)) {
                cube.insert(index, dropped);
            }
        }
        left = left.and_not(&variables.all(&closed(&cube))).and_not(&way);
        if !cubes.contains(&cube) {
            cubes.push(cube);
        }
        if cubes.len() > MOST_CUBES {
            return None;
        }
    }
    for index in (0..cubes.len()).rev() {
        let cube = cubes.remove(index);
        if !within(&cube, &variables.any(&cubes.iter().map(|other| closed(other)).collect_vec())) {
            cubes.insert(index, cube);
        }
    }
    Some(cubes)
}
