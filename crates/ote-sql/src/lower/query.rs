//! `SELECT`, `UNION` and `WITH`, and the clauses that group, order and limit.

use std::ops::ControlFlow;

use ote_model::{Dialect, Expr, Name, Op, Order, Select, Value};
use sqlparser::ast::{self, SelectItem, SetExpr, SetQuantifier};

use super::from::{renamed, union_all_arms};
use super::polarity::Polarity;
use super::scope::{Binding, Scope};
use super::{Lowering, Named};
use crate::error::{Error, Result};

impl Lowering<'_> {
    pub(super) fn query(&mut self, query: &ast::Query) -> Result<Named> {
        if query.for_clause.is_some() || query.settings.is_some() || !query.pipe_operators.is_empty() {
            return Err(Error::unsupported("the last clause of this query", query));
        }
        let defined = self.definitions.len();
        if let Some(with) = &query.with {
            self.define(with)?;
        }
        let mut named = self.body(&query.body, query.order_by.as_ref())?;
        let (limit, offset) = self.limits(query)?;
        if limit.is_some() || offset.is_some() {
            if named.select.limit.is_some() || named.select.offset.is_some() {
                named.select = self.select_all(&named.names, vec![named.select]);
            }
            (named.select.limit, named.select.offset) = (limit, offset);
        }
        self.definitions.truncate(defined);
        Ok(named)
    }

    fn define(&mut self, with: &ast::With) -> Result<()> {
        for cte in &with.cte_tables {
            let name = &cte.alias.name.value;
            // SQLite recurses without being told to.
            let may_recurse = with.recursive || self.is_dialect(Dialect::Sqlite);
            let search = ast::visit_relations(&cte.query, |table| match &table.0[..] {
                [ast::ObjectNamePart::Identifier(part)] if part.value.eq_ignore_ascii_case(name) => {
                    ControlFlow::Break(())
                }
                _ => ControlFlow::Continue(()),
            });
            if may_recurse && search.is_break() {
                return Err(Error::unsupported("a recursive query", cte));
            }
            let query = renamed(self.query(&cte.query)?, Some(&cte.alias))?;
            self.definitions.push((name.clone(), query));
        }
        Ok(())
    }

    fn body(&mut self, body: &SetExpr, order: Option<&ast::OrderBy>) -> Result<Named> {
        let mut named = match body {
            SetExpr::Select(select) => return self.select(select, order),
            SetExpr::Query(query) if order.is_none() => return self.query(query),
            SetExpr::Query(query) => {
                let Named { select, names } = self.query(query)?;
                Named { select: self.select_all(&names, vec![select]), names }
            }
            SetExpr::SetOperation {
                left,
                op: ast::SetOperator::Union,
                set_quantifier: quantifier @ (SetQuantifier::All | SetQuantifier::Distinct | SetQuantifier::None),
                right,
            } => self.union(left, right, *quantifier != SetQuantifier::All)?,
            _ => return Err(Error::unsupported("a query other than SELECT or UNION", body)),
        };
        let outputs = named.names.iter().cloned().zip(named.select.outputs.iter().cloned()).collect();
        self.scopes.push(Scope { outputs, ..Scope::default() });
        named.select.order_by = self.order_by(order, &named)?;
        self.scopes.pop();
        Ok(named)
    }

    fn union(&mut self, left: &SetExpr, right: &SetExpr, distinct: bool) -> Result<Named> {
        let (left, right) = (self.body(left, None)?, self.body(right, None)?);
        if left.names.len() != right.names.len() {
            return Err(Error::Invalid("both sides of a UNION must select equally many columns".into()));
        }
        let mut arms = Vec::new();
        for mut side in [left.select, right.select] {
            side.distinct &= !(distinct && side.limit.is_none() && side.offset.is_none());
            match union_all_arms(&side) {
                Some(inner) => arms.extend_from_slice(inner),
                None => arms.push(side),
            }
        }
        Ok(Named { select: Select { distinct, ..self.select_all(&left.names, arms) }, names: left.names })
    }

    fn select(&mut self, select: &ast::Select, order: Option<&ast::OrderBy>) -> Result<Named> {
        let groups = match &select.group_by {
            ast::GroupByExpr::Expressions(groups, modifiers) if modifiers.is_empty() && is_standard(select) => groups,
            _ => return Err(Error::unsupported("a clause of this query", select)),
        };
        let mut joined = self.sources(&select.from)?;
        self.scopes.push(Scope { bindings: joined.bindings, ..Scope::default() });
        let (names, outputs) = self.outputs(&select.projection)?.into_iter().unzip();
        if let Some(condition) = &select.selection {
            joined.conditions.push(self.condition(condition, Polarity::True)?);
        }
        let mut named = Named { select: Select::plain(outputs, joined.sources, Expr::and(joined.conditions)), names };
        named.select.distinct = matches!(select.distinct, Some(ast::Distinct::Distinct));
        named.select.group_by = groups.iter().map(|key| self.key(key, &named)).collect::<Result<_>>()?;
        named.select.having = select.having.as_ref().map(|test| self.predicate(test, Polarity::True)).transpose()?;
        named.select.order_by = self.order_by(order, &named)?;
        if self.scopes.pop().is_some_and(|scope| scope.aggregates) && !named.select.is_aggregate() {
            return Err(Error::unsupported("an aggregate that no output depends on", select));
        }
        Ok(named)
    }

    fn outputs(&mut self, items: &[SelectItem]) -> Result<Vec<(Name, Expr)>> {
        let (mut outputs, mut aliased) = (Vec::new(), Vec::new());
        for item in items {
            let bindings = self.scopes.last().map_or(&[][..], |scope| &scope.bindings);
            match item {
                SelectItem::UnnamedExpr(expr) => outputs.push((implicit_name(expr), self.term(expr)?)),
                SelectItem::ExprWithAlias { expr, alias } => {
                    let output = (Name::from(alias.value.as_str()), self.term(expr)?);
                    aliased.push(output.clone());
                    outputs.push(output);
                }
                SelectItem::Wildcard(options) if options.to_string().is_empty() => {
                    outputs.extend(bindings.iter().flat_map(Binding::terms));
                }
                SelectItem::QualifiedWildcard(ast::SelectItemQualifiedWildcardKind::ObjectName(name), options)
                    if options.to_string().is_empty() =>
                {
                    let table = name.0.last().and_then(|part| part.as_ident()).map_or("", |part| &part.value);
                    let mut named =
                        bindings.iter().filter(|binding| binding.name.eq_ignore_ascii_case(table)).peekable();
                    named.peek().ok_or_else(|| self.not_in_from(table))?;
                    outputs.extend(named.flat_map(Binding::terms));
                }
                _ => return Err(Error::unsupported("this output", item)),
            }
        }
        if let Some(scope) = self.scopes.last_mut() {
            scope.outputs = aliased;
        }
        Ok(outputs)
    }

    /// A term of `GROUP BY` or `ORDER BY`, where a number is the position of an output.
    fn key(&mut self, key: &ast::Expr, query: &Named) -> Result<Expr> {
        let outputs = &query.select.outputs;
        match (key, self.term(key)) {
            (ast::Expr::Nested(inner), _) => self.key(inner, query),
            (ast::Expr::Value(ast::ValueWithSpan { value: ast::Value::Number(..), .. }), term) => {
                let Expr::Lit(Value::Integer(position)) = term? else {
                    return Err(Error::unsupported("a position of an output that is not a constant", key));
                };
                let output = usize::try_from(position).ok().and_then(|n| outputs.get(n.checked_sub(1)?));
                output.cloned().ok_or_else(|| Error::Invalid(format!("the query has no output number {position}")))
            }
            (ast::Expr::Identifier(name), Err(error @ Error::AmbiguousColumn(_))) => {
                let position = query.names.iter().position(|other| other.eq_ignore_ascii_case(&name.value));
                position.map(|position| outputs[position].clone()).ok_or(error)
            }
            (_, term) => term,
        }
    }

    fn order_by(&mut self, order: Option<&ast::OrderBy>, query: &Named) -> Result<Vec<Order>> {
        let keys = match order {
            None => return Ok(Vec::new()),
            Some(ast::OrderBy { kind: ast::OrderByKind::Expressions(keys), interpolate: None }) => keys,
            Some(other) => return Err(Error::unsupported("this order", other)),
        };
        let mut orders = Vec::new();
        for key in keys {
            let by = self.order_key(&key.expr, query)?;
            if let Some(first) = key.options.nulls_first {
                orders.push(Order { by: by.clone().null_test(), descending: first });
            }
            orders.push(match key.options.sort {
                None | Some(ast::OrderBySort::Asc) => Order { by, descending: false },
                Some(ast::OrderBySort::Desc) => Order { by, descending: true },
                Some(_) => return Err(Error::unsupported("this order", key)),
            });
        }
        orders.retain(|order| !matches!(order.by, Expr::Lit(_)));
        Ok(orders)
    }

    fn order_key(&mut self, key: &ast::Expr, query: &Named) -> Result<Expr> {
        match key {
            // Only here does the name of an output hide that of a column.
            ast::Expr::Identifier(name) => match self.scopes.last().and_then(|scope| scope.output(&name.value)) {
                Some(output) => Ok(output.clone()),
                None => self.key(key, query),
            },
            ast::Expr::Nested(inner) => self.order_key(inner, query),
            // Anywhere else a collation would change what equality means.
            ast::Expr::Collate { expr, collation } => {
                let term = self.order_key(expr, query)?;
                Ok(Expr::apply(Op::Call(format!("COLLATE {collation}").into(), term.sort().ty), vec![term]))
            }
            _ => self.key(key, query),
        }
    }

    fn limits(&mut self, query: &ast::Query) -> Result<(Option<Expr>, Option<Expr>)> {
        let (mut limit, offset) = match &query.limit_clause {
            None => (None, None),
            Some(ast::LimitClause::LimitOffset { limit, offset, limit_by }) if limit_by.is_empty() => {
                (limit.as_ref(), offset.as_ref().map(|offset| &offset.value))
            }
            Some(ast::LimitClause::OffsetCommaLimit { offset, limit }) => (Some(limit), Some(offset)),
            Some(other) => return Err(Error::unsupported("this limit", other)),
        };
        match &query.fetch {
            None => {}
            Some(ast::Fetch { with_ties: false, percent: false, quantity: Some(rows) }) => limit = Some(rows),
            Some(other) => return Err(Error::unsupported("this limit", other)),
        }
        let mut lower = |count: Option<&ast::Expr>| count.map(|count| self.term(count)).transpose();
        // The ways in which the three databases spell "no limit".
        let unbounded = |limit: &Expr| match limit {
            Expr::Lit(Value::Real(digits)) => &**digits == "18446744073709551615",
            other => matches!(other, Expr::Lit(Value::Integer(..0) | Value::Null)),
        };
        Ok((lower(limit)?.filter(|limit| !unbounded(limit)), lower(offset)?.filter(|skip| *skip != Expr::integer(0))))
    }
}

fn is_standard(select: &ast::Select) -> bool {
    !matches!(select.distinct, Some(ast::Distinct::On(_)))
        && (select.top.is_none() && select.exclude.is_none() && select.into.is_none())
        && (select.prewhere.is_none() && select.qualify.is_none() && select.value_table_mode.is_none())
        && (select.lateral_views.is_empty() && select.connect_by.is_empty() && select.named_window.is_empty())
        && (select.cluster_by.is_empty() && select.distribute_by.is_empty() && select.sort_by.is_empty())
}

fn implicit_name(expr: &ast::Expr) -> Name {
    match expr {
        ast::Expr::Identifier(name) => name.value.as_str().into(),
        ast::Expr::CompoundIdentifier(parts) => parts.last().map_or("", |name| &name.value).into(),
        ast::Expr::Nested(inner) => implicit_name(inner),
        ast::Expr::Function(function) => function.name.to_string().into(),
        _ => "".into(),
    }
}
