//! Writes.

use itertools::Itertools;
use ote_model::{Change, Expr, Value, Verb};

use super::Printer;

impl Printer<'_> {
    /// One entry for each line. `change` is anchored.
    pub(super) fn change(&mut self, change: &Change) -> Vec<String> {
        let name = change.name.split('.').map(|part| self.identifier(part)).join(".");
        let (columns, values): (Vec<_>, Vec<_>) = change.cells.iter().cloned().sorted().unzip();
        let table = self.schema.table(&change.name);
        let columns = columns.iter().filter_map(|at| Some(self.identifier(&table?.columns[*at].name))).collect_vec();
        change.from.iter().for_each(|source| self.introduce(source));
        let (mut lines, from) = match change.verb {
            Verb::Enqueue => {
                let job = self.term(&Expr::Lit(Value::Text(change.name.clone())));
                (vec![format!("SELECT {job} AS job")], &change.from[..])
            }
            Verb::Insert => {
                let values = values.iter().map(|value| self.term(value)).join(", ");
                (
                    vec![format!("INSERT INTO {name} ({})", columns.join(", ")), format!("SELECT {values}")],
                    &change.from[..],
                )
            }
            Verb::Update => {
                let cells = columns.iter().zip(&values).map(|(name, value)| format!("{name} = {}", self.term(value)));
                let set = format!("SET {}", cells.collect_vec().join(", "));
                (vec![format!("UPDATE {name}"), set], change.from.get(1..).unwrap_or_default())
            }
            Verb::Delete => (vec![format!("DELETE FROM {name}")], &[][..]),
        };
        lines.extend(self.sources(from));
        lines.extend(self.conditions("WHERE", &change.filter));
        lines
    }
}
