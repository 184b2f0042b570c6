//! What is wrong with a policy, and where.

use ote_sql::tokens::Position;

use super::format::FORMAT;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    #[error(transparent)]
    Sql(#[from] ote_sql::Error),
    #[error("this policy has format {0}, and this version of Ote reads up to format {FORMAT}; update the gem")]
    Format(String),
    #[error("the quote or comment that opens here is never closed")]
    Unclosed,
    #[error("this is neither UTF-8 nor UTF-16 text; save the file as UTF-8")]
    Encoding,
    #[error("this text has null bytes, as UTF-32 and UTF-16 with no byte-order mark do; save the file as UTF-8")]
    NullBytes,
    #[error("the control character {0:?} is no part of SQL; remove it, with any colour code that it begins")]
    Control(String),
    #[error("this view has more than {0} ANDs, ORs and commas; split it into several")]
    TooManyParts(usize),
    #[error("this view has more than {0} words and symbols; split it into several")]
    TooLong(usize),
    #[error("with its definitions written out, this is nested more than {0} deep")]
    TooDeep(usize),
    #[error("written out wherever they are used, the definitions have more than {0} words and symbols")]
    TooMuchDefined(usize),
    #[error("a table or an earlier definition is already called `{0}`; give this definition another name")]
    NameTaken(String),
    #[error("this definition names {0} columns, and its query gives {1}")]
    Columns(usize, usize),
    #[error("this definition has two columns called `{0}`; name its columns, as in `CREATE VIEW name(a, b) AS`")]
    ColumnTwice(String),
    #[error("expected {0}")]
    Expected(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {}, column {}: {problem}", at.line, at.column)]
pub struct PolicyError {
    pub at: Position,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("cannot read {path}: {reason}")]
    Unreadable { path: String, reason: String },
    #[error("{path}:{}:{}: {}", cause.at.line, cause.at.column, cause.problem)]
    Invalid { path: String, cause: PolicyError },
}

impl PolicyError {
    pub(super) fn new(at: Position, problem: impl Into<Problem>) -> Self {
        Self { at, problem: problem.into() }
    }

    pub(super) fn in_file(self, path: &str) -> FileError {
        FileError::Invalid { path: path.into(), cause: self }
    }
}
