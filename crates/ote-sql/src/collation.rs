//! Columns whose `=` ignores letter case, and text of a type of its own.
//!
//! The model's `=` is identity, as Ruby's is. The database's `=` on such a column is `=` on `LOWER` of its sides.

use ote_model::{ColumnDef, Dialect, Expr, Op, Rule, Schema, Select, Type, Value};

/// Ids, references to them and listed values are taken to be spelt in one way, so that joins on them stay plain.
pub(crate) fn exempt_keys_and_lists(schema: &mut Schema) {
    let keys = schema.tables.values().flat_map(|table| table.primary_key.iter().map(|at| (table.name.clone(), *at)));
    let mut exact: Vec<_> = keys.collect();
    for constraint in &schema.constraints {
        match &constraint.rule {
            Rule::Contained { subset, superset } => {
                for side in [subset, superset] {
                    exact.extend(side.outputs.iter().flat_map(Expr::free_columns).filter_map(|column| {
                        let source = side.from.iter().find(|source| source.alias == column.alias)?;
                        Some((source.table_name()?.clone(), column.index))
                    }));
                }
            }
            Rule::Check { table, predicate } => {
                exact.extend(predicate.conjuncts().iter().filter_map(listed).map(|index| (table.clone(), index)));
            }
            Rule::Rows { table, rows } => exact.extend(rows.iter().flatten().map(|(at, _)| (table.clone(), *at))),
            Rule::Unique { .. } => {}
        }
    }
    exact.into_iter().for_each(|(table, index)| schema.tables[&table].columns[index].caseless = false);
}

/// The column whose values the test lists.
fn listed(test: &Expr) -> Option<usize> {
    let [column] = test.free_columns()[..] else { return None };
    let is_option = |option: &Expr| matches!(option.sides(), Some((Expr::Column(_), Expr::Lit(_))));
    let mut options = test.disjuncts().iter().filter(|option| !matches!(option, Expr::Apply(Op::IsNull, _))).peekable();
    (options.peek().is_some() && options.all(is_option)).then_some(column.index)
}

/// What the database's `left = right` means. `is_caseless` is asked of columns.
pub(crate) fn equality(sides: [Expr; 2], is_caseless: impl Fn(&Expr) -> bool) -> Expr {
    let folds = ignores_case(sides.each_ref(), &is_caseless);
    let [left, right] = sides.map(|side| match unforced(&side).filter(|inner| is_caseless(inner)) {
        Some(column) => column.clone(),
        None if folds => Expr::apply(Op::Call("LOWER".into(), Type::Text), vec![side]),
        None => side,
    });
    left.equals(right)
}

/// The query with each equality as the database must be given it.
pub(crate) fn spelt(select: &Select, schema: &Schema) -> Select {
    let sources = select.sources();
    let definition = |term: &Expr| schema.definition(term.column()?, sources.iter().copied());
    let is_special = |term: &Expr| definition(term).is_some_and(|def| def.caseless || def.native.is_some());
    if !select.any(is_special) {
        return select.clone();
    }
    select.rewrite(&mut |expr| spelt_equality(expr, &definition, schema.dialect))
}

fn spelt_equality<'a>(
    test: &Expr,
    definition: &impl Fn(&Expr) -> Option<&'a ColumnDef>,
    dialect: Dialect,
) -> Option<Expr> {
    let (left, right) = test.sides()?;
    let is_caseless = |term: &Expr| definition(term).is_some_and(|def| def.caseless);
    let unfolded = |side: &'_ Expr| match side {
        Expr::Lit(Value::Text(text)) if text.to_lowercase() == **text => Some(side.clone()),
        _ => side.unlowered().cloned(),
    };
    let bare = unfolded(left).zip(unfolded(right)).filter(|(a, b)| ignores_case([a, b], &is_caseless));
    let spelling = |side: &Expr, other: &Expr| {
        let native = definition(side).and_then(|def| def.native.as_ref());
        let clashes = native.is_some()
            && !matches!(other, Expr::Lit(_) | Expr::Param(_))
            && native != definition(other).and_then(|def| def.native.as_ref());
        if clashes || (is_caseless(side) && has_case(other)) {
            forced(side.clone(), dialect)
        } else {
            side.rewrite(&mut |inner| spelt_equality(inner, definition, dialect))
        }
    };
    let (left, right) = bare.unwrap_or_else(|| (spelling(left, right), spelling(right, left)));
    Some(Expr::Apply(Op::Eq, vec![left, right]))
}

fn ignores_case(sides: [&Expr; 2], is_caseless: &impl Fn(&Expr) -> bool) -> bool {
    let insists = |side: &Expr| (matches!(side, Expr::Column(_)) && !is_caseless(side)) || unforced(side).is_some();
    sides.into_iter().any(is_caseless) && sides.into_iter().all(|side| has_case(side) && !insists(side))
}

fn has_case(term: &Expr) -> bool {
    match term {
        Expr::Lit(value) => matches!(value, Value::Text(text) if text.chars().any(char::is_alphabetic)),
        _ => term.sort().ty == Type::Text,
    }
}

/// The column as plain text, which is compared letter by letter.
pub(crate) fn forced(column: Expr, dialect: Dialect) -> Expr {
    match dialect {
        Dialect::Sqlite => Expr::Apply(Op::Concat, vec![column, Expr::Lit(Value::text(""))]),
        Dialect::Postgresql => Expr::Apply(Op::Call("CAST AS TEXT".into(), Type::Text), vec![column]),
        Dialect::Mysql => Expr::Apply(Op::Call("CAST AS BINARY".into(), Type::Other), vec![column]),
    }
}

fn unforced(term: &Expr) -> Option<&Expr> {
    let Expr::Apply(op, args) = term else { return None };
    match (op, args.as_slice()) {
        (Op::Concat, [column, empty]) if *empty == Expr::Lit(Value::text("")) => Some(column),
        (Op::Call(name, _), [column]) if matches!(&**name, "CAST AS TEXT" | "CAST AS BINARY") => Some(column),
        _ => None,
    }
}
