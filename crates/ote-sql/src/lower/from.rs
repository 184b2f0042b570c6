//! `FROM` and its joins.

use itertools::Itertools;
use ote_model::{Column, Expr, Join, Name, Relation, Select, Source};
use sqlparser::ast::{self, JoinConstraint, JoinOperator, TableFactor};

use super::polarity::Polarity;
use super::scope::{Binding, Scope};
use super::{Lowering, Named, Origin};
use crate::error::{Error, Result};
use crate::syntax::listed;

/// Sources, the names for them, and the conditions of their inner joins.
#[derive(Default)]
pub(super) struct Joined {
    pub sources: Vec<Source>,
    pub bindings: Vec<Binding>,
    pub conditions: Vec<Expr>,
}

impl Joined {
    fn append(&mut self, other: Self) {
        self.sources.extend(other.sources);
        self.bindings.extend(other.bindings);
        self.conditions.extend(other.conditions);
    }
}

impl Lowering<'_> {
    pub(super) fn sources(&mut self, items: &[ast::TableWithJoins]) -> Result<Joined> {
        let mut joined = Joined::default();
        for item in items {
            joined.append(self.factor(&item.relation)?);
            for join in &item.joins {
                // The dialects disagree on whether a comma or a RIGHT JOIN binds first.
                if items.len() > 1 && matches!(join.join_operator, JoinOperator::Right(_) | JoinOperator::RightOuter(_))
                {
                    return Err(Error::unsupported("a right join beside a comma", join));
                }
                joined = self.join(joined, join)?;
            }
        }
        Ok(joined)
    }

    fn join(&mut self, mut left: Joined, join: &ast::Join) -> Result<Joined> {
        use JoinOperator as J;
        let right = self.factor(&join.relation)?;
        let (on, outer) = match &join.join_operator {
            J::Join(on) | J::Inner(on) | J::CrossJoin(on) | J::StraightJoin(on) => {
                left.append(right);
                (on, false)
            }
            J::Left(on) | J::LeftOuter(on) => {
                left.append(self.optional(right));
                (on, true)
            }
            J::Right(on) | J::RightOuter(on) => {
                // The names keep their order, for the sake of `*`.
                left = self.optional(left);
                left.append(right);
                left.sources.rotate_left(1);
                (on, true)
            }
            _ => return Err(Error::unsupported("this kind of join", join)),
        };
        let condition = self.on(&mut left, on, join)?;
        match left.sources.last_mut() {
            Some(source) if outer => source.join = Join::Left(condition),
            _ => left.conditions.push(condition),
        }
        Ok(left)
    }

    fn on(&mut self, joined: &mut Joined, on: &JoinConstraint, join: &ast::Join) -> Result<Expr> {
        let condition = match on {
            JoinConstraint::On(condition) => condition,
            JoinConstraint::None => return Ok(Expr::TRUE),
            _ => return Err(Error::unsupported("a join with USING or NATURAL in place of ON", join)),
        };
        self.scopes.push(Scope { bindings: std::mem::take(&mut joined.bindings), ..Scope::default() });
        let term = self.condition(condition, Polarity::True)?;
        joined.bindings = self.scopes.pop().unwrap_or_default().bindings;
        Ok(term)
    }

    /// The side of an outer join that may be missing, as one source.
    fn optional(&mut self, mut side: Joined) -> Joined {
        if side.sources.len() > 1 {
            let (alias, mut outputs) = (self.fresh_alias(), Vec::new());
            for (_, column) in side.bindings.iter_mut().flat_map(|binding| &mut binding.columns) {
                outputs.push(Expr::Column(*column));
                *column = Column { alias, index: outputs.len() - 1, sort: column.sort };
            }
            let inner = Select::plain(outputs, side.sources, Expr::and(side.conditions.drain(..)));
            side.sources = vec![Source::derived(alias, vec![inner])];
        }
        side.bindings.iter_mut().flat_map(|it| &mut it.columns).for_each(|(_, column)| column.sort.nullable = true);
        side
    }

    fn factor(&mut self, factor: &TableFactor) -> Result<Joined> {
        match factor {
            TableFactor::Table { name, alias, args: None, version: None, sample: None, partitions, .. }
                if partitions.is_empty() && alias.as_ref().is_none_or(|alias| alias.columns.is_empty()) =>
            {
                self.table(name, alias.as_ref().map(|alias| alias.name.value.as_str()))
            }
            TableFactor::Derived { lateral: false, subquery, alias, sample: None } => {
                let Named { select, names } = renamed(self.query(subquery)?, alias.as_ref())?;
                Ok(self.derived(alias.as_ref().map_or("", |alias| &alias.name.value), &names, vec![select]))
            }
            TableFactor::NestedJoin { table_with_joins, alias: None } => {
                self.sources(std::slice::from_ref(table_with_joins))
            }
            _ => Err(Error::unsupported("this source of rows", factor)),
        }
    }

    fn table(&mut self, name: &ast::ObjectName, alias: Option<&str>) -> Result<Joined> {
        let parts: Vec<_> = name.0.iter().filter_map(|part| part.as_ident()).map(|part| part.value.as_str()).collect();
        let (full, last) = (parts.iter().join("."), parts.last().copied().unwrap_or_default());
        if let Some((_, defined)) = self.definitions.iter().rfind(|(name, _)| name.eq_ignore_ascii_case(&full)) {
            let Named { select, names } = defined.clone();
            return Ok(self.derived(alias.unwrap_or(last), &names, vec![select]));
        }
        let in_default_schema = matches!(parts[..], [schema, _] if listed(schema, "main public"));
        let table = self.schema.table(&full).or_else(|| self.schema.table(last).filter(|_| in_default_schema));
        let table = table.ok_or_else(|| Error::unknown_table(&full, self.schema.tables.keys()))?;
        let source = Source::table(self.fresh_alias(), &table.name);
        // A constraint is about the values as they are stored.
        let caseless = table.columns.iter().positions(|def| def.caseless && !matches!(self.origin, Origin::Constraint));
        self.caseless.extend(caseless.map(|index| (source.alias, index)));
        let bindings = vec![Binding::table(alias.unwrap_or(last), table, source.alias)];
        Ok(Joined { sources: vec![source], bindings, conditions: Vec::new() })
    }

    pub(super) fn derived(&mut self, name: &str, names: &[Name], mut arms: Vec<Select>) -> Joined {
        if let [only] = arms.as_slice()
            && let Some(inner) = union_all_arms(only)
        {
            arms = inner.to_vec();
        }
        let alias = self.fresh_alias();
        let bindings = vec![Binding::derived(name, names, &arms, alias)];
        let sources = vec![Source::derived(alias, arms)];
        Joined { sources, bindings, conditions: Vec::new() }
    }

    /// `SELECT * FROM (arms)`.
    pub(super) fn select_all(&mut self, names: &[Name], arms: Vec<Select>) -> Select {
        let Joined { sources, bindings, .. } = self.derived("", names, arms);
        Select::plain(bindings.iter().flat_map(Binding::terms).map(|(_, term)| term).collect(), sources, Expr::TRUE)
    }
}

/// The arms, if `select` is no more than their `UNION ALL`.
pub(super) fn union_all_arms(select: &Select) -> Option<&[Select]> {
    let [Source { alias, relation: Relation::Derived(arms), .. }] = select.from.as_slice() else { return None };
    let in_place =
        |(index, term): (usize, &Expr)| matches!(term, Expr::Column(c) if c.alias == *alias && c.index == index);
    let whole = arms.iter().all(|arm| arm.outputs.len() == select.outputs.len())
        && select.outputs.iter().enumerate().all(in_place);
    let bare = select.is_plain() && !select.distinct && select.order_by.is_empty() && select.filter == Expr::TRUE;
    (arms.len() > 1 && whole && bare).then_some(arms)
}

/// Applies the column names of `AS name (a, b)`.
pub(super) fn renamed(mut query: Named, alias: Option<&ast::TableAlias>) -> Result<Named> {
    if let Some(alias) = alias {
        if alias.columns.len() > query.names.len() {
            return Err(Error::Invalid(format!("`{}` names more columns than its query has", alias.name)));
        }
        query.names.iter_mut().zip(&alias.columns).for_each(|(name, column)| *name = column.name.value.as_str().into());
    }
    Ok(query)
}
