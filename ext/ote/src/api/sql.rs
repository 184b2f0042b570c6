//! `Ote::Native::Sql`: changes to the text of a statement.

use magnus::{Error, Module, Object, RModule, function};

/// Nil if the statement cannot be read.
fn mysql_word_search(sql: String) -> Option<String> {
    ote_sql::mysql_word_search(&sql)
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_module("Sql")?.define_singleton_method("mysql_word_search", function!(mysql_word_search, 1))
}
