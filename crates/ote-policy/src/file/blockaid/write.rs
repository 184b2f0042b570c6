//! Writes a policy and the constraints as the files of a Blockaid folder.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Alias, Column, Dialect, Expr, Join, Name, Op, Rule, Schema, Select, Sort, Table, Type, Value};
use ote_sql::render;
use ote_sql::tokens::{Kind, tokens};
use serde::Serialize;

use super::{CONTAINMENTS, KEYS, PARAMETERS, REFERENCES, VIEWS, constant, in_mysql};
use crate::definitions::inlined;
use crate::file::format::NOW;
use crate::file::policy::Policy;
use crate::file::write::{one_line, view_id};
use crate::sentence::sentence;

#[derive(Debug, Default, Serialize)]
pub struct Export {
    /// The text of each file, by name.
    pub files: BTreeMap<&'static str, String>,
    /// What Blockaid may refuse, and what was left out.
    pub warnings: Vec<String>,
}

pub fn export_blockaid(policy: &Policy, schema: &Schema) -> Export {
    let (mysql, mut export) = (in_mysql(schema), Export::default());
    export.files.extend([VIEWS, PARAMETERS, KEYS, REFERENCES, CONTAINMENTS].map(|name| (name, String::new())));
    let mut types = BTreeMap::new();
    for view in policy.entries.iter().map(|entry| &entry.view) {
        let (id, summary) = (one_line(&view_id(view, schema)), one_line(&sentence(&view.select, schema)));
        let select = &inlined(&view.select, schema);
        export.add(VIEWS, format!("-- View: {id}\n-- {summary}\n{};\n", sql(select, &mysql)));
        if !is_simple(select) {
            export.warnings.push(format!("{id} has a subquery, outer join or function, which Blockaid may refuse."));
        }
        let params = select.params().into_iter().filter(|param| &*param.name != NOW);
        types.extend(params.map(|param| (constant(&param.name), param.sort.ty)));
    }
    types.iter().for_each(|(name, ty)| export.add(PARAMETERS, format!("{name}:{};", type_name(*ty))));
    // Blockaid takes the first key of a table for its primary key.
    let primary = schema.tables.values().filter(|table| !table.primary_key.is_empty());
    let mut lines = primary.map(|table| key(table, &table.primary_key)).collect_vec();
    for constraint in &schema.constraints {
        match line(&constraint.rule, &mysql) {
            Some(line) => lines.push(line),
            None => export.warnings.push(format!("Left out, since Blockaid has no form for it: {}", constraint.label)),
        }
    }
    lines.into_iter().unique().for_each(|(file, line)| export.add(file, line));
    export
}

impl Export {
    fn add(&mut self, file: &'static str, line: String) {
        *self.files.entry(file).or_default() += &(line + "\n");
    }
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Boolean | Type::Integer | Type::Real => "int",
        Type::Time | Type::Date => "timestamp",
        Type::Text | Type::Other => "string",
    }
}

/// A constraint's file, and its line there.
fn line(rule: &Rule, schema: &Schema) -> Option<(&'static str, String)> {
    let scan = Rule::rows_where;
    let (subset, superset) = match rule {
        Rule::Unique { table, columns, filter } if *filter == Expr::TRUE => {
            return Some(key(schema.table(table)?, columns));
        }
        Rule::Unique { table, columns, filter } => {
            (duplicates(schema.table(table)?, columns, &scan(table, filter.clone()))?, scan(table, Expr::FALSE))
        }
        Rule::Check { table, predicate } => (scan(table, !predicate.clone()), scan(table, Expr::FALSE)),
        Rule::Contained { subset, superset } => {
            if let Some((from, to)) = whole_column(subset, schema).zip(whole_column(superset, schema)) {
                return Some((REFERENCES, format!("{from}:{to};")));
            }
            let present = subset.outputs.iter().map(|output| !output.clone().null_test());
            let filter = Expr::and(std::iter::once(subset.filter.clone()).chain(present));
            (Select { filter, ..(**subset).clone() }, (**superset).clone())
        }
        Rule::Rows { .. } => return None,
    };
    // Blockaid cuts the line at its first semicolon, even in a string.
    let (simple, first) = (is_simple(&subset) && is_simple(&superset), sql(&subset, schema));
    (simple && !first.contains(';')).then(|| (CONTAINMENTS, format!("{first}; {};", sql(&superset, schema))))
}

fn key(table: &Table, columns: &[usize]) -> (&'static str, String) {
    (KEYS, format!("{}:{};", table.name, columns.iter().map(|index| &table.columns[*index].name).join(",")))
}

/// The pairs of `rows` that are equal in `columns`.
fn duplicates(table: &Table, columns: &[usize], rows: &Select) -> Option<Select> {
    let other = rows.renumber(&mut (1 << 16));
    let same = |index: &usize| table.column(Rule::ROW, *index).equals(table.column(Alias(1 << 16), *index));
    let apart = !same(table.primary_key.iter().exactly_one().ok()?);
    let filter = Expr::and([rows.filter.clone(), other.filter, apart].into_iter().chain(columns.iter().map(same)));
    Some(Select::plain(Vec::new(), [rows.from.clone(), other.from].concat(), filter))
}

/// `table.column`, if the query is no more than that.
fn whole_column(select: &Select, schema: &Schema) -> Option<String> {
    let ([source], [Expr::Column(column)]) = (&select.from[..], &select.outputs[..]) else { return None };
    let table: &Name = source.table_name().filter(|_| select.filter == Expr::TRUE)?;
    Some(format!("{table}.{}", schema.table(table)?.columns[column.index].name))
}

/// Whether it has only inner joins and comparisons.
fn is_simple(select: &Select) -> bool {
    let advanced = |expr: &Expr| match expr {
        Expr::Apply(op, _) => !matches!(op, Op::And | Op::Or | Op::Not | Op::IsNull | Op::Eq | Op::Lt | Op::Le),
        other => matches!(other, Expr::Exists(_) | Expr::Scalar(_)),
    };
    select.from.iter().all(|source| source.join == Join::Inner && source.table_name().is_some())
        && !select.any(advanced)
}

/// On one line, since Blockaid reads by lines.
fn sql(select: &Select, schema: &Schema) -> String {
    let text = render(&Select { filter: with_comparisons(&select.filter), ..select.clone() }, schema);
    let runs =
        tokens(&text, Dialect::Mysql).into_iter().dedup_by(|a, b| a.kind == Kind::Space && b.kind == Kind::Space);
    let parts = runs.map(|token| match token.kind {
        Kind::Space => " ".into(),
        Kind::Parameter => constant(&token.text[1..]),
        _ => token.text.replace('\n', "\\n").replace('\r', "\\r"),
    });
    parts.collect()
}

/// Blockaid's policies compare a boolean column with `TRUE` or `FALSE`. Without its type, the comparison is kept.
fn with_comparisons(condition: &Expr) -> Expr {
    let compared = |column: &Column, truth| {
        let sort = Sort { ty: Type::Other, ..column.sort };
        Expr::Column(Column { sort, ..*column }).equals(Expr::Lit(Value::Boolean(truth)))
    };
    match condition {
        Expr::Column(column) if column.sort.ty == Type::Boolean => compared(column, true),
        Expr::Apply(op, args) => match (op, &args[..]) {
            (Op::Not, [Expr::Column(column)]) if column.sort.ty == Type::Boolean => compared(column, false),
            (Op::And | Op::Or, _) => Expr::apply(op.clone(), args.iter().map(with_comparisons).collect()),
            _ => condition.clone(),
        },
        _ => condition.clone(),
    }
}
