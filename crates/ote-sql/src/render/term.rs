//! Values. Nested operators get parentheses, since the dialects rank them differently.

use itertools::Itertools;
use ote_model::{Aggregate, Dialect, Expr, MATCH, Op, ParamKind, Type};

use super::Printer;
use crate::syntax::listed;

impl Printer<'_> {
    pub(super) fn term(&mut self, term: &Expr) -> String {
        match term {
            Expr::Column(column) => self.column(*column),
            Expr::Field(field) => format!("row{}.{}", field.query.0, field.index),
            Expr::Param(param) if param.kind == ParamKind::Session => format!(":{}", param.name),
            Expr::Param(param) => format!("params[:{}]", param.name),
            Expr::Lit(value) => self.literal(value),
            Expr::Exists(select) => format!("EXISTS {}", self.subquery(select)),
            Expr::Scalar(select) => self.subquery(select),
            Expr::Apply(_, columns) if term.is_document() => self.document(columns),
            Expr::Apply(op, args) => self.predicate(term).unwrap_or_else(|| self.application(op, args)),
        }
    }

    /// The term, in parentheses if an operator beside it could take it apart.
    pub(super) fn operand(&mut self, term: &Expr) -> String {
        let closed = match term {
            Expr::Apply(Op::Case | Op::Aggregate { .. } | Op::Ruby(..) | Op::Cast(_), _) => true,
            Expr::Apply(Op::Shift, _) => self.schema.dialect == Dialect::Sqlite,
            Expr::Apply(Op::Concat, _) => self.schema.dialect == Dialect::Mysql,
            Expr::Apply(Op::Call(name, _), _) => !is_operator(name) && !is_arithmetic(name),
            Expr::Apply(..) => false,
            _ => true,
        };
        if closed { self.term(term) } else { format!("({})", self.term(term)) }
    }

    fn application(&mut self, op: &Op, args: &[Expr]) -> String {
        let mysql = self.schema.dialect == Dialect::Mysql;
        let all = |ty| args.iter().all(|arg| arg.sort().ty == ty);
        match (op, args) {
            (Op::Add, _) => self.infix("+", args),
            (Op::Sub, [later, earlier]) if all(Type::Time) || all(Type::Date) => self.difference(later, earlier),
            (Op::Sub, _) => self.infix("-", args),
            (Op::Mul, _) => self.infix("*", args),
            (Op::Div, _) => self.infix(if mysql && all(Type::Integer) { "DIV" } else { "/" }, args),
            (Op::Mod, _) => self.infix("%", args),
            (Op::Concat, _) if mysql => format!("CONCAT({})", self.list(&concatenated(args))),
            (Op::Concat, _) => self.infix("||", &concatenated(args)),
            (Op::Shift, [time, by]) => self.shift(time, by),
            (Op::Case, [arms @ .., otherwise]) => {
                let arm = |(test, result)| format!("WHEN {} THEN {}", self.term(test), self.term(result));
                let arms = arms.iter().tuples().map(arm).join(" ");
                let otherwise = (*otherwise != Expr::NULL).then(|| format!(" ELSE {}", self.term(otherwise)));
                format!("CASE {arms}{} END", otherwise.unwrap_or_default())
            }
            (Op::Cast(ty), [arg]) => self.cast(arg, *ty),
            (Op::Call(name, _), _) => self.call(name, args),
            (Op::Aggregate { function, distinct }, _) => {
                let name = match function {
                    Aggregate::GroupConcat if self.schema.dialect == Dialect::Postgresql => "STRING_AGG".into(),
                    Aggregate::GroupConcat => "GROUP_CONCAT".into(),
                    other => format!("{other:?}").to_uppercase(),
                };
                let args = if args.is_empty() { "*".into() } else { self.list(args) };
                format!("{name}({}{args})", if *distinct { "DISTINCT " } else { "" })
            }
            (Op::Ruby(name, _), [receiver]) => {
                format!("{}.{}", self.operand(receiver), name.lines().next().unwrap_or_default())
            }
            (Op::Ruby(name, _), [receiver, rest @ ..]) => {
                let name = name.lines().next().unwrap_or_default();
                format!("{}.{name}({})", self.operand(receiver), self.list(rest))
            }
            (Op::Ruby(name, _), []) => name.to_string(),
            _ => format!("{op:?}({})", self.list(args)),
        }
    }

    /// Lowering keeps syntax that has no operator of its own as a call whose name is that syntax.
    fn call(&mut self, name: &str, args: &[Expr]) -> String {
        match (name.split_once(' '), args) {
            (Some(("CAST", target)), [arg]) => format!("CAST({} {target})", self.term(arg)),
            (Some(("EXTRACT", field)), [arg]) => format!("EXTRACT({field} FROM {})", self.term(arg)),
            (Some(("COLLATE", _)), [arg]) => format!("{} {name}", self.operand(arg)),
            (Some(("INTERVAL", unit)), [time, count]) => self.add_interval(time, count, &unit.to_lowercase()),
            (Some((MATCH, against)), [columns @ .., pattern]) => {
                let mode = against.trim_start_matches("AGAINST");
                format!("MATCH ({}) AGAINST ({}{mode})", self.list(columns), self.term(pattern))
            }
            (_, [_, _]) if is_operator(name) => self.infix(name, args),
            (_, [_, _]) if name == "STRPOS" && self.schema.dialect != Dialect::Postgresql => self.call("INSTR", args),
            (_, [text, length]) if name == "RIGHT" && self.schema.dialect == Dialect::Sqlite => {
                format!("SUBSTR({}, -{})", self.term(text), self.operand(length))
            }
            _ if listed(name, "DATE DATETIME STRFTIME JULIANDAY") => {
                format!("{}({})", name.to_lowercase(), self.list(args))
            }
            _ => format!("{name}({})", self.list(args)),
        }
    }

    fn cast(&mut self, arg: &Expr, ty: Type) -> String {
        let target = match (ty, self.schema.dialect) {
            (Type::Integer, _) if arg.sort().ty == Type::Time => return self.epoch(arg),
            (Type::Date, Dialect::Sqlite) => return format!("date({})", self.term(arg)),
            (Type::Time, Dialect::Sqlite) => return format!("datetime({})", self.term(arg)),
            (Type::Integer, Dialect::Mysql) => "SIGNED",
            (Type::Integer, Dialect::Postgresql) if arg.sort().ty != Type::Boolean => "BIGINT",
            (Type::Integer, _) => "INTEGER",
            (Type::Real, Dialect::Sqlite) => "REAL",
            (Type::Real, Dialect::Postgresql) => "NUMERIC",
            (Type::Real, Dialect::Mysql) => "DOUBLE",
            (Type::Text | Type::Other, Dialect::Mysql) => "CHAR",
            (Type::Text | Type::Other, _) => "TEXT",
            (Type::Boolean, _) => "BOOLEAN",
            (Type::Date, _) => "DATE",
            (Type::Time, Dialect::Mysql) => "DATETIME",
            (Type::Time, Dialect::Postgresql) => "TIMESTAMP",
        };
        format!("CAST({} AS {target})", self.term(arg))
    }

    fn infix(&mut self, symbol: &str, args: &[Expr]) -> String {
        args.iter().map(|arg| self.operand(arg)).join(&format!(" {symbol} "))
    }

    fn list(&mut self, args: &[Expr]) -> String {
        args.iter().map(|arg| self.term(arg)).join(", ")
    }
}

pub(super) fn is_arithmetic(name: &str) -> bool {
    listed(name, "+ - * / % ||") || name.starts_with("INTERVAL ")
}

fn is_operator(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_punctuation() && c != '_') || listed(name, "REGEXP GLOB MATCH")
}

fn concatenated(args: &[Expr]) -> Vec<Expr> {
    let parts = args.iter().flat_map(|arg| match arg {
        Expr::Apply(Op::Concat, inner) => concatenated(inner),
        other => vec![other.clone()],
    });
    parts.collect()
}
