//! Finds the values of a statement that can be arguments: those that it compares with a column.

use std::ops::Range;

use itertools::Itertools;
use ote_model::{Dialect, Expr, Op, Schema, Select, Type, Value};
use ote_sql::{Slot, Statement};

use crate::pattern::{Place, argument, number, place};
use crate::values::SECOND;
use crate::vocabulary::Vocabulary;

/// Of tries to lower one statement.
const MOST_TRIES: usize = 64;

/// Lowers the statement with an unknown in each slot that can take one, to see what each is compared with.
pub fn places(statement: &Statement, schema: &Schema, vocabulary: &Vocabulary) -> Vec<Option<Place>> {
    let mut places = vec![None; statement.slots().len()];
    if let Some(select) = with_unknowns(statement, schema) {
        select.walk(&mut |term| {
            compared(&select, term, schema.dialect, vocabulary).into_iter().for_each(|(at, it)| places[at] = Some(it))
        });
    }
    places
}

/// A literal such as an interval's must stay. Those are found by halving.
fn with_unknowns(statement: &Statement, schema: &Schema) -> Option<Select> {
    let lower = |unknown: &[Range<usize>]| {
        let terms = statement.slots().iter().enumerate().map(|(at, slot)| match slot {
            Slot::Bind(_) => Some(argument(at, Type::Integer)),
            Slot::Literal { value, .. } => {
                unknown.iter().any(|range| range.contains(&at)).then(|| argument(at, value.sort().ty))
            }
        });
        statement.to_select(schema, &terms.collect_vec()).ok()
    };
    let (mut unknown, mut untried, mut select) = (Vec::new(), Vec::new(), None);
    untried.push(0..statement.slots().len());
    for _ in 0..MOST_TRIES {
        let Some(range) = untried.pop() else { break };
        unknown.push(range.clone());
        if let Some(lowered) = lower(&unknown) {
            select = Some(lowered);
        } else {
            unknown.pop();
            let middle = range.start + range.len() / 2;
            untried.extend([middle..range.end, range.start..middle].into_iter().filter(|_| range.len() > 1));
        }
    }
    select.or_else(|| lower(&[]))
}

fn compared(select: &Select, term: &Expr, dialect: Dialect, vocabulary: &Vocabulary) -> Option<(usize, Place)> {
    let Expr::Apply(Op::Eq | Op::Lt | Op::Le, sides) = term else { return None };
    let (left, right) = sides.iter().map(|side| side.unlowered().unwrap_or(side)).collect_tuple()?;
    [(left, right), (right, left)].into_iter().find_map(|(side, column)| {
        let place = place(select, column, vocabulary)?;
        let side = shifted(side).map_or(side, |(time, _)| time);
        Some((number(uncast(side, place.ty, dialect).unwrap_or(side))?, place))
    })
}

/// What is cast, if the cast would leave a value of this type as it is. MySQL's drops the fraction of a second.
fn uncast(term: &Expr, ty: Type, dialect: Dialect) -> Option<&Expr> {
    let keeps = matches!(ty, Type::Integer | Type::Date) || (ty == Type::Time && dialect == Dialect::Postgresql);
    match term {
        Expr::Apply(Op::Cast(target), args) if keeps && *target == ty => args.first(),
        _ => None,
    }
}

/// A time, and the seconds that are added to it.
fn shifted(term: &Expr) -> Option<(&Expr, i64)> {
    let Expr::Apply(Op::Shift, args) = term else { return None };
    let [time, Expr::Lit(Value::Integer(seconds))] = args.as_slice() else { return None };
    (time.sort().ty == Type::Time).then_some((time, *seconds))
}

/// The query with an argument for the sum of a time and an interval, since that is what a view's test is about. For
/// each such slot, the microseconds by which the argument is later.
pub fn unshifted(select: &Select) -> (Select, Vec<(usize, i64)>) {
    let sums = select.parts().into_iter().filter_map(shifted).filter(|(_, by)| by.unsigned_abs() < 1 << 40);
    let sums = sums.filter_map(|(time, by)| Some((number(time)?, by))).unique_by(|(slot, _)| *slot).collect_vec();
    if sums.is_empty() {
        return (select.clone(), sums);
    }
    let select = select.rewrite(&mut |term| {
        let (time, own) = shifted(term).unwrap_or((term, 0));
        let (_, by) = sums.iter().find(|(slot, _)| number(time) == Some(*slot))?;
        Some(time.clone().shift(Expr::integer(own.saturating_sub(*by))))
    });
    (select, sums.into_iter().map(|(slot, by)| (slot, by * SECOND)).collect())
}
