//! Finds the places that assemble their query from optional pieces. Later runs record its cases and its stand-in.

use itertools::Itertools;
use ote_model::{Assembly, Select};

use super::Graph;
use crate::driver::{Driver, Host};
use crate::pieces::Pieces;

/// Two optional cases make this many forms.
const FEWEST_FORMS: usize = 4;
/// Taking a query apart makes views a little broader. It pays once its forms, times the graph's nodes, come to this.
const BURDEN: usize = 1_000;

impl Graph {
    /// Returns whether it found any, which makes the graph stale.
    pub(super) fn find_assemblies<H: Host>(&mut self, driver: &mut Driver<H>) -> bool {
        // Each that is found late costs a large graph many of its runs, so it looks sooner and keeps what it can.
        // Once its guards are being tested, a few forms cost less than testing them again.
        let (catalog, learnt, large) = (&mut driver.catalog, &mut driver.learnt, self.is_large());
        let fewest = match (large, self.shaken) {
            (false, _) => FEWEST_FORMS,
            (true, false) => FEWEST_FORMS - 1,
            (true, true) => FEWEST_FORMS * 2,
        };
        let queries = self.nodes.keys().filter_map(|(site, atom, _)| Some((*site, catalog.issued(*atom)?))).unique();
        let queries = queries.filter(|(_, query)| !catalog.query(*query).is_case()).into_group_map();
        let crowded = queries.into_iter().filter(|(_, queries)| queries.len() >= fewest);
        let framed = crowded.flat_map(|(site, queries)| queries.into_iter().map(move |query| (site, query)));
        let framed = framed.filter_map(|(site, query)| Some(((site, catalog.query(query).frame()?), query)));
        let mut found = false;
        for (place @ (site, _), queries) in framed.into_group_map().into_iter().sorted() {
            let forms = queries.iter().map(|query| catalog.query(*query)).unique_by(|form| form.shapes()).collect_vec();
            let burden = forms.len() * self.nodes.len();
            if forms.len() < fewest || burden < BURDEN || learnt.assemblies.contains_key(&place) {
                continue;
            }
            let assembly = Assembly::of(learnt.assemblies.len() as u64, forms.iter().copied());
            if forms.iter().any(|form: &&Select| assembly.cases(form).len() > 1) {
                let atoms = queries.iter().map(|query| catalog.found(*query).atom).collect_vec();
                learnt.retired.extend(atoms.iter().map(|atom| ((site, *atom), None)));
                for (query, atom) in queries.iter().zip(&atoms).filter(|_| large) {
                    let pieces = Pieces::new(&assembly, &catalog.query(*query).clone(), catalog);
                    self.pieces.extend(pieces.map(|pieces| ((site, *atom), pieces)));
                }
                driver.probes.forget(|atom| atoms.contains(&atom));
                learnt.assemblies.insert(place, assembly);
                found = true;
            }
        }
        found
    }
}
