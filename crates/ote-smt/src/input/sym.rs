//! A nullable value in the solver, and boolean connectives that fold constants.

use ote_model::{Type, Value};
use z3::ast::{Bool, Int};

use super::codec::{REAL_SCALE, origin};

#[derive(Clone)]
pub enum Data {
    Flag(Bool),
    /// See `codec`.
    Code(Int),
}

#[derive(Clone)]
pub struct Sym {
    pub ty: Type,
    pub null: Bool,
    pub data: Data,
}

pub fn constant(value: bool) -> Bool {
    Bool::from_bool(value)
}

pub fn not(arg: &Bool) -> Bool {
    arg.as_bool().map_or_else(|| arg.not(), |known| constant(!known))
}

pub fn all(args: impl IntoIterator<Item = Bool>) -> Bool {
    connect(args, false, Bool::and)
}

pub fn any(args: impl IntoIterator<Item = Bool>) -> Bool {
    connect(args, true, Bool::or)
}

fn connect(args: impl IntoIterator<Item = Bool>, absorbing: bool, build: impl Fn(&[Bool]) -> Bool) -> Bool {
    let mut open = Vec::new();
    for arg in args {
        match arg.as_bool() {
            Some(known) if known == absorbing => return arg,
            Some(_) => {}
            None => open.push(arg),
        }
    }
    if open.len() > 1 { build(&open) } else { open.pop().unwrap_or_else(|| constant(!absorbing)) }
}

pub fn implies(premise: &Bool, conclusion: Bool) -> Bool {
    any([not(premise), conclusion])
}

pub fn count(conditions: impl IntoIterator<Item = Bool>) -> Int {
    let (one, zero) = (Int::from_i64(1), Int::from_i64(0));
    let terms: Vec<_> = conditions.into_iter().map(|holds| holds.ite(&one, &zero)).chain([zero.clone()]).collect();
    Int::add(&terms)
}

pub fn plus(term: Int, offset: i64) -> Int {
    match term.as_i64().and_then(|known| known.checked_add(offset)) {
        Some(sum) => Int::from_i64(sum),
        None if offset == 0 => term,
        None => term + Int::from_i64(offset),
    }
}

impl Data {
    pub fn fresh(ty: Type) -> Self {
        if ty == Type::Boolean { Self::Flag(Bool::fresh_const("b")) } else { Self::Code(Int::fresh_const("v")) }
    }

    pub fn known(ty: Type, code: i64) -> Self {
        if ty == Type::Boolean { Self::Flag(constant(code != 0)) } else { Self::Code(Int::from_i64(code)) }
    }

    pub fn code(&self) -> Int {
        match self {
            Self::Code(code) => code.clone(),
            Self::Flag(flag) => count([flag.clone()]),
        }
    }
}

impl Sym {
    pub fn null(ty: Type) -> Self {
        Self { ty, null: constant(true), data: Data::known(ty, 0) }
    }

    pub fn flag(holds: Bool, null: Bool) -> Self {
        Self { ty: Type::Boolean, null, data: Data::Flag(holds) }
    }

    /// From the number that the value stands for, as opposed to its code.
    pub fn from_number(ty: Type, number: Int, null: Bool) -> Self {
        Self { ty, null, data: Data::Code(plus(number, -origin(ty))) }
    }

    /// The number that it stands for, in the unit of `ty`.
    pub fn number(&self, ty: Type) -> Int {
        let number = plus(self.data.code(), origin(self.ty));
        match (self.ty, ty) {
            (Type::Integer | Type::Boolean, Type::Real) => number * Int::from_i64(REAL_SCALE),
            (Type::Date, Type::Time) => number * Int::from_i64(Value::DAY),
            _ => number,
        }
    }

    pub fn is(&self, wanted: bool) -> Bool {
        let holds = match &self.data {
            Data::Flag(flag) => flag.clone(),
            Data::Code(_) => self.number(self.ty).eq(Int::from_i64(0)).not(),
        };
        all([not(&self.null), if wanted { holds } else { not(&holds) }])
    }

    /// Both values on one scale.
    pub fn aligned(&self, other: &Self) -> (Int, Int) {
        if self.ty == other.ty {
            return (self.data.code(), other.data.code());
        }
        let ty = [Type::Real, Type::Time].into_iter().find(|ty| [self.ty, other.ty].contains(ty));
        (self.number(ty.unwrap_or(Type::Integer)), other.number(ty.unwrap_or(Type::Integer)))
    }

    /// Equality, supposing that neither is null.
    pub fn matches(&self, other: &Self) -> Bool {
        if let (Data::Flag(a), Data::Flag(b)) = (&self.data, &other.data) {
            return a.iff(b);
        }
        let (a, b) = self.aligned(other);
        a.as_i64().zip(b.as_i64()).map_or_else(|| a.eq(&b), |(a, b)| constant(a == b))
    }

    /// `self = other` is true.
    pub fn equals(&self, other: &Self) -> Bool {
        all([not(&self.null), not(&other.null), self.matches(other)])
    }

    /// Equal, or both null.
    pub fn same(&self, other: &Self) -> Bool {
        any([all([self.null.clone(), other.null.clone()]), self.equals(other)])
    }

    /// `self` if `condition` holds, else `other`.
    pub fn or_else(&self, condition: &Bool, other: &Self) -> Self {
        if let Some(known) = condition.as_bool() {
            return if known { self.clone() } else { other.clone() };
        }
        let null = if self.null == other.null { self.null.clone() } else { condition.ite(&self.null, &other.null) };
        let (ty, data) = match (&self.data, &other.data) {
            _ if self.null.as_bool() == Some(true) => (other.ty, other.data.clone()),
            _ if other.null.as_bool() == Some(true) => (self.ty, self.data.clone()),
            (Data::Flag(a), Data::Flag(b)) => (self.ty, Data::Flag(condition.ite(a, b))),
            (a, b) if self.ty == other.ty => (self.ty, Data::Code(condition.ite(&a.code(), &b.code()))),
            _ => {
                let ty = if other.ty == Type::Real || self.ty == Type::Boolean { other.ty } else { self.ty };
                return Self::from_number(ty, condition.ite(&self.number(ty), &other.number(ty)), null);
            }
        };
        Self { ty, null, data }
    }
}
