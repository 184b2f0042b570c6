//! Keeps what a run writes apart from its input. A policy is about the database as the request found it.

use ote_model::{Expr, Name, Op, Select, Site, Value};

use super::fields::{origin, stored};
use super::{Bind, Recorder, Term};

/// Rows that a run inserts get ids from here up, far above the generated ones.
pub const FIRST_NEW_ID: i64 = 1_987_000_000;

/// The secure tokens that a run makes start with this. Random ones could not be told from any stored token.
pub const NEW_TOKEN: &str = "OteNewToken";

/// No row of the input has the id of a row that the run made, or refers to it.
pub fn without_new_ids(expr: &Expr) -> Expr {
    expr.rewrite(&mut equals_new_id)
}

pub fn equals_new_id(expr: &Expr) -> Option<Expr> {
    let Expr::Apply(Op::Eq, args) = expr else { return None };
    args.iter().any(|arg| matches!(arg, Expr::Lit(value) if is_new_id(value))).then_some(Expr::FALSE)
}

pub fn is_new_id(value: &Value) -> bool {
    match value {
        Value::Integer(id) => (FIRST_NEW_ID..FIRST_NEW_ID + 1_000_000).contains(id),
        Value::Text(text) => text.get(..NEW_TOKEN.len()).is_some_and(|start| start.eq_ignore_ascii_case(NEW_TOKEN)),
        _ => false,
    }
}

impl Recorder {
    pub(super) fn record_write(&mut self, site: Site, table: Option<&str>, sql: &str, binds: &[Bind]) {
        let name: Option<Name> = table.and_then(|table| self.schema.table(table)).map(|table| table.name.clone());
        self.warn(site, &format!("writes to {} (rolled back)", table.unwrap_or("the database")));
        name.iter().for_each(|table| self.record_insert(site, table, sql, binds));
        self.run.written.extend(name);
    }

    /// Stands for what the run wrote over `term`. A counter that moved by one is likely to do so every time.
    pub(super) fn written(&mut self, term: Term, value: &Value) -> Term {
        let column = origin(&self.catalog, self.expr(term));
        let cells = column.and_then(|(table, index)| Some((self.run.input.tables.get(table)?, index)));
        let moved = |step: &i64| {
            let (Value::Integer(new), Some((rows, index))) = (value, cells) else { return false };
            rows.iter().any(|row| row[index] == Value::Integer(new.saturating_sub(*step)))
        };
        let step = [1, -1].into_iter().find(moved).map(Value::Integer);
        self.opaque("a write", self.expr(term).sort().ty, term, step.into_iter().collect())
    }

    /// The outputs of a result row that hold what this run wrote, and not what its input did.
    pub(super) fn rewritten(&self, select: &Select, cell: &dyn Fn(usize) -> Value) -> Vec<usize> {
        let columns = select.outputs.iter().enumerate().filter_map(|(at, output)| Some((at, stored(select, output)?)));
        let changed = columns.filter(|(at, (table, index))| {
            let value = || cell(*at).coerce(select.outputs[*at].sort().ty);
            let rows = self.run.input.tables.get(*table).map_or(&[][..], Vec::as_slice);
            self.run.written.contains(table)
                && value() != Value::Null
                && !rows.iter().any(|row| row[*index].clone().coerce(value().sort().ty) == value())
        });
        changed.map(|(at, _)| at).collect()
    }
}
