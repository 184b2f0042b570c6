//! Tells a read of the schema from a read of the application's rows.

use sqlparser::tokenizer::Token;

use crate::syntax::{is_keyword, listed, name};

/// Listed one by one: an application may have a `pg_search_documents`, and `pg_stats` holds values of every column.
const CATALOGS: &str = "sqlite_master sqlite_temp_master sqlite_schema sqlite_temp_schema sqlite_sequence \
    pragma_table_list pragma_table_info pragma_table_xinfo pragma_index_list pragma_index_info pragma_index_xinfo \
    pragma_foreign_key_list pg_am pg_attrdef pg_attribute pg_available_extensions pg_cast pg_class pg_collation \
    pg_constraint pg_database pg_depend pg_description pg_enum pg_extension pg_index pg_indexes pg_inherits \
    pg_matviews pg_namespace pg_proc pg_range pg_sequence pg_settings pg_tables pg_type pg_views \
    generate_subscripts unnest schema_migrations ar_internal_metadata";
const INFORMATION_SCHEMA: &str = "check_constraints collations columns key_column_usage referential_constraints \
    schemata statistics table_constraints tables views";
const SERVER_FUNCTIONS: &str = "sqlite_version version database current_database current_schema current_schemas \
    current_setting set_config last_insert_rowid last_insert_id changes pg_get_serial_sequence";

pub(crate) fn reads_only_catalogs(tokens: &[Token]) -> bool {
    let starts = tokens.first().is_some_and(|first| is_keyword(first, "SELECT WITH"));
    starts && catalogs_read(tokens).is_some_and(|count| count > 0 || asks_the_server(tokens))
}

fn asks_the_server(tokens: &[Token]) -> bool {
    match tokens {
        [_, Token::SingleQuotedString(_), Token::DoubleColon, cast, ..] => is_keyword(cast, "regtype"),
        [_, asked, ..] => is_keyword(asked, SERVER_FUNCTIONS) || asked.to_string().starts_with("@@"),
        _ => false,
    }
}

/// None if the statement has any other source of rows.
fn catalogs_read(tokens: &[Token]) -> Option<usize> {
    // For each open parenthesis, whether a list of sources was interrupted there.
    let (mut outer, mut in_from, mut awaits_table) = (Vec::new(), false, false);
    // A name of the outermost `WITH` hides a table only after its own body.
    let (mut defined, mut defining, mut count) = (Vec::new(), None, 0);
    for (at, token) in tokens.iter().enumerate() {
        let rest = &tokens[at + 1..];
        match token {
            Token::LParen => outer.push(std::mem::replace(&mut in_from, awaits_table)),
            Token::RParen => {
                in_from = outer.pop().unwrap_or(false);
                defined.extend(defining.take_if(|_| outer.is_empty()));
            }
            Token::Comma => awaits_table = in_from,
            _ if is_keyword(token, "FROM JOIN STRAIGHT_JOIN TABLE") => (in_from, awaits_table) = (true, true),
            _ if is_keyword(token, "SELECT WHERE GROUP ORDER LIMIT") => (in_from, awaits_table) = (false, false),
            // SQLite allows `x IN users`.
            _ if is_keyword(token, "IN") && rest.first() != Some(&Token::LParen) => awaits_table = true,
            _ if awaits_table && is_keyword(token, "LATERAL") => {}
            _ if awaits_table => {
                awaits_table = false;
                let table = name(token)?;
                // What a defined name reads was counted in its body.
                let is_defined = defined.contains(&table) && rest.first() != Some(&Token::Period);
                count += if is_defined { 0 } else { is_catalog(table, rest).then_some(1)? };
            }
            _ if outer.is_empty() && matches!(rest, [word, Token::LParen, ..] if is_keyword(word, "AS")) => {
                defining = name(token);
            }
            _ => {}
        }
    }
    Some(count)
}

fn is_catalog(first: &str, rest: &[Token]) -> bool {
    let [Token::Period, table, ..] = rest else { return listed(first, CATALOGS) };
    let known = if listed(first, "information_schema") { INFORMATION_SCHEMA } else { CATALOGS };
    listed(first, "information_schema pg_catalog") && name(table).is_some_and(|table| listed(table, known))
}
