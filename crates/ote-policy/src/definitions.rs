//! A *definition* is a named condition that a policy states once, as `CREATE VIEW`, and that its views refer to.
//!
//! In memory a view has the definition's query in full, as a derived table with a [`Label`]. It so means the same to
//! code that knows nothing of definitions. To *fold* a view is to put a table of that name in the query's place.

mod inlining;

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use ote_model::{ColumnDef, Label, Name, Relation, Schema, Select, Source, Table};
use ote_sql::{number_aliases, render};

use crate::file::digest;
pub use inlining::inlined;

pub struct Definition {
    pub label: Arc<Label>,
    /// Folded.
    pub select: Select,
}

#[derive(Clone, Copy)]
pub enum Naming {
    /// By a digest of its text, so that nothing about a view depends on what its definitions are called.
    Content,
    /// By its label, and then the digest if that name is taken.
    Label,
}

pub struct Definitions {
    /// The application's tables, and one for each definition.
    pub schema: Schema,
    /// Each comes after those that it uses.
    pub all: IndexMap<Name, Definition>,
    names: HashMap<Select, Name>,
}

pub fn has_definitions(select: &Select) -> bool {
    select.sources().iter().any(|source| source.label.is_some())
}

impl Definitions {
    pub fn new(schema: &Schema) -> Self {
        let schema = Schema { dialect: schema.dialect, tables: schema.tables.clone(), ..Schema::default() };
        Self { schema, all: IndexMap::new(), names: HashMap::new() }
    }

    /// `select` is folded, and has an output for each of the label's columns.
    pub fn define(&mut self, name: Name, label: Arc<Label>, select: Select) {
        let columns = label.columns.iter().zip(&select.outputs);
        let columns = columns.map(|(name, output)| ColumnDef::plain(name.clone(), output.sort())).collect();
        let table = Table { name: name.clone(), columns, primary_key: Vec::new(), full_text: false, defined: true };
        self.schema.tables.insert(name.clone(), table);
        self.all.insert(name, Definition { label, select });
    }

    pub fn fold(&mut self, select: &Select, naming: Naming) -> Select {
        let this = RefCell::new(self);
        let fold = |source: Source| match (&source.label, source.arms()) {
            (Some(label), [arm]) if arm.outputs.len() == label.columns.len() => {
                let name = this.borrow_mut().name(label, number_aliases(arm), naming);
                Source { relation: Relation::Table(name), label: None, ..source }
            }
            _ => source,
        };
        select.each_level(&|level| Select { from: level.from.into_iter().map(fold).collect(), ..level })
    }

    pub fn unfold(&self, select: &Select) -> Select {
        let unfold = |source: Source| match source.table_name().and_then(|name| self.all.get(name)) {
            Some(Definition { label, select }) => {
                Source { relation: Relation::Derived(vec![self.unfold(select)]), label: Some(label.clone()), ..source }
            }
            None => source,
        };
        number_aliases(
            &select.each_level(&|level| Select { from: level.from.into_iter().map(unfold).collect(), ..level }),
        )
    }

    fn name(&mut self, label: &Arc<Label>, select: Select, naming: Naming) -> Name {
        if let Some(name) = self.names.get(&select) {
            return name.clone();
        }
        let digest = digest(&render(&select, &self.schema), 8);
        let name: Name = match naming {
            Naming::Content => format!("definition {digest}").into(),
            Naming::Label if self.schema.table(&label.name).is_some() => format!("{}_{digest}", label.name).into(),
            Naming::Label => label.name.clone(),
        };
        self.names.insert(select.clone(), name.clone());
        self.define(name.clone(), label.clone(), select);
        name
    }
}
