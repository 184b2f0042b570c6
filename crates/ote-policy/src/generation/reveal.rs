//! Works out what a view must show, so that the result of a query follows from it.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Aggregate, Expr, Op, QueryId, Select};

use super::flatten::{is_awkward, split_left_join};
use super::request_params::absorb_conversion;
use super::rows;
use super::state::{Accumulator, Draft, Generator};

impl Generator<'_> {
    pub(super) fn reveal(&mut self, accumulator: &Accumulator, query: QueryId) -> Vec<Draft> {
        let bare = Select { order_by: Vec::new(), limit: None, offset: None, ..self.catalog.query(query).clone() };
        // The view holds the results for all arguments at once, so it must show which rows go with which.
        let argument = |expr: &Expr| if expr.is_request() { Some(expr.clone()) } else { accumulator.field(expr) };
        let converted = bare.rewrite(&mut absorb_conversion);
        let arguments = bare.parts().into_iter().chain(converted.parts()).filter_map(argument).unique().collect_vec();
        let select = rows::with_order(self.instantiate(accumulator, query), self.schema);
        let mut approximations = accumulator.approximations.clone();
        approximations.extend(bare.is_case().then(|| "one case of an OR is revealed by itself".to_owned()));
        let arms = self.inputs(&select, self.catalog.is_summed(query), &mut approximations);
        let drafts = arms.into_iter().map(|arm| Draft {
            from: [accumulator.from.as_slice(), &arm.from].concat(),
            conditions: accumulator.conditions.iter().flat_map(Expr::conjuncts).cloned().collect(),
            filter: arm.filter.conjuncts().to_vec(),
            outputs: arm.outputs.iter().chain(&arguments).unique().cloned().collect(),
            approximations: approximations.clone(),
            ..Draft::default()
        });
        drafts.collect()
    }

    /// Plain queries from which the result of `select` can be computed. If `counted`, so can its duplicates.
    pub(super) fn inputs(
        &mut self,
        select: &Select,
        counted: bool,
        approximations: &mut BTreeSet<String>,
    ) -> Vec<Select> {
        let cut = rows::is_cut(select, self.schema);
        approximations.extend(rows::limit_note(select, self.assumed));
        if select.having.is_some() {
            approximations.insert("a HAVING clause is left out".to_owned());
        }
        let order = select.order_by.iter().filter(|_| cut).map(|order| order.by.clone()).collect_vec();
        let terms = select.outputs.iter().chain(&select.group_by).chain(&select.having).chain(&order).collect_vec();
        let outputs = terms.iter().flat_map(|term| operands(term)).unique().collect_vec();
        // The database breaks a tie by the order in which it holds the rows.
        let ties = cut && (select.offset.is_some() || select.outputs.iter().any(|output| !order.contains(output)));
        let counted =
            terms.iter().any(|term| counts(term)) || ties || (counted && !select.distinct && !select.is_aggregate());
        self.over_tables(Select::plain(outputs, select.from.clone(), select.filter.clone()), counted, approximations)
    }

    fn over_tables(&mut self, mut select: Select, counted: bool, approximations: &mut BTreeSet<String>) -> Vec<Select> {
        let Some((at, source)) = select.from.iter().cloned().find_position(is_awkward) else {
            if counted {
                select.outputs.extend(rows::identity(&select, &select.outputs, self.schema));
            }
            return vec![select];
        };
        if let Some(on) = source.on() {
            approximations.insert("a LEFT JOIN is taken to keep every row unmatched as well".to_owned());
            select.outputs.extend(on.free_columns().into_iter().map(Expr::Column));
            let halves = split_left_join(&select, at).into_iter();
            return halves.flat_map(|half| self.over_tables(half, counted, approximations)).collect();
        }
        if source.arms().iter().all(Select::is_plain) {
            let results = source.arms().iter().flat_map(|arm| {
                let mut inlined = select.inline(at, arm);
                let alone = counted && arm.distinct && select.from.len() == 1;
                inlined.outputs.extend(arm.outputs.iter().filter(|_| alone).cloned());
                self.over_tables(inlined, counted && !alone, approximations)
            });
            return results.collect();
        }
        let mut results = source.arms().iter().flat_map(|arm| self.inputs(arm, counted, approximations)).collect_vec();
        if select.from.len() > 1 || select.filter != Expr::TRUE {
            approximations.insert("a grouped or limited subquery is revealed apart from its query".to_owned());
        }
        if select.from.len() > 1 || select.terms().any(|term| term.any(Expr::is_subquery)) {
            let own = select.terms().flat_map(Expr::free_columns).map(Expr::Column);
            select.outputs = select.outputs.iter().cloned().chain(own).collect();
            let members = self.flatten(&select, approximations).into_iter();
            results.extend(members.flat_map(|member| self.over_tables(member, true, approximations)));
        }
        results
    }
}

/// The largest parts of a term that have no aggregate.
fn operands(term: &Expr) -> Vec<Expr> {
    match term {
        Expr::Apply(_, args) if term.has_aggregate() => args.iter().flat_map(operands).collect(),
        // A score or an excerpt of a full-text match means nothing away from that match.
        _ if term.any(Expr::is_document) => term.free_columns().into_iter().map(Expr::Column).collect(),
        Expr::Lit(_) => Vec::new(),
        _ => vec![term.clone()],
    }
}

/// Whether a term can tell two equal rows from one.
fn counts(term: &Expr) -> bool {
    match term {
        Expr::Apply(Op::Aggregate { function, distinct }, _) => {
            !distinct && !matches!(function, Aggregate::Min | Aggregate::Max)
        }
        Expr::Apply(_, args) => args.iter().any(counts),
        _ => false,
    }
}
