//! Writes a binary decision diagram as a product of short sums of cubes.

use biodivine_lib_bdd::{Bdd, BddVariable};
use itertools::Itertools;
use ote_model::{Catalog, Cube, Literal};

use crate::diagram::Variables;

/// A factor with more cubes than this is left out, which weakens the condition.
const MOST_CUBES: usize = 24;

/// The factors, and whether they are exact. Guards in a row, each with several ways past it, stay separate factors.
pub fn factors(ways: &Bdd, variables: &Variables, catalog: &Catalog) -> (Vec<Vec<Cube>>, bool) {
    let Some(necessary) = ways.necessary_clause() else { return (vec![Vec::new()], true) };
    let units: Cube = necessary.to_values().into_iter().map(|(v, holds)| variables.literal(v, holds)).collect();
    let rest = ways.restrict(&necessary.to_values());
    let covers = split(rest).iter().map(|factor| cover(factor, &units, variables, catalog)).collect_vec();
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

fn cover(factor: &Bdd, units: &[Literal], variables: &Variables, catalog: &Catalog) -> Option<Vec<Cube>> {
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
        // Latest first, so that a test of a row goes before the row itself.
        for index in (0..cube.len()).rev() {
            let dropped = cube.remove(index);
            if !within(&cube, factor) {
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
