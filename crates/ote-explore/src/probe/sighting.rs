//! A run with two rows of a list, read as what was decided of each.

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Expr, Literal, QueryId};
use rustc_hash::FxHashMap;

use crate::groups::Groups;
use crate::learnt::Course;
use crate::rows::{Transfer, rests_on};

/// A query that the run issued.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Read {
    /// Its atom if its row were the only one.
    pub twin: AtomId,
    /// Which of the two rows it reads, if any.
    pub row: Option<usize>,
    /// Whether it pairs a value of one row with a value of the other, as `a IN (…) AND b IN (…)` does.
    pub crosses: bool,
}

impl Read {
    pub fn may_have(self, row: usize) -> bool {
        self.row.is_none_or(|own| own == row)
    }
}

#[derive(Clone, Copy)]
struct Decision {
    holds: bool,
    /// The first and the last step at which it was made. None if it is only assumed.
    steps: Option<(usize, usize)>,
}

#[derive(Default)]
pub struct Sighting {
    shared: FxHashMap<AtomId, bool>,
    /// Each as if its row were the only one.
    rows: [IndexMap<AtomId, Decision>; 2],
    pub reads: Vec<Read>,
}

impl Sighting {
    pub fn new(catalog: &mut Catalog, run: &Course, assumed: &[Literal], [first, second]: [QueryId; 2]) -> Self {
        let (mut seen, mut transfer) = (Self::default(), Transfer::new(second, first));
        let made = run.events.iter().enumerate().map(|(step, event)| (event.literal, Some(step)));
        for (literal, step) in made.chain(assumed.iter().map(|literal| (*literal, None))) {
            let (row, Literal { atom: twin, holds }) = if rests_on(catalog, literal.atom, second) {
                (Some(1), transfer.literal(catalog, literal))
            } else {
                ((literal != catalog.found(first) && rests_on(catalog, literal.atom, first)).then_some(0), literal)
            };
            match row {
                None => _ = seen.shared.entry(twin).or_insert(holds),
                Some(row) => {
                    let made = seen.rows[row].entry(twin).or_insert(Decision { holds, steps: step.zip(step) });
                    made.steps = made.steps.map(|(earliest, latest)| (earliest, step.unwrap_or(latest)));
                }
            }
            if let Some(query) = step.and(catalog.issued(literal.atom)) {
                seen.reads.extend(match row {
                    Some(1) => reads_of_second(catalog, query, twin, [first, second]),
                    _ => vec![Read { twin, row, crosses: false }],
                });
            }
        }
        seen.reads = seen.reads.iter().copied().unique().collect();
        seen
    }

    /// Whether the condition gives the query, if each group of its tests is made on one of the rows.
    pub fn explains(&self, catalog: &Catalog, read: Read, condition: &Condition, groups: &Groups) -> bool {
        let choices = (0..groups.count()).map(|_| 0..2).multi_cartesian_product();
        let mut choices = choices.filter(|rows| read.may_have(rows[groups.of(catalog, read.twin)]));
        choices.any(|rows| {
            let of_row = |atom| self.rows[rows[groups.of(catalog, atom)]].get(&atom).map(|made| made.holds);
            condition.allows(|atom| self.shared.get(&atom).copied().or_else(|| of_row(atom)))
        })
    }

    /// Groups that explain the query, and the decision by which its row failed a test that the other row passed.
    ///
    /// What the handler asks of that row after it has made the test on the other is part of another pass over the list.
    pub fn regroup(
        &self,
        catalog: &Catalog,
        read: Read,
        condition: &Condition,
        groups: &Groups,
    ) -> Option<(Groups, Literal)> {
        let rows = (0..2).filter(|row| read.may_have(*row));
        rows.cartesian_product(0..groups.count()).find_map(|(row, group)| {
            let own = self.rows[row].iter().filter(|(atom, _)| groups.of(catalog, **atom) == group).collect_vec();
            let mut known = self.shared.clone();
            let (test, failed) = own.iter().find(|(atom, made)| {
                known.insert(**atom, made.holds);
                !condition.allows(|atom| known.get(&atom).copied())
            })?;
            let passed = self.rows[1 - row].get(*test).and_then(|made| made.steps);
            let over = passed.into_iter().chain(failed.steps).map(|(earliest, _)| earliest).max()?;
            let later = own.iter().filter(|(atom, made)| atom != test && made.steps.is_some_and(|it| it.1 > over));
            let groups = groups.with(later.map(|(atom, _)| **atom).chain(read.row.map(|_| read.twin)))?;
            let failure = Literal { atom: **test, holds: failed.holds };
            self.explains(catalog, read, condition, &groups).then_some((groups, failure))
        })
    }
}

/// A query that reads the second row may read the first as well.
fn reads_of_second(catalog: &Catalog, query: QueryId, twin: AtomId, [first, second]: [QueryId; 2]) -> Vec<Read> {
    let of_list = |row: AtomId| rests_on(catalog, row, first);
    let mut rows = catalog.needs(catalog.found(query).atom).iter().map(|row| row.atom);
    let both = rows.any(|row| of_list(row) && !rests_on(catalog, row, second));
    let uses_row = |term: &&Expr| term.any(|it| matches!(it, Expr::Field(it) if of_list(catalog.found(it.query).atom)));
    let uses = |alone| catalog.query(alone).filter.conjuncts().iter().filter(uses_row).count();
    let crosses = both && catalog.issued(twin).is_some_and(|alone| uses(alone) > 1);
    (usize::from(!both)..2).map(|row| Read { twin, row: Some(row), crosses }).collect()
}
