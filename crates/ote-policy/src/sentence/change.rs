//! Who can change what, in one sentence.

use itertools::Itertools;
use ote_model::{Alias, Change, Expr, Schema, Select, Verb};

use super::english::{counted, list, one, singular};
use super::summary::gist;
use super::{LONGEST, Teller, untold};

/// `change` is anchored.
pub(super) fn sentence(who: &str, change: &Change, schema: &Schema) -> String {
    let rows = Select::plain(Vec::new(), change.from.clone(), change.filter.clone());
    let room = (2 * LONGEST).saturating_sub(format!("{who} can .").len());
    let full = Teller::new(&rows, schema).change(change, &rows).filter(|what| what.chars().count() <= room);
    let (name, columns) = (&change.name, counted(change.cells.len(), "column"));
    let briefly = |rows: &str| match change.verb {
        Verb::Insert => format!("create {name}"),
        Verb::Update => format!("change {columns} of {rows}"),
        Verb::Delete => format!("delete {rows}"),
        Verb::Enqueue => job(name),
    };
    let main = change.from.first().map(|it| it.alias).filter(|_| matches!(change.verb, Verb::Update | Verb::Delete));
    let what = full.or_else(|| gist(&rows, main, schema, room, |part| vec![briefly(&part.rows) + &part.proviso]));
    format!("{who} can {}.", what.unwrap_or_else(|| briefly(name) + ", as the statement below says"))
}

fn job(name: &str) -> String {
    format!("enqueue {name}, whose own writes this policy does not cover")
}

impl<'a> Teller<'a> {
    fn change(&mut self, change: &Change, rows: &'a Select) -> Option<String> {
        let untold = untold(rows)?;
        if matches!(change.verb, Verb::Insert | Verb::Enqueue) {
            let proviso = self.proviso(untold)?;
            if change.verb == Verb::Enqueue {
                return Some(job(&change.name) + &proviso);
            }
            let cells = self.cells(change, None)?.into_iter().map(|(names, value)| format!("{names} set to {value}"));
            return Some(format!("create {} with {}{proviso}", one(&singular(&change.name)), cells.format(", ")));
        }
        let row = change.from.first()?.alias;
        let (rows, proviso) = self.rows(row, untold)?;
        let mut cells = self.cells(change, Some(row))?.into_iter();
        let Some((names, value)) = cells.next() else { return Some(format!("delete {rows}{proviso}")) };
        let others = cells.map(|(names, value)| format!(", and {names} to {value}")).join("");
        Some(format!("set the {names} of {rows} to {value}{others}{proviso}"))
    }

    /// The columns that get each value. Those that the user chooses come first.
    fn cells(&self, change: &Change, row: Option<Alias>) -> Option<Vec<(String, String)>> {
        let table = self.schema.table(&change.name)?;
        let groups =
            change.cells.iter().sorted().map(|(at, value)| ((!value.is_any_value(), value), &table.columns[*at].name));
        let groups = groups.into_group_map().into_iter().sorted().map(|((_, value), names)| {
            let value = match value {
                _ if value.is_any_value() => "anything".into(),
                Expr::Param(param) if &*param.name == "MyUserId" => "their own id".into(),
                Expr::Column(column) if Some(column.alias) == row => format!("its {}", self.column(*column, row)?),
                _ => self.value(value, row).unwrap_or_else(|| "a computed value".into()),
            };
            Some((list(names), value))
        });
        groups.collect()
    }
}
