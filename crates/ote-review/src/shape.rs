//! A view as a graph: its tables, the joins between them, and the tests on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Op, Relation, Schema, Select, Table, Type, linked};
use ote_policy::names_user;

use crate::text::{labelled, unmarked};

/// Parts of the names of columns that say whether an account may be used at all.
const ACCOUNT_STATE: [&str; 8] = ["activ", "approved", "confirm", "enabled", "locked", "state", "status", "verified"];

pub struct Shape<'a> {
    schema: &'a Schema,
    /// The tables of which a row must exist, so those of an `EXISTS` too.
    pub nodes: Vec<Node<'a>>,
    /// All of them hold.
    pub conditions: Vec<&'a Expr>,
    /// False if a derived table or an outer join restricts the rows in ways that `conditions` does not say.
    pub exact: bool,
}

pub struct Node<'a> {
    pub alias: Alias,
    pub table: &'a Table,
    /// The positions of the columns that the view shows.
    pub shown: BTreeSet<usize>,
}

impl Node<'_> {
    /// Whether more than ids is shown.
    pub fn shows_content(&self) -> bool {
        let is_id = |index: &usize| self.table.primary_key.contains(index) || self.name(*index).ends_with("_id");
        !self.shown.iter().all(is_id) || self.shown.len() == self.table.columns.len()
    }

    pub fn name(&self, column: usize) -> &str {
        &self.table.columns[column].name
    }
}

impl<'a> Shape<'a> {
    pub fn new(select: &'a Select, schema: &'a Schema) -> Self {
        let mut shape = Self { schema, nodes: Vec::new(), conditions: Vec::new(), exact: true };
        shape.add(select, true);
        shape
    }

    fn add(&mut self, select: &'a Select, shows: bool) {
        let outputs = select.outputs.iter().filter(|_| shows).flat_map(Expr::free_columns).collect_vec();
        for source in &select.from {
            let shown: BTreeSet<_> = outputs.iter().filter(|at| at.alias == source.alias).map(|at| at.index).collect();
            self.exact &= source.join == Join::Inner && source.table_name().is_some();
            match &source.relation {
                Relation::Table(name) => {
                    self.nodes.extend(self.schema.table(name).map(|table| Node { alias: source.alias, table, shown }));
                }
                Relation::Derived(arms) => arms.iter().for_each(|arm| self.add(arm, !shown.is_empty())),
            }
            self.conditions.extend(source.on().map_or(&[][..], Expr::conjuncts));
        }
        for condition in select.filter.conjuncts() {
            match condition {
                Expr::Exists(inner) if inner.is_plain() => self.add(inner, false),
                Expr::Apply(Op::Change(_), _) => {}
                _ => self.conditions.push(condition),
            }
        }
    }

    pub fn revealed(&self) -> impl Iterator<Item = &Node<'a>> {
        self.nodes.iter().filter(|node| !node.shown.is_empty())
    }

    pub fn node(&self, alias: Alias) -> Option<&Node<'a>> {
        self.nodes.iter().find(|node| node.alias == alias)
    }

    /// The sources that conditions link with this one, and itself.
    pub fn component(&self, alias: Alias) -> BTreeSet<Alias> {
        linked([alias].into(), self.conditions.iter().copied())
    }

    /// The conditions on any of these sources.
    pub fn about(&self, sources: &BTreeSet<Alias>) -> impl Iterator<Item = &'a Expr> {
        self.conditions.iter().copied().filter(|condition| !condition.aliases().is_disjoint(sources))
    }

    /// For a join on one side's primary key: the source that refers, and the one that is referred to.
    pub fn references(&self, condition: &Expr) -> Vec<(Alias, Alias)> {
        let Some((Expr::Column(a), Expr::Column(b))) = condition.sides() else { return Vec::new() };
        let ends = [(a, b), (b, a)].into_iter().filter(|(from, to)| from.alias != to.alias && self.is_key(to));
        ends.map(|(from, to)| (from.alias, to.alias)).collect()
    }

    /// The source, those that it refers to, and so on.
    pub fn lineage(&self, alias: Alias) -> BTreeSet<Alias> {
        let references = self.conditions.iter().flat_map(|condition| self.references(condition)).collect_vec();
        let mut found = BTreeSet::from([alias]);
        while let Some((_, to)) = references.iter().find(|(from, to)| found.contains(from) && !found.contains(to)) {
            found.insert(*to);
        }
        found
    }

    /// Whether the row names the user, or refers to a row that is the user's own.
    pub fn is_own(&self, alias: Alias) -> bool {
        let lineage = self.lineage(alias);
        self.conditions.iter().filter_map(|test| names_user(test)).any(|column| lineage.contains(&column.alias))
    }

    /// Whether the condition is on the user's own account, and an ordinary account meets it.
    pub fn is_sign_in(&self, condition: &Expr) -> bool {
        let accounts = self.conditions.iter().filter_map(|test| names_user(test)).filter(|column| self.is_key(column));
        let (read, mut accounts) = (condition.aliases(), accounts.map(|column| BTreeSet::from([column.alias])));
        accounts.contains(&read) && self.is_ordinary(condition)
    }

    fn is_ordinary(&self, condition: &Expr) -> bool {
        let is_state = |column: &Column| {
            let name = self.node(column.alias).map_or("", |node| node.name(column.index));
            ACCOUNT_STATE.iter().any(|part| name.contains(part))
        };
        match condition {
            _ if condition.any(Expr::is_subquery) => false,
            Expr::Apply(Op::Or, options) => options.iter().any(|option| self.is_ordinary(option)),
            Expr::Apply(Op::IsNull, _) => true,
            Expr::Apply(Op::Not, args) if matches!(args[0], Expr::Column(at) if at.sort.ty == Type::Boolean) => true,
            _ => names_user(condition).is_some() || condition.free_columns().iter().all(is_state),
        }
    }

    fn is_key(&self, column: &Column) -> bool {
        self.node(column.alias).is_some_and(|node| node.table.primary_key == [column.index])
    }

    /// The condition with tables' names in place of aliases, so that those of different views compare.
    pub fn words(&self, condition: &Expr) -> String {
        spelled(condition, self.schema, |column| {
            let node = self.node(column.alias)?;
            Some(format!("{}.{}", node.table.name, node.name(column.index)))
        })
    }
}

/// SQL for a term, with a name for each column of a source outside it.
pub fn spelled(term: &Expr, schema: &Schema, name: impl Fn(&Column) -> Option<String>) -> String {
    let free = term.free_columns();
    let named = term.rewrite(&mut |part| {
        let column = part.column().filter(|column| free.contains(column))?;
        Some(labelled(&name(&column).unwrap_or_else(|| "a subquery's output".into()), column.sort))
    });
    unmarked(&ote_sql::render_expr(&named, schema))
}

pub fn is_join(condition: &Expr) -> bool {
    matches!(condition.sides(), Some((Expr::Column(a), Expr::Column(b))) if a.alias != b.alias)
}

/// Such a test is left where a request parameter was compared with a column.
pub fn is_presence(condition: &Expr) -> bool {
    matches!(condition, Expr::Apply(Op::Not, args) if matches!(args[0], Expr::Apply(Op::IsNull, _)))
}
