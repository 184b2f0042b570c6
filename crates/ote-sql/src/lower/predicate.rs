//! Conditions, in three-valued logic.

use ote_model::{Dialect, Expr, Op, Type, Value};
use sqlparser::ast::{self, BinaryOperator as B, Expr as Sql, UnaryOperator};

use super::Lowering;
use super::polarity::Polarity;
use super::precedence::check_precedence;
use super::term::call;
use crate::error::{Error, Result};

pub(super) fn negate_if(negated: bool, term: Expr) -> Expr {
    if negated { !term } else { term }
}

impl Lowering<'_> {
    pub(super) fn predicate(&mut self, sql: &Sql, polarity: Polarity) -> Result<Expr> {
        if let Some(term) = self.logic(sql, polarity)? {
            return Ok(term);
        }
        let term = self.term(sql)?;
        self.learn(&term, Type::Boolean);
        match (term.sort().ty, term) {
            (Type::Boolean, term) | (_, term @ Expr::Lit(Value::Null)) => Ok(term),
            (Type::Integer | Type::Real, term) => Ok(!term.equals(Expr::integer(0))),
            (Type::Other, Expr::Apply(Op::Call(name, _), args)) => Ok(call(&name, Type::Boolean, args)),
            _ => Err(Error::unsupported("a condition that is neither a boolean nor a number", sql)),
        }
    }

    /// `None` if `sql` is not a test or a connective.
    pub(super) fn logic(&mut self, sql: &Sql, polarity: Polarity) -> Result<Option<Expr>> {
        check_precedence(sql, self.schema.dialect)?;
        Ok(Some(match sql {
            Sql::Nested(inner) => return self.logic(inner, polarity),
            Sql::UnaryOp { op: UnaryOperator::Not, expr } => !self.predicate(expr, polarity.negated_if(true))?,
            Sql::BinaryOp { op: op @ (B::And | B::Or), .. } => {
                let parts = chain(sql, op).into_iter().map(|part| self.predicate(part, polarity));
                Expr::apply(if *op == B::And { Op::And } else { Op::Or }, parts.collect::<Result<_>>()?)
            }
            Sql::BinaryOp { left, op: B::Is | B::Spaceship, right } => self.same(left, right)?,
            Sql::BinaryOp { left, op: B::IsNot, right } | Sql::IsDistinctFrom(left, right) => {
                !self.same(left, right)?
            }
            Sql::IsNotDistinctFrom(left, right) => self.same(left, right)?,
            Sql::BinaryOp { left, op: op @ (B::Eq | B::NotEq | B::Lt | B::LtEq | B::Gt | B::GtEq), right } => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                match op {
                    B::Eq | B::NotEq => negate_if(*op == B::NotEq, self.compare(Op::Eq, left, right)),
                    B::Lt => self.compare(Op::Lt, left, right),
                    B::LtEq => self.compare(Op::Le, left, right),
                    B::Gt => self.compare(Op::Lt, right, left),
                    _ => self.compare(Op::Le, right, left),
                }
            }
            Sql::IsNull(expr) | Sql::IsUnknown(expr) => self.term(expr)?.null_test(),
            Sql::IsNotNull(expr) | Sql::IsNotUnknown(expr) => !self.term(expr)?.null_test(),
            Sql::IsTrue(expr) => self.is(expr, true, polarity)?,
            Sql::IsFalse(expr) => self.is(expr, false, polarity)?,
            Sql::IsNotTrue(expr) => !self.is(expr, true, polarity.negated_if(true))?,
            Sql::IsNotFalse(expr) => !self.is(expr, false, polarity.negated_if(true))?,
            Sql::Between { expr, negated, low, high } => {
                let (subject, low, high) = (self.term(expr)?, self.term(low)?, self.term(high)?);
                let bounds = [self.compare(Op::Le, low, subject.clone()), self.compare(Op::Le, subject, high)];
                negate_if(*negated, Expr::and(bounds))
            }
            Sql::Like { negated, any: false, expr, pattern, escape_char }
            | Sql::ILike { negated, any: false, expr, pattern, escape_char } => {
                let fold_case = matches!(sql, Sql::ILike { .. });
                negate_if(*negated, self.like([expr, pattern], escape_char.as_deref(), fold_case)?)
            }
            Sql::RLike { negated, expr, pattern, .. } => {
                negate_if(*negated, call("REGEXP", Type::Boolean, vec![self.term(expr)?, self.term(pattern)?]))
            }
            Sql::In { expr, target, negated, global: false } => {
                negate_if(*negated, self.membership(expr, target, polarity.negated_if(*negated))?)
            }
            Sql::AnyOp { left, compare_op: B::Eq, right, .. } => self.any(left, right, polarity)?,
            Sql::AllOp { left, compare_op: B::NotEq, right } => !self.any(left, right, polarity.negated_if(true))?,
            Sql::Exists { subquery, negated } => negate_if(*negated, self.exists(subquery)?),
            _ => return Ok(None),
        }))
    }

    pub(super) fn compare(&mut self, op: Op, left: Expr, right: Expr) -> Expr {
        for (term, other) in [(&left, &right), (&right, &left)] {
            let is_guess = matches!(other, Expr::Param(param) if param.sort.ty == Type::Integer);
            if !is_guess && *other != Expr::NULL {
                self.learn(term, other.sort().ty);
            }
        }
        let (left, right) = (self.unconverted(left.clone(), &right), self.unconverted(right, &left));
        match op {
            Op::Eq if left.is_document() => self.matches(left, right),
            Op::Eq => crate::collation::equality([left, right], |side| self.is_caseless(side)),
            _ => Expr::compare(op, left, right),
        }
    }

    /// The model gives a constant the type of what it is compared with. MySQL turns the text into a number instead,
    /// and SQLite converts only for a column. There the constant is put out of the model's reach.
    fn unconverted(&self, term: Expr, other: &Expr) -> Expr {
        let is_number = |term: &Expr| matches!(term.sort().ty, Type::Integer | Type::Real | Type::Boolean);
        let is_text = |term: &Expr| term.sort().ty == Type::Text;
        let is_computed = matches!(other, Expr::Apply(op, _) if !matches!(op, Op::Cast(_)));
        let converts = match self.schema.dialect {
            Dialect::Mysql => !(is_number(&term) && is_text(other)),
            Dialect::Sqlite => {
                !is_computed || !(is_number(&term) && is_text(other) || is_text(&term) && is_number(other))
            }
            Dialect::Postgresql => true,
        };
        if converts || !matches!(term, Expr::Lit(_)) {
            term
        } else {
            call("COALESCE", term.sort().ty, vec![term, Expr::NULL])
        }
    }

    /// `sql IS TRUE` or `sql IS FALSE`.
    fn is(&mut self, sql: &Sql, wanted: bool, polarity: Polarity) -> Result<Expr> {
        let term = negate_if(!wanted, self.predicate(sql, Polarity::True.negated_if(!wanted))?);
        Ok(if polarity == Polarity::True { term } else { !term.untrue() })
    }

    /// Equality that holds of two nulls, and is never null itself.
    fn same(&mut self, left: &Sql, right: &Sql) -> Result<Expr> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let (left_null, right_null) = (left.clone().null_test(), right.clone().null_test());
        let both_null = Expr::and([left_null.clone(), right_null.clone()]);
        Ok(Expr::or([Expr::and([!left_null, !right_null, self.compare(Op::Eq, left, right)]), both_null]))
    }

    fn like(&mut self, sides: [&Sql; 2], escape: Option<&Sql>, fold_case: bool) -> Result<Expr> {
        let mut args = Vec::new();
        for side in sides {
            let term = self.term(side)?;
            self.learn(&term, Type::Text);
            args.push(if fold_case { call("LOWER", Type::Text, vec![term]) } else { term });
        }
        args.extend(escape.map(|escape| self.term(escape)).transpose()?);
        Ok(Expr::apply(Op::Like, args))
    }

    fn exists(&mut self, query: &ast::Query) -> Result<Expr> {
        let mut select = self.query(query)?.select;
        if select.offset.is_none() && matches!(select.limit, None | Some(Expr::Lit(Value::Integer(1..)))) {
            (select.limit, select.order_by) = (None, Vec::new());
        }
        Ok(Expr::exists(select))
    }

    pub(super) fn is_dialect(&self, dialect: Dialect) -> bool {
        self.schema.dialect == dialect
    }
}

/// The operands of `a AND b AND …`, without recursion: generated SQL chains thousands.
fn chain<'a>(mut sql: &'a Sql, connective: &B) -> Vec<&'a Sql> {
    let mut parts = Vec::new();
    while let Sql::BinaryOp { left, op, right } = sql
        && op == connective
    {
        parts.push(&**right);
        sql = left;
    }
    parts.push(sql);
    parts.reverse();
    parts
}
