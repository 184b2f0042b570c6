//! Inspects and rewrites the relational form of a `SELECT`.

use std::collections::BTreeMap;

use crate::{Alias, Column, Expr, Join, Name, Order, Param, Relation, Select, Source};

impl Source {
    pub fn table(alias: Alias, name: &Name) -> Self {
        Self { alias, relation: Relation::Table(name.clone()), join: Join::Inner }
    }

    pub fn table_name(&self) -> Option<&Name> {
        match &self.relation {
            Relation::Table(name) => Some(name),
            Relation::Derived(_) => None,
        }
    }
}

impl Select {
    pub fn plain(outputs: Vec<Expr>, from: Vec<Source>, filter: Expr) -> Self {
        let (group_by, order_by) = (Vec::new(), Vec::new());
        Self { from, filter, outputs, distinct: false, group_by, having: None, order_by, limit: None, offset: None }
    }

    pub fn is_aggregate(&self) -> bool {
        !self.group_by.is_empty() || self.having.is_some() || self.outputs.iter().any(Expr::has_aggregate)
    }

    /// Whether, read as a set, it is no more than sources, a filter and outputs.
    pub fn is_plain(&self) -> bool {
        !self.is_aggregate() && self.limit.is_none() && self.offset.is_none()
    }

    /// An aggregate over no groups gives one row even on an empty database.
    pub fn always_one_row(&self) -> bool {
        self.group_by.is_empty()
            && self.having.is_none()
            && self.offset.is_none()
            && self.limit.as_ref().is_none_or(|limit| matches!(limit, Expr::Lit(crate::Value::Integer(1..))))
            && self.outputs.iter().any(Expr::has_aggregate)
    }

    /// The terms of this level: not those of derived tables.
    pub fn terms(&self) -> impl Iterator<Item = &Expr> {
        let conditions = self.from.iter().filter_map(|source| match &source.join {
            Join::Left(on) => Some(on),
            Join::Inner => None,
        });
        (self.outputs.iter().chain(conditions).chain([&self.filter]).chain(&self.group_by).chain(&self.having))
            .chain(self.order_by.iter().map(|order| &order.by))
            .chain(&self.limit)
            .chain(&self.offset)
    }

    fn derived(&self) -> impl Iterator<Item = &Self> {
        self.from.iter().flat_map(|source| match &source.relation {
            Relation::Derived(arms) => arms.as_slice(),
            Relation::Table(_) => &[],
        })
    }

    /// Visits every term, at any depth.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.derived().for_each(|arm| arm.walk(visit));
        self.terms().for_each(|term| term.walk(visit));
    }

    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }

    /// Visits every source, at any depth.
    pub fn each_source<'a>(&'a self, visit: &mut dyn FnMut(&'a Source)) {
        fn own<'a>(select: &'a Select, visit: &mut dyn FnMut(&'a Source)) {
            select.from.iter().for_each(&mut *visit);
            select.derived().for_each(|arm| own(arm, visit));
        }
        own(self, visit);
        self.walk(&mut |expr| {
            if let Expr::Exists(select) | Expr::Scalar(select) = expr {
                own(select, visit);
            }
        });
    }

    /// Every source, at any depth.
    pub fn sources(&self) -> Vec<&Source> {
        let mut sources = Vec::new();
        self.each_source(&mut |source| sources.push(source));
        sources
    }

    /// Every table that it reads, once for each time that it is named.
    pub fn tables(&self) -> Vec<&Name> {
        self.sources().into_iter().filter_map(Source::table_name).collect()
    }

    /// The table of each source that is one, at any depth.
    pub fn tables_by_alias(&self) -> BTreeMap<Alias, &Name> {
        self.sources().into_iter().filter_map(|source| Some((source.alias, source.table_name()?))).collect()
    }

    /// Every parameter in it, once for each time that it is named.
    pub fn params(&self) -> Vec<&Param> {
        let mut params = Vec::new();
        self.walk(&mut |expr| params.extend(if let Expr::Param(param) = expr { Some(param) } else { None }));
        params
    }

    /// See [`Expr::rewrite`].
    #[must_use]
    pub fn rewrite(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Self {
        self.map(&mut |term| term.rewrite(replace), &|alias| alias)
    }

    /// Gives every source a new alias, counting up from `next`. Columns of outer sources are left alone.
    #[must_use]
    pub fn renumber(&self, next: &mut u32) -> Self {
        let (aliases, first) = (self.sources().iter().map(|source| source.alias).collect::<Vec<_>>(), *next);
        *next += aliases.len() as u32;
        self.rename(&|alias| aliases.iter().position(|old| *old == alias).map_or(alias, |n| Alias(first + n as u32)))
    }

    #[must_use]
    pub fn rename(&self, alias: &dyn Fn(Alias) -> Alias) -> Self {
        let mut term = |term: &Expr| {
            term.rewrite(&mut |expr| match expr {
                Expr::Column(column) => Some(Expr::Column(Column { alias: alias(column.alias), ..*column })),
                Expr::Exists(select) => Some(Expr::Exists(Box::new(select.rename(alias)))),
                Expr::Scalar(select) => Some(Expr::Scalar(Box::new(select.rename(alias)))),
                _ => None,
            })
        };
        self.map(&mut term, alias)
    }

    fn map(&self, term: &mut dyn FnMut(&Expr) -> Expr, alias: &dyn Fn(Alias) -> Alias) -> Self {
        let from = self.from.iter().map(|source| Source {
            alias: alias(source.alias),
            relation: match &source.relation {
                Relation::Derived(arms) => Relation::Derived(arms.iter().map(|arm| arm.map(term, alias)).collect()),
                table @ Relation::Table(_) => table.clone(),
            },
            join: match &source.join {
                Join::Left(on) => Join::Left(term(on)),
                Join::Inner => Join::Inner,
            },
        });
        Self {
            from: from.collect(),
            filter: term(&self.filter),
            outputs: self.outputs.iter().map(&mut *term).collect(),
            distinct: self.distinct,
            group_by: self.group_by.iter().map(&mut *term).collect(),
            having: self.having.as_ref().map(&mut *term),
            order_by: self.order_by.iter().map(|order| Order { by: term(&order.by), ..*order }).collect(),
            limit: self.limit.as_ref().map(&mut *term),
            offset: self.offset.as_ref().map(&mut *term),
        }
    }
}
