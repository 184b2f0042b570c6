//! Rewrites Ruby so that each branch reports the way that it goes: `if x` becomes, in effect, `if $__ote.test(17, x)`.
//!
//! Every way of every branch has a number, and those of one branch follow each other. The calls are these:
//!
//! | Call | Reports | Returns |
//! |---|---|---|
//! | `test(n, value)` | Way `n` if the value is truthy, and otherwise the next | The value |
//! | `some(n, value)` | Way `n` unless the value is nil, and otherwise the next | The value |
//! | `arm(n)` | Way `n` | Nil |
//! | `count(n)` | | How often way `n` has been reported |
//! | `kept(n, count, value)` | The way after `n`, if `n` still has that count | The value |

use ruby_prism::{
    BlockNode, CallNode, DefinedNode, ElseNode, Location, Node, Options, RescueNode, StatementsNode, Visit,
};

use crate::calls::{Call, Calls};
use crate::exits::report_exits;
use crate::insertions::Insertions;
use crate::outline::{Outline, arm, span};

/// What the rewritten code calls. Unlike a constant or a parenthesis, a global variable can follow any token without
/// changing how that is read.
pub const RECEIVER: &str = "$__ote";

/// Methods that branch on what their block returns.
const TESTERS: &str = "all? any? bsearch count delete_if detect drop_while filter filter! filter_map find find_all \
                       find_index index keep_if many? none? one? partition reject reject! rindex select select! \
                       slice_when chunk_while take_while";

pub struct Branch {
    pub line: usize,
    pub ways: usize,
    pub outline: Option<Outline>,
    /// Whether its way only follows from those of its operands, which are branches too.
    pub is_compound: bool,
}

/// The new source and its branches, whose ways are numbered from `first`. Its calls are added to `calls`. None if it
/// is not valid Ruby.
pub fn rewrite(source: &[u8], first: usize, calls: &mut Vec<Call>) -> Option<(Vec<u8>, Vec<Branch>)> {
    // A template is the body of a method, and may yield.
    let options = Options::default().partial_script(true).build();
    let parsed = ruby_prism::parse_with_options(source, &options);
    let mut rewriter = Rewriter { insertions: Insertions::default(), branches: Vec::new(), next: first };
    parsed.is_success().then(|| {
        rewriter.visit(&parsed.node());
        Calls::new(&mut rewriter.insertions, calls).visit(&parsed.node());
        (rewriter.insertions.apply(source), rewriter.branches)
    })
}

struct Rewriter {
    insertions: Insertions,
    branches: Vec<Branch>,
    next: usize,
}

/// A clause of a `case` or a `rescue`: its statements, and the offset at which its heading ends.
type Clause<'pr> = (Option<StatementsNode<'pr>>, u32);

impl Rewriter {
    /// Returns the number of its first way.
    fn branch(&mut self, code: &Location, ways: usize, outline: Option<Outline>) -> usize {
        self.branches.push(Branch { line: code.start_line() as usize, ways, outline, is_compound: false });
        self.next += ways;
        self.next - ways
    }

    /// Ruby tests `a && b` one operand at a time. Each `&&` has its left one tested, so this is about the last.
    fn test(&mut self, tested: &Node, mut outline: Option<Outline>) {
        let last = last_operand(tested);
        if last.is_some() && outline.is_some() {
            let way = self.branch(&tested.location(), 2, outline.take());
            self.branches.last_mut().into_iter().for_each(|whole| whole.is_compound = true);
            self.insertions.around(&tested.location(), format!("{RECEIVER}.test({way},("), "))");
        }
        let operand = last.as_ref().unwrap_or(tested);
        let way = self.branch(&operand.location(), 2, outline);
        match operand {
            // These mean something else outside a condition.
            Node::FlipFlopNode { .. } | Node::MatchLastLineNode { .. } | Node::InterpolatedMatchLastLineNode { .. } => {
                self.insertions.around(&operand.location(), format!("{RECEIVER}.test({way},("), ") ? true : false)");
            }
            _ => self.value(&operand.location(), way),
        }
    }

    /// Ruby refuses a jump as an argument, unless it comes after `&&`.
    fn value(&mut self, code: &Location, way: usize) {
        self.insertions.around(code, format!("{RECEIVER}.test({way},true&&("), "))");
    }

    /// A private method can be called only on a bare `self`.
    fn safe_call(&mut self, receiver: Option<Node>, is_safe: bool) {
        if let Some(receiver) = receiver.filter(|receiver| is_safe && receiver.as_self_node().is_none()) {
            let way = self.branch(&receiver.location(), 2, None);
            self.insertions.around(&receiver.location(), format!("{RECEIVER}.some({way},("), "))");
        }
    }

    /// `||=` or `&&=`. Its target must not be read twice, so this sees whether its value is worked out.
    fn assignment(&mut self, whole: &Node, value: &Node) {
        let way = self.branch(&whole.location(), 2, None);
        self.insertions.around(&whole.location(), format!("{RECEIVER}.kept({way},{RECEIVER}.count({way}),("), "))");
        self.enter(value, way);
    }

    fn enter(&mut self, code: &Node, way: usize) {
        self.insertions.around(&code.location(), format!("({RECEIVER}.arm({way});"), ")");
    }

    fn clause(&mut self, (statements, heading): Clause, way: usize) {
        match statements {
            Some(statements) => self.insertions.at(statements.location().start(), format!("{RECEIVER}.arm({way});")),
            None => self.insertions.at(heading, format!(";{RECEIVER}.arm({way});")),
        }
    }

    /// Returns the number of the way on which no clause matches.
    fn case<'pr>(&mut self, whole: &Node, mut clauses: Vec<Clause<'pr>>, otherwise: Option<ElseNode<'pr>>) -> usize {
        let ways = clauses.len() + 1;
        clauses.extend(otherwise.map(|clause| (clause.statements(), clause.else_keyword_loc().end())));
        let arms = (0..ways).map(|at| arm(clauses.get(at)?.0.as_ref()?.as_node().as_statements_node()));
        let first = self.branch(&whole.location(), ways, Some(Outline::new(whole, arms)));
        clauses.into_iter().zip(first..).for_each(|(clause, way)| self.clause(clause, way));
        first + ways - 1
    }

    fn tested_block(&mut self, block: &BlockNode) {
        let Some(body) = block.body().filter(|body| body.as_statements_node().is_some()) else { return };
        let way = self.branch(&body.location(), 2, None);
        self.value(&body.location(), way);
        report_exits(&body, way, &mut self.insertions);
    }

    fn call(&mut self, call: &CallNode) {
        self.safe_call(call.receiver(), call.is_safe_navigation());
        if let Some(block) = call.block().and_then(|block| block.as_block_node())
            && TESTERS.split(' ').any(|name| name.as_bytes() == call.name().as_slice())
        {
            self.tested_block(&block);
        }
    }

    fn conditional(&mut self, node: &Node) {
        if let Some(it) = node.as_if_node() {
            let otherwise = it.subsequent().and_then(|next| match next.as_else_node() {
                Some(clause) => arm(clause.statements()),
                None => Some(span(&next.location())),
            });
            self.test(&it.predicate(), Some(Outline::new(node, [arm(it.statements()), otherwise])));
        } else if let Some(it) = node.as_unless_node() {
            let otherwise = it.else_clause().and_then(|clause| arm(clause.statements()));
            self.test(&it.predicate(), Some(Outline::new(node, [otherwise, arm(it.statements())])));
        } else if let Some(it) = node.as_case_node() {
            let clauses = it.conditions().iter().filter_map(|clause| clause.as_when_node());
            let clauses = clauses.map(|it| (it.statements(), heading(it.then_keyword_loc(), it.location())));
            let unmatched = self.case(node, clauses.collect(), it.else_clause());
            if it.else_clause().is_none() {
                self.insertions.at(it.end_keyword_loc().start(), format!(";else {RECEIVER}.arm({unmatched});"));
            }
        } else if let Some(it) = node.as_case_match_node() {
            let clauses = it.conditions().iter().filter_map(|clause| clause.as_in_node());
            let clauses = clauses.map(|it| (it.statements(), heading(it.then_keyword_loc(), it.location())));
            self.case(node, clauses.collect(), it.else_clause());
        }
    }
}

/// The value of `$part` for whichever of the kinds the node is, with the node as `$it`.
macro_rules! part {
    ($node:expr, [$($kind:ident),*], |$it:ident| $part:expr) => {
        None$(.or_else(|| $node.$kind().map(|$it| $part)))*
    };
}

pub(crate) use part;

impl<'pr> Visit<'pr> for Rewriter {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        let tested = part!(node, [as_and_node, as_or_node], |it| it.left());
        if let Some(tested) = tested.or_else(|| part!(node, [as_while_node, as_until_node], |it| it.predicate())) {
            self.test(&tested, None);
        }
        let value = part!(
            node,
            [
                as_local_variable_or_write_node,
                as_local_variable_and_write_node,
                as_instance_variable_or_write_node,
                as_instance_variable_and_write_node,
                as_class_variable_or_write_node,
                as_class_variable_and_write_node,
                as_global_variable_or_write_node,
                as_global_variable_and_write_node,
                as_constant_or_write_node,
                as_constant_and_write_node,
                as_constant_path_or_write_node,
                as_constant_path_and_write_node,
                as_call_or_write_node,
                as_call_and_write_node,
                as_index_or_write_node,
                as_index_and_write_node
            ],
            |it| it.value()
        );
        if let Some(value) = value {
            self.assignment(&node, &value);
        }
        let target = part!(node, [as_call_or_write_node, as_call_and_write_node, as_call_operator_write_node], |it| {
            (it.receiver(), it.is_safe_navigation())
        });
        if let Some((receiver, is_safe)) = target {
            self.safe_call(receiver, is_safe);
        }
        if let Some(it) = node.as_rescue_modifier_node() {
            let way = self.branch(&it.keyword_loc(), 1, None);
            self.enter(&it.rescue_expression(), way);
        }
        self.conditional(&node);
    }

    fn visit_call_node(&mut self, node: &CallNode<'pr>) {
        self.call(node);
        ruby_prism::visit_call_node(self, node);
    }

    fn visit_rescue_node(&mut self, node: &RescueNode<'pr>) {
        let named = node.reference().or(node.exceptions().last()).map_or(node.keyword_loc(), |last| last.location());
        let way = self.branch(&node.keyword_loc(), 1, None);
        self.clause((node.statements(), heading(node.then_keyword_loc(), named)), way);
        ruby_prism::visit_rescue_node(self, node);
    }

    /// It asks what kind of code it has, and a call is another kind.
    fn visit_defined_node(&mut self, _: &DefinedNode<'pr>) {}
}

fn heading(then: Option<Location>, rest: Location) -> u32 {
    then.unwrap_or(rest).end()
}

/// None unless the node is an `&&` or `||`, or in parentheses.
fn last_operand<'pr>(tested: &Node<'pr>) -> Option<Node<'pr>> {
    let inner = || tested.as_parentheses_node()?.body()?.as_statements_node()?.body().last();
    let last = part!(tested, [as_and_node, as_or_node], |it| it.right()).or_else(inner)?;
    last_operand(&last).or(Some(last))
}
