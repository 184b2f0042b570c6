//! Operators that sqlparser may group differently from the database.

use ote_model::Dialect;
use sqlparser::ast::{BinaryOperator as B, Expr as Sql};

use crate::error::{Error, Result};

/// Refuses `sql` if its outermost operator may have been given the wrong operands.
pub(super) fn check_precedence(sql: &Sql, dialect: Dialect) -> Result<()> {
    let doubtful = match sql {
        // The databases read tests from left to right, so a test on the right was never meant as an operand.
        Sql::Like { pattern: right, .. }
        | Sql::ILike { pattern: right, .. }
        | Sql::RLike { pattern: right, .. }
        | Sql::BinaryOp { op: B::Is | B::IsNot | B::Regexp | B::Glob | B::Match, right, .. }
        | Sql::IsDistinctFrom(_, right)
        | Sql::IsNotDistinctFrom(_, right) => is_test(right),
        _ if dialect == Dialect::Postgresql => false,
        Sql::BinaryOp { op: B::StringConcat, .. } if dialect == Dialect::Mysql => {
            return Err(Error::unsupported("`||`, whose meaning depends on MySQL's sql_mode", sql));
        }
        Sql::BinaryOp { left, op, right } if binds_first(op) => {
            [left, right].iter().any(|side| matches!(&***side, Sql::BinaryOp { op: inner, .. } if !binds_first(inner)))
                || matches!(**right, Sql::BinaryOp { .. })
        }
        _ => false,
    };
    if doubtful { Err(Error::unsupported("these operators together without parentheses", sql)) } else { Ok(()) }
}

fn binds_first(op: &B) -> bool {
    matches!(op, B::StringConcat | B::Arrow | B::LongArrow)
}

fn is_test(sql: &Sql) -> bool {
    matches!(
        sql,
        Sql::BinaryOp { op: B::Eq | B::NotEq | B::And | B::Or, .. }
            | Sql::In { .. }
            | Sql::Between { .. }
            | Sql::Like { .. }
            | Sql::IsNull(_)
            | Sql::IsNotNull(_)
    )
}
