//! Chooses between the prefix tree and the flow graph, and goes on for as long as a second row changes anything.

use ote_model::{Catalog, Event, Input, Literal};

use crate::diagram::Diagram;
use crate::driver::{Driver, Host, Stop};
use crate::explore::{Mode, Status};
use crate::graph::Graph;
use crate::probe::Surprises;
use crate::tree::Tree;

/// Second rows are first tried after this share of the confirmations, since each that matters starts them again.
const EARLY: usize = 10;

pub enum Search {
    Tree(Tree),
    Graph(Box<Graph>),
}

impl Search {
    pub fn complete<H: Host>(&mut self, driver: &mut Driver<H>, starts: &[Input]) -> Result<Status, Stop<H::Error>> {
        let mut settled = false;
        loop {
            if let Self::Tree(tree) = self {
                *tree = Tree::default();
                let known = late_decisions(driver)?;
                tree.start(driver, starts)?;
                let suffices = suffices(tree, driver)?;
                let is_outdated = tree.is_finished() && !tree.erratic.is_empty() && late_decisions(driver)? > known;
                if is_outdated || suffices && driver.learnt.searches.ask(&mut driver.catalog) {
                    continue;
                }
                if !suffices {
                    let mut graph = Graph::new(driver.settings.large_graph, driver.settings.huge_graph);
                    tree.transcripts
                        .iter()
                        .for_each(|transcript| _ = graph.insert(&driver.catalog, &driver.learnt, transcript));
                    *self = Self::Graph(Box::new(graph));
                    driver.observations.sparing = true;
                }
            }
            let refuted = match self {
                Self::Tree(tree) => tree.refuted(),
                Self::Graph(graph) => {
                    let confirmations = driver.settings.confirmations / if settled { 1 } else { EARLY };
                    graph.explore(driver, confirmations)?;
                    while let Some(runs) = driver.spot_check()? {
                        graph.take_spot_checks(driver, &runs);
                        graph.explore(driver, confirmations)?;
                    }
                    graph.refuted(&driver.catalog)
                }
            };
            let Surprises { widened, unforeseen } =
                driver.widen(&self.diagram(&driver.catalog), &refuted, self.runs(), starts)?;
            match self {
                Self::Tree(tree) if widened.is_empty() => {
                    unforeseen.into_iter().for_each(|run| tree.insert(&driver.catalog, &driver.learnt, run));
                    report(tree, driver);
                    return Ok(Status::Exhaustive);
                }
                Self::Tree(_) => {}
                Self::Graph(graph) if widened.is_empty() && unforeseen.is_empty() && settled => {
                    graph.report(driver);
                    return Ok(Status::Sampled);
                }
                Self::Graph(graph) => {
                    settled = widened.is_empty();
                    unforeseen.iter().for_each(|run| graph.relearn(driver, run));
                    for (first, second, transcript) in widened {
                        graph.widen(first, second);
                        graph.insert(&driver.catalog, &driver.learnt, &transcript);
                    }
                }
            }
        }
    }

    pub fn diagram(&self, catalog: &Catalog) -> Diagram {
        match self {
            Self::Tree(tree) => tree.diagram(),
            Self::Graph(graph) => graph.diagram(catalog),
        }
    }

    fn runs(&self) -> Vec<Vec<Literal>> {
        match self {
            Self::Tree(tree) => tree.transcripts.iter().map(|run| run.literals().collect()).collect(),
            Self::Graph(graph) => graph.paths().collect(),
        }
    }

    /// For each node at which both outcomes were taken, its event.
    pub fn forks(&self) -> Vec<Event> {
        match self {
            Self::Tree(tree) => tree.forks().collect(),
            Self::Graph(graph) => graph.forks().collect(),
        }
    }
}

fn late_decisions<H: Host>(driver: &mut Driver<H>) -> Result<usize, Stop<H::Error>> {
    driver.host.recorder(|recorder| recorder.late_decisions()).map_err(Stop::Host)
}

/// Explores the tree, and says whether the flow graph would add nothing.
fn suffices<H: Host>(tree: &mut Tree, driver: &mut Driver<H>) -> Result<bool, Stop<H::Error>> {
    let exhaustive = driver.settings.mode == Mode::Exhaustive;
    let limit = if exhaustive { usize::MAX } else { driver.settings.tree_runs };
    let finished = loop {
        if !tree.explore(driver, limit)? {
            break false;
        }
        let Some(runs) = driver.spot_check()? else { break true };
        runs.into_iter().for_each(|run| tree.insert(&driver.catalog, &driver.learnt, run));
    };
    let whole = tree.transcripts.iter().all(|transcript| !transcript.cut_short);
    // The tree runs each path once, and would blame the path's decisions for what came by chance.
    let steady =
        tree.erratic.is_empty() && !driver.host.recorder(|recorder| recorder.met_chance).map_err(Stop::Host)?;
    let mut events = tree.transcripts.iter().flat_map(|transcript| &transcript.events);
    let current = events.all(|event| driver.learnt.current(*event) == Some(*event));
    let clean = tree.missed.is_empty() && steady && whole && current;
    Ok(exhaustive || (finished && (clean || driver.returned == 0)))
}

fn report<H: Host>(tree: &Tree, driver: &mut Driver<H>) {
    tree.missed.iter().for_each(|(event, why)| driver.miss(*event, why));
    for event in &tree.erratic {
        let place = driver.catalog.place(event.site);
        driver.gaps.insert(format!("{place}: reaching this depends on something that Ote does not trace"));
    }
}
