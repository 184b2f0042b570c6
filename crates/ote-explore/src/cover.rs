//! Writes a binary decision diagram as a product of short sums of cubes.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};

use biodivine_lib_bdd::{Bdd, BddVariable, op_function};
use itertools::Itertools;
use ote_model::{Catalog, Cube, Literal, QueryId};

use crate::variables::Variables;

/// A factor with more cubes than this loses its later decisions, until it has `FEW_CUBES`.
pub const MOST_CUBES: usize = 24;
pub const FEW_CUBES: usize = 6;
/// Impossible combinations are not added to a factor's diagram beyond this size.
const MOST_NODES: usize = 2_000;
/// A factor whose diagram is larger than this is taken to have too many cubes, since counting them takes long.
const HOPELESS: usize = 3_000;
/// A larger diagram first loses what its context says, since a cover is slow to take that out of each cube.
const SMALL: usize = 200;

/// The ways to each query.
pub type Issued = BTreeMap<QueryId, Bdd>;

/// What is known of a handler, for all of its conditions.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    /// No input satisfies any of these.
    pub impossible: &'a [Cube],
    pub issued: &'a Issued,
    pub variables: &'a Variables,
    pub catalog: &'a Catalog,
}

/// Each cube becomes a view, which reveals whether the cube's queries find a row. `a OR b` would reveal that of `b`
/// even where `a` holds and the handler never asks.
struct Asking<'a> {
    ways: &'a Bdd,
    /// For each query, the part of `ways` in which it is not issued. Each is worked out when it is first needed.
    skipped: BTreeMap<QueryId, (&'a Bdd, OnceCell<Bdd>)>,
    variables: &'a Variables,
    catalog: &'a Catalog,
}

impl<'a> Asking<'a> {
    fn new(ways: &'a Bdd, issued: Option<&'a Issued>, variables: &'a Variables, catalog: &'a Catalog) -> Self {
        let skipped = issued.into_iter().flatten().map(|(query, ways)| (*query, (ways, OnceCell::new())));
        Self { ways, skipped: skipped.collect(), variables, catalog }
    }

    fn skipped(&self, query: QueryId) -> Option<&Bdd> {
        self.skipped.get(&query).map(|(issued, skipped)| skipped.get_or_init(|| self.ways.and_not(issued)))
    }

    /// The queries of a cube that the handler may not issue when it holds.
    fn unasked(&self, cube: &[Literal]) -> impl Iterator<Item = QueryId> {
        let needed = self.catalog.closure(cube.iter().copied().filter(|_| !self.skipped.is_empty())).into_iter();
        let queries = needed.filter_map(|literal| self.catalog.issued(literal.atom));
        queries.filter(|query| self.skipped(*query).is_some_and(|ways| self.variables.can_be(ways, true, cube)))
    }

    /// A cube within `left`. Where it can be, it is one in which each of its queries is issued.
    fn pick(&self, left: &Bdd, support: &HashSet<BddVariable>) -> Option<Cube> {
        let cube = self.variables.pick(left, |_| true)?;
        let skipped = self.unasked(&cube).filter_map(|query| self.skipped(query));
        let asked = skipped.fold(self.variables.all(&cube), |inputs, skipped| {
            let never = skipped.exists_trigger(|variable| !support.contains(&variable));
            Some(inputs.and_not(&never)).filter(|asked| !asked.is_false()).unwrap_or(inputs)
        });
        self.variables.pick(&asked, |_| true)
    }
}

/// The factors, and whether they are exact. Guards in a row, each with several ways past it, stay separate factors.
/// They need not say what `context` does, and each has at most `most` cubes.
pub fn factors(ways: &Bdd, context: &Bdd, most: usize, facts: Facts) -> (Vec<Vec<Cube>>, bool) {
    let Facts { impossible, issued, variables, catalog } = facts;
    let Some(necessary) = ways.necessary_clause() else { return (vec![Vec::new()], true) };
    let units: Cube = necessary.to_values().into_iter().map(|(v, holds)| variables.literal(v, holds)).collect();
    let rest = ways.restrict(&necessary.to_values());
    let (real, context) = (ways.and(context), context.restrict(&necessary.to_values()));
    let [asking, careless] = [Some(issued), None].map(|issued| Asking::new(&real, issued, variables, catalog));
    let either = |factor: &Bdd, most| {
        let room = with_impossible(factor, &units, impossible, variables).or(&projected(&context, factor).not());
        // Care seldom saves cubes, and is far slower. More than a few cubes stay together in one view, and need none.
        let plain = cover(factor, &room, &units, &careless, most)?;
        let careful = (plain.len() <= FEW_CUBES).then(|| cover(factor, &room, &units, &asking, most));
        careful.flatten().or(Some(plain))
    };
    let (mut covers, mut exact) = (vec![vec![units.clone()]], true);
    let mut left = split(rest).into_iter().rev().map(|factor| (factor, most)).collect_vec();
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
pub fn within(ways: &Bdd, context: &Bdd, facts: Facts) -> (Vec<Cube>, bool) {
    let Facts { impossible, variables, catalog, .. } = facts;
    // A row that a constraint guarantees would otherwise have cubes for when it is missing.
    let certain = impossible.iter().filter(|core| core.len() == 1).map(|core| !core[0]).collect_vec();
    let context =
        &Some(context.and(&variables.all(&certain))).filter(|it| !it.and(ways).is_false()).unwrap_or(context.clone());
    let asking = Asking::new(ways, None, variables, catalog);
    let (mut weaker, mut exact) = (if ways.size() > SMALL { beyond(ways, context) } else { ways.clone() }, true);
    while !weaker.is_true() {
        let context = projected(context, &weaker);
        match cover(&weaker.and(&context), &weaker.or(&context.not()), &[], &asking, MOST_CUBES / 2) {
            Some(cubes) => return (cubes, exact),
            None => (weaker, exact) = (earlier_part(&weaker), false),
        }
    }
    (vec![Vec::new()], exact)
}

/// `ways` without the decisions that `context` makes needless. It is the same wherever `context` holds.
pub fn beyond(ways: &Bdd, context: &Bdd) -> Bdd {
    let variables = context.support_set().into_iter().sorted().rev().collect_vec();
    let (mut rest, mut batches) = (ways.clone(), vec![variables.as_slice()]);
    while let Some(batch) = batches.pop() {
        let less = rest.exists(batch);
        if implies(&less.and(context), ways) {
            rest = less;
        } else if batch.len() > 1 {
            batches.extend(batch.chunks(batch.len().div_ceil(2)).rev());
        }
    }
    rest
}

pub fn implies(strong: &Bdd, weak: &Bdd) -> bool {
    Bdd::binary_op_with_limit(1, strong, weak, op_function::and_not).is_some_and(|rest| rest.is_false())
}

/// What `context` says of the decisions that `ways` tests.
fn projected(context: &Bdd, ways: &Bdd) -> Bdd {
    let support = ways.support_set();
    context.exists_trigger(|variable| !support.contains(&variable))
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
    let within = |cube: &[Literal], set: &Bdd| !variables.can_be(set, false, cube);
    let support = factor.support_set();
    // A cube that reads a row says nothing of the inputs that have no such row.
    let closed = |cube: &[Literal]| {
        let tested = |literal: &Literal| variables.variable(literal.atom).is_some_and(|v| support.contains(&v));
        let needed = catalog.closure(cube.iter().copied()).into_iter();
        needed.filter(|literal| !units.contains(literal) && tested(literal)).collect_vec()
    };
    while let Some(mut cube) = asking.pick(&left, &support) {
        let way = variables.all(&cube);
        // Latest first, so that a test of a row goes before the row itself. What is never asked goes before all.
        let order = cube.iter().rev().copied().collect_vec();
        let mut excused = asking.unasked(&cube).collect_vec();
        let never = excused.iter().map(|query| catalog.found(*query).atom).collect_vec();
        let is_asked = |literal: &Literal| !catalog.closure([*literal]).iter().any(|read| never.contains(&read.atom));
        for literal in order.into_iter().sorted_by_key(is_asked) {
            let rest = cube.iter().copied().filter(|kept| *kept != literal).collect_vec();
            if within(&rest, room) {
                let unasked = asking.unasked(&rest).map(|query| excused.contains(&query).then_some(query));
                if let Some(unasked) = unasked.collect() {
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
