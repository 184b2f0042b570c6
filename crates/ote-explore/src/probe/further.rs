//! Shows the handler three rows of each result, to find the queries that neither one row nor two lead to.

use itertools::Itertools;
use ote_model::{Catalog, Event, Expr, Input, Name, Op, Param, QueryId, Select, Type, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::misses::Misses;
use super::pairs::branches;
use crate::driver::{Driver, Host, Stop, Trace};
use crate::rows::next_row;

/// The three rows are alike: as in the longest run, and with each of this many outcomes that it did not have.
const OTHER_OUTCOMES: usize = 3;

/// The place of a query, and its tables.
pub type Issue = (Name, Vec<Name>);

/// The queries that exploration has seen: by place and form, the constants that they have had.
#[derive(Default)]
pub struct Issued(FxHashMap<(Issue, Option<Select>), FxHashSet<Value>>);

impl Issued {
    pub fn note(&mut self, catalog: &Catalog, event: &Event) {
        if let Some((form, constants)) = form(catalog, event) {
            self.0.entry(form).or_default().extend(constants);
        }
    }

    /// The further rows have no terms, so their values come as constants.
    fn lacks(&self, catalog: &Catalog, event: &Event, input: &Input) -> Option<Issue> {
        let (form, constants) = form(catalog, event)?;
        let is_cell = |value: &Value| {
            let mut cells = input.tables.values().flatten().flatten();
            cells.any(|cell| cell.clone().coerce(value.sort().ty) == *value)
        };
        let known = self.0.get(&form).is_some_and(|known| constants.iter().all(|it| known.contains(it) || is_cell(it)));
        (!known).then_some(form.0)
    }
}

type Form = (Issue, Option<Select>);

/// The cases of an assembled query are too many to have all been seen, and count as one form.
fn form(catalog: &Catalog, event: &Event) -> Option<(Form, Vec<Value>)> {
    let (select, mut constants) = (catalog.query(catalog.issued(event.literal.atom)?), Vec::new());
    let issue = (catalog.place(event.site).clone(), select.tables().into_iter().cloned().unique().collect());
    let mut blank = |term: &Expr| {
        constants.extend(if let Expr::Lit(value) = term { Some(value.clone()) } else { None });
        // A constant is converted before it comes into a query, and a term inside it.
        let value = if let Expr::Apply(Op::Cast(_), args) = term { &args[0] } else { term };
        matches!(value, Expr::Lit(_) | Expr::Field(_) | Expr::Param(_))
            .then(|| Expr::Param(Param::session("", Type::Other)))
    };
    let form = (!select.is_case()).then(|| select.rewrite(&mut blank));
    Some(((issue, form), constants))
}

impl<H: Host> Driver<'_, H> {
    /// Also shows it all the rows of each miss. Returns each query that is new, after the result that led to it.
    pub fn probe_further(&mut self, misses: &[Input]) -> Result<Vec<(QueryId, Issue)>, Stop<H::Error>> {
        let (misses, mut found) = (Misses::run(self, misses)?, Vec::new());
        for first in self.probes.lists(&self.catalog) {
            let second = next_row(&mut self.catalog, self.schema, first);
            let third = next_row(&mut self.catalog, self.schema, second);
            let example = self.probes.examples[&first][0].clone();
            let show = |input: &mut Input| _ = input.whole.insert(first);
            let seen = self.probes.steps.values().flatten().filter(|it| it.holds && !example.contains(it)).sorted();
            let own = seen.dedup().filter(|it| !branches(&mut self.catalog, &[**it], first, second).is_empty());
            let changes = own.take(OTHER_OUTCOMES).map(|literal| vec![*literal]).collect_vec();
            let mut runs = Vec::new();
            for wishes in [vec![]].into_iter().chain(changes).map(|change| [change, example.clone()].concat()) {
                let others = [second, third].map(|row| branches(&mut self.catalog, &wishes, first, row)).concat();
                runs.extend(self.probe(third, &[wishes, others].concat(), show)?);
            }
            for mut input in misses.of(&self.catalog, first) {
                show(&mut input);
                if let Trace::Complete(run) = self.execute(&input)? {
                    runs.push((input, run));
                }
            }
            let events = runs.iter().flat_map(|(input, run)| run.events.iter().map(move |event| (event, input)));
            let issues = events.filter_map(|(event, input)| self.probes.issued.lacks(&self.catalog, event, input));
            found.extend(issues.unique().map(|new| (first, new)));
        }
        Ok(found)
    }
}
