//! What a statement does, judged from its tokens alone, so that something can be said of SQL that does not parse.

use itertools::Itertools;
use ote_model::{Dialect, Name, Schema};
use sqlparser::tokenizer::Token;

use crate::catalogs::reads_only_catalogs;
use crate::syntax::{self, is_keyword, name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Also whatever is not recognised, so that it is reported rather than passed over.
    Read,
    Write {
        table: Option<String>,
    },
    /// It undoes writes, or may change which table a name means.
    Reset,
    /// Transactions, locks, and reads of only the database's own catalogs.
    Other,
}

const HOUSEKEEPING: &str = "BEGIN START COMMIT END SAVEPOINT RELEASE PRAGMA SHOW DESCRIBE ANALYZE VACUUM DEALLOCATE \
    LOCK UNLOCK LISTEN UNLISTEN";
const RESETS: &str = "ROLLBACK ABORT SET RESET USE DISCARD ATTACH DETACH";
const WRITES: &str = "INSERT UPDATE DELETE REPLACE MERGE TRUNCATE CREATE ALTER DROP";
/// With one of these, housekeeping runs a statement of its own, or shows other connections' statements or rows.
const TELLING: &str = "SELECT UPDATE DELETE INSERT RETURNING PROCESSLIST BINLOG RELAYLOG INNODB EXPLAIN \
    foreign_key_check integrity_check quick_check";

pub fn kind(sql: &str, dialect: Dialect) -> Kind {
    let Ok(tokens) = syntax::significant(sql, dialect) else { return Kind::Read };
    let gravity = |kind: &Kind| match kind {
        Kind::Other => 0,
        Kind::Reset => 1,
        Kind::Write { .. } => 2,
        Kind::Read => 3,
    };
    tokens.split(|token| *token == Token::SemiColon).map(statement_kind).max_by_key(gravity).unwrap_or(Kind::Other)
}

/// Whether any word of `sql` is one that starts a write or a reset.
pub fn may_change(sql: &str, dialect: Dialect) -> bool {
    let changes = |token: &Token| is_keyword(token, WRITES) || is_keyword(token, RESETS) || is_keyword(token, "CALL");
    syntax::significant(sql, dialect).map_or(true, |tokens| tokens.iter().any(changes))
}

/// Every table whose name is a word of `sql`. That may be too many, but not too few.
pub fn tables_named(sql: &str, schema: &Schema) -> Vec<Name> {
    let Ok(tokens) = syntax::significant(sql, schema.dialect) else { return schema.tables.keys().cloned().collect() };
    let names = tokens.iter().enumerate().filter_map(|(index, token)| match token {
        // SQLite takes a string for a name where no string can stand.
        Token::SingleQuotedString(text) if tokens[..index].last().is_some_and(|it| is_keyword(it, "FROM JOIN")) => {
            Some(text.as_str())
        }
        _ => name(token),
    });
    names.filter_map(|name| schema.table(name)).map(|table| table.name.clone()).unique().collect()
}

fn statement_kind(tokens: &[Token]) -> Kind {
    let tells = || tokens.iter().any(|token| is_keyword(token, TELLING));
    match tokens {
        [] => Kind::Other,
        [first, ..] if is_keyword(first, HOUSEKEEPING) && !tells() => Kind::Other,
        [first, ..] if is_keyword(first, RESETS) && !tells() => Kind::Reset,
        [first, rest @ ..] if is_keyword(first, WRITES) => write(rest),
        [first, ..]
            if is_keyword(first, "WITH")
                && let Some(at) = writing_verb(tokens) =>
        {
            write(&tokens[at + 1..])
        }
        _ if !reads_only_catalogs(tokens) => Kind::Read,
        _ if tokens.iter().any(|token| is_keyword(token, "set_config")) => Kind::Reset,
        _ => Kind::Other,
    }
}

/// Where the statement that follows a `WITH` starts, if it is a write.
fn writing_verb(tokens: &[Token]) -> Option<usize> {
    let verb = syntax::outermost(tokens).find(|at| is_keyword(&tokens[*at], "SELECT INSERT UPDATE DELETE"));
    verb.filter(|at| !is_keyword(&tokens[*at], "SELECT"))
}

fn write(tokens: &[Token]) -> Kind {
    let filler = "INTO FROM OR REPLACE IGNORE ABORT FAIL ROLLBACK ONLY LOW_PRIORITY TEMP TEMPORARY TABLE IF NOT EXISTS";
    let table = match &tokens[tokens.iter().take_while(|token| is_keyword(token, filler)).count()..] {
        [first, ..] if is_keyword(first, "INDEX UNIQUE VIEW TRIGGER") => None,
        [_, Token::Period, table, ..] | [table, ..] => name(table),
        [] => None,
    };
    Kind::Write { table: table.map(str::to_owned) }
}
