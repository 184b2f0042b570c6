//! Makes each `next` of a block report the value that it leaves with.

use ruby_prism::{Node, Visit};

use crate::insertions::Insertions;
use crate::rewrite::RECEIVER;

/// `way` is that of a truthy result of the block.
pub fn report_exits(body: &Node, way: usize, insertions: &mut Insertions) {
    Exits { insertions, way, around: Vec::new() }.visit(body);
}

struct Exits<'a> {
    insertions: &'a mut Insertions,
    way: usize,
    /// For each node around this one, whether it is a block or a loop, which has a `next` of its own.
    around: Vec<bool>,
}

impl<'pr> Visit<'pr> for Exits<'_> {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        use Node::{BlockNode, ForNode, LambdaNode, UntilNode, WhileNode};
        self.around.push(matches!(
            node,
            BlockNode { .. } | LambdaNode { .. } | WhileNode { .. } | UntilNode { .. } | ForNode { .. }
        ));
        let Some(exit) = node.as_next_node().filter(|_| !self.around.contains(&true)) else { return };
        let (way, values) = (self.way, exit.arguments().map(|arguments| arguments.arguments()));
        match values.as_ref().map(|values| (values.first(), values.len())) {
            None => self.insertions.around(&node.location(), format!("({RECEIVER}.arm({});", way + 1), ")"),
            Some((Some(value), 1)) if !matches!(value, Node::SplatNode { .. } | Node::KeywordHashNode { .. }) => {
                self.insertions.around(&value.location(), format!(" {RECEIVER}.test({way},("), "))");
            }
            Some(_) => self.insertions.around(&node.location(), format!("({RECEIVER}.arm({way});"), ")"),
        }
    }

    fn visit_branch_node_leave(&mut self) {
        self.around.pop();
    }
}
