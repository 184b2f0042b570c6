//! Tests what a handler is said to change: each change that a run makes must be one that a statement can.

use itertools::Itertools;
use ote_model::{Alias, Change, Expr, Select, Table, Value, Verb};
use ote_sql::{render, with_word_search};

use crate::database::Case;
use crate::responses::{secrets, sessions};
use crate::world::World;
use crate::{Error, Made};

/// The first change that no statement makes, in words.
pub fn unexplained(
    statements: &[Change],
    world: &mut World,
    case: &Case,
    changes: &[Made],
) -> Result<Option<String>, Error> {
    world.mirror.hold(&case.database)?;
    for made in changes {
        let Some(table) = world.schema.table(&made.table) else { continue };
        let key = table.identity(Alias(0)).iter().filter_map(Expr::column).map(|it| it.index).collect_vec();
        let key =
            key.into_iter().map(|at| (at, typed(table, at, made.row.get(at).and_then(Option::as_deref)))).collect_vec();
        // The handler's own set-up has made such a row.
        if made.verb != Verb::Insert
            && key.iter().any(|(_, id)| matches!(id, Value::Integer(id) if *id >= world.pools.first_new_id))
        {
            continue;
        }
        let cells = made.cells.iter().map(|(at, value)| (*at, typed(table, *at, value.as_deref()))).collect_vec();
        let parts = if made.verb == Verb::Update { cells.chunks(1).collect() } else { vec![&cells[..]] };
        for part in parts {
            let own = statements.iter().filter(|it| it.verb == made.verb && it.name == table.name);
            let mut own = own.filter(|it| part.iter().all(|(at, _)| it.value(*at).is_some()));
            if !own.any(|statement| makes(statement, made, &key, part, world, case)) {
                let list = |cells: &[(usize, Value)]| {
                    cells
                        .iter()
                        .map(|(at, it)| format!("{} = {}", table.columns[*at].name, crate::miss::literal(it)))
                        .join(", ")
                };
                return Ok(Some(match made.verb {
                    Verb::Update => format!("update {} set {} where {}", table.name, list(part), list(&key)),
                    Verb::Delete => format!("delete from {} where {}", table.name, list(&key)),
                    _ => format!("insert into {} with {}", table.name, list(part)),
                }));
            }
        }
    }
    Ok(None)
}

fn makes(
    statement: &Change,
    made: &Made,
    key: &[(usize, Value)],
    cells: &[(usize, Value)],
    world: &World,
    case: &Case,
) -> bool {
    let table = &world.schema.tables[&statement.name];
    let wanted =
        statement.cells.iter().filter(|(_, term)| !term.is_any_value()).filter_map(|(at, term)| match made.verb {
            Verb::Insert => Some((term, (*at, typed(table, *at, made.row.get(*at)?.as_deref())))),
            _ => Some((term, cells.iter().find(|(other, _)| other == at)?.clone())),
        });
    let (outputs, values): (Vec<_>, Vec<_>) = statement.key.iter().zip(key.iter().cloned()).chain(wanted).unzip();
    let select =
        Select::plain(outputs.into_iter().cloned().collect(), statement.from.clone(), statement.filter.clone());
    let sql = render(&with_word_search(&select), &world.schema);
    sessions(&secrets(&sql), case).any(|session| {
        let rows =
            world.mirror.judge.rows(&sql, |name| session.get(name).cloned().or(Some(Value::Null))).unwrap_or_default();
        rows.iter().any(|row| {
            row.iter().zip(&values).all(|(cell, (at, value))| typed(table, *at, cell.to_text().as_deref()) == *value)
        })
    })
}

fn typed(table: &Table, column: usize, text: Option<&str>) -> Value {
    text.map_or(Value::Null, |text| Value::text(text).coerce(table.columns[column].sort.ty))
}
