//! What holds in both databases: the views' definitions and the schema's constraints, compiled once for many checks.

use std::collections::BTreeSet;

use ote_model::{Expr, Name, Rule, Schema, Select, Source, Table, Value};

use super::compile::Compiler;
use super::layout::{Layout, Usage};
use super::query::{Query, TableId};
use super::term::QueryId;

/// A larger table of fixed rows is only known to hold no others.
const MAX_FIXED_ROWS: usize = 8;

/// A constraint, stated with queries.
pub enum Law<Q> {
    /// The query reads one table. Two rows that give the same outputs, none of them null, are the same row.
    Key(Q),
    Empty(Q),
    /// Each row of the first query that has no null is a row of the second.
    Within(Q, Q),
}

pub struct Statement {
    pub query: QueryId,
    /// The tables and columns that it outputs.
    pub shows: BTreeSet<(TableId, usize)>,
    /// Its tables, those of subqueries too.
    pub reads: BTreeSet<TableId>,
}

pub struct Theory {
    pub compiled: Compiler,
    /// `None` for a view that cannot be translated.
    pub views: Vec<Option<Statement>>,
    pub laws: Vec<Law<QueryId>>,
}

impl Theory {
    /// Leaving a constraint out can lose a proof but cannot make a wrong one, so those that look idle are left out.
    pub fn new(views: &[&Select], schema: &Schema) -> Self {
        let mut usage = Usage::default();
        views.iter().enumerate().for_each(|(number, view)| usage.add_view(number, view));
        let mut laws: Vec<_> =
            schema.constraints.iter().filter_map(|each| laws(&each.rule, schema)).flatten().collect();
        laws.retain(|law| law.queries().all(|select| usage.has_tables_of(select)));
        let (checks, mut laws): (Vec<_>, Vec<_>) = laws.into_iter().partition(|law| matches!(law, Law::Empty(_)));
        laws.iter().flat_map(Law::queries).for_each(|select| usage.add_condition(select));
        laws.extend(checks.into_iter().filter(|law| law.queries().any(|select| usage.tests_column_of(select))));
        laws.iter().flat_map(Law::queries).for_each(|select| usage.add_condition(select));

        let mut compiled = Compiler::new(Layout::new(&usage, schema));
        let views = views.iter().map(|view| statement(view, &mut compiled)).collect();
        let laws = laws.iter().filter_map(|law| law.compile(&mut compiled)).collect();
        Self { compiled, views, laws }
    }

    pub fn query(&self, id: QueryId) -> &Query {
        &self.compiled.queries[id.0]
    }
}

impl Law<Select> {
    fn queries(&self) -> impl Iterator<Item = &Select> {
        match self {
            Self::Key(select) | Self::Empty(select) => std::iter::once(select).chain(None),
            Self::Within(subset, superset) => std::iter::once(subset).chain(Some(superset)),
        }
    }

    fn compile(&self, compiler: &mut Compiler) -> Option<Law<QueryId>> {
        Some(match self {
            Self::Key(select) => Law::Key(compiler.query(select)?),
            Self::Empty(select) => Law::Empty(compiler.query(select)?),
            Self::Within(subset, superset) => Law::Within(compiler.query(subset)?, compiler.query(superset)?),
        })
    }
}

fn statement(select: &Select, compiler: &mut Compiler) -> Option<Statement> {
    let (query, mut reads) = (compiler.query(select)?, BTreeSet::new());
    select.each_source(&mut |source| reads.extend(compiler.layout.table(&source.relation)));
    let arms = &compiler.queries[query.0].arms;
    let shows = arms.iter().flat_map(|arm| arm.outputs.iter().filter_map(|output| arm.shown(output))).collect();
    Some(Statement { query, shows, reads })
}

fn laws(rule: &Rule, schema: &Schema) -> Option<Vec<Law<Select>>> {
    let scan = |table: &Name, outputs, filter| Select::plain(outputs, vec![Source::table(Rule::ROW, table)], filter);
    Some(match rule {
        Rule::Unique { table, columns, filter } => {
            let definition = schema.table(table)?;
            let key = columns.iter().map(|index| definition.column(Rule::ROW, *index)).collect();
            vec![Law::Key(scan(table, key, filter.clone()))]
        }
        Rule::Check { table, predicate } => vec![Law::Empty(scan(table, Vec::new(), !predicate.clone()))],
        Rule::Contained { subset, superset } => {
            // Across types a database matches values that are not the same, such as 1 and '1'.
            let types = |select: &Select| select.outputs.iter().map(|output| output.sort().ty).collect::<Vec<_>>();
            (types(subset) == types(superset)).then(|| vec![Law::Within(*subset.clone(), *superset.clone())])?
        }
        Rule::Rows { table, rows } => {
            let definition = schema.table(table)?;
            let rows: Vec<_> = rows.iter().map(|row| is_row(definition, row)).collect();
            let always = Select::plain(Vec::new(), Vec::new(), Expr::TRUE);
            let listed = rows.iter().filter(|_| rows.len() <= MAX_FIXED_ROWS);
            let present = listed.map(|row| Law::Within(always.clone(), scan(table, Vec::new(), row.clone())));
            present.chain([Law::Empty(scan(table, Vec::new(), Expr::or(rows.clone()).untrue()))]).collect()
        }
    })
}

fn is_row(table: &Table, row: &[(usize, Value)]) -> Expr {
    Expr::and(row.iter().map(|(index, value)| match value {
        Value::Null => table.column(Rule::ROW, *index).null_test(),
        _ => table.column(Rule::ROW, *index).equals(Expr::Lit(value.clone())),
    }))
}
