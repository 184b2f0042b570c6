//! Values: columns, literals, operators and `CASE`.

use ote_model::{Dialect, Expr, Op, Type, Value};
use sqlparser::ast::{self, BinaryOperator as B, Expr as Sql, UnaryOperator};

use super::Lowering;
use super::polarity::Polarity;
use super::scope::common_type;
use crate::error::{Error, Result};

pub(super) fn call(name: &str, ty: Type, args: Vec<Expr>) -> Expr {
    Expr::apply(Op::Call(name.into(), ty), args)
}

impl Lowering<'_> {
    /// The parser does not count a chain such as `a + b + …` as nesting.
    pub(super) fn term(&mut self, sql: &Sql) -> Result<Expr> {
        if self.depth >= crate::syntax::DEPTH {
            return Err(crate::syntax::too_deep());
        }
        self.depth += 1;
        let term = self.operation(sql);
        self.depth -= 1;
        term
    }

    fn operation(&mut self, sql: &Sql) -> Result<Expr> {
        match sql {
            Sql::Nested(inner) | Sql::UnaryOp { op: UnaryOperator::Plus, expr: inner } => self.term(inner),
            Sql::Identifier(name) => self.column(None, name),
            Sql::CompoundIdentifier(parts) => match parts.as_slice() {
                [.., table, column] => self.column(Some(&table.value), column),
                _ => Err(Error::unsupported("this name", sql)),
            },
            Sql::Value(value) => self.value(value),
            Sql::UnaryOp { op: UnaryOperator::Minus, expr } => {
                Ok(arithmetic(Op::Sub, "-", Expr::integer(0), self.term(expr)?))
            }
            Sql::Cast { kind: ast::CastKind::Cast | ast::CastKind::DoubleColon, expr, data_type, format: None } => {
                let term = self.term(expr)?;
                Ok(self.cast(term, data_type))
            }
            Sql::TypedString(typed) => Ok(self.cast(self.value(&typed.value)?, &typed.data_type)),
            Sql::Case { operand, conditions, else_result, .. } => {
                self.case(operand.as_deref(), conditions, else_result.as_deref())
            }
            Sql::Function(function) => self.function(function),
            Sql::MatchAgainst { columns, match_value, opt_search_modifier } => {
                self.match_against(columns, match_value, opt_search_modifier.as_ref())
            }
            Sql::Subquery(query) => match self.query(query)?.select {
                select if select.outputs.len() == 1 => Ok(Expr::Scalar(Box::new(select))),
                _ => Err(Error::unsupported("a subquery with several columns as a value", sql)),
            },
            _ => match (self.logic(sql, Polarity::Exact)?, sql) {
                (Some(term), _) => Ok(term),
                (None, Sql::BinaryOp { left, op, right }) => self.operator(left, op, right),
                (None, _) => self.keyword_function(sql),
            },
        }
    }

    fn operator(&mut self, left: &Sql, op: &B, right: &Sql) -> Result<Expr> {
        if matches!(op, B::Plus | B::Minus) {
            if let Some(moved) = self.add_interval(left, right, *op == B::Minus)? {
                return Ok(moved);
            }
            if *op == B::Plus
                && let Some(moved) = self.add_interval(right, left, false)?
            {
                return Ok(moved);
            }
        }
        let (a, b, symbol) = (self.term(left)?, self.term(right)?, op.to_string());
        let counts_days =
            self.is_dialect(Dialect::Postgresql) && (a.sort().ty, b.sort().ty) == (Type::Date, Type::Integer);
        Ok(match op {
            B::Plus if counts_days => a.shift(b),
            B::Minus if counts_days => a.shift(negative(b)),
            B::Plus => arithmetic(Op::Add, &symbol, a, b),
            B::Minus => arithmetic(Op::Sub, &symbol, a, b),
            B::Multiply => arithmetic(Op::Mul, &symbol, a, b),
            B::Divide if self.is_dialect(Dialect::Mysql) && common_type([&a, &b]) != Type::Real => {
                call(&symbol, Type::Real, vec![a, b])
            }
            B::Divide => arithmetic(Op::Div, &symbol, a, b),
            B::MyIntegerDivide if common_type([&a, &b]) == Type::Integer => arithmetic(Op::Div, &symbol, a, b),
            B::Modulo => arithmetic(Op::Mod, &symbol, a, b),
            B::StringConcat if self.is_dialect(Dialect::Postgresql) && common_type([&a]) == Type::Other => {
                call(&symbol, Type::Other, vec![a, b])
            }
            B::StringConcat => concat(vec![a, b]),
            B::BitwiseAnd | B::BitwiseOr | B::PGBitwiseShiftLeft | B::PGBitwiseShiftRight => {
                call(&symbol, common_type([&a, &b]), vec![a, b])
            }
            B::Regexp | B::Glob | B::PGRegexMatch | B::PGRegexIMatch | B::PGRegexNotMatch | B::PGRegexNotIMatch => {
                call(&symbol, Type::Boolean, vec![a, b])
            }
            B::AtArrow | B::ArrowAt | B::AtAt | B::PGOverlap | B::Question => call(&symbol, Type::Boolean, vec![a, b]),
            B::Match => self.matches(a, b),
            B::PGLikeMatch => Expr::apply(Op::Like, vec![a, b]),
            B::PGNotLikeMatch => !Expr::apply(Op::Like, vec![a, b]),
            B::LongArrow | B::HashLongArrow if !self.is_dialect(Dialect::Sqlite) => {
                call(&symbol, Type::Text, vec![a, b])
            }
            B::Arrow | B::LongArrow | B::HashArrow => call(&symbol, Type::Other, vec![a, b]),
            _ => return Err(Error::unsupported("this operator", &format!("{left} {op} {right}"))),
        })
    }

    fn case(&mut self, subject: Option<&Sql>, arms: &[ast::CaseWhen], otherwise: Option<&Sql>) -> Result<Expr> {
        let subject = subject.map(|subject| self.term(subject)).transpose()?;
        let (mut tests, mut results) = (Vec::new(), Vec::new());
        for arm in arms {
            tests.push(match &subject {
                Some(subject) => {
                    let candidate = self.term(&arm.condition)?;
                    self.compare(Op::Eq, subject.clone(), candidate)
                }
                None => self.predicate(&arm.condition, Polarity::True)?,
            });
            results.push(self.term(&arm.result)?);
        }
        results.push(otherwise.map_or(Ok(Expr::NULL), |otherwise| self.term(otherwise))?);
        let mut results = alternatives(results).into_iter();
        let mut args: Vec<_> = tests.into_iter().zip(results.by_ref()).flat_map(<[Expr; 2]>::from).collect();
        args.extend(results);
        Ok(Expr::apply(Op::Case, args))
    }
}

/// Terms of which one is chosen. SQLite writes booleans as numbers and times as text, so literals take those types.
pub(super) fn alternatives(terms: Vec<Expr>) -> Vec<Expr> {
    let ty = common_type(terms.iter().filter(|term| !matches!(term, Expr::Lit(_))));
    let adopt = |term| match term {
        Expr::Lit(value @ Value::Integer(_)) if ty == Type::Boolean => Expr::Lit(value.coerce(ty)),
        Expr::Lit(value @ Value::Text(_)) if matches!(ty, Type::Time | Type::Date) => Expr::Lit(value.coerce(ty)),
        other => other,
    };
    terms.into_iter().map(adopt).collect()
}

pub(super) fn concat(parts: Vec<Expr>) -> Expr {
    let flat = parts.into_iter().flat_map(|part| match part {
        Expr::Apply(Op::Concat, inner) => inner,
        other => vec![other],
    });
    Expr::apply(Op::Concat, flat.collect())
}

pub(super) fn negative(term: Expr) -> Expr {
    match term {
        Expr::Apply(Op::Sub, args) if args.len() == 2 && args[0] == Expr::integer(0) => args[1].clone(),
        other => Expr::apply(Op::Sub, vec![Expr::integer(0), other]),
    }
}

/// On anything but numbers the operator means whatever the database says, so it is kept as an opaque call.
fn arithmetic(op: Op, symbol: &str, left: Expr, right: Expr) -> Expr {
    let numeric = |term: &Expr| matches!(term.sort().ty, Type::Integer | Type::Real);
    if numeric(&left) && numeric(&right) {
        Expr::apply(op, vec![left, right])
    } else {
        call(symbol, Type::Other, vec![left, right])
    }
}
