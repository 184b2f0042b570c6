//! The clock, and arithmetic on times and dates.

use itertools::Itertools;
use ote_model::{Dialect, Expr, Op, Param, Type, Value};
use sqlparser::ast::{self, BinaryOperator, Expr as Sql};

use super::Lowering;
use super::term::{call, negative};
use crate::error::{Error, Result};
use crate::syntax::listed;

/// So many of a unit, which is named in upper case and in the singular.
struct Span {
    count: Expr,
    unit: String,
}

impl Span {
    fn new(count: Expr, unit: &str) -> Self {
        Self { count, unit: unit.trim().to_uppercase().trim_end_matches('S').into() }
    }

    fn parse(count: &str, unit: &str) -> Option<Self> {
        Some(Self::new(Expr::integer(count.parse().ok()?), unit))
    }

    /// The count in units of `unit` seconds, if that is whole. A month has no fixed length.
    fn measure(&self, unit: i64) -> Option<Expr> {
        let seconds = match self.unit.as_str() {
            "SECOND" | "SEC" => 1,
            "MINUTE" | "MIN" => 60,
            "HOUR" => 3600,
            "DAY" => Value::DAY,
            "WEEK" => 7 * Value::DAY,
            _ => return None,
        };
        let whole = seconds % unit == 0 && self.count.sort().ty == Type::Integer;
        whole.then(|| times(self.count.clone(), Expr::integer(seconds / unit)))
    }
}

fn times(count: Expr, factor: Expr) -> Expr {
    match (count, factor) {
        (other, Expr::Lit(Value::Integer(1))) | (Expr::Lit(Value::Integer(1)), other) => other,
        (count, factor) => Expr::apply(Op::Mul, vec![count, factor]),
    }
}

fn now() -> Expr {
    Expr::Param(Param::now())
}

impl Lowering<'_> {
    /// Gives the arguments back, with `'now'` made the parameter, if the call has no simpler form.
    pub(super) fn time_function(&self, name: &str, mut args: Vec<Expr>) -> Result<Expr, Vec<Expr>> {
        if listed(name, "CURRENT_TIMESTAMP NOW LOCALTIMESTAMP UTC_TIMESTAMP TRANSACTION_TIMESTAMP STATEMENT_TIMESTAMP")
        {
            return Ok(now());
        }
        if listed(name, "CURRENT_DATE CURDATE UTC_DATE") {
            return Ok(now().cast(Type::Date));
        }
        if self.is_dialect(Dialect::Sqlite) && listed(name, "DATE TIME DATETIME JULIANDAY UNIXEPOCH STRFTIME") {
            let subject = usize::from(name == "STRFTIME");
            match args.get(subject) {
                Some(Expr::Lit(Value::Text(text))) if text.eq_ignore_ascii_case("now") => args[subject] = now(),
                None => args.push(now()),
                Some(_) => {}
            }
        }
        let simpler = match name {
            "DATE" => modified(&args, Type::Date),
            "DATETIME" => modified(&args, Type::Time),
            _ => None,
        };
        simpler.ok_or(args)
    }

    /// MySQL's `DATE_ADD(time, INTERVAL …)` and its kin.
    pub(super) fn date_add(&mut self, name: &str, args: &[&Sql]) -> Result<Option<Expr>> {
        match args {
            [time, interval] if listed(name, "DATE_ADD ADDDATE DATE_SUB SUBDATE") => {
                self.add_interval(time, interval, name.contains("SUB"))
            }
            _ => Ok(None),
        }
    }

    /// `None` if `interval` is not one.
    pub(super) fn add_interval(&mut self, time: &Sql, interval: &Sql, subtract: bool) -> Result<Option<Expr>> {
        let Some(spans) = self.interval(interval)? else { return Ok(None) };
        let mut term = self.term(time)?;
        self.learn(&term, Type::Time);
        term = temporal(&term).ok_or_else(|| Error::unsupported("an interval added to what is not a time", time))?;
        let signed = |count| if subtract { negative(count) } else { count };
        for span in spans {
            // PostgreSQL makes a time of a date even when whole days are added.
            let stays_date = self.is_dialect(Dialect::Mysql) && term.sort().ty == Type::Date;
            term = match (span.measure(Value::DAY), span.measure(1)) {
                (Some(days), _) if stays_date => term.shift(signed(days)),
                (_, Some(seconds)) => term.cast(Type::Time).shift(signed(seconds)),
                _ if listed(&span.unit, "MONTH YEAR") => {
                    let ty = if stays_date { Type::Date } else { Type::Time };
                    call(&format!("INTERVAL {}", span.unit), ty, vec![term, signed(span.count)])
                }
                _ => return Err(Error::unsupported("this interval", interval)),
            };
        }
        Ok(Some(term))
    }

    fn interval(&mut self, sql: &Sql) -> Result<Option<Vec<Span>>> {
        let (value, unit) = match sql {
            Sql::Nested(inner) => return self.interval(inner),
            Sql::BinaryOp { left, op: BinaryOperator::Multiply, right } => {
                let (spans, factor) = match (self.interval(left)?, self.interval(right)?) {
                    (Some(spans), None) => (spans, self.term(right)?),
                    (None, Some(spans)) => (spans, self.term(left)?),
                    _ => return Ok(None),
                };
                let scaled = spans.into_iter().map(|span| Span { count: times(factor.clone(), span.count), ..span });
                return Ok(Some(scaled.collect()));
            }
            Sql::Interval(ast::Interval { value, leading_field, last_field: None, .. }) => {
                (value, leading_field.as_ref())
            }
            Sql::Cast { expr, data_type: ast::DataType::Interval { fields: None, .. }, .. } => (expr, None),
            _ => return Ok(None),
        };
        let spans = match (self.term(value)?, unit) {
            (Expr::Lit(Value::Text(count)), Some(unit)) => {
                Span::parse(&count, &unit.to_string()).map(|span| vec![span])
            }
            (count, Some(unit)) => Some(vec![Span::new(count, &unit.to_string())]),
            (Expr::Lit(Value::Text(text)), None) => {
                let words = text.split_whitespace().collect_vec();
                let spans = words.chunks(2).map(|pair| Span::parse(pair[0], pair.get(1)?));
                spans.collect::<Option<Vec<_>>>().filter(|spans| !spans.is_empty())
            }
            _ => None,
        };
        spans.map(Some).ok_or_else(|| Error::unsupported("this interval", sql))
    }
}

/// The term as a time or a date, if it is sure to be one.
fn temporal(term: &Expr) -> Option<Expr> {
    let term = match term {
        Expr::Lit(value) => Expr::Lit(value.clone().coerce(Type::Time)),
        other => other.clone(),
    };
    matches!(term.sort().ty, Type::Time | Type::Date).then_some(term)
}

/// SQLite's `date(time, modifier, …)` or `datetime(…)`, if each modifier adds a fixed span.
fn modified(args: &[Expr], ty: Type) -> Option<Expr> {
    let (subject, modifiers) = args.split_first()?;
    let (subject, spans) = (temporal(subject)?, modifiers.iter().map(modifier).collect::<Option<Vec<_>>>()?);
    let shifted =
        |ty, unit| spans.iter().try_fold(subject.clone().cast(ty), |at, span| Some(at.shift(span.measure(unit)?)));
    let by_days = if ty == Type::Date { shifted(Type::Date, Value::DAY) } else { None };
    by_days.or_else(|| Some(shifted(Type::Time, 1)?.cast(ty)))
}

fn modifier(term: &Expr) -> Option<Span> {
    let span = match term {
        Expr::Lit(Value::Text(text)) => text.split_once(' ').and_then(|(count, unit)| Span::parse(count, unit)),
        Expr::Apply(Op::Concat, parts) => match parts.as_slice() {
            [count, Expr::Lit(Value::Text(unit))] if unit.starts_with(' ') => Some(Span::new(count.clone(), unit)),
            _ => None,
        },
        _ => None,
    };
    // SQLite gives null for any other unit, weeks included.
    span.filter(|span| listed(&span.unit, "SECOND MINUTE HOUR DAY"))
}
