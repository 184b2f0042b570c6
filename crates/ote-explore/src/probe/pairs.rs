//! What to wish of the two rows of a probe.

use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Literal, Op, QueryId};

use crate::rows::{Transfer, rests_on};

pub struct Pair {
    pub wishes: Vec<Literal>,
    /// The wishes that are taken to be met if the run does not decide them. `any?` leaves later rows unread.
    pub assumed: Vec<Literal>,
}

impl From<Vec<Literal>> for Pair {
    fn from(wishes: Vec<Literal>) -> Self {
        Self { wishes, assumed: Vec::new() }
    }
}

/// The two rows are alike, either is unlike that of `example`, they have no nulls, or the rows found through them are alike too.
pub fn contrasts(catalog: &mut Catalog, example: &[Literal], [first, second]: [QueryId; 2]) -> Vec<Vec<Literal>> {
    let [own, moved] = [first, second].map(|row| branches(catalog, example, first, row));
    let filled = |tests: &[Literal]| {
        tests.iter().map(|it| Literal { holds: it.holds && !is_null_test(catalog, *it), ..*it }).collect_vec()
    };
    let wishes = [
        (own.clone(), moved.clone()),
        (own.clone(), unlike(catalog, &moved)),
        (unlike(catalog, &own), moved.clone()),
        (filled(&own), filled(&moved)),
    ];
    let deep = [example, &everything(catalog, example, first, second)].concat();
    wishes.into_iter().map(|(one, other)| [&one, &other, example].concat()).chain([deep]).collect()
}

/// The run's branches on one row, as branches on another.
pub fn branches(catalog: &mut Catalog, run: &[Literal], from: QueryId, to: QueryId) -> Vec<Literal> {
    let on_row = |literal: &&Literal| {
        matches!(catalog.atom(literal.atom), Atom::Branch(_))
            && catalog.needs(literal.atom).contains(&catalog.found(from))
    };
    let own = run.iter().filter(on_row).copied().collect_vec();
    Transfer::new(from, to).literals(catalog, own)
}

/// All that the run decided of one row and of those that it found through that row, as said of another.
pub fn everything(catalog: &mut Catalog, run: &[Literal], from: QueryId, to: QueryId) -> Vec<Literal> {
    let own = run.iter().filter(|literal| rests_on(catalog, literal.atom, from)).copied().collect_vec();
    Transfer::new(from, to).literals(catalog, own)
}

/// The opposite outcomes, but for tests of null, on which the other branches rest.
fn unlike(catalog: &Catalog, branches: &[Literal]) -> Vec<Literal> {
    branches.iter().map(|literal| if is_null_test(catalog, *literal) { *literal } else { !*literal }).collect()
}

pub fn is_null_test(catalog: &Catalog, literal: Literal) -> bool {
    matches!(catalog.atom(literal.atom), Atom::Branch(Expr::Apply(Op::IsNull, _)))
}
