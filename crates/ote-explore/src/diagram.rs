//! The ways from the start of a handler to each of its decisions, as binary decision diagrams.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Literal};

use crate::variables::{Decided, Variables};

/// Past this many nodes, a diagram is weakened until it has `SHRUNK`.
const LARGEST: usize = 20_000;
const SHRUNK: usize = 1_000;

/// Both are halved each time that `spread` has built this many nodes, so that it ends soon on any graph.
#[derive(Clone, Copy)]
pub enum Work {
    /// For steering runs, which is done again and again.
    Slight = 2_000_000,
    Full = 20_000_000,
}

/// Nodes, in all the diagrams of a reach.
const COSTLY: usize = 100_000;
/// Rounds of `reach`, each of which takes from the last what is known not to be decided.
const ROUNDS: usize = 7;

/// What a test makes of a run that never decides its atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecided {
    /// It depends on the input, which the run does not show.
    Open,
    /// As for a flag that is set where the decision is made.
    Fails,
    /// As for a crash that follows the other outcome.
    Passes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub literal: Literal,
    pub undecided: Undecided,
}

impl From<Literal> for Test {
    fn from(literal: Literal) -> Self {
        Self { literal, undecided: Undecided::Open }
    }
}

pub struct Transition {
    pub to: usize,
    /// It can be taken when all the tests of one of these pass.
    pub when: Vec<Vec<Test>>,
    /// It also depends on something that is not traced.
    pub loose: bool,
}

/// The prefix tree or the flow graph, reduced to what conditions need.
pub struct Diagram {
    pub atoms: Vec<AtomId>,
    /// The last entry is the start.
    transitions: Vec<Vec<Transition>>,
    /// The order of the variables, if it is not that of the nodes.
    ranking: Vec<AtomId>,
}

pub struct Reach {
    pub variables: Variables,
    /// By node.
    pub ways: Vec<Bdd>,
    pub weakened: Vec<bool>,
    /// Whether the nodes that nothing needs were left without ways.
    pub is_partial: bool,
}

impl Reach {
    /// Whether it is better used again, a little stale, than worked out after every few runs.
    pub fn is_costly(&self) -> bool {
        self.ways.iter().map(Bdd::size).sum::<usize>() > COSTLY
    }
}

impl Diagram {
    pub fn new(atoms: Vec<AtomId>) -> Self {
        Self { transitions: (0..=atoms.len()).map(|_| Vec::new()).collect(), atoms, ranking: Vec::new() }
    }

    pub fn connect(&mut self, from: Option<usize>, transition: Transition) {
        self.transitions[from.unwrap_or(self.atoms.len())].push(transition);
    }

    /// Drops the transitions to nodes that are not `kept` and on which no query's condition rests, and so leaves those
    /// without ways. Tests can still name their atoms, so `ranking` has all the atoms, earliest first.
    pub fn without_dead_ends(mut self, ranking: Vec<AtomId>, kept: &[usize], catalog: &Catalog) -> Self {
        self.ranking = ranking;
        let mut sources = vec![Vec::new(); self.transitions.len()];
        for (from, transitions) in self.transitions.iter().enumerate() {
            transitions.iter().for_each(|transition| sources[transition.to].push((from, transition)));
        }
        let nodes = (0..self.atoms.len()).into_group_map_by(|node| self.atoms[*node]);
        let mut stack = (0..self.atoms.len()).filter(|node| catalog.issued(self.atoms[*node]).is_some()).collect_vec();
        stack.extend(kept);
        let mut needed = vec![false; sources.len()];
        while let Some(node) = stack.pop() {
            if std::mem::replace(&mut needed[node], true) {
                continue;
            }
            for (from, transition) in &sources[node] {
                let watched = transition.when.iter().flatten().filter(|test| test.undecided != Undecided::Open);
                stack.extend(watched.filter_map(|test| nodes.get(&test.literal.atom)).flatten().chain([from]));
            }
        }
        self.transitions.iter_mut().for_each(|transitions| transitions.retain(|transition| needed[transition.to]));
        self
    }

    pub fn is_large(&self) -> bool {
        !self.ranking.is_empty()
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

    pub fn reach(&self, catalog: &Catalog, most: Work) -> Reach {
        let order = self.order();
        let atoms = self.ranking.iter().chain(order.iter().filter_map(|node| self.atoms.get(*node)));
        let variables = Variables::new(catalog.closure(atoms.map(|atom| Literal { atom: *atom, holds: true })));
        let avoided = self.testers(Undecided::Passes);
        // The first round takes no atom to be decided, which errs toward the broader view, as every other round does.
        let (mut decided, mut settled) = (Decided::default(), false);
        let (mut ways, mut weakened) = self.spread(&variables, &order, &decided, most);
        for _ in 1..ROUNDS {
            let sure = |node: usize| avoided.contains_key(&self.atoms[node]) && !weakened[node];
            let next = self.decided(&variables, &ways, sure);
            settled = next == decided;
            if settled {
                break;
            }
            decided = next;
            (ways, weakened) = self.spread(&variables, &order, &decided, most);
        }
        let mut untraced = vec![false; ways.len()];
        self.transitions.iter().flatten().for_each(|transition| untraced[transition.to] |= transition.loose);
        let vague: BTreeSet<_> = (0..self.atoms.len())
            .filter(|node| weakened[*node] || untraced[*node])
            .map(|node| self.atoms[node])
            .collect();
        let doubtful = |test: &Test| {
            (test.undecided != Undecided::Open && vague.contains(&test.literal.atom))
                || (test.undecided == Undecided::Passes && !settled)
        };
        for Transition { to, when, .. } in self.transitions.iter().flatten() {
            untraced[*to] |= when.iter().flatten().any(doubtful);
        }
        self.mark_dominated(&order, &mut untraced);
        weakened.iter_mut().zip(untraced).for_each(|(weakened, untraced)| *weakened |= untraced);
        Reach { variables, ways, weakened, is_partial: self.is_large() }
    }

    /// For each atom that has such a test, the nodes from which it is made.
    fn testers(&self, undecided: Undecided) -> BTreeMap<AtomId, BTreeSet<usize>> {
        let mut testers: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (from, transitions) in self.transitions.iter().enumerate() {
            let tests = transitions.iter().flat_map(|transition| transition.when.iter().flatten());
            for test in tests.filter(|test| test.undecided == undecided) {
                testers.entry(test.literal.atom).or_default().insert(from);
            }
        }
        testers
    }

    fn decided(&self, variables: &Variables, ways: &[Bdd], wanted: impl Fn(usize) -> bool) -> Decided {
        let mut decided = Decided::default();
        for node in (0..self.atoms.len()).filter(|node| wanted(*node)) {
            let known = decided.entry(self.atoms[node]).or_insert_with(|| variables.any(&[]));
            *known = known.or(&ways[node]);
        }
        decided
    }

    /// The ways to each node, and whether they had to be weakened. `avoided` is for the tests that pass if undecided.
    fn spread(&self, variables: &Variables, order: &[usize], avoided: &Decided, most: Work) -> (Vec<Bdd>, Vec<bool>) {
        let (waiting, mut decided) = (self.testers(Undecided::Fails), Decided::default());
        let mut ways = vec![variables.any(&[]); self.transitions.len()];
        let (mut weakened, mut stale) = (vec![false; ways.len()], vec![false; ways.len()]);
        (ways[self.atoms.len()], stale[self.atoms.len()]) = (variables.all(&[]), true);
        let mut work = 0;
        let bounded = |ways: Bdd, work: usize, weakened: &mut bool| {
            let halvings = (work / most as usize).min(SHRUNK.ilog2() as usize - 2);
            let large = ways.size() > LARGEST >> halvings;
            *weakened |= large;
            if large { variables.shrunk(ways, SHRUNK >> halvings) } else { ways }
        };
        while stale.contains(&true) {
            for &node in order {
                if !std::mem::take(&mut stale[node]) {
                    continue;
                }
                for Transition { to, when, .. } in &self.transitions[node] {
                    let passing = when.iter().map(|way| variables.passing(&ways[node], way, &decided, avoided));
                    let more = passing.fold(ways[*to].clone(), |more, way| {
                        work += ways[node].size() + way.size() + more.size();
                        bounded(more.or(&way), work, &mut weakened[*to])
                    });
                    weakened[*to] |= weakened[node];
                    if more == ways[*to] {
                        continue;
                    }
                    let atom = self.atoms[*to];
                    if let Some(waiting) = waiting.get(&atom) {
                        let known = decided.entry(atom).or_insert_with(|| variables.any(&[]));
                        *known = bounded(known.or(&more), work, &mut weakened[*to]);
                        waiting.iter().for_each(|from| stale[*from] = true);
                    }
                    (ways[*to], stale[*to]) = (more, true);
                }
            }
        }
        (ways, weakened)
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
}

#[cfg(test)]
pub mod tests {
    use ote_model::{Atom, Condition, Cube, Expr, Param, Select, Type};

    use super::*;

    const FLAGS: usize = 8;

    /// The atoms of some branches, and then of some queries.
    pub fn flags_and_queries(flags: usize, queries: usize) -> (Catalog, Vec<AtomId>) {
        let mut catalog = Catalog::default();
        let flag = |n| Expr::Param(Param::session(&format!("Flag{n}"), Type::Boolean));
        let mut atoms: Vec<_> = (0..flags).map(|n| catalog.intern(Atom::Branch(flag(n)))).collect();
        for n in flags..flags + queries {
            let query = catalog.intern_query(Select::plain(Vec::new(), Vec::new(), flag(n)));
            atoms.push(catalog.found(query).atom);
        }
        (catalog, atoms)
    }

    /// A chain of decisions that ends in one query. `next` says where each outcome leads, if anywhere.
    fn condition(impossible: &[Cube], next: impl Fn(usize, bool) -> Option<usize>) -> Condition {
        let (catalog, atoms) = flags_and_queries(FLAGS, 1);
        let mut diagram = Diagram::new(atoms.clone());
        diagram.connect(None, Transition { to: 0, when: vec![Vec::new()], loose: false });
        for (node, holds) in (0..FLAGS).flat_map(|node| [(node, false), (node, true)]) {
            if let Some(to) = next(node, holds) {
                diagram.connect(
                    Some(node),
                    Transition { to, when: vec![vec![Literal { atom: atoms[node], holds }.into()]], loose: false },
                );
            }
        }
        diagram.conditions(&catalog, impossible).remove(0)
    }

    #[test]
    fn a_condition_holds_exactly_when_its_query_is_reached() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut step = |node| (random.u8(..6) > 0).then(|| random.usize(node + 1..=FLAGS.min(node + 3)));
            let steps: Vec<_> = (0..FLAGS).map(|node| [step(node), step(node)]).collect();
            let mut literal = || Literal { atom: AtomId(random.u32(..FLAGS as u32)), holds: random.bool() };
            let impossible: Vec<Cube> = (0..seed % 4).map(|_| vec![literal(), literal()]).collect();
            let condition = condition(&impossible, |node, holds| steps[node][usize::from(holds)]);
            for flags in 0..1_usize << FLAGS {
                let mut path = std::iter::successors(Some(0), |node| steps.get(*node)?[flags >> node & 1]);
                let holds = |literal: &Literal| (flags >> literal.atom.0 & 1 == 1) == literal.holds;
                if impossible.iter().any(|core| core.iter().all(holds)) {
                    continue;
                }
                let stated = condition.factors.iter().all(|factor| factor.iter().any(|cube| cube.iter().all(holds)));
                assert_eq!(stated, path.any(|node| node == FLAGS), "seed {seed}, flags {flags:b}");
            }
        }
    }

    #[test]
    fn a_condition_does_not_rule_out_what_cannot_be() {
        let flag = |atom, holds| Literal { atom: AtomId(atom), holds };
        let either = |node: usize, holds| if holds { Some(FLAGS) } else { (node == 0).then_some(1) };
        assert_eq!(condition(&[], either).factors[1].len(), 2);
        assert_eq!(condition(&[vec![flag(0, false), flag(1, false)]], either).factors, [[[]], [[]]]);
    }

    #[test]
    fn a_condition_with_too_many_ways_keeps_its_first_check() {
        let (catalog, atoms) = flags_and_queries(12, 1);
        let mut diagram = Diagram::new(atoms.clone());
        let literal = |n: usize, holds| Literal { atom: atoms[n], holds };
        for node in 0..12 {
            diagram
                .connect((node > 0).then(|| node - 1), Transition { to: node, when: vec![Vec::new()], loose: false });
        }
        // One of the first two flags is set, and so is an odd number of all twelve.
        let passing = (0..1_u32 << 12).filter(|flags| flags & 3 != 0 && flags.count_ones() % 2 == 1);
        let when = passing.map(|flags| (0..12).map(|n| literal(n, flags >> n & 1 == 1).into()).collect()).collect();
        diagram.connect(Some(11), Transition { to: 12, when, loose: false });

        let condition = diagram.conditions(&catalog, &[]).remove(0);
        assert!(condition.weakened);
        assert_eq!(condition.factors[1], [[literal(0, true)], [literal(1, true)]]);
    }

    #[test]
    fn guards_in_a_row_stay_separate_factors() {
        let either_of_two = |node: usize, holds| match (node % 2, holds) {
            (0, true) => Some(node + 2),
            (1, false) => None,
            _ => Some(node + 1),
        };
        let sizes: Vec<_> = condition(&[], either_of_two).factors.iter().map(Vec::len).collect();
        assert_eq!(sizes, [1, 2, 2, 2, 2]);
    }
}
