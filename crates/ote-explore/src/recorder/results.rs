//! Answers a question about a whole result from all of its rows, as one decision or one term.
//!
//! Put to the one row that a handler sees, `unless blocked_ids.include?(id)` would mean "some row differs".

use ote_model::{Aggregate, Expr, Field, Literal, Op, QueryId, Question, Select, Site, Type, Value};

use super::reading::Cell;
use super::writes::is_new_id;
use super::{Fetch, Force, Recorder, Term};
use crate::rows::has_several;

pub struct Whole {
    query: QueryId,
    /// If it has one column, and there are no others to make its values repeat.
    values: Option<Vec<Value>>,
}

impl Recorder {
    /// Keeps the result if nothing is cut from it, and returns its number.
    pub fn note_result(&mut self, fetch: &Fetch, rows: usize, cell: Cell) -> Option<usize> {
        let [part] = &*fetch.parts else { return None };
        let select = self.catalog.query(part.query);
        let written = select.tables().into_iter().any(|table| self.run.written.contains(table));
        (select.is_plain() && !select.is_stand_in() && !written).then(|| {
            let values = (select.outputs.len() == 1).then(|| (0..rows).map(|row| cell(row, 0)).collect());
            self.run.results.push(Whole { query: part.query, values });
            self.run.results.len() - 1
        })
    }

    fn column(&self, result: usize) -> Option<(&Select, &[Value])> {
        let Whole { query, values } = self.run.results.get(result)?;
        Some((self.catalog.query(*query), values.as_ref()?))
    }

    fn record_existence(&mut self, site: Site, result: usize, test: Expr, holds: bool) -> bool {
        let question = self.catalog.some_row(self.run.results[result].query, test);
        self.record(site, Literal { holds, ..question });
        holds
    }

    /// Whether the column has `value`, of which `term` is the term. None if Ruby and SQL could disagree.
    pub fn record_member(&mut self, site: Site, result: usize, term: Term, value: &Value) -> Option<bool> {
        let ((select, values), member) = (self.column(result)?, self.expr(term));
        let ty = select.outputs[0].sort().ty;
        let alike = matches!(ty, Type::Integer | Type::Text) && value.sort().ty == ty && member.sort().ty == ty;
        if !alike || is_new_id(value) || member.any(|expr| matches!(expr, Expr::Apply(Op::Ruby(..), _))) {
            return None;
        }
        let (test, holds) = (select.outputs[0].clone().equals(member.clone()), values.contains(value));
        Some(self.record_existence(site, result, test, holds))
    }

    /// Whether a column of flags has one that is set or, if that is not `wanted`, one that is not.
    pub fn record_flag(&mut self, site: Site, result: usize, wanted: bool) -> Option<bool> {
        let (select, values) = self.column(result).filter(|(it, _)| it.outputs[0].sort().ty == Type::Boolean)?;
        let holds = values.iter().any(|value| (value.clone().coerce(Type::Boolean) == Value::Boolean(true)) == wanted);
        let flag = select.outputs[0].clone();
        Some(self.record_existence(site, result, if wanted { flag } else { flag.untrue() }, holds))
    }

    /// The sum, least or greatest of a column of integers that has some, and no null.
    pub fn record_total(&mut self, site: Site, result: usize, function: Aggregate) -> Option<(Term, i64)> {
        let (select, values) = self.column(result).filter(|(it, _)| !it.distinct)?;
        let integer = |value: &Value| if let Value::Integer(n) = value { Some(*n) } else { None };
        let numbers = values.iter().map(integer).collect::<Option<Vec<_>>>()?.into_iter();
        let total = numbers.reduce(|a, b| match function {
            Aggregate::Min => a.min(b),
            Aggregate::Max => a.max(b),
            _ => a.saturating_add(b),
        })?;
        let output = Expr::Apply(Op::Aggregate { function, distinct: false }, select.outputs.clone());
        let question = Select::plain(vec![output], select.from.clone(), select.filter.clone());
        let query = self.catalog.ask(question, Question::Whole);
        self.record(site, self.catalog.found(query));
        let term = self.term(Expr::Field(Field { query, index: 0, sort: ote_model::Sort::required(Type::Integer) }));
        let total = self.run.journal.altered.get(&term).and_then(integer).unwrap_or(total);
        self.note_read(site, term, Value::Integer(total));
        Some((term, total))
    }

    /// How many steps the run has made.
    pub fn steps(&self) -> usize {
        self.run.events.len()
    }

    /// The handler has looked for a row that passes a test, in the steps from `start` on. Returns whether there is one.
    pub fn record_search(&mut self, site: Site, result: usize, start: usize, found: bool) -> bool {
        let Some(list) = self.run.results.get(result).map(|whole| whole.query) else { return found };
        if !has_several(self.catalog.query(list), &self.schema) {
            return found;
        }
        let tests = self.run.events.iter().skip(start).map(|event| event.literal).collect();
        let Some(question) = self.learnt.searches.note((site, list), tests, found) else { return found };
        if found {
            self.record(site, question);
            return true;
        }
        // The row that passes may be one that the handler was not shown.
        self.record_forcing(site, !question, Force::Supposition).holds
    }
}
