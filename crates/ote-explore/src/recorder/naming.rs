//! Gives one name to a row that a handler can fetch in several ways.
//!
//! A post may be found as the user's own, as shared or as public; a slug may be current or old. Named by its query, the
//! row would make a copy of the rest of the handler for each way. Named by its id, it makes one.

use ote_model::{Alias, Atom, Expr, Field, Literal, Name, Param, ParamKind, QueryId, Select, Site, Source, Table};

use super::fields::{known, stored};
use super::{Recorder, Term};

/// Marks the parameters that stand for the id of a row that the request chose.
const CHOSEN: &str = "row of ";

#[derive(Clone)]
pub struct Renaming {
    /// What to record after the query: that it found the row of the new name.
    pub definitions: Vec<Literal>,
    pub fields: Vec<Option<Term>>,
}

impl Recorder {
    /// The new name of the row that `query` has just found, if it has one.
    pub(super) fn rename(&mut self, query: QueryId, site: Site) -> Option<Renaming> {
        if !self.renamings.contains_key(&query) {
            let renaming = self.renaming(query, site);
            self.renamings.insert(query, renaming);
        }
        let renaming = self.renamings.get(&query)?.as_ref()?;
        // A chosen row's name serves one query in a run.
        let taken = matches!(renaming.definitions.as_slice(), [binding, row]
            if self.run.outcomes.contains_key(&row.atom) && !self.run.outcomes.contains_key(&binding.atom));
        (!taken).then(|| renaming.clone())
    }

    fn renaming(&mut self, query: QueryId, site: Site) -> Option<Renaming> {
        let (schema, select) = (self.schema.clone(), self.catalog.query(query).clone());
        // Its row must keep its own name, to be tied to the cases that can find it.
        if select.is_stand_in() {
            return None;
        }
        let width = |name: &Name| schema.tables[name].columns.len();
        let table = &schema.tables[whole_row(&select, width)?];
        let &[key] = table.primary_key.as_slice() else { return None };
        let (id, sort) = (known(&select, &select.outputs[key]), table.columns[key].sort);
        if let Some(Expr::Field(field)) = &id
            && field.index == key
            && whole_row(self.catalog.query(field.query), width) == Some(&table.name)
        {
            return Some(Renaming { definitions: Vec::new(), fields: self.fields(field.query) });
        }
        let name: Name = format!("{CHOSEN}{} at {}", table.name, site.0).into();
        // The first way to look a row up keeps its own name, since most places have no other.
        let lookup = select.any(Expr::is_request) && select.limit == Some(Expr::integer(1));
        let chosen =
            lookup && if id.is_none() { !self.chosen.insert(name.clone()) } else { self.chosen.contains(&name) };
        if !chosen && select.from.len() == 1 && select.filter.conjuncts().len() == 1 {
            return None;
        }
        let id = if chosen { Expr::Param(Param { kind: ParamKind::Request, name, sort }) } else { id? };
        let row = self.catalog.intern_query(by_id(table, key, id.clone()));
        let (mut fields, found) = (self.fields(row), self.catalog.found(row));
        let mut definitions = vec![found];
        if chosen {
            let binding = self.catalog.intern(Atom::Branch(Expr::Field(Field { query, index: key, sort }).equals(id)));
            definitions.insert(0, Literal { atom: binding, holds: true });
            fields[key] = Some(self.term(Expr::Field(Field { query: row, index: key, sort })));
        }
        definitions.iter().for_each(|definition| self.catalog.define(definition.atom, found.atom));
        Some(Renaming { definitions, fields })
    }
}

/// The table of which the query returns whole rows.
fn whole_row(select: &Select, width: impl Fn(&Name) -> usize) -> Option<&Name> {
    let Expr::Column(first) = select.outputs.first()? else { return None };
    let (table, _) = stored(select, &select.outputs[0])?;
    let inner = select.from.iter().any(|source| *source == Source::table(first.alias, table));
    let mut outputs = select.outputs.iter().enumerate();
    let in_order =
        outputs.all(|(n, output)| matches!(output, Expr::Column(c) if (c.alias, c.index) == (first.alias, n)));
    (inner && in_order && select.outputs.len() == width(table) && !select.is_aggregate()).then_some(table)
}

/// No application writes `DISTINCT` with `OFFSET 0` and no limit, so this is never taken for a real query.
fn by_id(table: &Table, key: usize, id: Expr) -> Select {
    let outputs = (0..table.columns.len()).map(|index| table.column(Alias(0), index)).collect();
    let plain =
        Select::plain(outputs, vec![Source::table(Alias(0), &table.name)], table.column(Alias(0), key).equals(id));
    Select { distinct: true, offset: Some(Expr::integer(0)), ..plain }
}
