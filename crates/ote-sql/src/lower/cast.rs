//! `CAST`.

use ote_model::{Dialect, Expr, Type};
use sqlparser::ast::DataType;

use super::Lowering;
use super::term::call;
use crate::syntax::listed;

impl Lowering<'_> {
    /// A cast that may round, cut or reinterpret its value keeps the database's own type, as an opaque call.
    pub(super) fn cast(&mut self, term: Expr, data_type: &DataType) -> Expr {
        let name = data_type.to_string().to_uppercase();
        let (ty, exact) = target(&name, self.schema.dialect);
        if matches!(ty, Type::Integer | Type::Real) && term.sort().ty == ty {
            // Nobody casts a parameter to the type that it has.
            self.learn(&term, Type::Text);
        }
        if self.is_dialect(Dialect::Postgresql) && (ty, exact) == (Type::Text, true) && self.is_caseless(&term) {
            return crate::collation::forced(term, Dialect::Postgresql);
        }
        let lost =
            matches!((term.sort().ty, ty), (Type::Time | Type::Date, Type::Integer | Type::Real) | (_, Type::Other));
        let convertible = term.sort().ty == ty || !lost;
        if exact && convertible { term.cast(ty) } else { call(&format!("CAST AS {name}"), ty, vec![term]) }
    }
}

/// The type of the result, and whether [`Expr::cast`] says all that the cast does.
fn target(name: &str, dialect: Dialect) -> (Type, bool) {
    let word = name.split(['(', ' ']).next().unwrap_or_default();
    let (sized, sqlite) = (name.contains('('), dialect == Dialect::Sqlite);
    match word {
        _ if name.ends_with(']') => (Type::Other, false),
        _ if listed(word, "INT INTEGER BIGINT SMALLINT INT2 INT4 INT8 SIGNED") => (Type::Integer, true),
        _ if listed(word, "REAL FLOAT FLOAT8 DOUBLE") => (Type::Real, true),
        _ if listed(word, "DECIMAL NUMERIC") => (Type::Real, !sqlite && !sized && dialect != Dialect::Mysql),
        _ if listed(word, "TEXT VARCHAR") || name.starts_with("CHARACTER VARYING") => (Type::Text, sqlite || !sized),
        "CHAR" | "CHARACTER" => (Type::Text, sqlite || (dialect == Dialect::Mysql && !sized)),
        // SQLite has none of the types below, and casts to a number instead.
        _ if sqlite => (Type::Other, false),
        "BOOL" | "BOOLEAN" => (Type::Boolean, true),
        "DATE" => (Type::Date, true),
        // With fewer digits, PostgreSQL rounds.
        "DATETIME" | "TIMESTAMP" | "TIMESTAMPTZ" => {
            (Type::Time, dialect == Dialect::Mysql || !sized || name.contains("(6)"))
        }
        _ => (Type::Other, false),
    }
}
