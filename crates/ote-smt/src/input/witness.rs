//! The one row that a query gives to the handler.

use ote_model::{Aggregate, Expr, Field, Op, Select, Type, Value};
use z3::Model;
use z3::ast::{Bool, Int};

use super::database::holds;
use super::encoder::Encoder;
use super::scope::{RowRef, Scope};
use super::sym::{Data, Sym, all, any, constant, implies};

impl Encoder {
    /// Chooses a row for each source. Returns the choice, and the condition under which it is in the result.
    pub(super) fn choose(&mut self, select: &Select) -> (Bool, Scope) {
        let outer = Scope::default();
        if select.is_aggregate() && select.group_by.is_empty() {
            let members = self.members(select, &outer);
            let scope = self.one_group(select, members, &outer);
            return (self.having(select, &scope), scope);
        }
        let (mut scope, mut conditions) = (outer.clone(), Vec::new());
        for source in &select.from {
            let rows = self.candidates(source, &outer);
            let rows = self.matching(source, &rows, None, &scope);
            let choices: Vec<_> = rows.iter().map(|(_, row)| (Bool::fresh_const("pick"), row.clone())).collect();
            conditions.push(any(choices.iter().map(|(picked, _)| picked.clone())));
            conditions.extend(choices.iter().zip(rows).map(|((picked, _), (matches, _))| implies(picked, matches)));
            scope = scope.with(source.alias, RowRef::Choice(choices.into()));
        }
        conditions.push(self.is(&select.filter, true, &scope));
        if select.is_aggregate() {
            let members = self.members(select, &outer);
            scope = self.group_of(select, &scope, &members);
            conditions.push(self.having(select, &scope));
        }
        (all(conditions), scope)
    }

    pub(super) fn output(&self, field: Field) -> Option<(Expr, Scope)> {
        let witness = self.witnesses.get(&field.query)?;
        Some((witness.outputs.get(field.index)?.clone(), witness.scope.clone()))
    }

    pub(super) fn field(&mut self, field: Field) -> Sym {
        if let Some(known) = self.fields.get(&field) {
            return known.clone();
        }
        let Some((output, scope)) = self.output(field) else { return Sym::null(field.sort.ty) };
        let reader = self.encoding.replace(self.witnesses[&field.query].literal);
        let value = self.term(&output, &scope);
        let value = if is_count(&output) && !scope.bounded { self.padded(&value) } else { value };
        self.encoding = reader;
        self.fields.insert(field, value.clone());
        value
    }

    /// The field's value in a model. One that was only tested for null has no term, and is read from its row.
    pub(super) fn picked(&self, model: &Model, field: Field) -> Option<Value> {
        if let Some(sym) = self.fields.get(&field) {
            return Some(self.database.value(model, sym));
        }
        let witness = self.witnesses.get(&field.query)?;
        let Expr::Column(column) = witness.outputs.get(field.index)? else { return None };
        let RowRef::Choice(candidates) = witness.scope.row(column.alias)? else { return None };
        match &candidates.iter().find(|(picked, _)| holds(model, picked)).or(candidates.last())?.1 {
            RowRef::Stored { table, row } => Some(self.database.stored(model, *table, *row, column.index)),
            RowRef::Derived(values) => Some(self.database.value(model, &values[column.index])),
            RowRef::Missing | RowRef::Choice(_) => Some(Value::Null),
        }
    }

    /// A count may include rows beyond the bounds, so that `count > 100` has both outcomes.
    fn padded(&mut self, count: &Sym) -> Sym {
        let padded = Sym { ty: Type::Integer, null: constant(false), data: Data::fresh(Type::Integer) };
        let (claimed, real) = (padded.number(Type::Integer), count.number(Type::Integer));
        self.solver.assert(any([padded.matches(count), all([claimed.gt(&real), real.gt(Int::from_i64(0))])]));
        self.hint(padded.matches(count));
        padded
    }
}

fn is_count(output: &Expr) -> bool {
    matches!(output, Expr::Apply(Op::Aggregate { function: Aggregate::Count, .. }, _))
}
