//! Literals as the variables of binary decision diagrams.

use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Cube, Literal, QueryId};

use crate::cover;
use crate::diagram::{Test, Undecided};

pub struct Variables {
    set: BddVariableSet,
    atoms: IndexSet<AtomId>,
}

/// The ways to any node that decides an atom.
pub type Decided = BTreeMap<AtomId, Bdd>;

impl Variables {
    pub fn new(literals: IndexSet<Literal>) -> Self {
        // The library numbers variables with 16 bits. Atoms beyond that are left unconstrained, which is broader.
        let atoms: IndexSet<_> = literals.iter().map(|literal| literal.atom).take(usize::from(u16::MAX) - 2).collect();
        Self { set: BddVariableSet::new_anonymous(atoms.len() as u16), atoms }
    }

    /// The literals that `ways` implies.
    pub fn demanded(&self, ways: &Bdd) -> Vec<Literal> {
        let values = ways.necessary_clause().unwrap_or_default().to_values();
        values.into_iter().map(|(variable, holds)| self.literal(variable, holds)).collect()
    }

    /// The literals that `ways` implies, and what it says of the earliest decisions.
    pub fn shrunk(&self, mut ways: Bdd, size: usize) -> Bdd {
        let units = self.set.mk_conjunctive_clause(&ways.necessary_clause().unwrap_or_default());
        while ways.size() > size {
            ways = cover::earlier_part(&ways);
        }
        ways.and(&units)
    }

    /// No run saw three rows, so what holds of one row is taken to hold of any number. Also gives the results for
    /// which that is broader.
    pub fn with_more_rows(&self, mut ways: Bdd, catalog: &Catalog) -> (Bdd, Vec<QueryId>) {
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
    pub fn without_idle_definitions(&self, ways: &Bdd, query: Literal, catalog: &Catalog) -> Bdd {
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

    /// The atoms on which `ways` depends, earliest first.
    pub fn support(&self, ways: &Bdd) -> Vec<AtomId> {
        ways.support_set().into_iter().sorted().map(|variable| self.atoms[variable.to_index()]).collect()
    }

    /// What `ways` says of the other atoms.
    pub fn without(&self, ways: &Bdd, mut is_dropped: impl FnMut(AtomId) -> bool) -> Bdd {
        let dropped = self.support(ways).into_iter().filter(|atom| is_dropped(*atom));
        ways.exists(&dropped.filter_map(|atom| self.variable(atom)).collect_vec())
    }

    /// What `ways` comes to where the literal holds.
    pub fn given(&self, ways: &Bdd, literal: Literal) -> Bdd {
        self.variable(literal.atom).map_or_else(|| ways.clone(), |variable| ways.var_restrict(variable, literal.holds))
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

    /// Whether `ways` is `value` for some input that satisfies the cube. This builds no diagram.
    pub fn can_be(&self, ways: &Bdd, value: bool, cube: &[Literal]) -> bool {
        let mut fixed = vec![None; self.atoms.len()];
        for literal in cube {
            let Some(variable) = self.variable(literal.atom) else { continue };
            if fixed[variable.to_index()].replace(literal.holds) == Some(!literal.holds) {
                return false;
            }
        }
        let (mut stack, mut seen) = (vec![ways.root_pointer()], FixedBitSet::with_capacity(ways.size()));
        while let Some(node) = stack.pop() {
            if node.as_bool() == Some(value) {
                return true;
            }
            if !node.is_terminal() && !seen.put(node.to_index()) {
                let fixed = fixed[ways.var_of(node).to_index()];
                stack.extend((fixed != Some(true)).then(|| ways.low_link_of(node)));
                stack.extend((fixed != Some(false)).then(|| ways.high_link_of(node)));
            }
        }
        false
    }

    /// The part of `ways` that passes the tests.
    pub fn passing(&self, ways: &Bdd, tests: &[Test], required: &Decided, avoided: &Decided) -> Bdd {
        let plain = tests.iter().filter(|test| test.undecided != Undecided::Passes).map(|test| test.literal);
        tests.iter().fold(ways.and(&self.all(&plain.collect_vec())), |ways, test| {
            let atom = &test.literal.atom;
            match (test.undecided, required.get(atom), avoided.get(atom)) {
                (Undecided::Fails, Some(decided), _) => ways.and(decided),
                (Undecided::Fails, None, _) => self.set.mk_false(),
                (Undecided::Passes, _, Some(decided)) => ways.and_not(&decided.and(&self.all(&[!test.literal]))),
                _ => ways,
            }
        })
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
