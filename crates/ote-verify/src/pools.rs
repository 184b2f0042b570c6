//! The few values that each column draws from. Small shared pools make joins and lookups succeed by chance.

use fastrand::Rng;
use ote_model::{ColumnDef, Expr, Op, Schema, Select, Type, Value};

use crate::database::Cell;
use crate::mirror::Mirror;

/// 2030-06-15 12:00:00 UTC.
pub const NOW: i64 = 1_907_755_200;
/// Lower case with no punctuation, so that they pass through URLs, `LOWER` and `strip` unchanged.
const WORDS: [&str; 4] = ["ant", "bee", "cow", "doe"];
const SECONDS: [i64; 8] = [0, 1, 600, 7_200, Value::DAY, 3 * Value::DAY, 20 * Value::DAY, 400 * Value::DAY];
const MOST_CONSTANTS: usize = 24;

#[derive(Clone, Default)]
struct Pool {
    default: Option<Value>,
    constants: Vec<Value>,
}

pub struct Pools {
    pools: Vec<Vec<Pool>>,
    /// Rows that a run inserts get ids after this.
    pub first_new_id: i64,
}

impl Pools {
    pub fn new(schema: &Schema, mirror: &Mirror, first_new_id: i64) -> Self {
        let pools = schema.tables.values().map(|table| {
            let name = table.name.replace('\'', "''");
            let defaults = mirror.values(&format!("SELECT dflt_value FROM pragma_table_info('{name}')"));
            let mut defaults = defaults.unwrap_or_default().into_iter().flatten();
            let pool = |def: &ColumnDef| {
                let default = defaults.next().and_then(|sql| constant_default(&sql.to_text()?, mirror));
                Pool { default: default.and_then(|value| fitted(value, def.sort.ty)), constants: Vec::new() }
            };
            table.columns.iter().map(pool).collect()
        });
        Self { pools: pools.collect(), first_new_id }
    }

    /// No generated row may refer to a row that the run makes.
    pub fn allows(&self, value: &Value) -> bool {
        !matches!(value, Value::Integer(n) if (self.first_new_id..self.first_new_id + 1_000_000).contains(n))
    }

    /// Notes each constant that a column is compared with.
    pub fn learn(&mut self, select: &Select, schema: &Schema) {
        let tables = select.tables_by_alias();
        select.walk(&mut |expr| {
            let Expr::Apply(Op::Eq | Op::Lt | Op::Le, args) = expr else { return };
            let ([Expr::Column(column), Expr::Lit(value)] | [Expr::Lit(value), Expr::Column(column)]) = &args[..]
            else {
                return;
            };
            let Some(table) = tables.get(&column.alias).and_then(|name| schema.tables.get_index_of(*name)) else {
                return;
            };
            let Some(value) = fitted(value.clone(), column.sort.ty).filter(|value| self.allows(value)) else { return };
            let Some(Pool { constants, .. }) = self.pools[table].get_mut(column.index) else { return };
            let near = if expr.sides().is_some() { vec![] } else { vec![step(&value, -1), step(&value, 1)] };
            for value in near.into_iter().flatten().chain([value]) {
                if constants.len() < MOST_CONSTANTS && !constants.contains(&value) {
                    constants.push(value);
                }
            }
        });
    }

    pub fn has_default(&self, cell: Cell) -> bool {
        self.pools[cell.table][cell.column].default.is_some()
    }

    pub fn present(&self, cell: Cell, def: &ColumnDef, rng: &mut Rng) -> Value {
        let Pool { default, constants } = &self.pools[cell.table][cell.column];
        let known =
            default.as_ref().filter(|_| rng.u8(..3) == 0).or_else(|| rng.choice(constants).filter(|_| rng.bool()));
        def.sample.as_ref().or(known).cloned().unwrap_or_else(|| common(def.sort.ty, rng))
    }
}

/// A default such as `CURRENT_TIMESTAMP` would make a seed give different databases.
fn constant_default(sql: &str, mirror: &Mirror) -> Option<Value> {
    let constant = sql.starts_with('\'') || sql.parse::<f64>().is_ok();
    constant.then(|| mirror.values(&format!("SELECT {sql}")).ok()?.pop()?.pop())?
}

pub fn common(ty: Type, rng: &mut Rng) -> Value {
    let rare = rng.u8(..8) == 0;
    let offset = SECONDS[rng.usize(..SECONDS.len())] * if rng.u8(..3) == 0 { 1 } else { -1 };
    match ty {
        Type::Boolean => Value::Boolean(rng.bool()),
        Type::Integer => Value::Integer(if rare { rng.i64(0..=6) } else { rng.i64(1..=3) }),
        Type::Real => Value::real(f64::from(rng.u8(..6)) / 2.0),
        Type::Time => Value::Time(NOW + offset),
        Type::Date => Value::Date((NOW + offset) / Value::DAY),
        Type::Text if rare => Value::text(["", "1", "2"][rng.usize(..3)]),
        Type::Text | Type::Other => Value::text(WORDS[rng.usize(..WORDS.len())]),
    }
}

/// A value for a key whose common values are taken.
pub fn uncommon(ty: Type, rng: &mut Rng) -> Value {
    let n = rng.i64(4..40);
    match ty {
        Type::Text | Type::Other => Value::text(&format!("{}{n}", WORDS[0])),
        _ => step(&common(ty, rng), n).unwrap_or_else(|| common(ty, rng)),
    }
}

pub fn step(value: &Value, by: i64) -> Option<Value> {
    Some(match value {
        Value::Integer(n) => Value::Integer(n.checked_add(by)?),
        Value::Time(n) => Value::Time(n.checked_add(by)?),
        Value::Date(n) => Value::Date(n.checked_add(by)?),
        Value::Real(digits) => Value::real(digits.parse::<f64>().ok()? + by as f64),
        _ => return None,
    })
}

/// The value as a column of this type holds it, if it can. Null is left to the caller.
pub fn fitted(value: Value, ty: Type) -> Option<Value> {
    match (value.coerce(ty), ty) {
        (Value::Null, _) => None,
        (Value::Date(days), Type::Time) => Some(Value::Time(days.checked_mul(Value::DAY)?)),
        (Value::Time(seconds), Type::Date) => Some(Value::Date(seconds.div_euclid(Value::DAY))),
        (value, _) => (value.sort().ty == ty || ty == Type::Other).then_some(value),
    }
}
