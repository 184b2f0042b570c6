//! The terms of a query's outputs.

use ote_model::{Catalog, Column, Expr, Field, Join, Name, Op, QueryId, Rule, Schema, Select, Sort, Value};

use super::{Recorder, Term};

impl Recorder {
    /// An output that the filter equates with a known term is that term, so that equal values have one name.
    /// None stands for a constant.
    pub(super) fn fields(&mut self, query: QueryId) -> Vec<Option<Term>> {
        let select = self.catalog.query(query).clone();
        let fields = select.outputs.iter().enumerate().map(|(index, output)| {
            let nullable = output.sort().nullable && !never_null(&self.schema, &select, output);
            let field = Expr::Field(Field { query, index, sort: Sort { nullable, ..output.sort() } });
            match (known(&select, output), self.implied(&select, output)) {
                (Some(Expr::Lit(_)), _) => None,
                (None, Some((earlier, index))) => self.fields(earlier)[index],
                (term, _) => Some(self.term(term.unwrap_or(field))),
            }
        });
        fields.collect()
    }

    /// `table.column`, for messages.
    pub fn column_name(&self, term: Term) -> Option<String> {
        column_name(&self.catalog, &self.schema, self.expr(term))
    }

    /// The values that the constraints allow for a term, if they list them.
    pub fn domain(&self, term: Term) -> Option<Vec<Value>> {
        let (table, index) = origin(&self.catalog, self.expr(term))?;
        let mut values = allowed_values(&self.schema, table, index)?;
        let Expr::Field(field) = self.expr(term) else { return None };
        let select = self.catalog.query(field.query);
        let is_output = |column: &Column| select.outputs[field.index] == Expr::Column(*column);
        for wanted in select.filter.conjuncts().iter().filter_map(|conjunct| listed(conjunct, is_output)) {
            values.retain(|value| wanted.contains(value));
        }
        Some(values)
    }
}

/// The table and column that a term is read from.
pub fn origin<'a>(catalog: &'a Catalog, term: &Expr) -> Option<(&'a Name, usize)> {
    let field = term.field()?;
    let select = catalog.query(field.query);
    stored(select, &select.outputs[field.index])
}

pub fn column_name(catalog: &Catalog, schema: &Schema, term: &Expr) -> Option<String> {
    origin(catalog, term).map(|(table, index)| format!("{table}.{}", schema.tables[table].columns[index].name))
}

pub fn allowed_values(schema: &Schema, table: &Name, index: usize) -> Option<Vec<Value>> {
    if let Some(rows) = schema.fixed_rows(table) {
        let value = |row: &Vec<(usize, Value)>| row.iter().find(|(at, _)| *at == index).map(|cell| cell.1.clone());
        return rows.iter().map(value).collect();
    }
    checks(schema, table).find_map(|check| listed(check, |column| column.index == index))
}

/// The values of `column IN (…)`.
fn listed(predicate: &Expr, is_column: impl Fn(&Column) -> bool) -> Option<Vec<Value>> {
    let options = predicate.disjuncts().iter().filter(|option| !matches!(option, Expr::Apply(Op::IsNull, _)));
    let values = options.map(|option| match option.sides()? {
        (Expr::Column(column), Expr::Lit(value)) if is_column(column) => Some(value.clone()),
        _ => None,
    });
    values.collect::<Option<Vec<_>>>().filter(|values| !values.is_empty())
}

pub fn stored<'a>(select: &'a Select, output: &Expr) -> Option<(&'a Name, usize)> {
    let Expr::Column(Column { alias, index, .. }) = output else { return None };
    Some((select.from.iter().find(|source| source.alias == *alias)?.table_name()?, *index))
}

fn checks<'a>(schema: &'a Schema, table: &'a Name) -> impl Iterator<Item = &'a Expr> {
    schema.constraints.iter().flat_map(move |constraint| match &constraint.rule {
        Rule::Check { table: name, predicate } if name == table => predicate.conjuncts(),
        _ => &[],
    })
}

pub fn known(select: &Select, output: &Expr) -> Option<Expr> {
    let mut class = vec![output];
    for next in 0.. {
        let member = *class.get(next)?;
        let outside =
            !member.any(|expr| matches!(expr, Expr::Column(_) | Expr::Scalar(_) | Expr::Apply(Op::Ruby(..), _)));
        if outside && !member.has_aggregate() && member.sort().ty == output.sort().ty {
            return Some(member.clone());
        }
        for (a, b) in select.filter.conjuncts().iter().filter_map(Expr::sides) {
            let other = if a == member { b } else { a };
            if (a == member || b == member) && !class.contains(&other) {
                class.push(other);
            }
        }
    }
    None
}

pub fn never_null(schema: &Schema, select: &Select, output: &Expr) -> bool {
    let rejects_null = |conjunct: &Expr, column: &Expr| match conjunct {
        Expr::Apply(Op::Eq | Op::Lt | Op::Le, args) => args.contains(column),
        Expr::Apply(Op::Not, args) => args[0] == *column || args[0] == column.clone().null_test(),
        other => other == column,
    };
    let Expr::Column(column) = output else { return false };
    let inner = select.from.iter().any(|source| source.alias == column.alias && source.join == Join::Inner);
    select.filter.conjuncts().iter().any(|conjunct| rejects_null(conjunct, output))
        || stored(select, output).filter(|_| inner).is_some_and(|(table, index)| {
            let required = !schema.tables[table].column(Rule::ROW, index).null_test();
            checks(schema, table).any(|check| *check == required)
        })
}
