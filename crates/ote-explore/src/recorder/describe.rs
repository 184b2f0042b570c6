//! Puts a decision into words, for warnings.

use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Field, Literal, Name, Op, Param, Schema};

use super::fields::stored;

pub fn describe(catalog: &Catalog, schema: &Schema, literal: Literal) -> String {
    match catalog.atom(literal.atom) {
        Atom::Query(query) => {
            let tables = catalog.query(*query).tables().into_iter().unique().join(", ");
            format!("a query on {tables} finds {}", if literal.holds { "a row" } else { "nothing" })
        }
        Atom::Branch(condition) => {
            let named = condition.rewrite(&mut |expr| {
                let Expr::Field(field) = expr else { return None };
                let name = column(catalog, schema, field).map_or("result".to_owned(), |(t, c)| format!("{t}.{c}"));
                let param = Param { sort: field.sort, ..Param::session(&format!("\u{1}{name}"), field.sort.ty) };
                Some(Expr::Param(param))
            });
            ote_sql::render_expr(&if literal.holds { named } else { !named }, schema).replace(":\u{1}", "")
        }
    }
}

/// The line of `config/ote.rb` that would make `literal` impossible.
pub fn remedy(catalog: &Catalog, schema: &Schema, literal: Literal) -> Option<String> {
    match catalog.atom(literal.atom) {
        Atom::Branch(Expr::Apply(Op::IsNull, args)) if literal.holds => {
            let Expr::Field(field) = &args[0] else { return None };
            column(catalog, schema, field).map(|(table, column)| format!("config.not_null :{table}, :{column}"))
        }
        Atom::Query(query) if !literal.holds => {
            let select = catalog.query(*query);
            let (own, field) = select.filter.conjuncts().iter().find_map(|conjunct| match conjunct.sides()? {
                (own, Expr::Field(field)) => Some((own, field)),
                _ => None,
            })?;
            let ((child, reference), (parent, key)) = (column(catalog, schema, field)?, stored(select, own)?);
            let key = &schema.tables[parent].columns[key].name;
            Some(format!("config.contained \"SELECT {reference} FROM {child}\", \"SELECT {key} FROM {parent}\""))
        }
        _ => None,
    }
}

fn column<'a>(catalog: &'a Catalog, schema: &'a Schema, field: &Field) -> Option<(&'a Name, &'a Name)> {
    let select = catalog.query(field.query);
    let (table, index) = stored(select, &select.outputs[field.index])?;
    Some((table, &schema.tables[table].columns[index].name))
}
