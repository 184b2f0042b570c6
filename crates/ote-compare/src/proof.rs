//! Asks the prover about views, which it names by position.

use std::sync::atomic::Ordering;

use itertools::Itertools;
use ote_model::{Expr, Name, Schema, Select};
use ote_policy::{canonical, determines, has_definitions, inlined};
use ote_smt::Determinacy;

use crate::Effort;

pub struct Prover<'a> {
    /// Those that it was given, and after them those with definitions again, with these written out.
    selects: &'a [Select],
    /// For each that it was given, the position of its form with no definitions.
    inlined: &'a [usize],
    schema: &'a Schema,
    determinacy: &'a Determinacy,
    effort: Effort<'a>,
}

impl<'a> Prover<'a> {
    pub fn with<'s, R: Send + Sync>(
        selects: impl IntoIterator<Item = &'s Select>,
        schema: &Schema,
        effort: Effort,
        work: impl FnOnce(&Prover) -> R + Send + Sync,
    ) -> R {
        let mut selects = selects.into_iter().map(|select| canonical(select, schema)).collect_vec();
        let mut forms = (0..selects.len()).collect_vec();
        for form in &mut forms {
            if has_definitions(&selects[*form]) {
                selects.push(canonical(&inlined(&selects[*form], schema), schema));
                *form = selects.len() - 1;
            }
        }
        Determinacy::with(&selects.iter().collect::<Vec<_>>(), schema, |determinacy| {
            work(&Prover { selects: &selects, inlined: &forms, schema, determinacy, effort })
        })
    }

    /// If `views` provably determine `query`, those that the proof used. Earlier ones are tried first.
    pub fn prove(&self, views: &[usize], query: usize) -> Option<Vec<usize>> {
        // With definitions kept whole, a proof is far smaller.
        self.prove_as_given(views, query).or_else(|| {
            let forms = views.iter().map(|view| self.inlined[*view]).collect_vec();
            let differs = forms != views || self.inlined[query] != query;
            let used = differs.then(|| self.prove_as_given(&forms, self.inlined[query]))??;
            Some(views.iter().copied().filter(|view| used.contains(&self.inlined[*view])).collect())
        })
    }

    fn prove_as_given(&self, views: &[usize], query: usize) -> Option<Vec<usize>> {
        let Effort { limit, stop } = self.effort;
        if let Some(same) = views.iter().find(|view| self.selects[**view] == self.selects[query]) {
            return Some(vec![*same]);
        }
        if stop.load(Ordering::Relaxed) {
            return None;
        }
        self.by_whole_tables(views, query).or_else(|| self.determinacy.prove(views, query, limit, stop))
    }

    /// Whole tables determine even a query that the prover cannot look into.
    fn by_whole_tables(&self, views: &[usize], query: usize) -> Option<Vec<usize>> {
        let whole = |table: &Name| {
            let width = self.schema.table(table).map(|table| table.columns.len());
            views.iter().copied().find(|view| {
                let select = &self.selects[*view];
                select.filter == Expr::TRUE && Some(select.outputs.len()) == width && select.tables() == [table]
            })
        };
        let used: Vec<_> = self.selects[query].tables().into_iter().map(whole).collect::<Option<_>>()?;
        let selects: Vec<_> = used.iter().map(|view| &self.selects[*view]).collect();
        determines(&selects, &self.selects[query], self.schema, self.effort.limit).then_some(used)
    }

    /// A view with more joins and conditions is the likelier to be redundant, and the costlier to use in a proof.
    pub fn by_size(&self, views: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let size = |select: &'a Select| (select.tables().len(), select.filter.parts().len(), select);
        views.into_iter().sorted_by_cached_key(|view| size(&self.selects[*view])).collect()
    }
}
