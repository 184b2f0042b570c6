//! A view as a graph: its tables, the joins between them, and the tests on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Op, Relation, Schema, Select, Source, Table, Type, linked};
use ote_policy::{is_identity, names_user};

use crate::names;
use crate::text::{labelled, unmarked};

/// Past this many, an `OR` stays one condition.
const MOST_WAYS: usize = 32;

#[derive(Clone)]
pub struct Shape<'a> {
    pub schema: &'a Schema,
    /// The whole view, of which this may be one way.
    pub select: &'a Select,
    /// The definitions that must have a row.
    pub definitions: Vec<&'a Source>,
    /// The tables of which a row must exist, so those of an `EXISTS` too.
    pub nodes: Vec<Node<'a>>,
    /// All of them hold.
    pub conditions: Vec<&'a Expr>,
    /// False if a derived table or an outer join restricts the rows in ways that `conditions` does not say.
    pub exact: bool,
}

#[derive(Clone)]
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
        let mut shape =
            Self { schema, select, definitions: Vec::new(), nodes: Vec::new(), conditions: Vec::new(), exact: true };
        shape.add(select, true);
        shape
    }

    /// One for each way in which a user can come by its rows: `admin OR user_id = :MyUserId` is two.
    pub fn ways(select: &'a Select, schema: &'a Schema) -> Vec<Self> {
        let (mut open, mut ways) = (vec![Self::new(select, schema)], Vec::new());
        while let Some(mut shape) = open.pop() {
            let room = MOST_WAYS.saturating_sub(ways.len() + open.len());
            let Some(at) = shape.conditions.iter().position(|it| it.disjuncts().len() <= room && shape.is_choice(it))
            else {
                ways.push(shape);
                continue;
            };
            for option in shape.conditions.remove(at).disjuncts().iter().rev() {
                open.push(shape.clone());
                open.last_mut().into_iter().for_each(|way| way.require(option));
            }
        }
        ways
    }

    /// Whether it is an `OR` on which it depends who is let in.
    pub fn is_choice(&self, condition: &Expr) -> bool {
        condition.disjuncts().len() > 1
            && !self.is_sign_in(condition)
            && (condition.any(|term| is_identity(term) || is_secret(term))
                || !condition.aliases().is_disjoint(&self.personal()))
    }

    /// A query that has a row if this way has one, unless it is not exact.
    pub fn rows(&self) -> Select {
        let tables = self.nodes.iter().map(|node| Source::table(node.alias, &node.table.name));
        let from = tables.chain(self.definitions.iter().copied().cloned()).collect();
        Select::plain(Vec::new(), from, Expr::and(self.conditions.iter().copied().cloned()))
    }

    fn add(&mut self, select: &'a Select, shows: bool) {
        // An output that is a test shows how that goes, and not the columns that it reads.
        let is_value = |output: &&Expr| shows && (output.column().is_some() || output.sort().ty != Type::Boolean);
        let outputs = select.outputs.iter().filter(is_value).flat_map(Expr::free_columns).collect_vec();
        for source in &select.from {
            let shown: BTreeSet<_> = outputs.iter().filter(|at| at.alias == source.alias).map(|at| at.index).collect();
            if source.label.is_some() && source.join == Join::Inner && shown.is_empty() {
                self.definitions.push(source);
                continue;
            }
            self.exact &= source.join == Join::Inner && source.table_name().is_some();
            match &source.relation {
                Relation::Table(name) => {
                    self.nodes.extend(self.schema.table(name).map(|table| Node { alias: source.alias, table, shown }));
                }
                Relation::Derived(arms) => arms.iter().for_each(|arm| self.add(arm, !shown.is_empty())),
            }
            self.conditions.extend(source.on().map_or(&[][..], Expr::conjuncts));
        }
        self.require(&select.filter);
    }

    fn require(&mut self, filter: &'a Expr) {
        for condition in filter.conjuncts() {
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

    /// The sources whose rows name the user.
    pub fn personal(&self) -> BTreeSet<Alias> {
        self.conditions.iter().filter_map(|test| names_principal(test)).map(|column| column.alias).collect()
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
            self.node(column.alias).is_some_and(|node| names::is_account_state(node.name(column.index)))
        };
        match condition {
            _ if condition.any(Expr::is_subquery) => false,
            Expr::Apply(Op::Or, options) => options.iter().any(|option| self.is_ordinary(option)),
            Expr::Apply(Op::IsNull, _) => true,
            Expr::Apply(Op::Not, args) if matches!(args[0], Expr::Column(at) if at.sort.ty == Type::Boolean) => true,
            _ => names_user(condition).is_some() || condition.free_columns().iter().all(is_state),
        }
    }

    pub fn is_key(&self, column: &Column) -> bool {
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

/// The column that the condition compares with a session parameter that says who is asking.
pub fn names_principal(condition: &Expr) -> Option<Column> {
    let (a, b) = condition.sides()?;
    [(a, b), (b, a)].into_iter().find(|(_, other)| is_identity(other))?.0.column()
}

pub fn is_secret(term: &Expr) -> bool {
    matches!(term, Expr::Param(param) if param.presented().is_some())
}

pub fn is_join(condition: &Expr) -> bool {
    matches!(condition.sides(), Some((Expr::Column(a), Expr::Column(b))) if a.alias != b.alias)
}

/// Such a test is left where a request parameter was compared with a column.
pub fn is_presence(condition: &Expr) -> bool {
    matches!(condition, Expr::Apply(Op::Not, args) if matches!(args[0], Expr::Apply(Op::IsNull, _)))
}
