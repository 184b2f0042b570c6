//! Inputs that show the most that a view allows.
//!
//! The solver reuses rows and sends few keys. So in a witness the user often owns what they get, and sets only a name.

use itertools::Itertools;
use ote_model::{ColumnDef, Input, Name, Rule, Schema, Select, Type, Value};
use ote_policy::names_user;

use crate::access::{Access, Audience};
use crate::names;

/// Generated words begin so.
const GENERATED: &str = "ote";

/// A flag may have either value already, and then no write would set it.
const TRIED: [&str; 2] = ["1", "0"];

/// A change to a witness's input, and the columns that it is to set.
pub struct Demonstration {
    pub input: Input,
    pub columns: Vec<Name>,
}

/// The best come first. There is none if the witness is as good.
pub fn demonstrations(witness: &Input, access: &Access) -> Vec<Demonstration> {
    let is_open = access.audience == Audience::User;
    let base =
        if is_open { with_stranger(witness, access.way.select, access.way.schema) } else { Some(witness.clone()) };
    let Some(base) = base else { return Vec::new() };
    let is_sensitive = |def: &ColumnDef| {
        def.sort.ty == Type::Boolean
            || names::is_role(&def.name)
            || names::is_price(&def.name)
            || names::is_owner(&def.name)
    };
    let columns = access.definitions().filter(|(_, def)| access.action.writes() && is_sensitive(def));
    let unsent = base.request.iter().filter(|(_, value)| **value == Value::Null).map(|(name, _)| name);
    let keys = columns
        .flat_map(|(_, def)| unsent.clone().filter(|name| last_key(name) == &*def.name).map(|name| (name, &def.name)));
    let (keys, columns): (Vec<_>, Vec<_>) = keys.map(|(name, column)| (name.clone(), column.clone())).unzip();
    let filled = TRIED.iter().filter(|_| !keys.is_empty()).map(|text| {
        let mut input = base.clone();
        input.request.extend(keys.iter().map(|key| (key.clone(), Value::Text((*text).into()))));
        Demonstration { input, columns: columns.clone() }
    });
    filled.chain(is_open.then(|| Demonstration { input: base.clone(), columns: Vec::new() })).collect()
}

/// `admin`, for `user[admin]`.
pub fn last_key(name: &str) -> &str {
    name.trim_end_matches(']').rsplit('[').next().unwrap_or(name)
}

/// The same rows and request, for a user who has just signed up. `view` says which table has the accounts, if any.
fn with_stranger(input: &Input, view: &Select, schema: &Schema) -> Option<Input> {
    let (user, mut input) = (input.session.get("MyUserId")?, input.clone());
    let stranger = unused(user, input.tables.values().flatten().flatten())?;
    let compared = view.parts().into_iter().filter_map(names_user);
    let mut compared =
        compared.filter_map(|it| Some((schema.table(view.tables_by_alias().get(&it.alias)?)?, it.index)));
    if let Some((table, key)) = compared.find(|(table, column)| table.primary_key == [*column]) {
        let rows = input.tables.get_mut(&table.name)?;
        let own = rows.iter().find(|row| row[key] == *user)?;
        let account = table.columns.iter().zip(own).enumerate().map(|(at, (def, value))| match value {
            _ if at == key => stranger.clone(),
            _ if def.sort.ty == Type::Boolean && names::is_role(&def.name) => Value::Boolean(false),
            _ if is_unique(&table.name, at, schema)
                || matches!(value, Value::Text(text) if text.starts_with(GENERATED)) =>
            {
                unused(value, rows.iter().map(|row| &row[at])).unwrap_or(value.clone())
            }
            _ => value.clone(),
        });
        let account = account.collect_vec();
        rows.push(account);
    }
    // A cookie names a row of sessions, and that row names the user.
    let cookies = input.session.iter().filter(|(name, _)| name.starts_with("MySession")).map(|it| it.1).collect_vec();
    let sessions = input.tables.iter_mut().filter(|(name, _)| name.contains("session")).flat_map(|(_, rows)| rows);
    let sessions = sessions.filter(|row| row.iter().any(|cell| cookies.contains(&cell)));
    sessions.flatten().filter(|cell| *cell == user).for_each(|cell| *cell = stranger.clone());
    input.session.insert("MyUserId".into(), stranger);
    Some(input)
}

fn is_unique(name: &Name, column: usize, schema: &Schema) -> bool {
    let mut rules = schema.constraints.iter().map(|constraint| &constraint.rule);
    rules.any(|rule| matches!(rule, Rule::Unique { table, columns, .. } if table == name && columns == &[column]))
}

/// One of the same form that is not taken. A text keeps its length, so that a UUID stays one.
fn unused<'a>(like: &Value, taken: impl Iterator<Item = &'a Value>) -> Option<Value> {
    let taken = taken.collect_vec();
    match like {
        Value::Integer(id) => (id.saturating_add(1)..i64::MAX).map(Value::Integer).find(|it| !taken.contains(&it)),
        Value::Text(text) => ('a'..='f')
            .map(|first| Value::Text(String::from_iter([first].into_iter().chain(text.chars().skip(1))).into()))
            .find(|it| it != like && !taken.contains(&it)),
        _ => None,
    }
}
