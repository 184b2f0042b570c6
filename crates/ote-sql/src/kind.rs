//! What a statement does, judged from its words alone.

use itertools::Itertools;
use ote_model::{Dialect, Name, Schema};

use crate::syntax::listed;
use crate::words::{Word, words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Also whatever is not recognised, so that it is reported rather than passed over.
    Read,
    Write {
        table: Option<String>,
    },
    /// Transactions, settings, and reads of only the database's own catalogs.
    Other,
}

const HOUSEKEEPING: &str = "BEGIN START COMMIT END ROLLBACK SAVEPOINT RELEASE PRAGMA SET RESET SHOW DESCRIBE USE \
    ANALYZE VACUUM DEALLOCATE DISCARD LOCK UNLOCK LISTEN UNLISTEN";
const WRITES: &str = "INSERT UPDATE DELETE REPLACE MERGE TRUNCATE CREATE ALTER DROP";
/// Listed one by one, since a prefix would also match an application's `pg_search_documents`.
const CATALOGS: &str = "sqlite_master sqlite_temp_master sqlite_schema sqlite_temp_schema sqlite_sequence \
    pragma_table_list pragma_table_info pragma_table_xinfo pragma_index_list pragma_foreign_key_list \
    information_schema pg_catalog pg_am pg_attrdef pg_attribute pg_available_extensions pg_class pg_collation \
    pg_constraint pg_database pg_depend pg_description pg_enum pg_extension pg_index pg_indexes pg_inherits \
    pg_namespace pg_proc pg_range pg_sequence pg_settings pg_tables pg_type schema_migrations ar_internal_metadata";
const SERVER_FUNCTIONS: &str = "sqlite_version version database current_database current_schema current_schemas \
    last_insert_rowid last_insert_id changes pg_get_serial_sequence";

pub fn kind(sql: &str) -> Kind {
    let words = words(sql, false);
    let kinds = words.split(|word| *word == Word::Symbol(';')).map(statement_kind);
    let gravity = |kind: &Kind| match kind {
        Kind::Other => 0,
        Kind::Write { .. } => 1,
        Kind::Read => 2,
    };
    kinds.max_by_key(gravity).unwrap_or(Kind::Other)
}

/// Whether any word of `sql` is one that starts a write.
pub fn may_write(sql: &str) -> bool {
    words(sql, false).iter().any(|word| word.is(WRITES))
}

/// Every table whose name is a word of `sql`. That may be too many, but not too few.
pub fn tables_named(sql: &str, schema: &Schema) -> Vec<Name> {
    let words = words(sql, schema.dialect == Dialect::Mysql);
    let names = words.iter().enumerate().filter_map(|(index, word)| match word {
        // SQLite takes a string for a name where no string can stand.
        Word::Text(name) if words[..index].last().is_some_and(|before| before.is("FROM JOIN")) => Some(*name),
        _ => word.name(),
    });
    names.filter_map(|name| schema.table(name)).map(|table| table.name.clone()).unique().collect()
}

fn statement_kind(words: &[Word]) -> Kind {
    match words {
        [] => Kind::Other,
        [first, ..] if first.is(HOUSEKEEPING) => Kind::Other,
        [first, rest @ ..] if first.is(WRITES) => write(rest),
        [first, ..] if first.is("WITH") => {
            let mut depth = 0;
            let verb = words.iter().position(|word| {
                depth += i32::from(*word == Word::Symbol('(')) - i32::from(*word == Word::Symbol(')'));
                depth == 0 && word.is("SELECT INSERT UPDATE DELETE")
            });
            verb.filter(|at| !words[*at].is("SELECT")).map_or(Kind::Read, |at| write(&words[at + 1..]))
        }
        [select, name, Word::Symbol('('), rest @ ..]
            if select.is("SELECT") && name.is(SERVER_FUNCTIONS) && !rest.iter().any(|word| word.is("FROM")) =>
        {
            Kind::Other
        }
        _ if reads_only_catalogs(words) => Kind::Other,
        _ => Kind::Read,
    }
}

fn write(words: &[Word]) -> Kind {
    let filler = "INTO FROM OR REPLACE IGNORE ABORT FAIL ROLLBACK ONLY LOW_PRIORITY TEMP TEMPORARY TABLE IF NOT EXISTS";
    let table = match &words[words.iter().take_while(|word| word.is(filler)).count()..] {
        [first, ..] if first.is("INDEX UNIQUE VIEW TRIGGER") => None,
        [_, Word::Symbol('.'), name, ..] | [name, ..] => name.name(),
        [] => None,
    };
    Kind::Write { table: table.map(str::to_owned) }
}

fn reads_only_catalogs(words: &[Word]) -> bool {
    // For each open parenthesis, whether we are in a list of sources there.
    let (mut outer, mut in_from) = (Vec::new(), false);
    let (mut awaits_table, mut found) = (false, false);
    for word in words {
        match word {
            Word::Symbol('(') => outer.push(std::mem::replace(&mut in_from, awaits_table)),
            Word::Symbol(')') => in_from = outer.pop().unwrap_or(false),
            Word::Symbol(',') => awaits_table = in_from,
            _ if word.is("FROM JOIN") => (in_from, awaits_table) = (true, true),
            _ if word.is("SELECT WHERE GROUP ORDER LIMIT") => (in_from, awaits_table) = (false, false),
            _ if !awaits_table => {}
            _ if word.name().is_some_and(|name| listed(name, CATALOGS)) => (found, awaits_table) = (true, false),
            _ => return false,
        }
    }
    found
}
