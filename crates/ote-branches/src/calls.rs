//! Rewrites Ruby so that each call shows what goes in and what comes out. A value that leaves the application for a
//! library can then be followed into the result, whatever the library does with it.
//!
//! `a.b(:c)` becomes, in effect, `leave(enter(7, self), pass(7, a).b(literal(7, :c)))`. A block starts with `ran(7)`.

use std::collections::HashSet;

use ruby_prism::{
    AliasMethodNode, CallNode, DefNode, DefinedNode, ImplicitNode, InNode, Location, MatchPredicateNode,
    MatchRequiredNode, MatchWriteNode, Node, NodeList, RescueNode, StatementsNode, UndefNode, Visit,
};

use crate::insertions::{Insertions, Layer};
use crate::rewrite::{RECEIVER, part};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// If it has a `receiver`, that is the first operand.
    Method { receiver: bool },
    /// A string, symbol or pattern with interpolations. It has the text before each, and that after the last.
    Text(Vec<Vec<u8>>),
    /// The subject of a `case` or of `a, b =`, with the symbols that it is compared with,
    /// if all that could match one is written out.
    Subject(Option<Vec<Vec<u8>>>),
    /// A hash with several keys that could be equal. Those are the operands.
    Keys,
    /// An assignment that may outlast the request. The value is the last operand.
    Store,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub line: usize,
    pub form: Form,
    /// Of the method, or of what is assigned.
    pub name: String,
    pub operands: usize,
    /// Whether anything can read its value.
    pub used: bool,
    pub has_block: bool,
}

pub struct Calls<'a> {
    insertions: &'a mut Insertions,
    /// A call's number is its place here.
    all: &'a mut Vec<Call>,
    /// The code whose value is dropped.
    unused: HashSet<(u32, u32)>,
    /// The strings that are only a part of a longer one.
    pieces: HashSet<(u32, u32)>,
}

fn range(code: &Location) -> (u32, u32) {
    (code.start(), code.end())
}

fn text(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into_owned()
}

impl<'a> Calls<'a> {
    pub fn new(insertions: &'a mut Insertions, all: &'a mut Vec<Call>) -> Self {
        Self { insertions, all, unused: HashSet::new(), pieces: HashSet::new() }
    }

    fn report(&mut self, code: &Location, form: Form, name: &[u8], operands: &[Node]) -> usize {
        let (number, line, used) = (self.all.len(), code.start_line() as usize, !self.unused.contains(&range(code)));
        let has_receiver = matches!(form, Form::Method { receiver: true });
        self.all.push(Call { line, form, name: text(name), operands: operands.len(), used, has_block: false });
        self.insertions.wrap(Layer::Call, code, format!("{RECEIVER}.leave({RECEIVER}.enter({number},self),("), "))");
        for (at, operand) in operands.iter().enumerate() {
            // A policy may quote a literal argument, and a constant can hold a key.
            let is_plain = is_literal(operand) && ((at == 0 && has_receiver) || !has_constant(operand));
            let (how, layer) = (if is_plain { "literal" } else { "pass" }, Layer::Operand);
            let layer = if range(&operand.location()) == range(code) { Layer::Call } else { layer };
            // Ruby refuses a jump as an argument, unless it comes after `&&`.
            let jump = if operand.as_statements_node().is_some() { "true&&" } else { "" };
            self.insertions.wrap(layer, &operand.location(), format!("{RECEIVER}.{how}({number},{jump}("), "))");
        }
        number
    }

    fn method(&mut self, call: &CallNode, receiver: Option<Node>) {
        // A private method can be called only on a bare `self`.
        let receiver = receiver.filter(|receiver| receiver.as_self_node().is_none());
        // These are conditions, and would mean something else as arguments.
        if receiver.as_ref().is_some_and(|it| call.name().as_slice() == b"!" && may_be_condition(it)) {
            return;
        }
        let form = Form::Method { receiver: receiver.is_some() };
        let operands: Vec<_> =
            receiver.into_iter().chain(arguments(call.arguments().map(|it| it.arguments()))).collect();
        if call.is_attribute_write() {
            if call.name().as_slice() == b"[]=" && operands.len() == 3 && is_single(&operands[2]) {
                self.report(&call.location(), Form::Store, b"[]", &operands);
            }
            return;
        }
        let number = self.report(&call.location(), form, call.name().as_slice(), &operands);
        let body = call.block().and_then(|block| block.as_block_node()?.body());
        if let Some(body) = body.and_then(|body| body.as_statements_node().or(body.as_begin_node()?.statements())) {
            self.all[number].has_block = true;
            self.insertions.at(body.location().start(), format!("{RECEIVER}.ran({number});"));
        }
    }

    fn interpolation(&mut self, node: &Node) {
        let ends = part!(node, [as_interpolated_string_node, as_interpolated_symbol_node], |it| {
            (it.parts(), it.closing_loc())
        });
        let ends =
            ends.or(node.as_interpolated_regular_expression_node().map(|it| (it.parts(), Some(it.closing_loc()))));
        let Some((parts, closing)) = ends.filter(|_| !self.pieces.contains(&range(&node.location()))) else { return };
        let is_quoted = |part: Node| {
            part!(part, [as_string_node, as_interpolated_string_node], |it| it.opening_loc()).flatten().is_some()
        };
        // Nothing can go around a key such as `"a#{b}":`, or a word of `%W[]`.
        let is_free = closing.map_or_else(|| parts.iter().all(is_quoted), |it| !it.as_slice().ends_with(b":"));
        let (mut texts, mut operands) = (vec![Vec::new()], Vec::new());
        self.split(&parts, &mut texts, &mut operands);
        if is_free && !operands.is_empty() {
            self.report(&node.location(), Form::Text(texts), b"an interpolation", &operands);
        }
    }

    fn split<'pr>(&mut self, parts: &NodeList<'pr>, texts: &mut Vec<Vec<u8>>, operands: &mut Vec<Node<'pr>>) {
        for part in parts {
            if let Some(inner) = part.as_interpolated_string_node() {
                self.pieces.insert(range(&part.location()));
                self.split(&inner.parts(), texts, operands);
            } else if let Some((plain, last)) = part.as_string_node().zip(texts.last_mut()) {
                last.extend(plain.unescaped());
            } else if let Some(code) = part.as_embedded_statements_node().and_then(|it| it.statements()) {
                operands.push(code.as_node());
                texts.push(Vec::new());
            }
        }
    }

    fn subject(&mut self, node: &Node) {
        if let Some(list) = node.as_multi_write_node().map(|it| it.value()).filter(|it| it.as_array_node().is_none()) {
            self.report(&list.location(), Form::Subject(Some(Vec::new())), b"an assignment", &[list]);
        }
        let Some((Some(subject), clauses)) =
            part!(node, [as_case_node, as_case_match_node], |it| (it.predicate(), it.conditions()))
        else {
            return;
        };
        let tests = clauses.iter().flat_map(|clause| match clause.as_when_node() {
            Some(clause) => clause.conditions().iter().collect(),
            None => Vec::from_iter(clause.as_in_node().map(|clause| clause.pattern())),
        });
        let rivals = tests.filter(|test| !cannot_match_by_name(test));
        let names = rivals.map(|test| Some(test.as_symbol_node()?.unescaped().to_vec())).collect();
        self.report(&subject.location(), Form::Subject(names), b"case", &[subject]);
    }

    fn keys(&mut self, node: &Node) {
        let pairs = node.as_hash_node().into_iter().flat_map(|it| it.elements().iter().collect::<Vec<_>>());
        let pairs = pairs.filter_map(|it| it.as_assoc_node()).filter(|it| it.operator_loc().is_some());
        let keys: Vec<_> = pairs.map(|it| it.key()).collect();
        if keys.len() > 1 && !keys.iter().all(is_literal) {
            self.report(&node.location(), Form::Keys, b"a hash", &keys);
        }
    }

    /// `a *= b` becomes `a = leave(…, a *= b)`, so that the variable gets what Ote makes of the result.
    fn update(&mut self, node: &Node) {
        let parts = part!(
            node,
            [as_local_variable_operator_write_node, as_instance_variable_operator_write_node],
            |it| (text(it.name().as_slice()), it.binary_operator_loc().as_slice().to_vec(), it.value())
        );
        if let Some((variable, operator, value)) = parts.filter(|(.., value)| is_single(value)) {
            self.unused.remove(&range(&node.location()));
            self.insertions.wrap(Layer::Call, &node.location(), format!("({variable}="), ")");
            self.report(&node.location(), Form::Method { receiver: false }, &operator, &[value]);
        }
    }

    fn store(&mut self, node: &Node) {
        let variable = part!(
            node,
            [
                as_instance_variable_write_node,
                as_instance_variable_or_write_node,
                as_class_variable_write_node,
                as_class_variable_or_write_node,
                as_global_variable_write_node,
                as_global_variable_or_write_node
            ],
            |it| (it.name().as_slice().to_vec(), vec![it.value()])
        );
        let entry = node.as_index_or_write_node().map(|it| {
            let keys = arguments(it.arguments().map(|it| it.arguments()));
            (b"[]".to_vec(), it.receiver().into_iter().chain(keys).chain([it.value()]).collect())
        });
        let attribute = node
            .as_call_or_write_node()
            .map(|it| (it.read_name().as_slice().to_vec(), it.receiver().into_iter().chain([it.value()]).collect()));
        if let Some((name, mut operands)) = variable.or(entry).or(attribute) {
            operands.retain(|operand| operand.as_self_node().is_none());
            if operands.last().is_some_and(|value| is_single(value) && !is_literal(value)) {
                self.report(&node.location(), Form::Store, &name, &operands);
            }
        }
    }

    fn drop_value(&mut self, node: &Node) {
        self.unused.insert(range(&node.location()));
        let arms = match node.as_if_node() {
            Some(it) => [it.statements().map(|arm| arm.as_node()), it.subsequent()],
            None => [
                part!(node, [as_unless_node, as_else_node], |it| it.statements()).flatten().map(|it| it.as_node()),
                None,
            ],
        };
        let last = node.as_statements_node().and_then(|it| it.body().last());
        arms.into_iter().chain([last]).flatten().for_each(|arm| self.drop_value(&arm));
    }
}

/// The values among the arguments, those of keywords and splats too.
fn arguments<'pr>(list: Option<NodeList<'pr>>) -> Vec<Node<'pr>> {
    let values = list.iter().flatten().flat_map(|argument| match argument {
        Node::KeywordHashNode { .. } => arguments(argument.as_keyword_hash_node().map(|it| it.elements())),
        Node::AssocNode { .. } => Vec::from_iter(argument.as_assoc_node().map(|it| it.value())),
        Node::AssocSplatNode { .. } => Vec::from_iter(argument.as_assoc_splat_node().and_then(|it| it.value())),
        Node::SplatNode { .. } => Vec::from_iter(argument.as_splat_node().and_then(|it| it.expression())),
        _ => vec![argument],
    });
    values.filter(|value| !matches!(value, Node::ImplicitNode { .. } | Node::ForwardingArgumentsNode { .. })).collect()
}

/// Whether no input can have a part in its value.
fn is_literal(node: &Node) -> bool {
    match node.as_array_node() {
        Some(list) => list.elements().iter().all(|element| is_literal(&element)),
        None => matches!(node, Node::SymbolNode { .. } | Node::ConstantPathNode { .. }) || cannot_match_by_name(node),
    }
}

fn has_constant(node: &Node) -> bool {
    match node.as_array_node() {
        Some(list) => list.elements().iter().any(|element| has_constant(&element)),
        None => matches!(node, Node::ConstantReadNode { .. } | Node::ConstantPathNode { .. }),
    }
}

fn cannot_match_by_name(node: &Node) -> bool {
    use Node::{FalseNode, FloatNode, IntegerNode, NilNode, StringNode, TrueNode};
    let is_class =
        node.as_constant_read_node().is_some_and(|it| it.name().as_slice().iter().any(u8::is_ascii_lowercase));
    is_class
        || matches!(
            node,
            StringNode { .. }
                | IntegerNode { .. }
                | FloatNode { .. }
                | NilNode { .. }
                | TrueNode { .. }
                | FalseNode { .. }
        )
}

/// `a = 1, 2` has no one value that parentheses could hold.
fn is_single(value: &Node) -> bool {
    value.as_array_node().is_none_or(|list| list.opening_loc().is_some())
}

fn may_be_condition(node: &Node) -> bool {
    use Node::{FlipFlopNode, InterpolatedMatchLastLineNode, MatchLastLineNode, ParenthesesNode};
    matches!(
        node,
        ParenthesesNode { .. } | FlipFlopNode { .. } | MatchLastLineNode { .. } | InterpolatedMatchLastLineNode { .. }
    )
}

impl<'pr> Visit<'pr> for Calls<'_> {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        self.interpolation(&node);
        self.subject(&node);
        self.keys(&node);
        self.update(&node);
        self.store(&node);
        if let Some(it) = node.as_rescue_modifier_node() {
            let code = it.rescue_expression().location();
            self.insertions.wrap(Layer::Operand, &code, format!("({RECEIVER}.rescued;"), ")");
        }
    }

    fn visit_call_node(&mut self, node: &CallNode<'pr>) {
        self.method(node, node.receiver());
        ruby_prism::visit_call_node(self, node);
    }

    /// Its captures become variables only if the pattern stands there by itself.
    fn visit_match_write_node(&mut self, node: &MatchWriteNode<'pr>) {
        self.method(&node.call(), None);
        ruby_prism::visit_call_node(self, &node.call());
    }

    fn visit_statements_node(&mut self, node: &StatementsNode<'pr>) {
        node.body().iter().take(node.body().len().saturating_sub(1)).for_each(|statement| self.drop_value(&statement));
        ruby_prism::visit_statements_node(self, node);
    }

    fn visit_rescue_node(&mut self, node: &RescueNode<'pr>) {
        if let Some(statements) = node.statements() {
            self.insertions.at(statements.location().start(), format!("{RECEIVER}.rescued;"));
        }
        ruby_prism::visit_rescue_node(self, node);
    }

    // What follows has places in which no call may stand.

    fn visit_def_node(&mut self, node: &DefNode<'pr>) {
        node.parameters().iter().for_each(|parameters| self.visit_parameters_node(parameters));
        node.body().iter().for_each(|body| self.visit(body));
    }

    fn visit_in_node(&mut self, node: &InNode<'pr>) {
        let pattern = node.pattern();
        part!(pattern, [as_if_node, as_unless_node], |it| it.predicate()).iter().for_each(|guard| self.visit(guard));
        node.statements().iter().for_each(|statements| self.visit_statements_node(statements));
    }

    fn visit_match_predicate_node(&mut self, node: &MatchPredicateNode<'pr>) {
        self.visit(&node.value());
    }

    fn visit_match_required_node(&mut self, node: &MatchRequiredNode<'pr>) {
        self.visit(&node.value());
    }

    fn visit_defined_node(&mut self, _: &DefinedNode<'pr>) {}
    fn visit_implicit_node(&mut self, _: &ImplicitNode<'pr>) {}
    fn visit_alias_method_node(&mut self, _: &AliasMethodNode<'pr>) {}
    fn visit_undef_node(&mut self, _: &UndefNode<'pr>) {}
}
