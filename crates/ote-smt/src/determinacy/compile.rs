//! Turns a `SELECT` into a [`Query`]. What has no exact translation becomes an unknown function, or gives `None`.

use indexmap::{IndexMap, IndexSet};
use ote_model::{Alias, Column, Expr, Join, Op, Param, ParamKind, Relation, Select, Sort, Source, Type, Value};

use super::layout::Layout;
use super::query::{Arm, Code, Query, TableId};
use super::term::{Function, Node, QueryId, Scale, Sign, Term, Terms};

/// Each left join doubles the number of arms.
const MAX_LEFT_JOINS: usize = 5;

pub struct Compiler {
    pub layout: Layout,
    /// The literals and session parameters.
    pub terms: Terms,
    pub queries: IndexSet<Query>,
    params: IndexMap<Param, Term>,
    functions: IndexSet<Meaning>,
}

/// Unknown functions with equal meanings are the same function.
#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Operator(Op, Vec<Type>),
    Subquery(Expr),
}

struct Scope<'a> {
    /// A source has no position in an arm where its left join finds nothing.
    sources: Vec<(Alias, TableId, Option<usize>)>,
    outer: &'a [Column],
}

impl Compiler {
    pub fn new(layout: Layout) -> Self {
        let (queries, params, functions) = Default::default();
        Self { layout, terms: Terms::new(), queries, params, functions }
    }

    pub fn query(&mut self, select: &Select) -> Option<QueryId> {
        // A function of nothing, such as RANDOM(), need not give the same value twice.
        let volatile = select.any(|expr| matches!(expr, Expr::Apply(Op::Call(..), args) if args.is_empty()));
        if volatile { None } else { self.union(select, &select.outputs, &[]) }
    }

    fn union(&mut self, select: &Select, outputs: &[Expr], outer: &[Column]) -> Option<QueryId> {
        let left: Vec<_> = select.from.iter().filter(|source| source.join != Join::Inner).collect();
        if !select.is_plain() || left.len() > MAX_LEFT_JOINS || select.from.iter().any(is_correlated) {
            return None;
        }
        let arms = (0..1_usize << left.len()).map(|bits| {
            let missing = left.iter().enumerate().filter(|(n, _)| bits >> n & 1 == 1).map(|(_, source)| source.alias);
            self.arm(select, outputs, outer, &missing.collect::<Vec<_>>())
        });
        let arms = arms.collect::<Option<_>>()?;
        Some(QueryId(self.queries.insert_full(Query { arms }).0))
    }

    /// The rows for which just the `missing` left joins find nothing.
    fn arm(&mut self, select: &Select, outputs: &[Expr], outer: &[Column], missing: &[Alias]) -> Option<Arm> {
        let (mut scope, mut tables) = (Scope { sources: Vec::new(), outer }, Vec::new());
        let mut conditions = select.filter.conjuncts().to_vec();
        for source in &select.from {
            let (table, found) = (self.layout.table(&source.relation)?, !missing.contains(&source.alias));
            scope.sources.push((source.alias, table, found.then_some(tables.len())));
            tables.extend(found.then_some(table));
            match &source.join {
                Join::Inner => {}
                Join::Left(on) if found => conditions.extend_from_slice(on.conjuncts()),
                Join::Left(on) => conditions.push(!has_row(source, on.clone())),
            }
        }
        let mut conjuncts: Vec<Vec<Code>> = (0..=tables.len()).map(|_| Vec::new()).collect();
        for condition in &conditions {
            let code = self.condition(condition, &scope)?;
            conjuncts[code.level()].push(code);
        }
        let outputs: Vec<_> = outputs.iter().filter(|output| !self.is_stood_for(output, &scope)).cloned().collect();
        Some(Arm { tables, conjuncts, outputs: self.values(&outputs, &scope)? })
    }

    fn is_stood_for(&self, output: &Expr, scope: &Scope) -> bool {
        let Expr::Column(column) = output else { return false };
        let source = scope.sources.iter().find(|(alias, ..)| *alias == column.alias);
        source.is_some_and(|(_, table, _)| self.layout.shape(*table).places.get(column.index) == Some(&None))
    }

    fn column(&self, column: &Column, scope: &Scope) -> Option<Code> {
        match scope.sources.iter().find(|(alias, ..)| *alias == column.alias) {
            Some((_, table, Some(source))) => {
                Some(Code::Cell { source: *source, column: (*self.layout.shape(*table).places.get(column.index)?)? })
            }
            Some(_) => Some(Code::Constant(Term::NULL)),
            None => scope.outer.iter().position(|outer| outer == column).map(Code::Outer),
        }
    }

    fn condition(&mut self, expr: &Expr, scope: &Scope) -> Option<Code> {
        if expr.sort().ty == Type::Boolean || *expr == Expr::NULL {
            return self.value(expr, scope);
        }
        self.strict(&Op::Not, std::slice::from_ref(expr), Type::Boolean, scope).map(|code| Code::Not(code.into()))
    }

    fn values(&mut self, exprs: &[Expr], scope: &Scope) -> Option<Vec<Code>> {
        exprs.iter().map(|expr| self.value(expr, scope)).collect()
    }

    fn value(&mut self, expr: &Expr, scope: &Scope) -> Option<Code> {
        match expr {
            Expr::Column(column) => self.column(column, scope),
            Expr::Lit(value) => Some(Code::Constant(self.terms.add(Node::Literal(value.clone())))),
            Expr::Param(param) if param.kind == ParamKind::Session => {
                let term = self.params.entry(param.clone()).or_insert_with(|| self.terms.variable(param.sort));
                Some(Code::Constant(*term))
            }
            Expr::Param(_) | Expr::Field(_) => None,
            Expr::Apply(op, args) => self.operator(op, args, expr.sort().ty, scope),
            Expr::Exists(_) | Expr::Scalar(_) => self.subquery(expr, scope),
        }
    }

    fn subquery(&mut self, expr: &Expr, scope: &Scope) -> Option<Code> {
        let outer = expr.free_columns();
        if let Expr::Exists(select) = expr
            && let Some(query) = self.union(select, &[], &outer)
        {
            return Some(Code::Exists(query, outer.iter().map(|it| self.column(it, scope)).collect::<Option<_>>()?));
        }
        let (pattern, args) = super::subquery::with_holes(expr);
        let id = self.functions.insert_full(Meaning::Subquery(pattern)).0;
        Some(Code::Opaque(id, expr.sort(), self.values(&args, scope)?))
    }

    fn operator(&mut self, op: &Op, args: &[Expr], ty: Type, scope: &Scope) -> Option<Code> {
        let types: Vec<_> = args.iter().map(|arg| arg.sort().ty).collect();
        let mut conditions = || args.iter().map(|arg| self.condition(arg, scope)).collect::<Option<Vec<_>>>();
        Some(match (op, args, types.as_slice()) {
            (Op::And, ..) => Code::And(conditions()?),
            (Op::Or, ..) => Code::Or(conditions()?),
            (Op::Not, [_], _) => Code::Not(conditions()?.pop()?.into()),
            (Op::IsNull, [arg], _) => Code::IsNull(self.value(arg, scope)?.into()),
            (Op::Eq, _, [a, b]) if a == b => Code::Equal(self.pair(args, scope)?),
            (Op::Le, [a, b], _) => Code::Not(self.operator(&Op::Lt, &[b.clone(), a.clone()], ty, scope)?.into()),
            (Op::Lt, _, [Type::Integer, Type::Integer] | [Type::Date, Type::Date]) if args.iter().all(is_whole) => {
                Code::Less(self.pair(args, scope)?, Scale::Whole)
            }
            (Op::Lt, _, [a @ (Type::Integer | Type::Real | Type::Time | Type::Date), b]) if a == b => {
                Code::Less(self.pair(args, scope)?, Scale::Dense)
            }
            (Op::Add, _, [Type::Integer, Type::Integer]) | (Op::Shift, _, [Type::Time | Type::Date, Type::Integer]) => {
                Code::Sum(self.pair(args, scope)?, Sign::Plus)
            }
            (Op::Sub, _, [Type::Integer, Type::Integer]) => Code::Sum(self.pair(args, scope)?, Sign::Minus),
            (Op::Case, ..) if results(args).all(|arg| *arg == Expr::NULL || arg.sort().ty == ty) => {
                self.case(args, scope)?
            }
            (Op::Eq | Op::Lt | Op::Like | Op::Add | Op::Sub | Op::Mul | Op::Concat, ..) => {
                self.strict(op, args, ty, scope)?
            }
            (Op::Call(name, _), [_], _) if matches!(&**name, "LOWER" | "UPPER" | "TRIM" | "LENGTH") => {
                self.strict(op, args, ty, scope)?
            }
            (Op::Cast(Type::Date | Type::Time), _, [Type::Date | Type::Time])
            | (Op::Cast(Type::Real | Type::Text), _, [Type::Integer]) => self.strict(op, args, ty, scope)?,
            (Op::Aggregate { .. } | Op::Ruby(..), ..) => return None,
            _ => Code::Call(self.function(op, args, Sort::optional(ty)), self.values(args, scope)?),
        })
    }

    fn case(&mut self, args: &[Expr], scope: &Scope) -> Option<Code> {
        match args {
            [] => Some(Code::Constant(Term::NULL)),
            [otherwise] => self.value(otherwise, scope),
            [when, then, rest @ ..] => {
                Some(Code::If([self.condition(when, scope)?, self.value(then, scope)?, self.case(rest, scope)?].into()))
            }
        }
    }

    fn pair(&mut self, args: &[Expr], scope: &Scope) -> Option<Box<[Code; 2]>> {
        self.values(args, scope)?.try_into().ok()
    }

    fn strict(&mut self, op: &Op, args: &[Expr], ty: Type, scope: &Scope) -> Option<Code> {
        Some(Code::Strict(self.function(op, args, Sort::required(ty)), self.values(args, scope)?))
    }

    fn function(&mut self, op: &Op, args: &[Expr], sort: Sort) -> Function {
        let meaning = Meaning::Operator(op.clone(), args.iter().map(|arg| arg.sort().ty).collect());
        Function { id: self.functions.insert_full(meaning).0, side: None, sort }
    }
}

fn has_row(source: &Source, filter: Expr) -> Expr {
    Expr::Exists(Box::new(Select::plain(Vec::new(), vec![Source { join: Join::Inner, ..source.clone() }], filter)))
}

fn is_correlated(source: &Source) -> bool {
    matches!(source.relation, Relation::Derived(_)) && !has_row(source, Expr::TRUE).free_columns().is_empty()
}

/// A term's type is not proof enough: MySQL divides integers into fractions.
fn is_whole(expr: &Expr) -> bool {
    matches!(expr, Expr::Column(_) | Expr::Param(_) | Expr::Lit(Value::Integer(_) | Value::Date(_)))
}

fn results(case: &[Expr]) -> impl Iterator<Item = &Expr> {
    case.chunks(2).filter_map(<[Expr]>::last)
}
