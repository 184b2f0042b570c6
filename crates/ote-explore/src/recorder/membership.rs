//! Answers `include?` on a plucked column from all of its rows, as one decision.
//!
//! Compared with the one row that a handler sees, `unless blocked_ids.include?(id)` would mean "some row differs".

use ote_model::{Expr, Literal, QueryId, Question, Select, Site, Type, Value};

use super::reading::Cell;
use super::writes::is_new_id;
use super::{Fetch, Recorder, Term};

pub struct Column {
    query: QueryId,
    values: Vec<Value>,
}

impl Recorder {
    /// Keeps the result if it is one whole column, and returns its number.
    pub fn note_column(&mut self, fetch: &Fetch, rows: usize, cell: Cell) -> Option<usize> {
        let [part] = &*fetch.parts else { return None };
        let select = self.catalog.query(part.query);
        let written = select.tables().into_iter().any(|table| self.run.written.contains(table));
        (select.outputs.len() == 1 && select.is_plain() && !select.is_stand_in() && !written).then(|| {
            self.run.columns.push(Column { query: part.query, values: (0..rows).map(|row| cell(row, 0)).collect() });
            self.run.columns.len() - 1
        })
    }

    /// Whether the column has `value`, of which `term` is the term. None if Ruby and SQL could disagree.
    pub fn record_member(&mut self, site: Site, column: usize, term: Term, value: &Value) -> Option<bool> {
        let Column { query, values } = self.run.columns.get(column)?;
        let (select, member) = (self.catalog.query(*query), self.expr(term));
        let ty = select.outputs[0].sort().ty;
        let alike = matches!(ty, Type::Integer | Type::Text) && value.sort().ty == ty && member.sort().ty == ty;
        if !alike || is_new_id(value) || member.any(|expr| matches!(expr, Expr::Apply(ote_model::Op::Ruby(..), _))) {
            return None;
        }
        let holds = values.contains(value);
        let filter = Expr::and([select.filter.clone(), select.outputs[0].clone().equals(member.clone())]);
        let question = self.catalog.ask(Select::plain(Vec::new(), select.from.clone(), filter), Question::Member);
        self.record(site, Literal { holds, ..self.catalog.found(question) });
        Some(holds)
    }
}
