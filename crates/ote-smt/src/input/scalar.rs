//! Encodes terms.

use ote_model::{Expr, Op, Search, Type, Value};
use z3::ast::{Ast, Bool, Int};
use z3::{FuncDecl, Sort};

use super::codec::{FIRST_NUMERAL, NUMERALS, REAL_SCALE};
use super::encoder::Encoder;
use super::scope::{RowRef, Scope};
use super::sym::{Data, Sym, all, any, constant, count, implies, not, plus};

/// A time is moved by less than this if it can be, since SQLite cannot state one beyond the year 9999.
const FAR: i64 = 100 * 365 * Value::DAY;

/// Whether the solver only guesses the value of the term from those of its operands.
pub fn is_estimated(term: &Expr) -> bool {
    let is_constant = |arg: &Expr| matches!(arg, Expr::Lit(Value::Integer(_)));
    let is_text = |arg: &Expr| matches!(arg.sort().ty, Type::Text | Type::Other);
    match term {
        Expr::Apply(Op::Ruby(..) | Op::Like | Op::Concat, _) => true,
        Expr::Apply(Op::Call(name, _), _) => !matches!(&**name, "COALESCE" | "TRIM" | "DATE"),
        Expr::Apply(Op::Lt | Op::Le, args) => args.iter().any(is_text),
        Expr::Apply(Op::Eq, args) => is_text(&args[0]) != is_text(&args[1]),
        Expr::Apply(Op::Mul | Op::Div | Op::Mod, args) => !args.iter().any(is_constant),
        Expr::Apply(Op::Cast(ty), args) => {
            (args[0].sort().ty == Type::Text) != (*ty == Type::Text)
                && ![*ty, args[0].sort().ty].contains(&Type::Integer)
        }
        _ => false,
    }
}

impl Encoder {
    /// The predicate is true (or, if not `wanted`, false). A null predicate is neither.
    pub(super) fn is(&mut self, predicate: &Expr, wanted: bool, scope: &Scope) -> Bool {
        match predicate {
            Expr::Apply(op @ (Op::And | Op::Or), args) => {
                let parts: Vec<_> = args.iter().map(|arg| self.is(arg, wanted, scope)).collect();
                if (*op == Op::And) == wanted { all(parts) } else { any(parts) }
            }
            Expr::Apply(Op::Not, args) => self.is(&args[0], !wanted, scope),
            _ => self.term(predicate, scope).is(wanted),
        }
    }

    pub(super) fn term(&mut self, expr: &Expr, scope: &Scope) -> Sym {
        match expr {
            Expr::Lit(Value::Null) => Sym::null(Type::Other),
            Expr::Lit(value) => {
                let ty = value.sort().ty;
                Sym { ty, null: constant(false), data: Data::known(ty, self.database.codec.encode(value)) }
            }
            Expr::Param(param) => self.param(param),
            Expr::Field(field) => self.field(*field),
            Expr::Column(column) => {
                self.column(scope.row(column.alias).unwrap_or(&RowRef::Missing), column.index, column.sort.ty)
            }
            Expr::Exists(select) => Sym::flag(self.exists(select, scope), constant(false)),
            Expr::Scalar(select) => self.scalar(select, scope),
            Expr::Apply(Op::And | Op::Or | Op::Not, _) => {
                let (yes, no) = (self.is(expr, true, scope), self.is(expr, false, scope));
                Sym::flag(yes.clone(), not(&any([yes, no])))
            }
            Expr::Apply(Op::IsNull, args) => Sym::flag(self.is_null(&args[0], scope), constant(false)),
            Expr::Apply(Op::Aggregate { function, distinct }, args) => {
                self.aggregate(*function, *distinct, args.first(), scope)
            }
            Expr::Apply(Op::Like, args) => self.like(&args[0], &args[1], scope),
            Expr::Apply(op, args) => {
                if let Some(search) = expr.search() {
                    return self.search(&search, expr.sort().ty, scope);
                }
                let args: Vec<_> = args.iter().map(|arg| self.term(arg, scope)).collect();
                self.operation(op, &args, expr.sort().ty)
            }
        }
    }

    fn column(&mut self, row: &RowRef, index: usize, ty: Type) -> Sym {
        match row {
            RowRef::Stored { table, row } => self.database.cell(*table, *row, index),
            RowRef::Derived(values) => values[index].clone(),
            RowRef::Missing => Sym::null(ty),
            RowRef::Choice(candidates) => {
                let values = candidates.iter().map(|(when, row)| (when, self.column(row, index, ty)));
                let chosen = values.rev().reduce(|(_, rest), (when, value)| (when, value.or_else(when, &rest)));
                chosen.map_or_else(|| Sym::null(ty), |(_, value)| value)
            }
        }
    }

    /// Leaves a cell's value without a variable, so that it keeps its sample or its unusual filler.
    fn is_null(&mut self, expr: &Expr, scope: &Scope) -> Bool {
        match expr {
            Expr::Column(column) => self.is_missing(scope.row(column.alias).unwrap_or(&RowRef::Missing), column.index),
            Expr::Field(field) => match self.output(*field) {
                Some((output @ Expr::Column(_), scope)) => self.is_null(&output, &scope),
                _ => self.field(*field).null,
            },
            _ => self.term(expr, scope).null,
        }
    }

    fn is_missing(&mut self, row: &RowRef, index: usize) -> Bool {
        match row {
            RowRef::Stored { table, row } => self.database.is_null(*table, *row, index),
            RowRef::Derived(values) => values[index].null.clone(),
            RowRef::Missing => constant(true),
            RowRef::Choice(candidates) => {
                let nulls = candidates.iter().map(|(when, row)| (when, self.is_missing(row, index)));
                let chosen = nulls.rev().reduce(|(_, rest), (when, null)| (when, when.ite(&null, &rest)));
                chosen.map_or_else(|| constant(true), |(_, null)| null)
            }
        }
    }

    fn operation(&mut self, op: &Op, args: &[Sym], ty: Type) -> Sym {
        let null = any(args.iter().map(|arg| arg.null.clone()));
        match (op, args) {
            (Op::Eq | Op::Lt | Op::Le, [a, b]) => self.compare(op, a, b, null),
            (Op::Add, [a, b]) => Sym::from_number(ty, a.number(ty) + b.number(ty), null),
            (Op::Sub, [a, b]) => Sym::from_number(ty, a.number(ty) - b.number(ty), null),
            (Op::Shift, [time, by]) => {
                let by = by.number(Type::Integer);
                if self.encoding.is_some() && by.as_i64().is_none() && ty == Type::Time {
                    self.hint(all([by.lt(Int::from_i64(FAR)), by.gt(Int::from_i64(-FAR))]));
                }
                Sym { ty, null, data: Data::Code(time.data.code() + by) }
            }
            (Op::Mul | Op::Div | Op::Mod, [a, b]) => {
                linear(op, a, b, ty, &null).unwrap_or_else(|| self.unknown(ty, None))
            }
            (Op::Case, [arms @ .., otherwise]) => {
                arms.chunks(2).rev().fold(otherwise.clone(), |rest, arm| arm[1].or_else(&arm[0].is(true), &rest))
            }
            (Op::Cast(Type::Text), [arg]) if arg.ty == Type::Integer => {
                // Below this, the code of a numeral would be that of a word.
                self.solver.assert(arg.number(Type::Integer).gt(Int::from_i64(FIRST_NUMERAL - NUMERALS)));
                cast(arg, ty).unwrap_or_else(|| Sym::null(ty))
            }
            (Op::Cast(_), [arg]) => cast(arg, ty).unwrap_or_else(|| self.unknown(ty, None)),
            (Op::Call(name, _), [firsts @ .., last]) if matches!(&**name, "COALESCE" | "IFNULL") => {
                firsts.iter().rev().fold(last.clone(), |rest, arg| arg.or_else(&not(&arg.null), &rest))
            }
            // Text that differs only in the space around it is taken to send a handler the same way.
            (Op::Call(name, _), [arg]) if &**name == "TRIM" => arg.clone(),
            (Op::Call(name, _), [arg]) if &**name == "LOWER" => {
                let (lower, empty) =
                    (self.function(op, args, ty, Some(arg)), self.database.codec.encode(&Value::text("")));
                self.solver.assert(lower.data.code().eq(empty).eq(arg.data.code().eq(empty)));
                lower
            }
            (Op::Call(name, _), [arg]) if &**name == "DATE" => {
                cast(arg, Type::Date).unwrap_or_else(|| self.unknown(ty, None))
            }
            // A text is likely to start or end with another, or to contain it, only if it is that text.
            (Op::Call(name, _), [whole, ..]) if matches!(&**name, "SUBSTR" | "RIGHT" | "CAST AS BINARY") => {
                self.function(op, args, ty, Some(whole))
            }
            (Op::Call(name, _), [whole, part]) if matches!(&**name, "INSTR" | "STRPOS") => {
                let guess = Sym::from_number(ty, count([whole.matches(part)]), null);
                self.function(op, args, ty, Some(&guess))
            }
            (Op::Call(name, _), [a, b]) if &**name == "&" => {
                masked(a, b, &null).or_else(|| masked(b, a, &null)).unwrap_or_else(|| self.unknown(ty, None))
            }
            (Op::Ruby(..), [passing, failing]) if failing.ty == Type::Boolean => {
                let value = self.unknown(ty, None);
                self.hint(value.is(true).ite(&passing.is(true), &failing.is(true)));
                value
            }
            (Op::Ruby(..), [arg, by]) => {
                // The difference of two times is a whole number of seconds.
                let scaled = ty == Type::Real && arg.ty != ty;
                let code = if scaled { arg.number(arg.ty) * Int::from_i64(REAL_SCALE) } else { arg.data.code() };
                let guess = Sym { ty, null, data: Data::Code(code + by.number(Type::Integer)) };
                self.function(op, args, ty, Some(&guess))
            }
            (Op::Concat, _) => self.concatenation(args, ty),
            _ => self.unknown(ty, None),
        }
    }

    fn compare(&mut self, op: &Op, a: &Sym, b: &Sym, null: Bool) -> Sym {
        let textual = |sym: &Sym| matches!(sym.ty, Type::Text | Type::Other);
        if textual(a) != textual(b) {
            let (a, b) = (cast(a, Type::Text), cast(b, Type::Text));
            let guess = a.zip(b).map(|(a, b)| self.compare(op, &a, &b, null));
            return self.unknown(Type::Boolean, guess.as_ref());
        }
        if *op == Op::Eq {
            return Sym::flag(a.matches(b), null);
        }
        let (left, right) = a.aligned(b);
        let ordered = Sym::flag(if *op == Op::Lt { left.lt(&right) } else { left.le(&right) }, null);
        if textual(a) { self.unknown(Type::Boolean, Some(&ordered)) } else { ordered }
    }

    /// Guesses that the subject matches only when it is the pattern without its wildcards.
    fn like(&mut self, subject: &Expr, pattern: &Expr, scope: &Scope) -> Sym {
        let subject = self.term(subject, scope);
        let mut parts = Vec::new();
        pattern.walk(&mut |part| match part {
            Expr::Lit(Value::Text(text)) if text.chars().all(|c| c == '%') => {}
            Expr::Lit(Value::Text(text)) => parts.push(Expr::Lit(Value::text(&text.replace(['%', '\\'], "")))),
            Expr::Field(_) | Expr::Param(_) | Expr::Column(_) => parts.push(part.clone()),
            _ => {}
        });
        let guess = match parts.as_slice() {
            [] => Some(Sym::flag(constant(true), subject.null)),
            [part] => {
                let part = self.term(&part.clone().cast(subject.ty), scope);
                Some(Sym::flag(subject.matches(&part), any([subject.null, part.null])))
            }
            _ => None,
        };
        self.unknown(Type::Boolean, guess.as_ref())
    }

    /// Guesses that a row matches only when one of its columns is what is sought. MySQL gives a score for the test.
    fn search(&mut self, Search { columns, words }: &Search, ty: Type, scope: &Scope) -> Sym {
        let words: Vec<_> = words.iter().map(|word| self.term(&word.clone().cast(Type::Text), scope)).collect();
        let columns: Vec<_> = columns.iter().map(|column| self.term(column, scope)).collect();
        let holds = |column: &Sym| all([not(&column.null), any(words.iter().map(|word| column.matches(word)))]);
        let found = Sym::flag(any(columns.iter().map(holds)), constant(false));
        self.unknown(ty, cast(&found, ty).as_ref())
    }

    /// All that the solver knows of joined text is that it is empty only if every part is.
    fn concatenation(&mut self, parts: &[Sym], ty: Type) -> Sym {
        let empty = self.database.codec.encode(&Value::text(""));
        let is_empty = |sym: &Sym| match sym.ty {
            Type::Text | Type::Other => sym.data.code().eq(empty),
            _ => constant(false),
        };
        let joined = self.function(&Op::Concat, parts, ty, None);
        self.solver.assert(implies(&not(&joined.null), is_empty(&joined).iff(all(parts.iter().map(is_empty)))));
        joined
    }

    /// As `unknown`, but equal arguments give equal results, and only null gives null.
    fn function(&mut self, op: &Op, args: &[Sym], ty: Type, guess: Option<&Sym>) -> Sym {
        let (sort, codes) = (Sort::int(), args.iter().map(|arg| arg.data.code()).collect::<Vec<_>>());
        let function = FuncDecl::new(format!("{op:?}"), &vec![&sort; args.len()], &sort);
        let Some(code) = function.apply(&codes.iter().map(|code| code as &dyn Ast).collect::<Vec<_>>()).as_int() else {
            return self.unknown(ty, guess);
        };
        let value = Sym { ty, null: any(args.iter().map(|arg| arg.null.clone())), data: Data::Code(code) };
        self.hint(guess.map_or_else(|| constant(true), |guess| value.same(guess)));
        value
    }

    /// A value that the solver cannot compute. It follows `guess` unless a path rules that out.
    pub(super) fn unknown(&mut self, ty: Type, guess: Option<&Sym>) -> Sym {
        let value = Sym { ty, null: Bool::fresh_const("null"), data: Data::fresh(ty) };
        self.hint(guess.map_or_else(|| value.null.not(), |guess| value.same(guess)));
        value
    }
}

/// Multiplication and division by a constant. SQL's division rounds toward zero, and Z3's does not.
fn linear(op: &Op, a: &Sym, b: &Sym, ty: Type, null: &Bool) -> Option<Sym> {
    let known = |sym: &Sym| sym.number(Type::Integer).as_i64().filter(|_| sym.ty == Type::Integer);
    let number = match (op, known(a), known(b)) {
        (Op::Mul, Some(factor), _) => b.number(ty) * Int::from_i64(factor),
        (Op::Mul, _, Some(factor)) => a.number(ty) * Int::from_i64(factor),
        (_, _, Some(divisor @ 1..)) if ty == Type::Integer => {
            let (n, divisor) = (a.number(ty), Int::from_i64(divisor));
            let quotient = n.ge(Int::from_i64(0)).ite(&n.div(&divisor), &n.unary_minus().div(&divisor).unary_minus());
            if *op == Op::Div { quotient } else { n - quotient * divisor }
        }
        _ => return None,
    };
    Some(Sym::from_number(ty, number, null.clone()))
}

/// The bits of an integer that a constant has too.
fn masked(bits: &Sym, mask: &Sym, null: &Bool) -> Option<Sym> {
    let mask = mask.number(Type::Integer).as_i64().filter(|mask| *mask > 0 && bits.ty == Type::Integer)?;
    let set = (0..i64::BITS - 1).map(|bit| 1 << bit).filter(|bit| mask & bit != 0).map(Int::from_i64);
    let parts: Vec<_> = set.map(|bit| bits.number(Type::Integer).div(&bit).modulo(Int::from_i64(2)) * bit).collect();
    Some(Sym::from_number(Type::Integer, Int::add(&parts), null.clone()))
}

fn cast(arg: &Sym, ty: Type) -> Option<Sym> {
    let number = match (arg.ty, ty) {
        (from, to) if from == to => return Some(arg.clone()),
        (Type::Other, Type::Text) => arg.data.code(),
        (Type::Integer, Type::Text) => plus(arg.number(Type::Integer), NUMERALS),
        (Type::Text, Type::Integer) => {
            let code = arg.data.code();
            code.ge(Int::from_i64(FIRST_NUMERAL)).ite(&plus(code, -NUMERALS), &Int::from_i64(0))
        }
        (Type::Time, Type::Date) => arg.number(Type::Time).div(Int::from_i64(Value::DAY)),
        (Type::Real, Type::Integer) => arg.number(Type::Real).div(Int::from_i64(REAL_SCALE)),
        (Type::Integer | Type::Boolean, Type::Real | Type::Integer) | (Type::Date, Type::Time) => arg.number(ty),
        (Type::Time, Type::Integer) => arg.number(Type::Time),
        _ => return None,
    };
    Some(Sym::from_number(ty, number, arg.null.clone()))
}
