//! Chooses the rows of a result that the handler will see.

use itertools::Itertools;
use ote_model::{Aggregate, Event, Expr, Field, Literal, Op, QueryId, Select, Site, Value};

use super::writes::is_new_id;
use super::{Fetch, Force, Recorder, Term, inserts};
use crate::rows::{compared, is_list};

/// Reads the real result, by row and output.
pub type Cell<'a> = &'a dyn Fn(usize, usize) -> Value;

/// A row of the real result, for the handler.
pub struct Reading {
    pub row: usize,
    /// By output; none for a concrete value.
    pub terms: Vec<Option<Term>>,
    /// Values to report in place of the real ones, by output.
    pub replaced: Vec<(usize, Value)>,
}

impl Recorder {
    pub fn record_rows(&mut self, fetch: &Fetch, rows: usize, cell: Cell) -> Vec<Reading> {
        let concrete = |row| Reading { row, terms: Vec::new(), replaced: Vec::new() };
        let inserted = |row| inserts::reading(&fetch.inserted, row, cell);
        if fetch.parts.is_empty() {
            return (0..rows).map(inserted).collect();
        }
        let mut readings: Vec<Reading> = Vec::new();
        for part in fetch.parts.iter() {
            let select = self.catalog.query(part.query);
            let (outputs, has) =
                (&select.outputs, |row, output, value: &Value| holds(select, output, cell(row, output), value));
            let rows =
                (0..rows).filter(|row| part.item.is_none_or(|(output, slot)| has(*row, output, &fetch.values[slot])));
            let is_new =
                |row: &usize| !self.run.written.is_empty() && (0..outputs.len()).any(|n| is_new_id(&cell(*row, n)));
            let (new, old): (Vec<_>, Vec<_>) = rows.partition(is_new);
            let best = self.picked(part.query, &old, cell);
            let (real, force) =
                (self.catalog.found(part.query), if best.is_some() { Force::Supposition } else { Force::Never });
            let found = self.record_forcing(fetch.site, Literal { holds: best.is_some(), ..real }, force).holds;
            let best = best.filter(|_| found);
            readings.extend(match best {
                Some(row) => Some(self.reading(fetch.site, part.query, part.fields.clone(), row, cell)),
                None => new.first().copied().map(inserted),
            });
            if let Some((first, second)) = best.zip(self.run.input.seconds.get(&part.query).copied()) {
                readings.extend(self.second_reading(fetch.site, [part.query, second], first, &old, cell));
            }
            let unabridged = self.run.input.unabridged && is_list(self.catalog.query(part.query));
            if unabridged || self.run.input.whole.contains(&part.query) {
                readings.extend(old.iter().copied().map(concrete));
            }
        }
        readings.into_iter().unique_by(|reading| reading.row).collect()
    }

    /// What to run for the rows that the handler will see, if not the real query.
    pub fn substitute<'a>(&mut self, fetch: &'a Fetch, rows: usize, cell: Cell) -> Option<&'a str> {
        let relaxed = fetch.relaxed.as_deref().filter(|_| fetch.stand_in.is_none());
        let query = fetch.parts.first()?.query;
        let relaxed = relaxed.filter(|_| (0..rows).all(|row| self.misfits(query, row, cell) > 0));
        let step = (Event { site: fetch.site, literal: self.catalog.found(query) }, Force::Outcome);
        self.run.forcing.steps.extend(relaxed.map(|_| step));
        relaxed.or(fetch.stand_in.as_deref())
    }

    fn misfits(&self, query: QueryId, row: usize, cell: Cell) -> usize {
        let select = self.catalog.query(query);
        self.picks(query).iter().filter(|(output, value)| !holds(select, *output, cell(row, *output), value)).count()
    }

    /// The row that is most like the one that the solver chose.
    fn picked(&self, query: QueryId, rows: &[usize], cell: Cell) -> Option<usize> {
        rows.iter().copied().min_by_key(|row| self.misfits(query, *row, cell))
    }

    fn picks(&self, query: QueryId) -> &[(usize, Value)] {
        self.run.input.picks.get(&query).map_or(&[], Vec::as_slice)
    }

    fn second_reading(
        &mut self,
        site: Site,
        [query, second]: [QueryId; 2],
        first: usize,
        rows: &[usize],
        cell: Cell,
    ) -> Option<Reading> {
        let compared = compared(self.catalog.query(query), &self.schema);
        let differ = |[a, b]: [Value; 2]| a != b && a != Value::Null && b != Value::Null;
        let other = |row: &usize| compared.iter().any(|output| differ([*row, first].map(|row| cell(row, *output))));
        let row = self.picked(second, &rows.iter().copied().filter(other).collect_vec(), cell);
        self.record(site, Literal { holds: row.is_some(), ..self.catalog.found(second) });
        // Its fields differ from the first row's only in their query, so that what is said of one fits the other.
        let mut moved =
            |expr: &Expr| Some(Expr::Field(Field { query: second, ..expr.field().filter(|it| it.query == query)? }));
        let terms = self.fields(query).into_iter();
        let fields = terms.map(|term| Some(self.term(self.expr(term?).rewrite(&mut moved)))).collect();
        Some(self.reading(site, second, fields, row?, cell))
    }

    fn reading(&mut self, site: Site, query: QueryId, mut terms: Vec<Option<Term>>, row: usize, cell: Cell) -> Reading {
        if let Some(renaming) = self.rename(query, site) {
            renaming.definitions.into_iter().for_each(|definition| self.record(site, definition));
            terms = renaming.fields;
        }
        if !self.run.written.is_empty() {
            for output in self.rewritten(self.catalog.query(query), &|output| cell(row, output)) {
                terms[output] = terms[output].map(|term| self.written(term, &cell(row, output)));
            }
        }
        let select = self.catalog.query(query);
        let counts = self.picks(query).iter().filter_map(|(output, value)| match (&select.outputs[*output], value) {
            (Expr::Apply(Op::Aggregate { function: Aggregate::Count, .. }, _), Value::Integer(count)) => {
                matches!(cell(row, *output), Value::Integer(real) if 0 < real && real < *count)
                    .then_some((*output, value.clone()))
            }
            _ => None,
        });
        let mut replaced = counts.collect_vec();
        for (output, term) in terms.iter().enumerate().filter_map(|(output, term)| Some((output, (*term)?))) {
            match self.run.journal.altered.get(&term) {
                Some(value) => replaced.push((output, value.clone())),
                None => self.run.journal.note_fetched(term, cell(row, output)),
            }
        }
        Reading { row, terms, replaced }
    }
}

fn holds(select: &Select, output: usize, cell: Value, value: &Value) -> bool {
    let ty = select.outputs[output].sort().ty;
    cell.coerce(ty) == value.clone().coerce(ty)
}
