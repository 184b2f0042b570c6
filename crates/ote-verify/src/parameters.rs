//! The parameters that a handler has asked for, and values for them.

use fastrand::Rng;
use ote_model::{ParamKind, Schema, Type, Value};

use crate::Declared;
use crate::database::{Case, Parameters};
use crate::pools::{NOW, common};

impl Declared {
    fn values<'a>(&self, case: &'a mut Case) -> &'a mut Parameters {
        if self.kind == ParamKind::Session { &mut case.session } else { &mut case.request }
    }

    fn accepts(&self, value: &Value) -> bool {
        match (value, self.options) {
            (Value::Integer(n), Some(options)) => usize::try_from(*n).is_ok_and(|n| n < options),
            (Value::Null, _) => self.optional,
            _ => value.sort().ty == self.ty,
        }
    }

    pub(crate) fn redraw(&self, case: &mut Case, schema: &Schema, rng: &mut Rng) {
        let value = match (self.options, self.ty) {
            (Some(options), _) => Value::Integer(rng.usize(..options.max(1)) as i64),
            _ if self.optional && rng.u8(..3) == 0 => Value::Null,
            // Most strings in a URL are ids.
            (_, Type::Integer | Type::Text) if rng.bool() => some_id(case, schema, rng).coerce(self.ty),
            _ => common(self.ty, rng),
        };
        // An empty string would change the route.
        let value = Some(value).filter(|value| self.accepts(value) && *value != Value::text(""));
        self.values(case).insert(self.name.clone(), value.unwrap_or_else(|| Value::Integer(1).coerce(self.ty)));
    }
}

/// Gives a value to each parameter that has none, or one that does not suit it.
pub fn complete(case: &mut Case, declared: &[Declared], schema: &Schema, rng: &mut Rng) {
    case.session.entry("Now".into()).or_insert(Value::Time(NOW));
    for parameter in declared {
        if !parameter.values(case).get(&parameter.name).is_some_and(|value| parameter.accepts(value)) {
            parameter.redraw(case, schema, rng);
        }
    }
}

fn some_id(case: &Case, schema: &Schema, rng: &mut Rng) -> Value {
    let keys = schema.tables.values().enumerate().filter_map(|(at, table)| Some((at, *table.primary_key.first()?)));
    let ids: Vec<_> = keys.flat_map(|(at, key)| case.database.rows(at).iter().map(move |row| &row[key])).collect();
    rng.choice(ids).cloned().unwrap_or(Value::Integer(1))
}
