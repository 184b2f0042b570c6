//! The form in which the prover holds views and constraints: unions of inner joins.

use ote_model::Sort;

use super::term::{Function, QueryId, Scale, Sign, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(pub usize);

/// The `UNION` of its arms.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub arms: Vec<Arm>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub tables: Vec<TableId>,
    /// The conjuncts at index `n` can be tested once the first `n` sources have a row.
    pub conjuncts: Vec<Vec<Code>>,
    pub outputs: Vec<Code>,
}

/// An SQL expression, in three-valued logic.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Cell {
        source: usize,
        column: usize,
    },
    /// A value from the enclosing query.
    Outer(usize),
    Constant(Term),
    And(Vec<Code>),
    Or(Vec<Code>),
    Not(Box<Code>),
    IsNull(Box<Code>),
    Equal(Box<[Code; 2]>),
    Less(Box<[Code; 2]>, Scale),
    Sum(Box<[Code; 2]>, Sign),
    /// Condition, result if it is true, result otherwise.
    If(Box<[Code; 3]>),
    /// Null exactly when an argument is.
    Strict(Function, Vec<Code>),
    Call(Function, Vec<Code>),
    /// A subquery that is not looked into. It may differ between the two databases.
    Opaque(usize, Sort, Vec<Code>),
    Exists(QueryId, Vec<Code>),
}

impl Code {
    /// How many sources must have a row before this has a value.
    pub fn level(&self) -> usize {
        let parts = match self {
            Self::Cell { source, .. } => return source + 1,
            Self::Outer(_) | Self::Constant(_) => return 0,
            Self::Not(part) | Self::IsNull(part) => return part.level(),
            Self::Equal(parts) | Self::Less(parts, _) | Self::Sum(parts, _) => parts.as_slice(),
            Self::If(parts) => parts.as_slice(),
            Self::And(parts)
            | Self::Or(parts)
            | Self::Strict(_, parts)
            | Self::Call(_, parts)
            | Self::Opaque(_, _, parts)
            | Self::Exists(_, parts) => parts,
        };
        parts.iter().map(Self::level).max().unwrap_or(0)
    }
}

impl Arm {
    /// The table and column that an output shows, if it is a bare column.
    pub fn shown(&self, output: &Code) -> Option<(TableId, usize)> {
        match output {
            Code::Cell { source, column } => Some((self.tables[*source], *column)),
            _ => None,
        }
    }
}
