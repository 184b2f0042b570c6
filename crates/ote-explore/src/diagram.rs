//! The ways from the start of a handler to each of its decisions, as binary decision diagrams.

use std::collections::BTreeSet;

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet};
use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Cube, Literal, QueryId};

use crate::cover;

/// Past this many nodes, a diagram is replaced by the literals that it implies.
const LARGEST: usize = 20_000;

pub struct Transition {
    pub to: usize,
    /// It can be taken when one of these holds.
    pub when: Vec<Cube>,
    /// It also depends on something that is not traced.
    pub loose: bool,
}

/// The prefix tree or the flow graph, reduced to what conditions need.
pub struct Diagram {
    atoms: Vec<AtomId>,
    /// The last entry is the start.
    transitions: Vec<Vec<Transition>>,
}

/// Translates between literals and the variables of the diagrams.
pub struct Variables {
    set: BddVariableSet,
    atoms: IndexSet<AtomId>,
}

pub struct Reach {
    pub variables: Variables,
    /// By node.
    pub ways: Vec<Bdd>,
    weakened: Vec<bool>,
}

impl Diagram {
    pub fn new(atoms: Vec<AtomId>) -> Self {
        Self { transitions: (0..=atoms.len()).map(|_| Vec::new()).collect(), atoms }
    }

    pub fn connect(&mut self, from: Option<usize>, transition: Transition) {
        self.transitions[from.unwrap_or(self.atoms.len())].push(transition);
    }

    /// Reverse postorder: a node comes after those that lead to it, cycles apart.
    fn order(&self) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.transitions.len()]);
        let mut stack = vec![(self.atoms.len(), 0)];
        while let Some((node, next)) = stack.pop() {
            let Some(transition) = self.transitions[node].get(next) else {
                order.push(node);
                continue;
            };
            stack.push((node, next + 1));
            if !std::mem::replace(&mut seen[transition.to], true) {
                stack.push((transition.to, 0));
            }
        }
        order.reverse();
        order
    }

    pub fn reach(&self, catalog: &Catalog) -> Reach {
        let order = self.order();
        let atoms = order.iter().filter_map(|node| self.atoms.get(*node));
        let variables = Variables::new(catalog.closure(atoms.map(|atom| Literal { atom: *atom, holds: true })));
        let mut ways = vec![variables.set.mk_false(); self.transitions.len()];
        let (mut weakened, mut stale) = (vec![false; ways.len()], vec![false; ways.len()]);
        let mut untraced = vec![false; ways.len()];
        (ways[self.atoms.len()], stale[self.atoms.len()]) = (variables.set.mk_true(), true);
        while stale.contains(&true) {
            for &node in &order {
                if !std::mem::take(&mut stale[node]) {
                    continue;
                }
                for Transition { to, when, loose } in &self.transitions[node] {
                    let mut more = ways[*to].or(&ways[node].and(&variables.any(when)));
                    if more.size() > LARGEST {
                        more = variables.set.mk_conjunctive_clause(&more.necessary_clause().unwrap_or_default());
                        weakened[*to] = true;
                    }
                    weakened[*to] |= weakened[node];
                    untraced[*to] |= *loose;
                    if more != ways[*to] {
                        (ways[*to], stale[*to]) = (more, true);
                    }
                }
            }
        }
        self.mark_dominated(&order, &mut untraced);
        weakened.iter_mut().zip(untraced).for_each(|(weakened, untraced)| *weakened |= untraced);
        Reach { variables, ways, weakened }
    }

    /// Marks each node that is reached only through marked ones.
    fn mark_dominated(&self, order: &[usize], marked: &mut [bool]) {
        let mut free = vec![false; marked.len()];
        free[self.atoms.len()] = true;
        for &node in order {
            marked[node] |= !free[node];
            self.transitions[node].iter().for_each(|transition| free[transition.to] |= !marked[node]);
        }
    }

    /// A query's condition is the set of ways to any node that issues it. Branches that meet again vanish.
    pub fn conditions(&self, catalog: &Catalog) -> Vec<Condition> {
        let reach = self.reach(catalog);
        let (mut issued, mut weakened) = (cover::Issued::new(), BTreeSet::new());
        for (node, atom) in self.atoms.iter().enumerate() {
            if let Some(query) = catalog.issued(*atom) {
                let ways = issued.entry(query).or_insert(reach.variables.set.mk_false());
                *ways = ways.or(&reach.ways[node]);
                weakened.extend(reach.weakened[node].then_some(query));
            }
        }
        let conditions = issued.iter().map(|(&query, ways)| {
            let (ways, lone_rows) = reach.variables.with_more_rows(ways.clone(), catalog);
            let ways = reach.variables.without_idle_definitions(&ways, catalog.found(query), catalog);
            let (factors, exact) = cover::factors(&ways, &issued, &reach.variables, catalog);
            Condition { query, factors, weakened: weakened.contains(&query) || !exact, lone_rows }
        });
        conditions.collect()
    }
}

impl Variables {
    fn new(literals: IndexSet<Literal>) -> Self {
        // The library numbers variables with 16 bits. Atoms beyond that are left unconstrained, which is broader.
        let atoms: IndexSet<_> = literals.iter().map(|literal| literal.atom).take(usize::from(u16::MAX) - 2).collect();
        Self { set: BddVariableSet::new_anonymous(atoms.len() as u16), atoms }
    }

    /// No run saw three rows, so what holds of one row is taken to hold of any number. Also gives the results for
    /// which that is broader.
    fn with_more_rows(&self, mut ways: Bdd, catalog: &Catalog) -> (Bdd, Vec<QueryId>) {
        let mut lone = Vec::new();
        for variable in ways.support_set().into_iter().sorted() {
            let Some(first) = catalog.previous_row(self.literal(variable, true).atom) else { continue };
            let broader = ways.or(&ways.var_restrict(variable, false));
            lone.extend((broader != ways).then_some(first));
            ways = broader;
        }
        (ways, lone)
    }

    /// Drops the definitions of rows that neither the query nor its condition reads.
    fn without_idle_definitions(&self, ways: &Bdd, query: Literal, catalog: &Catalog) -> Bdd {
        let mut read = catalog.closure([query]);
        loop {
            let row = |variable| catalog.defines(self.literal(variable, true).atom);
            let rest =
                ways.exists_trigger(|v| row(v).is_some_and(|atom| !read.contains(&Literal { atom, holds: true })));
            let tested = rest.support_set().into_iter().map(|variable| self.literal(variable, true));
            let more = catalog.closure(tested.chain(read.iter().copied()));
            if more.len() == read.len() {
                return rest;
            }
            read = more;
        }
    }

    pub fn variable(&self, atom: AtomId) -> Option<BddVariable> {
        self.atoms.get_index_of(&atom).map(BddVariable::from_index)
    }

    pub fn literal(&self, variable: BddVariable, holds: bool) -> Literal {
        Literal { atom: self.atoms[variable.to_index()], holds }
    }

    pub fn all(&self, cube: &[Literal]) -> Bdd {
        let mut clause = BddPartialValuation::empty();
        for literal in cube {
            match self.variable(literal.atom) {
                Some(variable) if clause.get_value(variable) == Some(!literal.holds) => return self.set.mk_false(),
                Some(variable) => clause.set_value(variable, literal.holds),
                None => {}
            }
        }
        self.set.mk_conjunctive_clause(&clause)
    }

    pub fn any(&self, cubes: &[Cube]) -> Bdd {
        cubes.iter().fold(self.set.mk_false(), |any, cube| any.or(&self.all(cube)))
    }

    /// One way through `ways`, which follows `prefer` wherever it can.
    pub fn pick(&self, ways: &Bdd, mut prefer: impl FnMut(AtomId) -> bool) -> Option<Cube> {
        let (mut node, mut cube) = (ways.root_pointer(), Vec::new());
        while !node.is_terminal() {
            let (low, high) = (ways.low_link_of(node), ways.high_link_of(node));
            let literal = self.literal(ways.var_of(node), true);
            let holds = low.is_zero() || (!high.is_zero() && prefer(literal.atom));
            cube.push(Literal { holds, ..literal });
            node = if holds { high } else { low };
        }
        node.is_one().then_some(cube)
    }
}

#[cfg(test)]
mod tests {
    use ote_model::{Atom, Expr, Param, Select, Type};

    use super::*;

    const FLAGS: usize = 8;

    /// A chain of decisions that ends in one query. `next` says where each outcome leads, if anywhere.
    fn condition(next: impl Fn(usize, bool) -> Option<usize>) -> Condition {
        let mut catalog = Catalog::default();
        let flag = |n| Atom::Branch(Expr::Param(Param::session(&format!("Flag{n}"), Type::Boolean)));
        let mut atoms: Vec<_> = (0..FLAGS).map(|n| catalog.intern(flag(n))).collect();
        let query = catalog.intern_query(Select::plain(Vec::new(), Vec::new(), Expr::TRUE));
        atoms.push(catalog.found(query).atom);
        let mut diagram = Diagram::new(atoms.clone());
        diagram.connect(None, Transition { to: 0, when: vec![Vec::new()], loose: false });
        for (node, holds) in (0..FLAGS).flat_map(|node| [(node, false), (node, true)]) {
            if let Some(to) = next(node, holds) {
                diagram.connect(
                    Some(node),
                    Transition { to, when: vec![vec![Literal { atom: atoms[node], holds }]], loose: false },
                );
            }
        }
        diagram.conditions(&catalog).remove(0)
    }

    #[test]
    fn a_condition_holds_exactly_when_its_query_is_reached() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut step = |node| (random.u8(..6) > 0).then(|| random.usize(node + 1..=FLAGS.min(node + 3)));
            let steps: Vec<_> = (0..FLAGS).map(|node| [step(node), step(node)]).collect();
            let condition = condition(|node, holds| steps[node][usize::from(holds)]);
            for flags in 0..1_usize << FLAGS {
                let mut path = std::iter::successors(Some(0), |node| steps.get(*node)?[flags >> node & 1]);
                let holds = |literal: &Literal| (flags >> literal.atom.0 & 1 == 1) == literal.holds;
                let stated = condition.factors.iter().all(|factor| factor.iter().any(|cube| cube.iter().all(holds)));
                assert_eq!(stated, path.any(|node| node == FLAGS), "seed {seed}, flags {flags:b}");
            }
        }
    }

    #[test]
    fn guards_in_a_row_stay_separate_factors() {
        let either_of_two = |node: usize, holds| match (node % 2, holds) {
            (0, true) => Some(node + 2),
            (1, false) => None,
            _ => Some(node + 1),
        };
        let sizes: Vec<_> = condition(either_of_two).factors.iter().map(Vec::len).collect();
        assert_eq!(sizes, [1, 2, 2, 2, 2]);
    }
}
