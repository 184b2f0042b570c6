//! `IN`, as equalities or as `EXISTS`.

use ote_model::{Expr, Op, Select};
use sqlparser::ast::{self, Expr as Sql, InTarget};

use super::polarity::Polarity;
use super::{Lowering, Named};
use crate::error::{Error, Result};

impl Lowering<'_> {
    pub(super) fn membership(&mut self, subject: &Sql, target: &InTarget, polarity: Polarity) -> Result<Expr> {
        match target {
            // SQLite has read `IN ((SELECT …))` both as a list and as a subquery, depending on its version.
            InTarget::List(items) if matches!(items[..], [Sql::Subquery(_)]) => {
                Err(Error::unsupported("IN with a subquery in two pairs of parentheses", &items[0]))
            }
            InTarget::List(items) => self.in_list(subject, items),
            InTarget::Subquery(query) => self.in_query(subject, query, polarity),
            _ => Err(Error::unsupported("IN with neither a list nor a subquery, after", subject)),
        }
    }

    /// `subject = ANY (set)`, which is how PostgreSQL prints the `IN` of a check constraint.
    pub(super) fn any(&mut self, subject: &Sql, set: &Sql, polarity: Polarity) -> Result<Expr> {
        match set {
            Sql::Nested(inner) => self.any(subject, inner, polarity),
            Sql::Cast { expr, data_type, .. } if data_type.to_string().eq_ignore_ascii_case("text[]") => {
                self.any(subject, expr, polarity)
            }
            Sql::Array(array) => self.in_list(subject, &array.elem),
            Sql::Subquery(query) => self.in_query(subject, query, polarity),
            _ => Err(Error::unsupported("ANY or ALL over this", set)),
        }
    }

    fn in_list(&mut self, subject: &Sql, items: &[Sql]) -> Result<Expr> {
        let subject = self.row(subject)?;
        let tests = items.iter().map(|item| {
            let item = self.row(item)?;
            self.rows_equal(&subject, &item)
        });
        Ok(Expr::or(tests.collect::<Result<Vec<_>>>()?))
    }

    /// `IN` is true if some row is equal, and false only if every row is known to differ.
    fn in_query(&mut self, sql: &Sql, query: &ast::Query, polarity: Polarity) -> Result<Expr> {
        let subject = self.row(sql)?;
        if subject.iter().any(Expr::has_aggregate) {
            return Err(Error::unsupported("an aggregate before IN with a subquery", sql));
        }
        let Named { mut select, names } = self.query(query)?;
        if !select.is_plain() {
            select = self.select_all(&names, vec![select]);
        }
        let equal = self.rows_equal(&subject, &select.outputs)?;
        let maybe_equal = (!equal.clone()).untrue();
        let some_row = |test| {
            Expr::exists(Select::plain(Vec::new(), select.from.clone(), Expr::and([select.filter.clone(), test])))
        };
        Ok(match polarity {
            _ if !equal.sort().nullable => some_row(equal),
            Polarity::True => some_row(equal),
            Polarity::False => some_row(maybe_equal),
            Polarity::Exact => Expr::or([some_row(equal), Expr::and([some_row(maybe_equal), Expr::NULL])]),
        })
    }

    fn row(&mut self, sql: &Sql) -> Result<Vec<Expr>> {
        match sql {
            Sql::Tuple(items) => items.iter().map(|item| self.term(item)).collect(),
            single => Ok(vec![self.term(single)?]),
        }
    }

    fn rows_equal(&mut self, left: &[Expr], right: &[Expr]) -> Result<Expr> {
        if left.len() != right.len() {
            return Err(Error::Invalid(format!("IN compares {} columns with {}", left.len(), right.len())));
        }
        Ok(Expr::and(left.iter().zip(right).map(|(a, b)| self.compare(Op::Eq, a.clone(), b.clone()))))
    }
}
