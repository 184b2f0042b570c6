//! The paper's Algorithm 2: from a conditioned query to views.

mod change;
mod flatten;
mod keyed;
mod proviso;
mod request_params;
mod reveal;
mod rows;
mod shared;
mod show;
mod state;
mod universal;

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{
    Atom, Catalog, Condition, Cube, Effect, Expr, Literal, Op, Origin, QueryId, Schema, Select, Value, View,
};

use crate::tidy::{tidy, with_listed_values};
pub use shared::SharedGuards;
use state::{Accumulator, Generator, renumbered};
pub use universal::universal_tests;

/// `query` is one of those that `whole` was simplified to. The views have abbreviations for the `shared` guards.
pub fn generate_views(
    whole: &Condition,
    query: &Origin,
    shared: &mut SharedGuards,
    catalog: &Catalog,
    schema: &Schema,
) -> Vec<View> {
    let enforced = schema.enforced();
    let (effect, listed) = (whole.effect, whole.listed.as_slice());
    let mut generator = Generator { effect, catalog, schema: &enforced, assumed: schema, next_alias: 0, listed };
    let records = query.records.iter().copied().chain(listed.iter().map(|row| catalog.found(*row))).collect_vec();
    let mut views = Vec::new();
    for mut accumulator in generator.conjoin_records(Accumulator::default(), &records) {
        accumulator.approximations.extend(whole.doubt.map(str::to_owned));
        accumulator.conditions = with_listed_values(&accumulator.conditions, &accumulator.from, schema);
        for choice in &query.choices {
            let condition = generator.choice(&mut accumulator, choice);
            let abbreviation = shared.abbreviate(choice, &condition, &mut accumulator, &mut generator);
            accumulator.conditions.push(abbreviation.unwrap_or(condition));
        }
        if whole.weakened {
            accumulator.approximations.insert("some conditions are not traced, or were too many to state".to_owned());
        }
        let drafts = match whole.effect {
            Effect::Read => generator.reveal(&accumulator, query.query),
            Effect::Show => generator.show(&accumulator, query.query, whole.decisive),
            Effect::Write => generator.change(&accumulator, query.query),
        };
        views.extend(drafts.into_iter().flat_map(|draft| generator.remove_request_params(draft)));
    }
    if effect == Effect::Write {
        return views.into_iter().flat_map(|view| change::statements(view, &enforced)).collect();
    }
    let tidied = views.into_iter().filter_map(|view| Some(View { select: tidy(&view.select, &enforced)?, ..view }));
    tidied.filter(|view| effect == Effect::Read || !view.select.tables().is_empty()).collect()
}

/// Plain queries from whose answers the answer to `select` follows. It has no fields.
pub fn inputs(select: &Select, schema: &Schema) -> Vec<Select> {
    let (effect, catalog) = (Effect::Read, &Catalog::default());
    let mut generator = Generator { effect, catalog, schema, assumed: schema, next_alias: 0, listed: &[] };
    let select = rows::with_order(select.renumber(&mut generator.next_alias), schema);
    generator.inputs(&select, false, &mut BTreeSet::new())
}

impl Generator<'_> {
    /// A record of a `UNION` makes one accumulator for each of its arms.
    fn conjoin_records(&mut self, start: Accumulator, records: &[Literal]) -> Vec<Accumulator> {
        self.catalog.closure(records.iter().copied()).into_iter().fold(vec![start], |accumulators, record| {
            accumulators.into_iter().flat_map(|accumulator| self.conjoin_record(accumulator, record)).collect()
        })
    }

    fn conjoin_record(&mut self, mut accumulator: Accumulator, record: Literal) -> Vec<Accumulator> {
        let condition = match self.catalog.atom(record.atom) {
            Atom::Query(query) if record.holds => return self.conjoin_query(accumulator, *query),
            Atom::Query(query) => {
                let select = self.instantiate(&accumulator, *query);
                // With an OFFSET, the result can be empty although rows match.
                if select.offset.as_ref().is_some_and(|offset| *offset != Expr::integer(0)) {
                    accumulator.approximations.insert("a test for an empty page of results is left out".to_owned());
                    return vec![accumulator];
                }
                !Expr::exists(Select { limit: None, offset: None, ..select })
            }
            Atom::Branch(condition) => {
                // Its subqueries must not capture the columns that take the place of its fields.
                let own = renumbered(condition, &mut self.next_alias);
                let condition = count_to_exists(&own.rewrite(&mut |expr| accumulator.field(expr)));
                if record.holds { condition } else { condition.untrue() }
            }
        };
        accumulator.conditions.push(condition);
        vec![accumulator]
    }

    fn conjoin_query(&mut self, accumulator: Accumulator, query: QueryId) -> Vec<Accumulator> {
        if accumulator.rows.contains_key(&query) {
            return vec![accumulator];
        }
        let mut approximations = accumulator.approximations.clone();
        // Two rows that a result does not tell apart are two rows all the same.
        let previous = self.catalog.previous_row(self.catalog.found(query).atom);
        let alike = previous
            .map(|first| (first, self.catalog.query(first)))
            .filter(|(_, first)| !rows::is_keyed(first, self.schema));
        approximations
            .extend(alike.map(|(_, first)| format!("two rows{} are taken to be any one", rows::of_table(first))));
        let mut select = self.instantiate(&accumulator, alike.map_or(query, |(first, _)| first));
        let (width, is_listed) = (select.outputs.len(), self.listed.contains(&query));
        if is_listed && rows::is_cut(&select, self.schema) {
            select.outputs.extend(select.order_by.iter().map(|order| order.by.clone()));
        }
        let arms = self.flatten(&select, &mut approximations).into_iter().map(|mut arm| {
            // Such an aggregate is only the guess inside an unknown, and the rows that feed it must not be revealed.
            let guesses = select.outputs.iter().positions(|output| select.is_stand_in() && output.has_aggregate());
            guesses.for_each(|at| arm.outputs[at] = Expr::NULL);
            let mut accumulator = Accumulator { approximations: approximations.clone(), ..accumulator.clone() };
            accumulator.keys.extend(arm.outputs.split_off(width));
            accumulator.keys.extend(is_listed.then(|| rows::identity(&arm, &[], self.schema)).into_iter().flatten());
            accumulator.from.extend(arm.from);
            accumulator.conditions.push(arm.filter);
            accumulator.rows.insert(query, arm.outputs);
            accumulator
        });
        arms.collect()
    }

    /// Rows that only one way past a guard reads stay inside that way's `EXISTS`.
    fn choice(&mut self, accumulator: &mut Accumulator, choice: &[Cube]) -> Expr {
        let start = Accumulator { rows: accumulator.rows.clone(), ..Accumulator::default() };
        let ways = choice.iter().flat_map(|cube| self.conjoin_records(start.clone(), cube)).collect_vec();
        let ways = ways.into_iter().map(|way| {
            accumulator.approximations.extend(way.approximations);
            let sources = [accumulator.from.as_slice(), &way.from].concat();
            let filter = Expr::and(with_listed_values(&way.conditions, &sources, self.assumed));
            if way.from.is_empty() { filter } else { Expr::exists(Select::plain(Vec::new(), way.from, filter)) }
        });
        Expr::or(ways.collect_vec())
    }

    /// The query with aliases of its own, and with earlier rows' columns in place of its fields.
    fn instantiate(&mut self, accumulator: &Accumulator, query: QueryId) -> Select {
        self.catalog.query(query).renumber(&mut self.next_alias).rewrite(&mut |expr| accumulator.field(expr))
    }
}

/// `count > 0` asks only whether there is a row.
fn count_to_exists(condition: &Expr) -> Expr {
    let Expr::Apply(op, args) = condition else { return condition.clone() };
    let (subquery, found) = match (op, args.as_slice()) {
        (Op::Lt, [Expr::Lit(Value::Integer(0)), Expr::Scalar(subquery)]) => (subquery, true),
        (Op::Eq, [Expr::Scalar(subquery), Expr::Lit(Value::Integer(0))])
        | (Op::Lt, [Expr::Scalar(subquery), Expr::Lit(Value::Integer(1))]) => (subquery, false),
        _ => return condition.clone(),
    };
    match &subquery.outputs[0] {
        Expr::Apply(Op::Aggregate { function: ote_model::Aggregate::Count, .. }, counted)
            if subquery.always_one_row() =>
        {
            let present = counted.iter().map(|value| !value.clone().null_test());
            let filter = Expr::and(present.chain([subquery.filter.clone()]));
            let exists = Expr::exists(Select::plain(Vec::new(), subquery.from.clone(), filter));
            if found { exists } else { !exists }
        }
        _ => condition.clone(),
    }
}
