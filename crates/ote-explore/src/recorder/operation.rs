//! The terms for what Ruby computes from symbolic values.

use ote_model::{Atom, Expr, Op, Site, Type, Value};
use serde::Deserialize;

use super::text::{self, numeral};
use super::{Recorder, Term};

/// Enough for a library to say whether there is another page, or whether too many attempts have failed.
const MOST_CALCULATIONS: usize = 3;
/// A longer calculation is a loop's running total, which no view could state.
const MOST_STEPS: usize = 10;
const SECONDS: &str = "Time#to_i\n.to_i";
const ELAPSED: &str = "Time#-\n.to_f";
const QUOTIENT: &str = "Float#/";
/// A rounded quotient is guessed only up to this. Dividing reals exactly can stall the solver.
const MOST_PERIODS: i64 = 3;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operation {
    Equal,
    Less,
    AtMost,
    IsNull,
    Add,
    Subtract,
    Multiply,
    /// Ruby rounds the quotient down, and SQL toward zero. The divisor is positive.
    Divide,
    Modulo,
    /// Of a real, by a positive integer.
    Quotient,
    Remainder,
    Floor,
    Ceiling,
    Mask,
    Concat,
    /// Each of these has a constant for its second operand.
    StartsWith,
    EndsWith,
    Contains,
    /// That of a JSON document, as JSON, and as the text of a string.
    Member,
    MemberText,
    Lower,
    Trim,
    Shift,
    ToInteger,
    ToReal,
    ToText,
    ToTime,
    ToDate,
    Seconds,
    Elapsed,
}

impl Recorder {
    pub fn apply(&mut self, operation: Operation, terms: &[Term]) -> Term {
        let args: Vec<_> = terms.iter().map(|term| self.expr(*term).clone()).collect();
        let first = || args.first().cloned().unwrap_or(Expr::NULL);
        let last = || args.last().cloned().unwrap_or(Expr::NULL);
        let call = |name: &str, ty| Expr::apply(Op::Call(name.into(), ty), args.clone());
        let binary = |op, a, b| Expr::apply(op, vec![a, b]);
        let modulo = || binary(Op::Mod, binary(Op::Add, binary(Op::Mod, first(), last()), last()), last());
        // SQL cannot state these as Ruby computes them, but the solver can make a good guess.
        let guessed = |name: &str, ty, guess| Expr::Apply(Op::Ruby(name.into(), ty), vec![guess, Expr::integer(0)]);
        let rounded = |name: &str, op| match argument(&first(), QUOTIENT) {
            Some(Expr::Apply(Op::Div, sides)) => guessed(name, Type::Integer, periods(&sides[0], &sides[1], op)),
            _ => Expr::Apply(Op::Ruby(name.into(), Type::Integer), args.clone()),
        };
        let dialect = self.schema.dialect;
        let constant = if let Expr::Lit(Value::Text(text)) = last() { text } else { "".into() };
        let expr = match operation {
            Operation::Equal => compare(Op::Eq, first(), last()),
            Operation::Less => compare(Op::Lt, first(), last()),
            Operation::AtMost => compare(Op::Le, first(), last()),
            Operation::IsNull => first().null_test(),
            Operation::Add => binary(Op::Add, first(), last()),
            Operation::Subtract => binary(Op::Sub, first(), last()),
            Operation::Multiply => binary(Op::Mul, first(), last()),
            Operation::Divide => binary(Op::Div, binary(Op::Sub, first(), modulo()), last()),
            Operation::Modulo => modulo(),
            Operation::Quotient => Expr::Apply(Op::Ruby(QUOTIENT.into(), Type::Real), vec![Expr::Apply(Op::Div, args)]),
            Operation::Remainder => {
                let whole = binary(Op::Mul, periods(&first(), &last(), Op::Lt), last());
                guessed("Float#%", Type::Real, binary(Op::Sub, first(), whole))
            }
            Operation::Floor => rounded("floor", Op::Lt),
            Operation::Ceiling => rounded("ceil", Op::Le),
            Operation::Mask => call("&", Type::Integer),
            Operation::StartsWith => text::starts_with(first(), &constant, dialect),
            Operation::EndsWith => text::ends_with(first(), &constant, dialect),
            Operation::Contains => text::contains(first(), &constant, dialect),
            Operation::Member => text::member(first(), &constant, false, dialect),
            Operation::MemberText => text::member(first(), &constant, true, dialect),
            Operation::Concat => binary(Op::Concat, first(), last()),
            Operation::Lower | Operation::Trim if numeral(&first()).is_some() => first(),
            Operation::Lower => call("LOWER", Type::Text),
            Operation::Trim => call("TRIM", Type::Text),
            Operation::Shift => first().shift(last()),
            Operation::ToInteger => first().cast(Type::Integer),
            Operation::ToReal => first().cast(Type::Real),
            Operation::ToText => first().cast(Type::Text),
            Operation::ToTime => first().cast(Type::Time),
            Operation::ToDate if first().sort().ty != Type::Time => first().cast(Type::Date),
            Operation::ToDate => call("DATE", Type::Date),
            Operation::Seconds => Expr::Apply(Op::Ruby(SECONDS.into(), Type::Integer), args),
            Operation::Elapsed => guessed(ELAPSED, Type::Real, Expr::Apply(Op::Sub, args)),
        };
        if steps(&expr) > MOST_STEPS
            && let Some(total) = self.unknown(("a long calculation", 0), expr.sort().ty, terms, 0)
        {
            return total;
        }
        self.term(expr)
    }

    /// The result of a Ruby method that SQL cannot state. See [`Op::Ruby`] for `hints`.
    pub fn opaque(&mut self, name: &str, ty: Type, subject: Term, hints: Vec<Value>) -> Term {
        let subject = self.expr(subject).clone();
        // A loop that keeps transforming a value must not grow its term for ever.
        let subject = match subject {
            Expr::Apply(Op::Ruby(..), mut args) if args.len() == 2 && args[1] == Expr::integer(0) => {
                args.swap_remove(0)
            }
            other => other,
        };
        let args = std::iter::once(subject).chain(hints.into_iter().map(Expr::Lit)).collect();
        self.term(Expr::Apply(Op::Ruby(name.into(), ty), args))
    }

    pub fn is_calculated(&self, term: Term) -> bool {
        self.expr(term).any(is_calculation)
    }

    /// Whether a library has cleaned a text in it, so that the solver can only guess at that.
    pub fn is_cleaned(&self, term: Term) -> bool {
        self.expr(term).any(|part| matches!(part, Expr::Apply(Op::Ruby(_, Type::Text), _)))
    }

    /// Whether this run has made so many decisions on calculated numbers there that a library must be looping over them,
    /// as it does for the links to a list's pages. Each would double the paths, and none leads to a query.
    /// All that no call of the application's leads to has one site, so there they must be on the numbers of `like`.
    pub fn has_calculated_enough(&self, site: Site, like: Option<Term>) -> bool {
        let numbers = |test: &Expr| test.parts().into_iter().filter_map(Expr::field).collect::<Vec<_>>();
        let is_alike = |test: &Expr| like.is_none_or(|term| numbers(self.expr(term)) == numbers(test));
        let atoms =
            self.run.events.iter().filter(|event| event.site == site).map(|it| self.catalog.atom(it.literal.atom));
        let made =
            atoms.filter(|atom| matches!(atom, Atom::Branch(test) if test.any(is_calculation) && is_alike(test)));
        made.count() >= MOST_CALCULATIONS
    }
}

/// The longest chain of sums and products at the top of the term.
fn steps(term: &Expr) -> usize {
    match term {
        Expr::Apply(Op::Add | Op::Sub | Op::Mul, args) => 1 + args.iter().map(steps).max().unwrap_or(0),
        _ => 0,
    }
}

fn is_calculation(term: &Expr) -> bool {
    matches!(
        term,
        Expr::Apply(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Ruby(_, Type::Integer | Type::Real), _)
    )
}

/// Whether the atom is a branch on arithmetic that SQL cannot state. The solver guesses at it, and no view has it.
pub fn is_guessed(atom: &Atom) -> bool {
    let arithmetic = |expr: &Expr| matches!(expr, Expr::Apply(Op::Ruby(_, Type::Integer | Type::Real), _));
    matches!(atom, Atom::Branch(condition) if condition.any(arithmetic))
}

/// Comparisons of times in seconds, and of the time between two times, are comparisons of the times themselves.
fn compare(op: Op, left: Expr, right: Expr) -> Expr {
    if let Some(parts) = (op == Op::Eq).then(|| text::equality(&left, &right)).flatten() {
        return parts;
    }
    if let (Some(a), Some(b)) = (instant(&left), instant(&right))
        && [&left, &right].iter().any(|side| argument(side, SECONDS).is_some())
    {
        return Expr::compare(op, a, b);
    }
    match (undivided(&left, &right), undivided(&right, &left)) {
        (Some((dividend, limit)), _) => return compare(op, dividend, limit),
        (_, Some((dividend, limit))) => return compare(op, limit, dividend),
        _ => {}
    }
    match (elapsed(&left, &right), elapsed(&right, &left)) {
        (Some((later, limit)), _) => Expr::compare(op, later, limit),
        (_, Some((later, limit))) => Expr::compare(op, limit, later),
        _ => Expr::compare(op, left, right),
    }
}

/// For `dividend / divisor` against `limit`: `dividend`, and `limit * divisor`.
fn undivided(quotient: &Expr, limit: &Expr) -> Option<(Expr, Expr)> {
    let Expr::Apply(Op::Div, sides) = argument(quotient, QUOTIENT)? else { return None };
    let scaled = || Expr::apply(Op::Mul, vec![limit.clone(), sides[1].clone()]);
    (limit.sort().ty == Type::Integer).then(|| (sides[0].clone(), scaled()))
}

/// A small `length / period`, rounded down if `op` is `<`, and up if it is `<=`.
fn periods(length: &Expr, period: &Expr, op: Op) -> Expr {
    let count = |ends: i64| Expr::integer(ends - i64::from(op == Op::Lt));
    let arms = (0..=MOST_PERIODS).flat_map(|ends| {
        let end = Expr::apply(Op::Mul, vec![Expr::integer(ends), period.clone()]);
        [compare(op.clone(), length.clone(), end), count(ends)]
    });
    Expr::Apply(Op::Case, arms.chain([count(MOST_PERIODS + 1)]).collect())
}

pub fn is_clock_in_seconds(expr: &Expr) -> bool {
    argument(expr, SECONDS).is_some_and(|time| !time.any(|expr| matches!(expr, Expr::Field(_))))
}

fn argument<'a>(expr: &'a Expr, method: &str) -> Option<&'a Expr> {
    match expr {
        Expr::Apply(Op::Ruby(name, _), args) if &**name == method => args.first(),
        _ => None,
    }
}

fn instant(seconds: &Expr) -> Option<Expr> {
    match seconds {
        Expr::Lit(Value::Integer(n)) => Some(Expr::Lit(Value::Time(*n))),
        _ => argument(seconds, SECONDS).cloned(),
    }
}

/// For `later - earlier` against `limit`: `later`, and `earlier + limit`.
fn elapsed(difference: &Expr, limit: &Expr) -> Option<(Expr, Expr)> {
    if let Expr::Apply(op @ (Op::Add | Op::Sub), args) = difference
        && args[1].sort().ty == Type::Integer
    {
        let inverse = if *op == Op::Add { Op::Sub } else { Op::Add };
        return elapsed(&args[0], &Expr::apply(inverse, vec![limit.clone(), args[1].clone()]));
    }
    let Expr::Apply(Op::Sub, times) = argument(difference, ELAPSED)? else { return None };
    (limit.sort().ty == Type::Integer).then(|| (times[0].clone(), times[1].clone().shift(limit.clone())))
}
