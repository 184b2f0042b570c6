//! What the names in a query refer to.

use ote_model::{Alias, Column, Expr, Name, Select, Sort, Table, Type};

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

    /// What `*` stands for.
    pub fn terms(&self) -> impl Iterator<Item = (Name, Expr)> {
        let shown = self.columns.len() - usize::from(self.full_text.is_some());
        self.columns[..shown].iter().map(|(name, column)| (name.clone(), Expr::Column(*column)))
    }

    pub fn find(&self, name: &str) -> Option<Expr> {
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
