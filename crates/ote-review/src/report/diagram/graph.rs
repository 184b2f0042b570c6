//! What a diagram shows of a view.

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Join, Op, Relation, Schema, Select, Source};
use ote_policy::is_identity;

use crate::shape::spelled;

const MOST_TABLES: usize = 14;
const LONGEST_ROW: usize = 44;

#[derive(Default)]
pub struct Graph {
    pub tables: Vec<Table>,
    pub links: Vec<Link>,
    /// Whether there are conditions that have no place in it.
    pub abridged: bool,
}

pub struct Table {
    alias: Alias,
    columns: Vec<String>,
    pub title: String,
    /// Whether the view shows columns of it.
    pub shown: bool,
    /// Whether it is in a subquery.
    pub nested: bool,
    pub rows: Vec<Row>,
}

/// A column that is joined, or a test on the table.
pub struct Row {
    pub text: String,
    pub identity: bool,
}

pub struct Link(pub End, pub End);

pub struct End {
    pub table: usize,
    pub row: usize,
}

impl Graph {
    pub fn new(select: &Select, schema: &Schema) -> Self {
        let mut graph = Self::default();
        graph.add(select, None, schema);
        graph
    }

    /// `role` is how a subquery bears on the query around it.
    fn add(&mut self, select: &Select, role: Option<&str>, schema: &Schema) {
        if role.is_some() && self.tables.len() + select.from.len() > MOST_TABLES {
            self.abridged = true;
            return;
        }
        let outputs = select.outputs.iter().flat_map(Expr::free_columns).collect_vec();
        for source in &select.from {
            let shown = role.is_none() && outputs.iter().any(|column| column.alias == source.alias);
            self.tables.push(Table::new(source, role, shown, schema));
            self.abridged |= source.table_name().is_none();
        }
        for condition in select.from.iter().filter_map(Source::on).chain([&select.filter]).flat_map(Expr::conjuncts) {
            self.condition(condition, &select.from, schema);
        }
    }

    fn condition(&mut self, condition: &Expr, level: &[Source], schema: &Schema) {
        let aliases = Vec::from_iter(condition.aliases());
        match (condition, condition.sides(), aliases.as_slice()) {
            (Expr::Exists(inner), ..) => self.add(inner, Some("some"), schema),
            (Expr::Apply(Op::Not, args), ..) if let [Expr::Exists(inner)] = &args[..] => {
                self.add(inner, Some("no"), schema)
            }
            _ if condition.any(Expr::is_subquery) => self.abridged = true,
            (_, Some((Expr::Column(a), Expr::Column(b))), [_, _]) => {
                let link = self.end(a).zip(self.end(b)).map(|(a, b)| Link(a, b));
                self.links.extend(link);
            }
            // A test on an outer table from within NOT EXISTS would read as its opposite.
            (.., [alias]) if level.iter().any(|source| source.alias == *alias) => {
                let Some(table) = self.tables.iter_mut().find(|table| table.alias == *alias) else { return };
                let text = spelled(condition, schema, |column| table.columns.get(column.index).cloned());
                table.row(&text, condition.any(is_identity));
            }
            _ => self.abridged = true,
        }
    }

    fn end(&mut self, column: &Column) -> Option<End> {
        let table = self.tables.iter().position(|table| table.alias == column.alias)?;
        let name = self.tables[table].columns.get(column.index).cloned();
        Some(End { table, row: self.tables[table].row(name.as_deref().unwrap_or("an output"), false) })
    }
}

impl Table {
    fn new(source: &Source, role: Option<&str>, shown: bool, schema: &Schema) -> Self {
        let (name, columns) = match &source.relation {
            Relation::Table(name) => (&**name, schema.table(name).map_or(&[][..], |table| &table.columns)),
            Relation::Derived(_) => ("a subquery", &[][..]),
        };
        let remarks = [(source.join != Join::Inner).then_some("(optional)"), shown.then_some("(shown)")];
        let title = role.into_iter().chain([name]).chain(remarks.into_iter().flatten()).join(" ");
        let columns = columns.iter().map(|def| def.name.to_string()).collect();
        Self { alias: source.alias, columns, title, shown, nested: role.is_some(), rows: Vec::new() }
    }

    /// The position of the row with this text, which is added if it is new.
    fn row(&mut self, text: &str, identity: bool) -> usize {
        let text = match text.char_indices().nth(LONGEST_ROW) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        self.rows.iter().position(|row| row.text == text).unwrap_or_else(|| {
            self.rows.push(Row { text, identity });
            self.rows.len() - 1
        })
    }
}
