//! Names and literals as each database reads them.

use std::collections::HashSet;
use std::sync::LazyLock;

use ote_model::{Dialect, Value};

use super::Printer;

/// Words that the databases, or the parser that reads a policy back, do not take for a name everywhere.
const RESERVED: &str = "add all alter analyse analyze and any array as asc asymmetric authorization autoincrement \
    between binary both by case cast ceil check cluster collate collation column commit concurrently connect \
    constraint convert create cross cube current_catalog current_date current_role current_schema current_time \
    current_timestamp current_user default deferrable delete desc distinct distribute do drop else end escape except \
    exclude exists explain extract false fetch floor for foreign freeze from full glob global grant group having if \
    ilike in index indexed initially inner insert intersect interval into is isnull join lateral leading left like \
    limit localtime localtimestamp match minus natural not nothing notnull null offset on only or order outer overlaps \
    overlay partition pivot placing primary prior qualify raise references regexp returning right rollup select \
    session_user set similar some sort struct substr substring symmetric table tablesample then to top trailing \
    transaction trim true union unique unnest unpivot update user using values variadic verbose view when where window \
    with xor";
const RESERVED_IN_MYSQL: &str = "accessible before bigint blob call cascade change char character condition continue \
    cume_dist cursor database databases dec decimal declare delayed dense_rank describe deterministic distinctrow div \
    double dual each elseif empty enclosed escaped exit first_value float force fulltext function generated get \
    grouping groups high_priority ignore infile inout int integer iterate key keys kill lag last_value lead leave \
    linear lines load lock long loop low_priority manual maxvalue mod modifies nth_value ntile numeric of optimize \
    option optionally out outfile over parallel percent_rank precision procedure purge range rank read reads real \
    recursive release rename repeat replace require resignal restrict return revoke rlike row row_number rows schema \
    schemas sensitive separator show signal smallint spatial specific sql ssl starting stored straight_join system \
    terminated tinyint trigger undo unlock unsigned usage use utc_date utc_time utc_timestamp varchar varying virtual \
    while write zerofill sql_big_result sql_buffer_result sql_calc_found_rows sql_no_cache sql_small_result";

fn is_reserved(name: &str, dialect: Dialect) -> bool {
    static WORDS: LazyLock<[HashSet<&str>; 2]> =
        LazyLock::new(|| [RESERVED, RESERVED_IN_MYSQL].map(|list| list.split_ascii_whitespace().collect()));
    let (name, [everywhere, mysql]) = (name.to_ascii_lowercase(), &*WORDS);
    everywhere.contains(&*name) || (dialect == Dialect::Mysql && mysql.contains(&*name))
}

impl Printer<'_> {
    pub(super) fn identifier(&self, name: &str) -> String {
        let dialect = self.schema.dialect;
        // PostgreSQL folds an unquoted name to lower case.
        let letter =
            |c: char| c == '_' || c.is_ascii_lowercase() || c.is_ascii_uppercase() && dialect != Dialect::Postgresql;
        let simple = name.starts_with(letter) && name.chars().all(|c| letter(c) || c.is_ascii_digit());
        match dialect {
            _ if simple && !is_reserved(name, dialect) => name.into(),
            Dialect::Mysql => format!("`{}`", name.replace('`', "``")),
            _ => format!("\"{}\"", name.replace('"', "\"\"")),
        }
    }

    pub(super) fn literal(&self, value: &Value) -> String {
        match (value, value.to_text()) {
            (Value::Boolean(b), _) => if *b { "TRUE" } else { "FALSE" }.into(),
            (Value::Integer(_) | Value::Real(_), Some(digits)) => digits,
            (_, Some(text)) if self.schema.dialect == Dialect::Mysql => {
                format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''"))
            }
            (_, Some(text)) => format!("'{}'", text.replace('\'', "''")),
            (_, None) => "NULL".into(),
        }
    }
}
