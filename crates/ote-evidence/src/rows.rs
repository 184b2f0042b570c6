//! Runs a view on the rows of an input.

use itertools::Itertools;
use ote_model::{Input, Schema, Select, Value};
use rusqlite::types::Value as Stored;
use rusqlite::{Connection, params_from_iter};

pub struct Judge {
    /// The application's tables, for SQL in SQLite's dialect.
    schema: Schema,
}

impl Judge {
    pub fn new(schema: &Schema) -> Self {
        Self { schema: schema.for_sqlite() }
    }

    /// Whether the view has a row. False if SQLite cannot run it.
    pub fn shows_rows(&self, view: &Select, input: &Input) -> bool {
        self.run(view, input).unwrap_or(false)
    }

    fn run(&self, view: &Select, input: &Input) -> rusqlite::Result<bool> {
        let sqlite = Connection::open_in_memory()?;
        for table in view.tables().into_iter().unique().filter_map(|name| self.schema.table(name)) {
            let (name, marks) = (quoted(&table.name), vec!["?"; table.columns.len()].join(", "));
            sqlite.execute(&ote_sql::definition(table), [])?;
            for row in input.tables.get(&table.name).into_iter().flatten() {
                sqlite.execute(
                    &format!("INSERT INTO {name} VALUES ({marks})"),
                    params_from_iter(row.iter().map(value)),
                )?;
            }
        }
        let mut statement = sqlite.prepare(&ote_sql::render(view, &self.schema))?;
        for (name, given) in &input.session {
            if let Some(position) = statement.parameter_index(&format!(":{name}"))? {
                statement.raw_bind_parameter(position, value(given))?;
            }
        }
        let found = statement.raw_query().next()?.is_some();
        Ok(found)
    }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn value(value: &Value) -> Stored {
    match value {
        Value::Boolean(flag) => Stored::Integer(i64::from(*flag)),
        Value::Integer(n) => Stored::Integer(*n),
        other => other.to_text().map_or(Stored::Null, Stored::Text),
    }
}
