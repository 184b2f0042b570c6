//! Puts a decision into words, for warnings.

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Literal, Name, Op, Param, ParamKind, Schema, Value};

use super::Recorder;
use super::fields::{allowed_values, column_name, origin, stored};

impl Recorder {
    /// A constant may be a value that lost its term, so the user should see each that no constraint lists.
    pub fn constant_note(&self, catalog: &Catalog, atom: AtomId) -> Option<String> {
        let Atom::Branch(condition @ Expr::Apply(Op::Eq | Op::Lt | Op::Le, args)) = catalog.atom(atom) else {
            return None;
        };
        if condition.any(|part| matches!(part, Expr::Apply(Op::Call(..) | Op::Ruby(..), _))) {
            return None;
        }
        let ordinary = [Value::Integer(0), Value::Integer(1), Value::text("")];
        let constant = args.iter().find(|arg| matches!(arg, Expr::Lit(value) if !ordinary.contains(value)))?;
        let unlisted = |expr: &Expr| match expr {
            Expr::Field(_) => origin(catalog, expr).and_then(|(t, c)| allowed_values(&self.schema, t, c)).is_none(),
            _ => matches!(expr, Expr::Param(param) if param.kind == ParamKind::Session),
        };
        let place = catalog.place(catalog.origin(atom).filter(|_| condition.any(unlisted))?);
        Some(format!("{place}: a condition has the constant {}", ote_sql::render_expr(constant, &self.schema)))
    }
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
    let Atom::Branch(condition) = catalog.atom(atom) else { return Vec::new() };
    condition.parts().into_iter().filter_map(|expr| column_name(catalog, schema, expr)).unique().collect()
}

/// A field as a parameter that is called after its column, with marks that `unmarked` takes out of the text.
fn named(catalog: &Catalog, schema: &Schema, expr: &Expr) -> Option<Expr> {
    let (field, name) = (expr.field()?, column_name(catalog, schema, expr).unwrap_or_else(|| "result".to_owned()));
    // Two rows have columns of the same name, whose comparison must not be simplified away.
    let marked = format!("\u{1}{name}{}", "\u{2}".repeat(field.query.0 as usize));
    Some(Expr::Param(Param { sort: field.sort, ..Param::session(&marked, field.sort.ty) }))
}

fn unmarked(text: &str) -> String {
    text.replace(":\u{1}", "").replace('\u{2}', "")
}

/// The name of a method, if the literal says that a call of it raises no error.
pub fn returning_call(catalog: &Catalog, literal: Literal) -> Option<&str> {
    let Atom::Branch(Expr::Apply(Op::Ruby(name, _), _)) = catalog.atom(literal.atom) else { return None };
    let (method, aspect) = name.lines().next_tuple()?;
    (literal.holds && aspect == "returns").then_some(method)
}

/// The line of `config/ote.rb` that would make a constant of what the atom tests, if that is computed from one column.
pub fn sampling(catalog: &Catalog, schema: &Schema, atom: AtomId) -> Option<String> {
    let Atom::Branch(test) = catalog.atom(atom) else { return None };
    let columns = test.parts().into_iter().filter_map(|part| origin(catalog, part));
    let (table, at) = columns.unique().exactly_one().ok()?;
    let is_opaque = test.any(|part| matches!(part, Expr::Apply(Op::Ruby(..), _)));
    is_opaque.then(|| format!("config.sample :{table}, :{}, VALUE", schema.tables[table].columns[at].name))
}

/// The line of `config/ote.rb` that would make `literal` impossible.
pub fn remedy(catalog: &Catalog, schema: &Schema, literal: Literal) -> Option<String> {
    let named = |(table, index): (&Name, usize)| (table.clone(), &schema.tables[table].columns[index].name);
    match catalog.atom(literal.atom) {
        Atom::Branch(Expr::Apply(Op::IsNull, args)) if literal.holds => {
            origin(catalog, &args[0]).map(named).map(|(table, column)| format!("config.not_null :{table}, :{column}"))
        }
        Atom::Query(query) if !literal.holds => {
            let select = catalog.query(*query);
            let equalities = select.filter.conjuncts().iter().filter_map(Expr::sides);
            let (own, field) = equalities.filter(|(_, other)| !matches!(other, Expr::Lit(_))).exactly_one().ok()?;
            let ((child, reference), (parent, key)) = (named(origin(catalog, field)?), named(stored(select, own)?));
            Some(format!("config.contained \"SELECT {reference} FROM {child}\", \"SELECT {key} FROM {parent}\""))
        }
        _ => None,
    }
}
