//! Finds the columns of a row that a constraint ties to the row which refers to it.
//!
//! A grade's submission has the grade's own assessment. Under a name of its own, that assessment would be another row
//! to the solver and another copy of the code that reads it, and code that walks such links would never end.

use ote_model::{Expr, Join, Name, QueryId, Rule, Select};

use super::Recorder;
use super::fields::{known, never_null, stored};

impl Recorder {
    /// The output of an earlier query that `output` must equal, because `select` finds its row by a key from there.
    pub(super) fn implied(&self, select: &Select, output: &Expr) -> Option<(QueryId, usize)> {
        let (Expr::Column(wanted), (table, _)) = (output, stored(select, output)?) else { return None };
        select.from.iter().find(|source| source.alias == wanted.alias && source.join == Join::Inner)?;
        let own = |index: usize| self.schema.tables[table].column(wanted.alias, index);
        self.schema.constraints.iter().find_map(|constraint| {
            let Rule::Contained { subset, superset } = &constraint.rule else { return None };
            let (_, parents) = columns(superset).filter(|(name, _)| *name == table)?;
            let (child, children) = columns(subset).filter(|_| subset.filter == Expr::TRUE)?;
            let is_key = |index: &usize| *index != wanted.index && self.schema.keys(table).any(|key| key == [*index]);
            let (at, key) =
                (parents.iter().position(|index| *index == wanted.index)?, parents.iter().position(is_key)?);
            let Expr::Field(link) = known(select, &own(parents[key]))? else { return None };
            let earlier = self.catalog.query(link.query);
            let Expr::Column(pointer) = earlier.outputs[link.index] else { return None };
            let theirs = |index: usize| self.schema.tables[child].column(pointer.alias, index);
            // The rule says nothing of a row that holds a null.
            let bound = |index: &usize| {
                *index == pointer.index
                    || !theirs(*index).sort().nullable
                    || never_null(&self.schema, earlier, &theirs(*index))
            };
            let applies = stored(earlier, &earlier.outputs[link.index]) == Some((child, children[key]))
                && children.iter().all(bound)
                && theirs(children[at]).sort().ty == wanted.sort.ty;
            Some((link.query, earlier.outputs.iter().position(|output| applies && *output == theirs(children[at]))?))
        })
    }
}

/// The table and columns of a query that gives only columns of one table.
fn columns(select: &Select) -> Option<(&Name, Vec<usize>)> {
    let [source] = select.from.as_slice() else { return None };
    let indices = select.outputs.iter().map(|output| Some(stored(select, output)?.1));
    Some((source.table_name()?, indices.collect::<Option<_>>()?))
}
