//! Plans one run that goes to many nodes, by asking only for the decisions that each of them needs.

use fastrand::Rng;
use ote_model::Literal;

use super::{Exit, Graph};
use crate::diagram::Test;
use crate::plan::Plan;

pub struct Guide<'a> {
    graph: &'a Graph,
    random: Rng,
    /// The nodes that the plan already leads to.
    reached: Vec<bool>,
    /// Those that have been tried for the present aim.
    tried: Vec<bool>,
}

impl<'a> Guide<'a> {
    pub fn new(graph: &'a Graph, random: Rng) -> Self {
        Self { graph, random, reached: vec![false; graph.nodes.len()], tried: Vec::new() }
    }

    /// Adds the outcome and a way to its node, or nothing if they do not fit the plan.
    pub fn aim(&mut self, plan: &mut Plan, (node, holds): (usize, bool)) -> bool {
        self.tried = vec![false; self.reached.len()];
        plan.all_or_none(|plan| plan.wish(self.graph.event(node, holds).literal) && self.lead(plan, node))
    }

    fn lead(&mut self, plan: &mut Plan, node: usize) -> bool {
        if !self.reached[node] && !std::mem::replace(&mut self.tried[node], true) {
            let mut links = self.graph.entries[node].links.clone();
            self.random.shuffle(&mut links);
            self.reached[node] = plan.all_or_none(|plan| {
                self.graph.entries[node].needs.iter().all(|row| plan.wish(*row))
                    && links.into_iter().any(|exit| plan.all_or_none(|plan| self.follow(plan, exit, node)))
            });
        }
        self.reached[node]
    }

    fn follow(&mut self, plan: &mut Plan, exit: Exit, node: usize) -> bool {
        let mut ways: Vec<_> = self.graph.guard((exit, node)).into_iter().flat_map(|guard| &guard.ways).collect();
        self.random.shuffle(&mut ways);
        let mut passes = |way: &&Vec<_>| plan.all_or_none(|plan| way.iter().all(|test: &Test| plan.wish(test.literal)));
        (ways.is_empty() || ways.iter().any(&mut passes))
            && exit.is_none_or(|(from, holds)| {
                (self.graph.is_idle((from, holds), node) || plan.wish(self.graph.event(from, holds).literal))
                    && self.lead(plan, from)
            })
    }
}

impl Graph {
    /// Those of a run's decisions that brought it to the node.
    pub(super) fn essentials(&self, id: u32, mut node: usize) -> Vec<Literal> {
        let (run, mut essentials) = (&self.runs[id as usize], Vec::new());
        while let Some(&exit) = self.entries[node].links.iter().find(|exit| self.takers((**exit, node)).contains(&id)) {
            let way = self.guard((exit, node)).and_then(|guard| guard.ways.iter().find(|way| run.meets(way, node)));
            essentials.extend(way.into_iter().flatten().map(|test| test.literal));
            let Some((from, holds)) = exit else { break };
            essentials.extend((!self.is_idle((from, holds), node)).then(|| self.event(from, holds).literal));
            node = from;
        }
        essentials
    }

    /// Whether the other outcome leads to the node too. One that has never been taken is hoped to.
    fn is_idle(&self, (from, holds): (usize, bool), node: usize) -> bool {
        let other = self.edge(Some((from, !holds)));
        other.runs.is_empty() || other.successors.get(&node).is_some_and(|successor| successor.guard.is_none())
    }
}
