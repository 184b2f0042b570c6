//! The meaning of SQL expressions on given rows, as ground terms.

use super::query::Code;
use super::term::{Function, Node, Side, Term, Terms};

/// The values that an expression can read.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub side: Side,
    pub outer: &'a [Term],
    /// The cells of each source's row.
    pub rows: &'a [std::rc::Rc<[Term]>],
}

impl Terms {
    pub fn values(&mut self, codes: &[Code], binding: Binding) -> Vec<Term> {
        codes.iter().map(|code| self.value(code, binding)).collect()
    }

    pub fn value(&mut self, code: &Code, binding: Binding) -> Term {
        match code {
            Code::Cell { source, column } => binding.rows[*source][*column],
            Code::Outer(index) => binding.outer[*index],
            Code::Constant(term) => *term,
            Code::Sum(pair, sign) => {
                let [a, b] = self.pair(pair, binding);
                self.strict(&[a, b], Node::Sum(a, *sign, b))
            }
            Code::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let condition = self.is(true, condition, binding);
                let (then, otherwise) = (self.value(then, binding), self.value(otherwise, binding));
                self.choose(condition, then, otherwise)
            }
            Code::Strict(function, args) => {
                let args = self.values(args, binding);
                self.strict(&args, Node::Apply(*function, args.clone()))
            }
            Code::Call(function, args) => {
                let args = self.values(args, binding);
                self.add(Node::Apply(*function, args))
            }
            Code::Opaque(id, sort, args) => {
                let args = self.values(args, binding);
                self.add(Node::Apply(Function { id: *id, side: Some(binding.side), sort: *sort }, args))
            }
            Code::And(_)
            | Code::Or(_)
            | Code::Not(_)
            | Code::IsNull(_)
            | Code::Equal(_)
            | Code::Less(..)
            | Code::Exists(..) => {
                let (yes, no) = (self.is(true, code, binding), self.is(false, code, binding));
                let otherwise = self.choose(no, Term::NO, Term::NULL);
                self.choose(yes, Term::YES, otherwise)
            }
        }
    }

    /// The formula for `code IS TRUE` or `code IS FALSE`. Neither holds if it is null.
    pub fn is(&mut self, wanted: bool, code: &Code, binding: Binding) -> Term {
        let (defined, atom) = match code {
            Code::Not(inner) => return self.is(!wanted, inner, binding),
            Code::And(parts) | Code::Or(parts) => {
                let parts = parts.iter().map(|part| self.is(wanted, part, binding)).collect();
                return if matches!(code, Code::And(_)) == wanted { self.all(parts) } else { self.any(parts) };
            }
            Code::IsNull(inner) => {
                let value = self.value(inner, binding);
                (Term::ALWAYS, self.same(value, Term::NULL))
            }
            Code::Equal(pair) => {
                let [a, b] = self.pair(pair, binding);
                (self.not_null(&[a, b]), self.same(a, b))
            }
            Code::Less(pair, scale) => {
                let [a, b] = self.pair(pair, binding);
                (self.not_null(&[a, b]), self.add(Node::Less(a, b, *scale)))
            }
            Code::Exists(query, outer) => {
                let outer = self.values(outer, binding);
                (Term::ALWAYS, self.add(Node::Exists(*query, binding.side, outer)))
            }
            _ => {
                let value = self.value(code, binding);
                (self.not_null(&[value]), self.same(value, Term::YES))
            }
        };
        let literal = if wanted { atom } else { self.not(atom) };
        self.all(vec![defined, literal])
    }

    fn pair(&mut self, pair: &[Code; 2], binding: Binding) -> [Term; 2] {
        pair.each_ref().map(|code| self.value(code, binding))
    }

    fn strict(&mut self, args: &[Term], result: Node) -> Term {
        let (defined, result) = (self.not_null(args), self.add(result));
        self.choose(defined, result, Term::NULL)
    }
}
