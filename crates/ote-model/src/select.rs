//! Inspects and rewrites the relational form of a `SELECT`.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::identity;

use crate::{Alias, Column, Expr, Join, Name, Order, Param, Relation, Select, Source};

type Change<'a, T> = &'a dyn Fn(T) -> T;

impl Source {
    pub fn table(alias: Alias, name: &Name) -> Self {
        Self { alias, relation: Relation::Table(name.clone()), join: Join::Inner, label: None }
    }

    pub fn derived(alias: Alias, arms: Vec<Select>) -> Self {
        Self { alias, relation: Relation::Derived(arms), join: Join::Inner, label: None }
    }

    pub fn table_name(&self) -> Option<&Name> {
        match &self.relation {
            Relation::Table(name) => Some(name),
            Relation::Derived(_) => None,
        }
    }

    pub fn arms(&self) -> &[Select] {
        if let Relation::Derived(arms) = &self.relation { arms } else { &[] }
    }

    pub fn on(&self) -> Option<&Expr> {
        if let Join::Left(on) = &self.join { Some(on) } else { None }
    }
}

impl Select {
    pub fn plain(outputs: Vec<Expr>, from: Vec<Source>, filter: Expr) -> Self {
        let (group_by, order_by) = (Vec::new(), Vec::new());
        Self { from, filter, outputs, distinct: false, group_by, having: None, order_by, limit: None, offset: None }
    }

    /// Its rows whose outputs are `values`.
    pub fn holding(self, values: impl IntoIterator<Item = Expr>) -> Self {
        let same = self.outputs.into_iter().zip(values).map(|(output, value)| output.equals(value));
        Self::plain(Vec::new(), self.from, Expr::and(same.chain([self.filter])))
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
        let conditions = self.from.iter().filter_map(Source::on);
        (self.outputs.iter().chain(conditions).chain([&self.filter]).chain(&self.group_by).chain(&self.having))
            .chain(self.order_by.iter().map(|order| &order.by))
            .chain(&self.limit)
            .chain(&self.offset)
    }

    /// Visits every term, at any depth.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.from.iter().flat_map(Source::arms).for_each(|arm| arm.walk(visit));
        self.terms().for_each(|term| term.walk(visit));
    }

    /// The terms that [`Self::walk`] visits.
    pub fn parts(&self) -> Vec<&Expr> {
        let mut parts = Vec::new();
        self.walk(&mut |expr| parts.push(expr));
        parts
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
            select.from.iter().flat_map(Source::arms).for_each(|arm| own(arm, visit));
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

    /// The table and the position of a column of one of its sources, at any depth.
    pub fn stored(&self, term: &Expr) -> Option<(&Name, usize)> {
        let column = term.column()?;
        let mut sources = self.sources().into_iter().filter(|source| source.alias == column.alias);
        Some((sources.find_map(Source::table_name)?, column.index))
    }

    /// Every parameter in it, once for each time that it is named.
    pub fn params(&self) -> Vec<&Param> {
        self.parts()
            .into_iter()
            .filter_map(|expr| if let Expr::Param(param) = expr { Some(param) } else { None })
            .collect()
    }

    /// See [`Expr::rewrite`].
    #[must_use]
    pub fn rewrite(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Self {
        self.map(&mut |term| term.rewrite(replace), &identity, &identity)
    }

    /// Puts the plain query `arm` in the place of the derived table at `at`.
    #[must_use]
    pub fn inline(&self, at: usize, arm: &Self) -> Self {
        let mut inlined = self.substitute(self.from[at].alias, |index| arm.outputs[index].clone());
        inlined.from.splice(at..=at, arm.from.iter().cloned());
        inlined.filter = Expr::and([inlined.filter, arm.filter.clone()]);
        inlined
    }

    /// Puts a term in the place of each column of one source.
    #[must_use]
    pub fn substitute(&self, alias: Alias, column: impl Fn(usize) -> Expr) -> Self {
        self.rewrite(&mut |expr| expr.column().filter(|own| own.alias == alias).map(|own| column(own.index)))
    }

    /// Gives every source a new alias, counting up from `next`. Columns of outer sources are left alone.
    #[must_use]
    pub fn renumber(&self, next: &mut u32) -> Self {
        let (aliases, first) = (self.sources().iter().map(|source| source.alias).collect::<Vec<_>>(), *next);
        *next += aliases.len() as u32;
        self.rename(&|alias| aliases.iter().position(|old| *old == alias).map_or(alias, |n| Alias(first + n as u32)))
    }

    #[must_use]
    pub fn rename(&self, alias: Change<Alias>) -> Self {
        let mut renamed = |expr: &Expr| match expr {
            Expr::Column(column) => Some(Expr::Column(Column { alias: alias(column.alias), ..*column })),
            _ => expr.map_subquery(|select| select.rename(alias)),
        };
        self.map(&mut |term| term.rewrite(&mut renamed), alias, &identity)
    }

    /// Applies `change` to every query in the statement, innermost first.
    pub fn each_level(&self, change: Change<Self>) -> Self {
        let mut changed = |expr: &Expr| expr.map_subquery(|select| select.each_level(change));
        self.map(&mut |term| term.rewrite(&mut changed), &identity, change)
    }

    /// Rebuilds this query and the arms of its derived tables, and gives each to `level` once it is rebuilt.
    pub fn map(&self, term: &mut dyn FnMut(&Expr) -> Expr, alias: Change<Alias>, level: Change<Self>) -> Self {
        let from = self.from.iter().map(|source| Source {
            alias: alias(source.alias),
            relation: match &source.relation {
                Relation::Derived(arms) => {
                    Relation::Derived(arms.iter().map(|arm| arm.map(term, alias, level)).collect())
                }
                table @ Relation::Table(_) => table.clone(),
            },
            join: source.on().map_or(Join::Inner, |on| Join::Left(term(on))),
            label: source.label.clone(),
        });
        level(Self {
            from: from.collect(),
            filter: term(&self.filter),
            outputs: self.outputs.iter().map(&mut *term).collect(),
            distinct: self.distinct,
            group_by: self.group_by.iter().map(&mut *term).collect(),
            having: self.having.as_ref().map(&mut *term),
            order_by: self.order_by.iter().map(|order| Order { by: term(&order.by), ..*order }).collect(),
            limit: self.limit.as_ref().map(&mut *term),
            offset: self.offset.as_ref().map(&mut *term),
        })
    }
}

/// These sources, those that a condition links with one of them, and so on.
pub fn linked<'a>(mut found: BTreeSet<Alias>, conditions: impl IntoIterator<Item = &'a Expr>) -> BTreeSet<Alias> {
    let links: Vec<_> = conditions.into_iter().map(Expr::aliases).collect();
    while let Some(link) = links.iter().find(|link| !link.is_disjoint(&found) && !link.is_subset(&found)) {
        found.extend(link);
    }
    found
}
