//! Puts a decision into words, for warnings.

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Field, Literal, Name, Op, Param, ParamKind, Schema, Value};

use super::Recorder;
use super::fields::{allowed_values, stored};

impl Recorder {
    /// A constant may be a value that lost its term, so the user should see each that no constraint lists.
    pub fn constant_note(&self, catalog: &Catalog, atom: AtomId) -> Option<String> {
        let Atom::Branch(condition @ Expr::Apply(Op::Eq | Op::Lt | Op::Le, args)) = catalog.atom(atom) else {
            return None;
        };
        let ordinary = [Value::Integer(0), Value::Integer(1), Value::text("")];
        let constant = args.iter().find(|arg| matches!(arg, Expr::Lit(value) if !ordinary.contains(value)))?;
        let unlisted = |expr: &Expr| {
            let Expr::Field(field) = expr else {
                return matches!(expr, Expr::Param(param) if param.kind == ParamKind::Session);
            };
            let select = catalog.query(field.query);
            stored(select, &select.outputs[field.index]).and_then(|(t, c)| allowed_values(&self.schema, t, c)).is_none()
        };
        let place = catalog.place(*self.origins.get(&atom).filter(|_| condition.any(unlisted))?);
        Some(format!("{place}: a condition has the constant {}", ote_sql::render_expr(constant, &self.schema)))
    }
}

pub fn untraced(method: &str) -> String {
    format!("a branch on the result of {method} is not traced, and may go only one way")
}

pub fn describe(catalog: &Catalog, schema: &Schema, literal: Literal) -> String {
    match catalog.atom(literal.atom) {
        Atom::Query(query) => {
            let tables = catalog.query(*query).tables().into_iter().unique().join(", ");
            format!("a query on {tables} finds {}", if literal.holds { "a row" } else { "nothing" })
        }
        Atom::Branch(condition) => {
            let named = condition.rewrite(&mut |expr| named(catalog, schema, expr));
            unmarked(&ote_sql::render_expr(&if literal.holds { named } else { !named }, schema))
        }
    }
}

/// A branch's test or a whole query, with the columns of earlier rows by name.
pub fn condition_text(catalog: &Catalog, schema: &Schema, atom: AtomId) -> String {
    let Atom::Query(query) = catalog.atom(atom) else {
        return describe(catalog, schema, Literal { atom, holds: true });
    };
    let select = catalog.query(*query).rewrite(&mut |expr| named(catalog, schema, expr));
    unmarked(&ote_sql::render(&select, schema)).lines().map(str::trim).join(" ")
}

pub fn columns_read(catalog: &Catalog, schema: &Schema, atom: AtomId) -> Vec<String> {
    let mut columns = Vec::new();
    if let Atom::Branch(condition) = catalog.atom(atom) {
        condition.walk(&mut |expr| {
            if let Expr::Field(field) = expr {
                columns.extend(column(catalog, schema, field).map(|(table, column)| format!("{table}.{column}")));
            }
        });
    }
    columns.into_iter().unique().collect()
}

/// A field as a parameter that is called after its column, with marks that `unmarked` takes out of the text.
fn named(catalog: &Catalog, schema: &Schema, expr: &Expr) -> Option<Expr> {
    let Expr::Field(field) = expr else { return None };
    let name = column(catalog, schema, field).map_or("result".to_owned(), |(t, c)| format!("{t}.{c}"));
    // Two rows have columns of the same name, whose comparison must not be simplified away.
    let marked = format!("\u{1}{name}{}", "\u{2}".repeat(field.query.0 as usize));
    Some(Expr::Param(Param { sort: field.sort, ..Param::session(&marked, field.sort.ty) }))
}

fn unmarked(text: &str) -> String {
    text.replace(":\u{1}", "").replace('\u{2}', "")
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
