//! Works out what a view must show, so that one piece of a response follows from it.

use itertools::Itertools;
use ote_model::{Expr, QueryId};

use super::request_params::absorb_conversion;
use super::state::{Accumulator, Draft, Generator, Telling, renumbered};

impl Generator<'_> {
    /// `query` has the terms that are shown, or is an aggregate whose result is.
    pub(super) fn show(&mut self, accumulator: &Accumulator, query: QueryId, decisive: bool) -> Vec<Draft> {
        let select = self.catalog.query(query);
        let mut drafts = if select.from.is_empty() {
            let terms = select.outputs.iter().map(|term| renumbered(term, &mut self.next_alias));
            vec![Draft {
                from: accumulator.from.clone(),
                conditions: accumulator.conditions.iter().flat_map(Expr::conjuncts).cloned().collect(),
                outputs: terms.map(|term| term.rewrite(&mut |expr| accumulator.field(expr))).collect(),
                approximations: accumulator.approximations.clone(),
                ..Draft::default()
            }]
        } else {
            self.reveal(accumulator, query)
        };
        for draft in &mut drafts {
            // The view holds the responses to all requests at once, so it must show which goes with which.
            let conditions = draft.conditions.iter().map(|term| term.rewrite(&mut absorb_conversion)).collect_vec();
            let chosen = conditions.iter().flat_map(Expr::parts).filter(|part| part.is_request()).cloned();
            let outputs = chosen.chain(accumulator.keys.iter().cloned()).chain(std::mem::take(&mut draft.outputs));
            draft.outputs = outputs.unique().collect();
            draft.telling = if decisive { Telling::All } else { Telling::Plain };
        }
        drafts
    }
}
