//! MySQL's `MATCH … AGAINST`, and the columns that only SQLite's full-text tables have.

use itertools::Itertools;
use ote_model::{Expr, MATCH, Type};
use sqlparser::ast::{ObjectName, SearchModifier, ValueWithSpan};

use super::Lowering;
use super::scope::Binding;
use super::term::call;
use crate::error::{Error, Result};

impl Lowering<'_> {
    /// Its value is a score, which is 0 for a row that does not match.
    pub(super) fn match_against(
        &mut self,
        columns: &[ObjectName],
        pattern: &ValueWithSpan,
        mode: Option<&SearchModifier>,
    ) -> Result<Expr> {
        let column = |name: &ObjectName| match name.0.iter().filter_map(|part| part.as_ident()).collect_vec()[..] {
            [column] => self.column(None, column),
            [.., table, column] => self.column(Some(&table.value), column),
            [] => Err(Error::unsupported("this name", name)),
        };
        let mut args: Vec<_> = columns.iter().map(column).try_collect()?;
        let pattern = self.value(pattern)?;
        self.learn(&pattern, Type::Text);
        args.push(pattern);
        let mode = mode.map_or_else(String::new, |mode| format!(" {mode}"));
        Ok(call(&format!("{MATCH} AGAINST{mode}"), Type::Real, args))
    }

    pub(super) fn matches(&mut self, text: Expr, pattern: Expr) -> Expr {
        self.learn(&pattern, Type::Text);
        call(MATCH, Type::Boolean, vec![text, pattern])
    }
}

impl Binding {
    pub(super) fn full_text_column(&self, name: &str) -> Option<Expr> {
        let table = self.full_text.as_ref()?;
        let document = Expr::document(self.terms().map(|(_, column)| column).collect());
        match name {
            _ if name.eq_ignore_ascii_case(table) => Some(document),
            _ => name.eq_ignore_ascii_case("rank").then(|| call("BM25", Type::Real, vec![document])),
        }
    }
}
