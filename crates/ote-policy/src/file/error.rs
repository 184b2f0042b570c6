//! What is wrong with a policy, and where.

use super::FORMAT;
use super::size::{MOST_SEPARATORS, MOST_TOKENS};
use super::tokens::Position;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    #[error(transparent)]
    Sql(#[from] ote_sql::Error),
    #[error("this policy has format {0}, and this version of Ote reads format {FORMAT}; update the gem")]
    Format(String),
    #[error("the quote or comment that opens here is never closed")]
    Unclosed,
    #[error("this is neither UTF-8 nor UTF-16 text; save the file as UTF-8")]
    Encoding,
    #[error("the control character {0:?} is no part of SQL; remove it, with any colour code that it begins")]
    Control(String),
    #[error("this view has more than {MOST_SEPARATORS} ANDs, ORs and commas; split it into several")]
    TooManyParts,
    #[error("this view has more than {MOST_TOKENS} words and symbols; split it into several")]
    TooLong,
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

impl Position {
    pub(super) fn error(self, problem: impl Into<Problem>) -> PolicyError {
        PolicyError { at: self, problem: problem.into() }
    }
}

impl PolicyError {
    pub(super) fn in_file(self, path: &str) -> FileError {
        FileError::Invalid { path: path.into(), cause: self }
    }
}
