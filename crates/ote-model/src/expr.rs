//! Terms: one language for what SQL computes and for what Ruby computes from query results.
//!
//! A term may hold a query and a query holds terms, so both are defined here.
//! Predicates follow SQL's three-valued logic. Build terms with the constructors in `factory`, which simplify.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Name, Sort, Target, Type, Value};

/// The functions that give null only for null.
const STRICT: [&str; 10] =
    ["LOWER", "UPPER", "TRIM", "LENGTH", "SUBSTR", "RIGHT", "INSTR", "STRPOS", "&", "CAST AS BINARY"];

/// Names a query by its text and parameter terms, so the name does not depend on the path that led to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct QueryId(pub u32);

/// Names one source in a `FROM` list. Unique within a statement, subqueries included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Alias(pub u32);

/// A column of a source: its position in the table, or among a derived table's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Column {
    pub alias: Alias,
    pub index: usize,
    pub sort: Sort,
}

/// An output of the row that an earlier query gave to the handler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Field {
    pub query: QueryId,
    pub index: usize,
    pub sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ParamKind {
    /// Trusted, and may appear in a view.
    Session,
    /// Chosen by the user, and never appears in a view.
    Request,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Param {
    pub kind: ParamKind,
    pub name: Name,
    pub sort: Sort,
}

impl Param {
    pub fn session(name: &str, ty: Type) -> Self {
        Self { kind: ParamKind::Session, name: name.into(), sort: Sort::required(ty) }
    }

    pub fn now() -> Self {
        Self::session("Now", Type::Time)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aggregate {
    /// With no argument, `COUNT(*)`.
    Count,
    Sum,
    Min,
    Max,
    Avg,
    GroupConcat,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Op {
    And,
    Or,
    Not,
    IsNull,
    Eq,
    Lt,
    Le,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Concat,
    /// Subject, pattern and, optionally, the escape character.
    Like,
    /// A time plus a number of seconds, or a date plus a number of days.
    Shift,
    /// Condition, result, condition, result, …, and the result otherwise.
    Case,
    Cast(Type),
    /// A scalar SQL function, named in upper case.
    Call(Name, Type),
    Aggregate {
        function: Aggregate,
        distinct: bool,
    },
    /// A Ruby computation that SQL cannot state, such as a regular expression match. No view contains one.
    /// Later lines of its name tell it from others, and the last may be its [code](crate::marks::ruby_code).
    ///
    /// After its subject may come what helps the solver: a number by which the result is likely to exceed the subject.
    /// A test of no subject has a condition under which it is likely to pass, and one under which it is likely to fail.
    Ruby(Name, Type),
    /// Makes its query a [`crate::Change`]. It takes the row's key, and then the new values.
    Change(Arc<Target>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Expr {
    Column(Column),
    Field(Field),
    Apply(Op, Vec<Expr>),
    Exists(Box<Select>),
    /// The first output of a subquery's first row, or null.
    Scalar(Box<Select>),
    Param(Param),
    Lit(Value),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Relation {
    Table(Name),
    /// A subquery, or the `UNION ALL` of several. It never refers to the sources beside it.
    Derived(Vec<Select>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Join {
    /// Its condition is part of the query's filter.
    Inner,
    /// Its condition may refer to the sources before it.
    Left(Expr),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Source {
    pub alias: Alias,
    pub relation: Relation,
    pub join: Join,
    /// For a derived table that is a definition of a policy. It changes only how the query is written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<Arc<Label>>,
}

/// What a policy calls a definition, and its columns.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Label {
    pub name: Name,
    pub columns: Vec<Name>,
    /// Where in the application it comes from.
    pub origin: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Order {
    pub by: Expr,
    pub descending: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Select {
    pub from: Vec<Source>,
    pub filter: Expr,
    /// Empty when only the existence of a row matters.
    pub outputs: Vec<Expr>,
    pub distinct: bool,
    pub group_by: Vec<Expr>,
    pub having: Option<Expr>,
    pub order_by: Vec<Order>,
    pub limit: Option<Expr>,
    pub offset: Option<Expr>,
}

impl Expr {
    pub const TRUE: Self = Self::Lit(Value::Boolean(true));
    pub const FALSE: Self = Self::Lit(Value::Boolean(false));
    pub const NULL: Self = Self::Lit(Value::Null);

    pub fn integer(n: i64) -> Self {
        Self::Lit(Value::Integer(n))
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Lit(value) => value.sort(),
            Self::Param(Param { sort, .. }) | Self::Field(Field { sort, .. }) | Self::Column(Column { sort, .. }) => {
                *sort
            }
            Self::Exists(_) => Sort::required(Type::Boolean),
            Self::Scalar(select) => match select.outputs.first().map(Self::sort) {
                Some(sort) if select.always_one_row() => sort,
                sort => Sort::optional(sort.map_or(Type::Other, |sort| sort.ty)),
            },
            Self::Apply(op, args) => op.sort(args),
        }
    }

    /// Visits this term and every term in it, those of subqueries too, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Apply(_, args) => args.iter().for_each(|arg| arg.walk(visit)),
            Self::Exists(select) | Self::Scalar(select) => select.walk(visit),
            _ => {}
        }
    }

    /// The terms that [`Self::walk`] visits.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = Vec::new();
        self.walk(&mut |expr| parts.push(expr));
        parts
    }

    pub fn any(&self, mut test: impl FnMut(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }

    /// Replaces each outermost term for which `replace` gives one, and simplifies what is around it.
    #[must_use]
    pub fn rewrite(&self, replace: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        replace(self).unwrap_or_else(|| match self {
            Self::Apply(op, args) => Self::apply(op.clone(), args.iter().map(|arg| arg.rewrite(replace)).collect()),
            Self::Exists(select) => Self::exists(select.rewrite(replace)),
            Self::Scalar(select) => Self::Scalar(Box::new(select.rewrite(replace))),
            leaf => leaf.clone(),
        })
    }

    /// If it is a subquery, the same with another query. Nothing is simplified.
    pub fn map_subquery(&self, change: impl FnOnce(&Select) -> Select) -> Option<Self> {
        match self {
            Self::Exists(select) => Some(Self::Exists(Box::new(change(select)))),
            Self::Scalar(select) => Some(Self::Scalar(Box::new(change(select)))),
            _ => None,
        }
    }

    pub fn column(&self) -> Option<Column> {
        if let Self::Column(column) = self { Some(*column) } else { None }
    }

    pub fn field(&self) -> Option<Field> {
        if let Self::Field(field) = self { Some(*field) } else { None }
    }

    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::Apply(Op::And, args) => args,
            Self::Lit(Value::Boolean(true)) => &[],
            other => std::slice::from_ref(other),
        }
    }

    pub fn disjuncts(&self) -> &[Self] {
        match self {
            Self::Apply(Op::Or, args) => args,
            Self::Lit(Value::Boolean(false)) => &[],
            other => std::slice::from_ref(other),
        }
    }

    /// The two sides of an equality.
    pub fn sides(&self) -> Option<(&Self, &Self)> {
        match self {
            Self::Apply(Op::Eq, args) => Some((args.first()?, args.get(1)?)),
            _ => None,
        }
    }

    /// The argument of `LOWER`.
    pub fn unlowered(&self) -> Option<&Self> {
        match self {
            Self::Apply(Op::Call(name, _), args) if &**name == "LOWER" => args.first(),
            _ => None,
        }
    }

    pub fn is_request(&self) -> bool {
        matches!(self, Self::Param(Param { kind: ParamKind::Request, .. }))
    }

    pub fn is_subquery(&self) -> bool {
        matches!(self, Self::Exists(_) | Self::Scalar(_))
    }

    /// Whether an aggregate of the enclosing query occurs here. Those of subqueries do not count.
    pub fn has_aggregate(&self) -> bool {
        matches!(self, Self::Apply(op, args) if matches!(op, Op::Aggregate { .. }) || args.iter().any(Self::has_aggregate))
    }

    /// The columns that this term reads from sources outside it, in order of appearance.
    pub fn free_columns(&self) -> Vec<Column> {
        let (mut bound, mut columns) = (Vec::new(), Vec::new());
        self.walk(&mut |expr| match expr {
            Self::Exists(select) | Self::Scalar(select) => select.each_source(&mut |source| bound.push(source.alias)),
            Self::Column(column) if !bound.contains(&column.alias) && !columns.contains(column) => {
                columns.push(*column);
            }
            _ => {}
        });
        columns
    }

    /// The sources of its [free columns](Self::free_columns).
    pub fn aliases(&self) -> BTreeSet<Alias> {
        self.free_columns().iter().map(|column| column.alias).collect()
    }
}

impl Op {
    fn sort(&self, args: &[Expr]) -> Sort {
        let sorts = || args.iter().map(Expr::sort);
        let strict = |ty| Sort { ty, nullable: sorts().any(|sort| sort.nullable) };
        let first = || args.first().map_or(Type::Other, |arg| arg.sort().ty);
        let numeric = || if sorts().any(|sort| sort.ty == Type::Real) { Type::Real } else { Type::Integer };
        match self {
            Self::IsNull | Self::Change(_) => Sort::required(Type::Boolean),
            Self::And | Self::Or | Self::Not | Self::Eq | Self::Lt | Self::Le | Self::Like => strict(Type::Boolean),
            // One pass, or a long sum would take time that doubles with each term.
            Self::Add | Self::Sub | Self::Mul => sorts().fold(Sort::required(Type::Integer), |all, sort| Sort {
                ty: if sort.ty == Type::Real { Type::Real } else { all.ty },
                nullable: all.nullable || sort.nullable,
            }),
            Self::Div | Self::Mod => Sort::optional(numeric()),
            Self::Concat => strict(Type::Text),
            Self::Shift => sorts()
                .reduce(|time, by| Sort { nullable: time.nullable || by.nullable, ..time })
                .unwrap_or(Sort::required(Type::Other)),
            Self::Case => {
                let results = sorts().skip(1).step_by(2).chain(sorts().next_back());
                Sort::optional(results.map(|sort| sort.ty).find(|ty| *ty != Type::Other).unwrap_or(Type::Other))
            }
            Self::Cast(ty) | Self::Ruby(_, ty) => strict(*ty),
            Self::Call(name, ty) if STRICT.contains(&&**name) => strict(*ty),
            Self::Call(name, ty) if &**name == "COALESCE" => Sort { ty: *ty, nullable: sorts().all(|it| it.nullable) },
            Self::Call(_, ty) => Sort::optional(*ty),
            Self::Aggregate { function, .. } => match function {
                Aggregate::Count => Sort::required(Type::Integer),
                Aggregate::Sum => Sort::optional(numeric()),
                Aggregate::Min | Aggregate::Max => Sort::optional(first()),
                Aggregate::Avg => Sort::optional(Type::Real),
                Aggregate::GroupConcat => Sort::optional(Type::Text),
            },
        }
    }
}
