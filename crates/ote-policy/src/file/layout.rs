//! Opens the parentheses of a long line of SQL into indented lines. Only spaces between tokens change.

use ote_model::Dialect;
use ote_sql::tokens::tokens;

const WIDTH: usize = 120;
const LINE_STARTS: [&str; 6] = ["FROM", "WHERE", "AND", "OR", "LEFT", "UNION"];

enum Node<'a> {
    Token(&'a str),
    Parentheses(Vec<Node<'a>>),
}

impl Node<'_> {
    fn is(&self, text: &str) -> bool {
        matches!(self, Self::Token(own) if *own == text)
    }

    fn width(&self) -> usize {
        match self {
            Self::Token(text) => text.chars().count(),
            Self::Parentheses(inner) => inner.iter().map(Self::width).sum::<usize>() + 2,
        }
    }
}

pub(super) fn lay_out(sql: &str, dialect: Dialect) -> String {
    let mut text = String::new();
    for line in
        nest(&mut tokens(sql, dialect).into_iter().map(|token| token.text)).split_inclusive(|node| node.is("\n"))
    {
        write(line, line.iter().take_while(|node| node.is(" ")).count(), &mut text);
    }
    text
}

fn nest<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    while let Some(token) = tokens.next().filter(|token| *token != ")") {
        nodes.push(if token == "(" { Node::Parentheses(nest(tokens)) } else { Node::Token(token) });
    }
    nodes
}

fn write(nodes: &[Node], indent: usize, text: &mut String) {
    for node in nodes {
        match node {
            Node::Token(token) => text.push_str(token),
            Node::Parentheses(inner) => {
                let column = text.chars().rev().take_while(|c| *c != '\n').count();
                let starts_line = |next: &Node| LINE_STARTS.iter().any(|word| next.is(word));
                let lines: Vec<_> = inner.chunk_by(|space, next| !(space.is(" ") && starts_line(next))).collect();
                text.push('(');
                if lines.len() > 1 && column + node.width() > WIDTH {
                    write_lines(&lines, indent, text);
                } else {
                    write(inner, indent, text);
                }
                text.push(')');
            }
        }
    }
}

fn write_lines(lines: &[&[Node]], outer: usize, text: &mut String) {
    let is_query = lines[0][0].is("SELECT");
    for line in lines {
        let indent = outer + if is_query && (line[0].is("AND") || line[0].is("OR")) { 4 } else { 2 };
        *text += &format!("\n{:indent$}", "");
        write(line, indent, text);
        text.truncate(text.trim_end_matches(' ').len());
    }
    *text += &format!("\n{:outer$}", "");
}
