//! The schema and constraints, from the description that Ruby builds.

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Cascade, ColumnDef, Constraint, Dialect, Expr, Name, Rule, Schema, Select, Sort, Table, Type, Value};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::statement::{parse_constraint_query, parse_row_predicate};

#[derive(Clone, Debug, Deserialize)]
pub struct Declaration {
    dialect: Dialect,
    tables: Vec<DeclaredTable>,
    #[serde(default)]
    constraints: Vec<DeclaredConstraint>,
    #[serde(default)]
    cascades: Vec<Cascade>,
}

#[derive(Clone, Debug, Deserialize)]
struct DeclaredTable {
    name: Name,
    columns: Vec<DeclaredColumn>,
    #[serde(default)]
    primary_key: Vec<String>,
    #[serde(default)]
    full_text: bool,
}

#[derive(Clone, Debug, Deserialize)]
struct DeclaredColumn {
    sample: Option<Scalar>,
    #[serde(flatten)]
    def: ColumnDef,
}

#[derive(Clone, Debug, Deserialize)]
struct DeclaredConstraint {
    label: String,
    /// Leaving a constraint out is safe, so one that was derived need not be understood.
    #[serde(default)]
    optional: bool,
    #[serde(default)]
    assumed: bool,
    #[serde(flatten)]
    rule: DeclaredRule,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum DeclaredRule {
    Unique { table: String, columns: Vec<String>, r#where: Option<String> },
    Check { table: String, sql: String },
    Values { table: String, column: String, values: Vec<Option<Scalar>> },
    Contained { subset: String, superset: String },
    Rows { table: String, rows: Vec<IndexMap<String, Option<Scalar>>> },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a string, a number, true, false or null")]
enum Scalar {
    Boolean(bool),
    Integer(i64),
    Real(f64),
    Text(Name),
}

pub fn declare(declaration: Declaration) -> Result<Schema> {
    let mut schema = Schema { dialect: declaration.dialect, cascades: declaration.cascades, ..Schema::default() };
    for declared in declaration.tables {
        let table = table(&declared).map_err(|cause| labelled(&format!("table {}", declared.name), cause))?;
        schema.tables.insert(declared.name, table);
    }
    for DeclaredConstraint { label, optional, assumed, rule: declared } in declaration.constraints {
        match rule(&declared, &schema) {
            Ok(rule) => schema.constraints.push(Constraint { label, rule, assumed }),
            Err(_) if optional => {}
            Err(cause) => return Err(labelled(&label, cause)),
        }
    }
    let keys: Vec<_> = schema.tables.values().filter_map(|table| missing_primary_key(table, &schema)).collect();
    schema.constraints.splice(0..0, keys);
    crate::collation::exempt_keys_and_lists(&mut schema);
    Ok(schema)
}

fn labelled(label: &str, cause: Error) -> Error {
    Error::Constraint { label: label.into(), cause: Box::new(cause) }
}

fn table(declared: &DeclaredTable) -> Result<Table> {
    let columns = declared.columns.iter().map(|DeclaredColumn { sample, def }| {
        let sample = sample.as_ref().map(|sample| sample.to_value(def.sort.ty));
        ColumnDef { sample, collated: def.collated || def.caseless, ..def.clone() }
    });
    let (name, full_text) = (declared.name.clone(), declared.full_text);
    let table = Table { name, columns: columns.collect(), primary_key: Vec::new(), full_text, defined: false };
    Ok(Table { primary_key: positions(&table, &declared.primary_key)?, ..table })
}

fn missing_primary_key(table: &Table, schema: &Schema) -> Option<Constraint> {
    let given =
        schema.enforced().keys(&table.name).any(|key| key.iter().sorted().eq(table.primary_key.iter().sorted()));
    (!given && !table.primary_key.is_empty()).then(|| Constraint {
        label: format!("the primary key of {}", table.name),
        rule: Rule::Unique { table: table.name.clone(), columns: table.primary_key.clone(), filter: Expr::TRUE },
        assumed: false,
    })
}

fn rule(declared: &DeclaredRule, schema: &Schema) -> Result<Rule> {
    let find = |name: &str| schema.table(name).ok_or_else(|| Error::unknown_table(name, schema.tables.keys()));
    Ok(match declared {
        DeclaredRule::Unique { table, columns, r#where } => {
            let table = find(table)?;
            if columns.is_empty() {
                return Err(Error::Invalid("name at least one column that is unique".into()));
            }
            let filter = r#where.as_ref().map_or(Ok(Expr::TRUE), |sql| parse_row_predicate(sql, table, schema))?;
            Rule::Unique { table: table.name.clone(), columns: positions(table, columns)?, filter }
        }
        DeclaredRule::Check { table, sql } => {
            let table = find(table)?;
            Rule::Check { table: table.name.clone(), predicate: parse_row_predicate(sql, table, schema)? }
        }
        DeclaredRule::Values { table, column, values } => allowed_values(find(table)?, column, values)?,
        DeclaredRule::Contained { subset, superset } => {
            let (subset, superset) = (plain_query(subset, schema)?, plain_query(superset, schema)?);
            let (inner, outer) = (subset.outputs.len(), superset.outputs.len());
            if inner != outer {
                let problem = format!("both queries must select equally many columns, not {inner} and {outer}");
                return Err(Error::Invalid(problem));
            }
            Rule::Contained { subset, superset }
        }
        DeclaredRule::Rows { table, rows } => {
            let table = find(table)?;
            let rows = rows.iter().map(|row| row.iter().map(|(column, value)| cell(table, column, value)).collect());
            Rule::Rows { table: table.name.clone(), rows: rows.collect::<Result<_>>()? }
        }
    })
}

fn allowed_values(table: &Table, name: &str, values: &[Option<Scalar>]) -> Result<Rule> {
    let index = position(table, name)?;
    let column = table.column(Rule::ROW, index);
    let choices = values.iter().flatten().map(|scalar| checked(scalar, table, index).map(Expr::Lit));
    let listed = Expr::or(choices.map_ok(|choice| column.clone().equals(choice)).collect::<Result<Vec<_>>>()?);
    let null = column.null_test();
    let predicate =
        if values.iter().any(Option::is_none) { Expr::or([null, listed]) } else { Expr::and([!null, listed]) };
    Ok(Rule::Check { table: table.name.clone(), predicate })
}

fn plain_query(sql: &str, schema: &Schema) -> Result<Box<Select>> {
    let select = parse_constraint_query(sql, schema)?;
    if !select.is_plain() {
        return Err(Error::Invalid(format!("take the aggregates, GROUP BY, LIMIT and OFFSET out of `{sql}`")));
    }
    Ok(Box::new(select))
}

fn cell(table: &Table, name: &str, scalar: &Option<Scalar>) -> Result<(usize, Value)> {
    let index = position(table, name)?;
    match scalar {
        Some(scalar) => Ok((index, checked(scalar, table, index)?)),
        None if table.columns[index].sort.nullable => Ok((index, Value::Null)),
        None => Err(Error::Invalid(format!("`{}.{name}` is NOT NULL, so it cannot hold nil", table.name))),
    }
}

fn checked(scalar: &Scalar, table: &Table, index: usize) -> Result<Value> {
    let ColumnDef { name, sort: Sort { ty, .. }, .. } = &table.columns[index];
    let value = scalar.to_value(*ty);
    if value.sort().ty == *ty || *ty == Type::Other {
        return Ok(value);
    }
    let (ty, text) = (format!("{ty:?}").to_lowercase(), value.to_text().unwrap_or_default());
    Err(Error::Invalid(format!("`{}.{name}` has the type {ty}, so it cannot hold {text:?}", table.name)))
}

fn position(table: &Table, name: &str) -> Result<usize> {
    let known = table.columns.iter().map(|column| &column.name);
    table.position(name).ok_or_else(|| Error::unknown_column(Some(&table.name), name, known))
}

fn positions(table: &Table, names: &[String]) -> Result<Vec<usize>> {
    names.iter().map(|name| position(table, name)).collect()
}

impl Scalar {
    fn to_value(&self, ty: Type) -> Value {
        let value = match self {
            // What Active Record stores for a boolean in a string column.
            Self::Boolean(b) if ty == Type::Text => Value::text(if *b { "t" } else { "f" }),
            Self::Boolean(b) => Value::Boolean(*b),
            Self::Integer(n) => Value::Integer(*n),
            Self::Real(number) if matches!(ty, Type::Text | Type::Integer) => Value::text(&number.to_string()),
            Self::Real(number) => Value::real(*number),
            // JSON writes a time as ISO 8601, and Ruby's `to_s` names the zone.
            Self::Text(text) if ty == Type::Time => {
                Value::text(&text.trim_end_matches(" UTC").trim_end_matches('Z').replacen('T', " ", 1))
            }
            Self::Text(text) => Value::Text(text.clone()),
        };
        match (value.coerce(ty), ty) {
            (Value::Date(days), Type::Time) => Value::Time(days * Value::DAY),
            (value, _) => value,
        }
    }
}
