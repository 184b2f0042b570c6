//! What the names in a query refer to.

use ote_model::{Alias, Column, Dialect, Expr, Name, Select, Sort, Table, Type, Value};
use sqlparser::ast::Ident;

use super::{Lowering, Origin};
use crate::error::{Error, Result};
use crate::syntax::listed;

/// The names of one query level.
#[derive(Default)]
pub(super) struct Scope {
    pub bindings: Vec<Binding>,
    /// Outputs named with `AS`.
    pub outputs: Vec<(Name, Expr)>,
    /// Whether the text has an aggregate, which simplification may have removed from the terms.
    pub aggregates: bool,
}

/// A name in `FROM`, and its columns.
pub(super) struct Binding {
    pub name: Name,
    pub columns: Vec<(Name, Column)>,
    /// The table's own name, if it is a full-text table of SQLite.
    pub full_text: Option<Name>,
}

impl Binding {
    pub fn table(name: &str, table: &Table, alias: Alias) -> Self {
        let columns = table.columns.iter().enumerate();
        let columns = columns.map(|(index, def)| (def.name.clone(), Column { alias, index, sort: def.sort }));
        Self { name: name.into(), columns: columns.collect(), full_text: table.full_text.then(|| table.name.clone()) }
    }

    pub fn derived(name: &str, names: &[Name], arms: &[Select], alias: Alias) -> Self {
        let column = |index| Column { alias, index, sort: output_sort(arms, index) };
        let columns = names.iter().enumerate().map(|(index, name)| (name.clone(), column(index)));
        Self { name: name.into(), columns: columns.collect(), full_text: None }
    }

    pub fn make_nullable(&mut self) {
        self.columns.iter_mut().for_each(|(_, column)| column.sort.nullable = true);
    }

    /// What `*` stands for.
    pub fn terms(&self) -> impl Iterator<Item = (Name, Expr)> {
        let shown = self.columns.len() - usize::from(self.full_text.is_some());
        self.columns[..shown].iter().map(|(name, column)| (name.clone(), Expr::Column(*column)))
    }

    fn find(&self, name: &str) -> Option<Expr> {
        let exact = self.columns.iter().find(|(other, _)| &**other == name);
        let found = exact.or_else(|| self.columns.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)));
        found.map(|(_, column)| Expr::Column(*column)).or_else(|| self.full_text_column(name))
    }
}

impl Scope {
    pub fn output(&self, name: &str) -> Option<&Expr> {
        self.outputs.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, term)| term)
    }

    pub fn owns(&self, alias: Alias) -> bool {
        self.bindings.iter().flat_map(|binding| &binding.columns).any(|(_, column)| column.alias == alias)
    }
}

impl Lowering<'_> {
    pub(super) fn column(&self, table: Option<&str>, column: &Ident) -> Result<Expr> {
        let name = column.value.as_str();
        let wanted = |binding: &&Binding| table.is_none_or(|table| binding.name.eq_ignore_ascii_case(table));
        for (depth, scope) in self.scopes.iter().rev().enumerate() {
            let mut found = scope.bindings.iter().filter(wanted).filter_map(|binding| binding.find(name));
            match (found.next(), found.next(), scope.output(name).filter(|_| table.is_none())) {
                (Some(_), Some(_), _) => return Err(Error::AmbiguousColumn(name.into())),
                (Some(term), ..) => return Ok(term),
                (None, _, Some(term)) if depth == 0 || !term.has_aggregate() => return Ok(term.clone()),
                (None, _, Some(_)) => return Err(Error::unsupported("an outer aggregate in a subquery", column)),
                (None, _, None) => {}
            }
        }
        if table.is_none() && self.is_string(column) {
            return Ok(Expr::Lit(Value::text(name)));
        }
        let bindings = || self.scopes.iter().flat_map(|scope| &scope.bindings);
        match table {
            Some(table) if !bindings().any(|binding| wanted(&binding)) => Err(self.not_in_from(table)),
            _ => {
                let known = bindings().filter(wanted).flat_map(|binding| &binding.columns).map(|(name, _)| name);
                Err(Error::unknown_column(table, name, known))
            }
        }
    }

    pub(super) fn not_in_from(&self, table: &str) -> Error {
        if self.schema.table(table).is_some() {
            return Error::Invalid(format!("`{table}` is used, but no FROM or JOIN before it has that name"));
        }
        Error::unknown_table(table, self.scopes.iter().flat_map(|scope| &scope.bindings).map(|binding| &binding.name))
    }

    /// SQLite reads a double-quoted name of nothing as a string. In SQL that it never ran, that would hide a typo.
    fn is_string(&self, word: &Ident) -> bool {
        matches!((self.schema.dialect, self.origin), (Dialect::Sqlite, Origin::Application(_)))
            && word.quote_style == Some('"')
            && !listed(&word.value, "rowid oid _rowid_")
    }
}

fn output_sort(arms: &[Select], index: usize) -> Sort {
    let outputs = || arms.iter().filter_map(|arm| Some((arm, arm.outputs.get(index)?)));
    // SQLite gives null for a bare column beside an aggregate of no rows.
    let bare = |arm: &Select, term: &Expr| arm.is_aggregate() && arm.group_by.is_empty() && has_bare_column(term);
    let nullable = outputs().any(|(arm, term)| term.sort().nullable || bare(arm, term));
    Sort { ty: common_type(outputs().map(|(_, term)| term)), nullable }
}

fn has_bare_column(term: &Expr) -> bool {
    match term {
        Expr::Apply(ote_model::Op::Aggregate { .. }, _) => false,
        Expr::Apply(_, args) => args.iter().any(has_bare_column),
        other => matches!(other, Expr::Column(_)),
    }
}

/// The type of a value that is one of `terms`.
pub(super) fn common_type<'a>(terms: impl IntoIterator<Item = &'a Expr>) -> Type {
    let types = terms.into_iter().filter(|term| **term != Expr::NULL).map(|term| term.sort().ty);
    let common = types.reduce(|a, b| match (a, b) {
        _ if a == b => a,
        (Type::Integer, Type::Real) | (Type::Real, Type::Integer) => Type::Real,
        (Type::Integer, Type::Boolean) | (Type::Boolean, Type::Integer) => Type::Integer,
        _ => Type::Other,
    });
    common.unwrap_or(Type::Other)
}
