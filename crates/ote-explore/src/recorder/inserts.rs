//! Follows the values of a row that a run inserts, so that reading it back is as traced as any other step.

use itertools::Itertools;
use ote_model::{Change, Expr, Name, Select, Site, Value};

use super::fields::stored;
use super::reading::Cell;
use super::{Operation, Reading, Recorder, Term};

/// A symbolic value that the run has put in a new row.
#[derive(Clone)]
pub struct Inserted {
    table: Name,
    column: usize,
    value: Value,
    term: Term,
}

/// For each output of a query, the inserted values that it may have.
pub type Candidates = Vec<Vec<Inserted>>;

impl Recorder {
    /// `slots` has the terms of its statement, with their values.
    pub(super) fn record_insert(&mut self, insertion: &Change, slots: &[(Term, Value)]) {
        let columns = &self.schema.tables[&insertion.name].columns;
        let cells = insertion.cells.iter().filter_map(|(column, cell)| {
            let (term, value) = slots.iter().find(|(term, _)| self.terms[term.0 as usize] == *cell)?.clone();
            let value = value.coerce(columns[*column].sort.ty);
            Some(Inserted { table: insertion.name.clone(), column: *column, value, term })
        });
        self.run.inserted.extend(cells);
    }

    /// Whether a query finds a new row depends on whether it looks for the values that were put there.
    pub(super) fn compare_with_inserted(
        &mut self,
        site: Site,
        select: &Select,
        slots: &[(Term, &Value)],
    ) -> Candidates {
        let tests = select.filter.conjuncts().iter().flat_map(Expr::disjuncts).filter_map(Expr::sides);
        for (column, other) in tests.flat_map(|(a, b)| [(a, b), (b, a)]) {
            let Some((term, value)) = slots.iter().find(|(term, _)| self.expr(*term) == other) else { continue };
            for cell in self.inserted_in(select, column) {
                let condition = self.apply(Operation::Equal, &[cell.term, *term]);
                self.record_branch(site, condition, (*value).clone().coerce(column.sort().ty) == cell.value);
            }
        }
        select.outputs.iter().map(|output| self.inserted_in(select, output)).collect()
    }

    fn inserted_in(&self, select: &Select, column: &Expr) -> Vec<Inserted> {
        let cells = self.run.inserted.iter().filter(|cell| stored(select, column) == Some((&cell.table, cell.column)));
        cells.cloned().collect_vec()
    }
}

pub fn reading(candidates: &Candidates, row: usize, cell: Cell) -> Reading {
    let terms = candidates.iter().enumerate().map(|(output, inserted)| {
        let same = |inserted: &&Inserted| cell(row, output).coerce(inserted.value.sort().ty) == inserted.value;
        inserted.iter().find(same).map(|inserted| inserted.term)
    });
    Reading { row, terms: terms.collect(), replaced: Vec::new() }
}
