//! Writes a binary decision diagram as a product of short sums of cubes.

use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddVariable};
use itertools::Itertools;
use ote_model::{Catalog, Cube, Literal, QueryId};

use crate::diagram::Variables;

/// A factor with more cubes than this loses its later decisions, until it has `FEW_CUBES`.
const MOST_CUBES: usize = 24;
const FEW_CUBES: usize = 6;
/// Impossible combinations are not added to a factor's diagram beyond this size.
const MOST_NODES: usize = 2_000;
/// A factor whose diagram is larger than this is taken to have too many cubes, since counting them takes long.
const HOPELESS: usize = 3_000;

/// The ways to each query.
pub type Issued = BTreeMap<QueryId, Bdd>;

/// Each cube becomes a view, which reveals whether the cube's queries find a row. `a OR b` would reveal that of `b`
/// even where `a` holds and the handler never asks.
#[derive(Clone, Copy)]
struct Asking<'a> {
    ways: &'a Bdd,
    issued: &'a Issued,
    variables: &'a Variables,
    catalog: &'a Catalog,
}

impl Asking<'_> {
    /// The queries of a cube that the handler may not issue when it holds.
    fn unasked(&self, cube: &[Literal]) -> Vec<QueryId> {
        let inputs = self.ways.and(&self.variables.all(cube));
        let needed = self.catalog.closure(cube.iter().copied()).into_iter();
        let queries = needed.filter_map(|literal| self.catalog.issued(literal.atom));
        queries.filter(|query| self.issued.get(query).is_some_and(|ways| !inputs.and_not(ways).is_false())).collect()
    }

    /// A cube within `left`. Where it can be, it is one in which each of its queries is issued.
    fn pick(&self, left: &Bdd, factor: &Bdd) -> Option<Cube> {
        let cube = self.variables.pick(left, |_| true)?;
        let asked = self.unasked(&cube).iter().fold(self.variables.all(&cube), |inputs, query| {
            let never = self.ways.and_not(&self.issued[query]).exists_trigger(|v| !factor.support_set_contains(&v));
            Some(inputs.and_not(&never)).filter(|asked| !asked.is_false()).unwrap_or(inputs)
        });
        self.variables.pick(&asked, |_| true)
    }
}

/// The factors, and whether they are exact. Guards in a row, each with several ways past it, stay separate factors.
pub fn factors(
    ways: &Bdd,
    impossible: &[Cube],
    issued: &Issued,
    variables: &Variables,
    catalog: &Catalog,
) -> (Vec<Vec<Cube>>, bool) {
    let Some(necessary) = ways.necessary_clause() else { return (vec![Vec::new()], true) };
    let units: Cube = necessary.to_values().into_iter().map(|(v, holds)| variables.literal(v, holds)).collect();
    let rest = ways.restrict(&necessary.to_values());
    let asking = Asking { ways, issued, variables, catalog };
    let either = |factor: &Bdd, most| {
        let careless = Asking { issued: &Issued::new(), ..asking };
        let room = with_impossible(factor, &units, impossible, variables);
        cover(factor, &room, &units, &asking, most).or_else(|| cover(factor, &room, &units, &careless, most))
    };
    let (mut covers, mut exact) = (vec![vec![units.clone()]], true);
    let mut left = split(rest).into_iter().rev().map(|factor| (factor, MOST_CUBES)).collect_vec();
    while let Some((factor, most)) = left.pop() {
        if let Some(cubes) = either(&factor, most) {
            covers.push(cubes);
        } else {
            exact = false;
            left.extend(split(earlier_part(&factor)).into_iter().rev().map(|part| (part, FEW_CUBES)));
        }
    }
    (covers, exact)
}

/// Cubes of which one holds wherever `ways` does, and that say only what `context` leaves open. Also whether they are exact.
pub fn within(ways: &Bdd, context: &Bdd, variables: &Variables, catalog: &Catalog) -> (Vec<Cube>, bool) {
    let asking = Asking { ways, issued: &Issued::new(), variables, catalog };
    let (mut weaker, mut exact) = (ways.clone(), true);
    loop {
        match cover(&weaker.and(context), &weaker.or(&context.not()), &[], &asking, MOST_CUBES / 2) {
            Some(cubes) => return (cubes, exact),
            None => (weaker, exact) = (earlier_part(&weaker), false),
        }
    }
}

/// What `ways` says without the last of its decisions. Access checks come early in a request, so they go last.
pub fn earlier_part(ways: &Bdd) -> Bdd {
    let support = ways.support_set().into_iter().sorted().collect_vec();
    ways.exists(&support[support.len() * 4 / 5..])
}

/// Cuts the variable order wherever the function is the product of what is before and what is after.
fn split(mut rest: Bdd) -> Vec<Bdd> {
    let mut factors = Vec::new();
    for cut in cuts(&rest) {
        let (before, after): (Vec<_>, Vec<_>) = rest.support_set().into_iter().partition(|variable| *variable < cut);
        factors.push(rest.exists(&after));
        rest = rest.exists(&before);
    }
    factors.extend((!rest.is_true()).then_some(rest));
    factors
}

/// The variables, but for the first, that have one node through which every way passes.
fn cuts(ways: &Bdd) -> Vec<BddVariable> {
    let levels = ways.pointers().filter(|node| !node.is_terminal()).into_group_map_by(|node| ways.var_of(*node));
    let (mut cuts, mut furthest) = (Vec::new(), None);
    for (variable, nodes) in levels.into_iter().sorted() {
        cuts.extend((furthest == Some(variable) && nodes.len() == 1).then_some(variable));
        let next = nodes.iter().flat_map(|node| [ways.low_link_of(*node), ways.high_link_of(*node)]);
        furthest = furthest.max(next.filter(|node| !node.is_zero()).map(|node| ways.var_of(node)).max());
    }
    cuts
}

/// The factor, and the combinations of its decisions that no input has.
fn with_impossible(factor: &Bdd, units: &[Literal], impossible: &[Cube], variables: &Variables) -> Bdd {
    let support = factor.support_set();
    let tested = |literal: &Literal| variables.variable(literal.atom).is_some_and(|v| support.contains(&v));
    let cores =
        impossible.iter().map(|core| core.iter().copied().filter(|literal| !units.contains(literal)).collect_vec());
    cores.filter(|core| !core.is_empty() && core.iter().all(tested)).fold(factor.clone(), |room, core| {
        Some(room.or(&variables.all(&core))).filter(|more| more.size() <= MOST_NODES).unwrap_or(room)
    })
}

/// Cubes that lie within `room`, and hold all of `factor` between them.
fn cover(factor: &Bdd, room: &Bdd, units: &[Literal], asking: &Asking, most: usize) -> Option<Vec<Cube>> {
    if factor.size() > HOPELESS {
        return None;
    }
    let Asking { variables, catalog, .. } = asking;
    let (mut cubes, mut left): (Vec<Cube>, _) = (Vec::new(), factor.clone());
    let within = |cube: &[Literal], set: &Bdd| variables.all(cube).and_not(set).is_false();
    // A cube that reads a row says nothing of the inputs that have no such row.
    let closed = |cube: &[Literal]| {
        let tested =
            |literal: &Literal| variables.variable(literal.atom).is_some_and(|v| factor.support_set_contains(&v));
        let needed = catalog.closure(cube.iter().copied()).into_iter();
        needed.filter(|literal| !units.contains(literal) && tested(literal)).collect_vec()
    };
    while let Some(mut cube) = asking.pick(&left, factor) {
        let way = variables.all(&cube);
        // Latest first, so that a test of a row goes before the row itself. What is never asked goes before all.
        let order = cube.iter().rev().copied().collect_vec();
        let mut excused = asking.unasked(&cube);
        let never = excused.iter().map(|query| catalog.found(*query).atom).collect_vec();
        let is_asked = |literal: &Literal| !catalog.closure([*literal]).iter().any(|read| never.contains(&read.atom));
        for literal in order.into_iter().sorted_by_key(is_asked) {
            let rest = cube.iter().copied().filter(|kept| *kept != literal).collect_vec();
            if within(&rest, room) {
                let unasked = asking.unasked(&rest);
                if unasked.iter().all(|query| excused.contains(query)) {
                    (cube, excused) = (rest, unasked);
                }
            }
        }
        left = left.and_not(&variables.all(&closed(&cube))).and_not(&way);
        if !cubes.contains(&cube) {
            cubes.push(cube);
        }
        if cubes.len() > most {
            return None;
        }
    }
    for index in (0..cubes.len()).rev() {
        let cube = cubes.remove(index);
        let uncovered = factor.and_not(&variables.any(&cubes.iter().map(|other| closed(other)).collect_vec()));
        if !within(&cube, &uncovered.not()) {
            cubes.insert(index, cube);
        }
    }
    Some(cubes)
}
