//! Makes each `next` of a block report the value that it leaves with.

use ruby_prism::{Node, Visit};

use crate::insertions::Insertions;
use crate::rewrite::RECEIVER;

/// `way` is that of a truthy result of the block.
pub fn report_exits(body: &Node, way: usize, insertions: &mut Insertions) {
    Exits { insertions, way, depth: 0, depths: Vec::new() }.visit(body);
}

struct Exits<'a> {
    insertions: &'a mut Insertions,
    way: usize,
    /// How many blocks and loops, which have a `next` of their own, are around the node.
    depth: usize,
    /// That of each node around it.
    depths: Vec<usize>,
}

impl<'pr> Visit<'pr> for Exits<'_> {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        use Node::{BlockNode, ForNode, LambdaNode, UntilNode, WhileNode};
        self.depths.push(self.depth);
        self.depth += usize::from(matches!(
            node,
            BlockNode { .. } | LambdaNode { .. } | WhileNode { .. } | UntilNode { .. } | ForNode { .. }
        ));
        let Some(exit) = node.as_next_node().filter(|_| self.depth == 0) else { return };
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
        self.depth = self.depths.pop().unwrap_or_default();
    }
}
