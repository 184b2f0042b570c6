//! A plain query with its values taken out. Templates are about patterns, so they serve every user and id.

use std::sync::Arc;

use itertools::Itertools;
use ote_model::{Expr, Op, Param, Select, Type, Value};

use crate::bounded::Bounded;
use crate::store::digest;
use crate::values::SECOND;
use crate::vocabulary::{Domain, Holder, Vocabulary};

/// Where a value stands in a query or in its result.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub holder: Holder,
    pub domain: Domain,
    pub ty: Type,
}

/// A digest of the query, and so the same in every process.
pub type PatternId = u128;

pub struct Pattern {
    pub id: PatternId,
    /// Its arguments are the parameters that [`argument`] names, in order of appearance.
    pub select: Select,
    pub arguments: Vec<Place>,
    /// The outputs that can matter to a proof, each after its position.
    pub cells: Vec<(usize, Place)>,
    /// The arguments that a view compares with `:Now`, each with the microseconds by which it shifts that.
    pub clocks: Vec<(usize, i64)>,
}

/// A pattern, and the statement's slot for each of its arguments.
pub struct Part {
    pub pattern: Arc<Pattern>,
    pub slots: Vec<usize>,
}

impl Part {
    pub fn arguments(&self, values: &[Value]) -> Vec<Value> {
        self.slots.iter().map(|slot| values[*slot].clone()).collect()
    }
}

pub fn argument(number: usize, ty: Type) -> Expr {
    Expr::Param(Param::session(&format!("${number}"), ty))
}

pub fn number(term: &Expr) -> Option<usize> {
    let Expr::Param(param) = term else { return None };
    param.name.strip_prefix('$')?.parse().ok()
}

pub fn size(select: &Select) -> usize {
    let mut terms = 1;
    select.walk(&mut |_| terms += 1);
    terms * size_of::<Expr>()
}

pub struct Patterns {
    pub known: Bounded<Select, Arc<Pattern>>,
}

impl Patterns {
    pub fn new(bytes: usize) -> Self {
        Self { known: Bounded::new(bytes) }
    }

    /// The arguments of `select` are numbered by slot, and `places` has the place of each such slot.
    pub fn part(&mut self, select: &Select, places: &[Option<Place>], vocabulary: &Vocabulary) -> Part {
        let mut found = Vec::new();
        select.walk(&mut |term| found.extend(number(term).and_then(|slot| Some((slot, places[slot]?)))));
        let (slots, arguments): (Vec<_>, Vec<_>) = found.into_iter().unique_by(|(slot, _)| *slot).unzip();
        let select = select.renumber(&mut 0).rewrite(&mut |term| {
            let slot = number(term)?;
            Some(argument(slots.iter().position(|known| *known == slot)?, term.sort().ty))
        });
        let pattern = self.known.get(&select).unwrap_or_else(|| {
            let (cells, clocks) = (cells(&select, vocabulary), clocks(&arguments, vocabulary));
            let pattern = Arc::new(Pattern { id: digest(&select), select: select.clone(), arguments, cells, clocks });
            self.known.put(select, pattern.clone(), 2 * size(&pattern.select));
            pattern
        });
        Part { pattern, slots }
    }
}

pub fn place(select: &Select, term: &Expr, vocabulary: &Vocabulary) -> Option<Place> {
    let holder = vocabulary.holder(select, term).filter(|_| matches!(term, Expr::Column(_)))?;
    Some(Place { holder, domain: vocabulary.domain(holder), ty: term.sort().ty })
}

fn cells(select: &Select, vocabulary: &Vocabulary) -> Vec<(usize, Place)> {
    let measured = |output: &Expr| {
        let (holder, ty) = (vocabulary.of_subqueries(output.sort().ty), output.sort().ty);
        Place { holder, domain: vocabulary.domain(holder), ty }
    };
    let place = |it| if select.is_aggregate() { Some(measured(it)) } else { place(select, it, vocabulary) };
    let places = select.outputs.iter().enumerate().filter_map(|(at, output)| Some((at, place(output)?)));
    places.filter(|(_, place)| vocabulary.is_read(place.holder)).collect()
}

fn clocks(arguments: &[Place], vocabulary: &Vocabulary) -> Vec<(usize, i64)> {
    let now = Expr::Param(Param::now());
    let shift = |side: &Expr| match side {
        Expr::Apply(Op::Shift, args) => match args.as_slice() {
            [time, Expr::Lit(Value::Integer(seconds))] if *time == now => seconds.checked_mul(SECOND),
            _ => None,
        },
        _ => (*side == now).then_some(0),
    };
    let pairs = arguments.iter().enumerate().cartesian_product(&vocabulary.tests);
    let tested = pairs.filter(|((_, place), test)| test.columns.iter().any(|(_, holder)| *holder == place.holder));
    tested.filter_map(|((at, _), test)| Some((at, test.sides.iter().find_map(shift)?))).unique().collect()
}
