//! The simple tests in a condition, in words that are the same in every view.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Column, Expr, Op, Schema, Select, Source};

use crate::shape::{is_join, spelled};

/// A test with no `AND`, `OR` or `EXISTS` in it, or a definition.
pub struct Clause<'a> {
    /// None for a definition.
    pub test: Option<&'a Expr>,
    /// False if it is under an odd number of `NOT`s.
    pub holds: bool,
    pub words: String,
    /// Each as `table.column`.
    pub columns: BTreeSet<String>,
}

struct Reader<'a> {
    sources: Vec<&'a Source>,
    schema: &'a Schema,
    /// Whether it looks into definitions.
    deep: bool,
    clauses: Vec<Clause<'a>>,
}

impl<'a> Clause<'a> {
    /// Those of one condition of the view.
    pub fn of(condition: &'a Expr, view: &'a Select, schema: &'a Schema) -> Vec<Self> {
        let mut reader = Reader { sources: view.sources(), schema, deep: false, clauses: Vec::new() };
        reader.condition(condition, true);
        reader.clauses
    }

    /// All that the view has, with those of its definitions in their place.
    pub fn within(view: &'a Select, schema: &'a Schema) -> Vec<Self> {
        let mut reader = Reader { sources: view.sources(), schema, deep: true, clauses: Vec::new() };
        reader.query(view, true);
        reader.clauses
    }

    pub fn is_join(&self) -> bool {
        self.test.is_some_and(is_join)
    }
}

impl<'a> Reader<'a> {
    fn query(&mut self, select: &'a Select, holds: bool) {
        for source in &select.from {
            match source.label.as_ref().filter(|_| !self.deep) {
                Some(label) => {
                    let words = format!("{}{}", if holds { "" } else { "NOT " }, label.name);
                    self.clauses.push(Clause { test: None, holds, words, columns: BTreeSet::new() });
                }
                None => source.arms().iter().for_each(|arm| self.query(arm, holds)),
            }
            source.on().into_iter().for_each(|on| self.condition(on, holds));
        }
        self.condition(&select.filter, holds);
    }

    fn condition(&mut self, condition: &'a Expr, holds: bool) {
        match condition {
            Expr::Apply(Op::And | Op::Or, parts) => parts.iter().for_each(|part| self.condition(part, holds)),
            Expr::Apply(Op::Not, parts) => parts.iter().for_each(|part| self.condition(part, !holds)),
            Expr::Exists(select) => self.query(select, holds),
            Expr::Lit(_) | Expr::Apply(Op::Change(_), _) => {}
            test => {
                let columns: BTreeSet<_> = test.free_columns().iter().filter_map(|column| self.name(column)).collect();
                let spell = |test: &Expr| spelled(test, self.schema, |column| self.name(column));
                let words = match test.sides().filter(|_| is_join(test)) {
                    Some((a, b)) => [spell(a), spell(b)].iter().sorted().join(" = "),
                    None if holds => spell(test),
                    None => spell(&!test.clone()),
                };
                self.clauses.push(Clause { test: Some(test), holds, words, columns });
            }
        }
    }

    /// A column of a derived table is called by the stored one that it passes on.
    fn name(&self, column: &Column) -> Option<String> {
        let source = self.sources.iter().find(|source| source.alias == column.alias)?;
        match source.table_name() {
            Some(table) => Some(format!("{table}.{}", self.schema.table(table)?.columns.get(column.index)?.name)),
            None => self.name(&source.arms().first()?.outputs.get(column.index)?.column()?),
        }
    }
}
