//! Finds the column that a name stands for.

use ote_model::{Dialect, Expr, Value};
use sqlparser::ast::Ident;

use super::scope::Binding;
use super::{Lowering, Origin};
use crate::error::{Error, Result};
use crate::syntax::listed;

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
