//! What sources and their columns are called.

use ote_model::{Alias, Column, Expr, Op, Select, Source};

use super::{CONSTANT, Printer, Visible};

const DERIVED: &str = "derived";

impl Printer<'_> {
    pub(super) fn introduce(&mut self, source: &Source) {
        let base = source.table_name().and_then(|table| table.rsplit('.').next());
        let (name, columns) = (self.unused_name(base), self.columns_of(source));
        let table = source.table_name().and_then(|name| self.schema.table(name));
        let full_text = table.filter(|table| table.full_text).map(|table| table.name.to_string());
        self.sources.push(Visible { alias: Some(source.alias), name, columns, full_text });
    }

    /// A name for a derived table that only the text has.
    pub(super) fn spare_name(&mut self) -> String {
        let name = self.unused_name(None);
        self.sources.push(Visible { alias: None, name: name.clone(), columns: Vec::new(), full_text: None });
        name
    }

    pub(super) fn source(&self, alias: Alias) -> Option<&Visible> {
        self.sources.iter().find(|source| source.alias == Some(alias))
    }

    pub(super) fn column_name(&self, term: &Expr) -> Option<&String> {
        term.column().and_then(|column| self.source(column.alias)?.columns.get(column.index))
    }

    pub(super) fn column(&self, column: Column) -> String {
        let name = self.column_name(&Expr::Column(column));
        let name = name.map_or_else(|| format!("column{}", column.index), |name| self.identifier(name));
        match self.source(column.alias) {
            Some(source) if self.qualify => format!("{}.{name}", self.identifier(&source.name)),
            _ => name,
        }
    }

    pub(super) fn document(&self, columns: &[Expr]) -> String {
        let source = columns.iter().flat_map(Expr::free_columns).find_map(|column| self.source(column.alias));
        let names = source.iter().flat_map(|source| [&source.name].into_iter().chain(&source.full_text));
        names.map(|name| self.identifier(name)).collect::<Vec<_>>().join(".")
    }

    fn unused_name(&self, table: Option<&str>) -> String {
        unused(table.unwrap_or(DERIVED), |name| {
            let other_table = Some(name) != table && self.schema.table(name).is_some();
            other_table || self.sources.iter().any(|source| source.name.eq_ignore_ascii_case(name))
        })
    }

    fn columns_of(&self, source: &Source) -> Vec<String> {
        match source.table_name().and_then(|name| self.schema.table(name)) {
            Some(table) => table.columns.iter().map(|def| def.name.to_string()).collect(),
            None => source.arms().first().map_or_else(Vec::new, |arm| self.output_names(arm)),
        }
    }

    fn output_names(&self, select: &Select) -> Vec<String> {
        let sources: Vec<_> = select.from.iter().map(|source| (source.alias, self.columns_of(source))).collect();
        let mut names = Vec::<String>::new();
        for output in &select.outputs {
            let base = match output {
                Expr::Column(column) => {
                    let own = sources.iter().find(|(alias, _)| *alias == column.alias);
                    own.and_then(|(_, columns)| columns.get(column.index)).cloned()
                }
                Expr::Apply(Op::Aggregate { function, .. }, _) => Some(format!("{function:?}").to_lowercase()),
                _ => None,
            };
            let taken = |name: &str| names.iter().any(|other| other.eq_ignore_ascii_case(name));
            names.push(unused(base.as_deref().unwrap_or(CONSTANT), taken));
        }
        names
    }
}

fn unused(base: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut candidates = std::iter::once(base.to_owned()).chain((2..).map(|n: u32| format!("{base}_{n}")));
    candidates.find(|name| !taken(name)).unwrap_or_default()
}
