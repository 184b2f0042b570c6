//! What becomes of an outcome that the graph says can be reached, but that runs keep missing.

use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Literal, Op, Type, Value};

use super::Graph;
use crate::driver::{DIVERGED, Driver, Host, MISSES_LISTED, Stop};

/// For one outcome, the most real paths that are tried each time that the graph is confirmed.
const RETRACED: usize = 24;
/// In seconds.
const LARGEST_OFFSET: i64 = 3_600;
const HUGE: &str =
    "the flow graph has more nodes than huge_graph, so conditions after the access check may be left out";

impl Graph {
    /// The outcome that runs have missed, and why, unless some run has had it elsewhere or in another form.
    fn gap(&self, catalog: &Catalog, node: usize) -> Option<(bool, &'static str)> {
        let (holds, _) = self.untaken(catalog, node)?;
        let why = self.edge(Some((node, holds))).last_failure?;
        let seen = self.outcomes.contains(&self.event(node, holds).literal);
        (!seen && !self.is_taken_an_hour_off(catalog, node, holds)).then_some((holds, why))
    }

    /// A sum of days that crosses a change of the clocks gives a branch another constant, which no input can be made to keep.
    fn is_taken_an_hour_off(&self, catalog: &Catalog, node: usize, holds: bool) -> bool {
        let form = |node| match catalog.atom(self.atom(node)) {
            Atom::Branch(condition) => Some((self.event(node, holds).site, without_offsets(condition))),
            Atom::Query(_) => None,
        };
        let mut taken = (0..self.nodes.len()).filter(|other| !self.edge(Some((*other, holds))).runs.is_empty());
        form(node).is_some_and(|own| taken.any(|other| form(other).as_ref() == Some(&own)))
    }

    /// Runs may have missed an outcome only because the guards before it were still wrong, so each gap gets its tries
    /// once more whenever the graph is confirmed. Returns whether there is any.
    pub(super) fn reopen_gaps(&mut self, catalog: &Catalog) -> bool {
        let missed = |node| self.gap(catalog, node).filter(|(_, why)| *why == DIVERGED).map(|(holds, _)| (node, holds));
        let exits = (0..self.nodes.len()).filter_map(missed).collect_vec();
        exits.iter().for_each(|exit| self.edge_mut(Some(*exit)).failures = 0);
        !exits.is_empty()
    }

    /// The graph has more ways to a node than the handler has, so this tries those that runs really took. Returns whether
    /// a run went against the graph's predictions.
    pub(super) fn retrace_gaps<H: Host>(&mut self, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
        let mut surprised = false;
        for node in 0..self.nodes.len() {
            let mut tried = Vec::new();
            while let Some((holds, _)) = self.gap(&driver.catalog, node).filter(|_| tried.len() < RETRACED) {
                let Some((run, way)) = self.open_paths(node, holds).find(|(run, _)| !tried.contains(run)) else {
                    break;
                };
                tried.push(run);
                surprised |= self.try_way(driver, node, holds, &way, run)?;
            }
        }
        Ok(surprised)
    }

    /// The runs that came to the node and may allow this outcome, latest first, each with its decisions up to there.
    fn open_paths(&self, node: usize, holds: bool) -> impl Iterator<Item = (u32, Vec<Literal>)> {
        let refutations = &self.edge(Some((node, holds))).refutations;
        self.edge(Some((node, !holds))).runs.iter().rev().filter_map(move |run| {
            let way = self.flipped_path(*run, node, holds)?;
            let refuted = refutations.iter().any(|core| core.iter().all(|literal| way.contains(literal)));
            (!refuted).then_some((*run, way))
        })
    }

    pub fn report<H: Host>(&self, driver: &mut Driver<H>) {
        driver.warnings.extend(self.is_huge().then(|| HUGE.to_owned()));
        for node in 0..self.nodes.len() {
            let Some((holds, why)) = self.gap(&driver.catalog, node) else { continue };
            let event = self.event(node, holds);
            if why == DIVERGED && self.open_paths(node, holds).next().is_none() {
                let start = format!("{}: no path that a run took to here allows", driver.catalog.place(event.site));
                if driver.warnings.iter().filter(|warning| warning.starts_with(&start)).count() < MISSES_LISTED {
                    driver.warnings.insert(format!("{start} {}", driver.describe(event.literal)));
                }
            } else {
                driver.miss(event, why);
            }
        }
    }
}

/// The condition without the constant moves of a time that a change of the clocks could explain.
fn without_offsets(condition: &Expr) -> Expr {
    condition.rewrite(&mut |expr| match expr {
        Expr::Apply(Op::Shift, args) if args[0].sort().ty == Type::Time => {
            matches!(args[1], Expr::Lit(Value::Integer(by)) if by.abs() <= LARGEST_OFFSET)
                .then(|| without_offsets(&args[0]))
        }
        _ => None,
    })
}
