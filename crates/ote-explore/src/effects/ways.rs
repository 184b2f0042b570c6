//! The ways on which a handler does something, given the runs in which it did.

use biodivine_lib_bdd::Bdd;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::{AtomId, Catalog, Cube, Ending, Literal};
use rustc_hash::FxHashSet;

use super::observation::{Look, Observation};
use super::samples::Samples;
use crate::diagram::{Diagram, Reach, Work};
use crate::learnt::{Course, Learnt};
use crate::search::Search;
use crate::variables::Variables;

pub struct Ways<'a> {
    pub diagram: Diagram,
    pub reach: Reach,
    pub basis: Basis<'a>,
}

pub enum Basis<'a> {
    /// The runs are all the paths. Each that is no probe has the decisions that lead to it.
    Paths(Vec<Option<Cube>>),
    Samples(Samples<'a>),
}

/// Something that some runs did.
#[derive(Default)]
pub struct Deed {
    pub done: FixedBitSet,
    /// Each run and step at which it may have been done, in those runs and in others.
    pub chances: Vec<(usize, u32)>,
    /// It cannot be done without these rows.
    pub rows: Vec<Literal>,
    /// Whether it takes a response to do it.
    pub is_sent: bool,
    /// The atoms that its condition will leave out. If it has any, they are why many runs that could do it did not.
    pub free: FxHashSet<AtomId>,
}

/// If the search was a prefix tree, keeps one observation for each of its paths, and gives their decisions.
pub fn leaves(
    search: &Search,
    all: &mut Vec<Observation>,
    catalog: &Catalog,
    learnt: &Learnt,
) -> Option<Vec<Option<Cube>>> {
    let Search::Tree(tree) = search else { return None };
    let (mut cubes, mut seen) = (Vec::new(), FxHashSet::default());
    all.retain(|run| {
        let course = Course { events: run.events.clone(), ending: Ending::Returned, cut_short: false };
        let cube =
            tree.cube(catalog, learnt, &course).filter(|_| !run.probe && seen.insert(run.literals().collect_vec()));
        let is_kept = run.probe || cube.is_some();
        cubes.extend(is_kept.then_some(cube));
        is_kept
    });
    Some(cubes)
}

impl<'a> Ways<'a> {
    /// `cubes` are as [`leaves`] gives them.
    pub fn new(
        search: &Search,
        cubes: Option<Vec<Option<Cube>>>,
        runs: &'a [Observation],
        looks: &[Look],
        catalog: &Catalog,
    ) -> Self {
        let (diagram, mut basis) = match search {
            Search::Tree(tree) => (tree.diagram(), Basis::Paths(cubes.unwrap_or_default())),
            Search::Graph(graph) => {
                let mut samples = Samples::new(graph.outcomes(catalog), runs);
                (graph.diagram_keeping(&samples.wanted(looks, catalog), catalog), Basis::Samples(samples))
            }
        };
        let reach = diagram.reach(catalog, Work::Full);
        if let Basis::Samples(samples) = &mut basis {
            samples.settle(&reach);
        }
        Self { diagram, reach, basis }
    }

    pub fn variables(&self) -> &Variables {
        &self.reach.variables
    }

    /// Also whether they are more than those on which it is done.
    pub fn of(&self, deed: &Deed) -> (Bdd, bool) {
        match &self.basis {
            Basis::Paths(cubes) => (self.of_paths(cubes, &deed.done), false),
            Basis::Samples(samples) => samples.ways(deed, &self.reach),
        }
    }

    pub fn of_paths(&self, cubes: &[Option<Cube>], runs: &FixedBitSet) -> Bdd {
        let paths = runs.ones().filter_map(|run| cubes[run].as_ref()).map(|cube| self.variables().all(cube));
        paths.tree_reduce(|a, b| a.or(&b)).unwrap_or_else(|| self.variables().any(&[]))
    }
}
