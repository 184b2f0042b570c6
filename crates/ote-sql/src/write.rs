//! `INSERT`, `UPDATE` and `DELETE`, lowered by way of the queries that give their rows and values.

use itertools::Itertools;
use ote_model::{Alias, Change, Dialect, Expr, Schema, Select, Source, Table, Value, Verb};
use sqlparser::ast::{self, AssignmentTarget, OnConflictAction, OnInsert, SelectItem, SetExpr};
use sqlparser::parser::Parser;

use crate::error::{Error, Result};
use crate::lower::{Lowering, Origin};
use crate::slots::{Slot, Slots};
use crate::statement::parse_view;
use crate::syntax;

/// Parsed once for each text, and lowered once for each list of terms.
#[derive(Clone, Debug)]
pub struct Write {
    statement: ast::Statement,
    slots: Slots,
    dialect: Dialect,
}

type Cells<'a> = Vec<(&'a ast::ObjectName, &'a ast::Expr)>;

impl Write {
    pub fn parse(sql: &str, dialect: Dialect) -> Result<Self> {
        let (slots, tokens) = Slots::find(syntax::tokenize(sql, dialect)?);
        Ok(Self { statement: syntax::whole(tokens, dialect, Parser::parse_statement)?, slots, dialect })
    }

    pub fn slots(&self) -> &[Slot] {
        &self.slots.all
    }

    pub fn contexts(&self) -> &[u64] {
        &self.slots.contexts
    }

    /// Between them, they make every change that the statement can. `terms` is as for a query.
    pub fn to_changes(&self, schema: &Schema, terms: &[Option<Expr>]) -> Result<Vec<Change>> {
        Reader { write: self, schema, origin: Origin::Application(terms) }.changes()
    }
}

/// Reads one statement of a write policy. A `SELECT` of a name stands for a job.
pub fn parse_change(sql: &str, schema: &Schema) -> Result<Change> {
    let write = Write::parse(sql, schema.dialect)?;
    if !matches!(write.statement, ast::Statement::Query(_)) {
        let changes = Reader { write: &write, schema, origin: Origin::View }.changes()?;
        return changes.into_iter().exactly_one().map_err(|_| invalid("write one statement for each change"));
    }
    let Select { outputs, from, filter, .. } =
        Some(parse_view(sql, schema)?).filter(Select::is_plain).ok_or_else(no_job)?;
    let [Expr::Lit(Value::Text(name))] = outputs.as_slice() else { return Err(no_job()) };
    Ok(Change { from, filter, ..Change::job(name.clone()) })
}

fn replaces() -> Error {
    Error::Unsupported("a write that replaces rows".into())
}

fn no_job() -> Error {
    invalid("in a write policy, a SELECT gives only the name of a job")
}

fn invalid(message: &str) -> Error {
    Error::Invalid(message.into())
}

struct Reader<'a> {
    write: &'a Write,
    schema: &'a Schema,
    origin: Origin<'a>,
}

impl<'a> Reader<'a> {
    fn changes(&self) -> Result<Vec<Change>> {
        match &self.write.statement {
            ast::Statement::Insert(insert) => self.insert(insert),
            ast::Statement::Update(update) if update.or == Some(ast::SqliteOnConflict::Replace) => Err(replaces()),
            ast::Statement::Update(update) => {
                let others = update.from.iter().flat_map(|from| match from {
                    ast::UpdateTableFromKind::BeforeSet(tables) | ast::UpdateTableFromKind::AfterSet(tables) => tables,
                });
                let from = [&update.table].into_iter().chain(others).cloned().collect();
                Ok(vec![self.of_rows(Verb::Update, from, &update.selection, &assigned(&update.assignments)?)?])
            }
            ast::Statement::Delete(delete) if delete.tables.is_empty() => {
                let (ast::FromTable::WithFromKeyword(own) | ast::FromTable::WithoutKeyword(own)) = &delete.from;
                let from = own.iter().chain(delete.using.iter().flatten()).cloned().collect();
                Ok(vec![self.of_rows(Verb::Delete, from, &delete.selection, &Cells::new())?])
            }
            _ => Err(Error::Unsupported("a write that is no INSERT, UPDATE or DELETE of one table".into())),
        }
    }

    /// The first of `from` is the table that is changed.
    fn of_rows(
        &self,
        verb: Verb,
        from: Vec<ast::TableWithJoins>,
        filter: &Option<ast::Expr>,
        cells: &Cells,
    ) -> Result<Change> {
        let select = self.select(cells.iter().map(|(_, value)| *value), |select| {
            (select.from, select.selection) = (from, filter.clone());
        })?;
        let row = select.from.first().and_then(|source| Some((source.alias, self.schema.table(source.table_name()?)?)));
        let (alias, table) = row.ok_or_else(|| invalid("only a table can be changed"))?;
        let cells = named(table, cells.iter().map(|(name, _)| last(name)), select.outputs)?;
        Ok(Change { cells, from: select.from, filter: select.filter, ..Change::new(verb, table, alias) })
    }

    fn insert(&self, insert: &ast::Insert) -> Result<Vec<Change>> {
        let ast::TableObject::TableName(name) = &insert.table else {
            return Err(invalid("only a table can be changed"));
        };
        let table = self.schema.table(&name.0.iter().filter_map(|part| part.as_ident()).map(|it| &it.value).join("."));
        let table = table.or_else(|| self.schema.table(last(name)));
        let table = table.ok_or_else(|| Error::Invalid(format!("there is no table `{}`", last(name))))?;
        if insert.replace_into || insert.or == Some(ast::SqliteOnConflict::Replace) {
            return Err(replaces());
        }
        let rows = match insert.source.as_deref().map(|source| (source, &*source.body)) {
            None => vec![Select::plain(Vec::new(), Vec::new(), Expr::TRUE)],
            Some((_, SetExpr::Values(values))) => {
                values.rows.iter().map(|row| self.select(row.iter(), |_| {})).try_collect()?
            }
            Some((source, _)) => vec![self.lower(source.clone())?],
        };
        let listed = insert.columns.iter().map(last).collect_vec();
        let all = table.columns.iter().map(|def| &*def.name).collect_vec();
        let mut changes = Vec::new();
        for row in rows {
            if row.is_aggregate() {
                return Err(Error::Unsupported("an INSERT of aggregates".into()));
            }
            let names = if listed.is_empty() && !row.outputs.is_empty() { &all } else { &listed };
            let mut cells = named(table, names.iter().copied(), row.outputs)?;
            cells
                .extend(cells.is_empty().then(|| (table.primary_key.first().copied().unwrap_or(0), Expr::any_value())));
            let new =
                Change { cells, from: row.from, filter: row.filter, ..Change::new(Verb::Insert, table, Alias(0)) };
            changes.extend(
                insert
                    .on
                    .iter()
                    .map(|on| self.on_conflict(on, &new, table))
                    .flatten_ok()
                    .collect::<Result<Vec<_>>>()?,
            );
            changes.push(new);
        }
        Ok(changes)
    }

    /// The updates that an upsert makes in place of `new`. A value that is not just the new row's may be anything.
    fn on_conflict(&self, on: &OnInsert, new: &Change, table: &Table) -> Result<Vec<Change>> {
        let (target, assignments) = match on {
            OnInsert::DuplicateKeyUpdate(assignments) => (None, assignments),
            OnInsert::OnConflict(ast::OnConflict { conflict_target, action: OnConflictAction::DoUpdate(update) }) => {
                (conflict_target.as_ref(), &update.assignments)
            }
            _ => return Ok(Vec::new()),
        };
        let keys: Vec<Vec<usize>> = match target {
            Some(ast::ConflictTarget::Columns { columns: names, .. }) => {
                vec![names.iter().map(|name| position(table, &name.value)).try_collect()?]
            }
            _ => self.schema.keys(&table.name).map(<[usize]>::to_vec).collect(),
        };
        let mut cells = Vec::new();
        for (name, value) in assigned(assignments)? {
            let at = position(table, last(name))?;
            let is_new = match value {
                ast::Expr::CompoundIdentifier(parts) => {
                    matches!(parts.as_slice(), [row, own] if *row.value != *table.name && own.value == last(name))
                }
                _ => value.to_string().starts_with("VALUES("),
            };
            // MySQL's way to skip a duplicate is to set a column to itself.
            if !matches!(value, ast::Expr::Identifier(own) if own.value == last(name)) {
                cells.push((at, new.value(at).filter(|_| is_new).cloned().unwrap_or_else(Expr::any_value)));
            }
        }
        let alias = new.free_alias();
        let updates = keys.into_iter().filter(|_| !cells.is_empty()).filter_map(|key| {
            let same = key.iter().map(|at| Some(table.column(alias, *at).equals(new.value(*at)?.clone())));
            let filter = Expr::and(same.chain([Some(new.filter.clone())]).collect::<Option<Vec<_>>>()?);
            let from = [vec![Source::table(alias, &table.name)], new.from.clone()].concat();
            Some(Change { cells: cells.clone(), from, filter, ..Change::new(Verb::Update, table, alias) })
        });
        Ok(updates.collect())
    }

    /// The query with these outputs, and the rest that `complete` gives it.
    fn select<'e>(
        &self,
        outputs: impl Iterator<Item = &'e ast::Expr>,
        complete: impl FnOnce(&mut ast::Select),
    ) -> Result<Select> {
        let tokens = syntax::tokenize("SELECT NULL", self.write.dialect)?;
        let mut query = *syntax::whole(tokens, self.write.dialect, Parser::parse_query)?;
        let outputs = outputs.cloned().map(SelectItem::UnnamedExpr).collect_vec();
        let count = outputs.len();
        if let SetExpr::Select(select) = &mut *query.body {
            select.projection = outputs;
            complete(select);
        }
        let mut select = self.lower(query)?;
        select.outputs.truncate(count);
        Ok(select)
    }

    /// A parameter may be used before the comparison that shows its type, so the first pass only learns types.
    fn lower(&self, mut query: ast::Query) -> Result<Select> {
        if let SetExpr::Select(select) = &mut *query.body {
            // It is left to the database, as a new row's id is.
            let is_default = |item: &&mut SelectItem| item.to_string().eq_ignore_ascii_case("DEFAULT");
            let any = || ast::Expr::value(ast::Value::Placeholder(":Any".into()));
            select.projection.iter_mut().filter(is_default).for_each(|item| *item = SelectItem::UnnamedExpr(any()));
        }
        let mut lowering = Lowering::new(self.schema, &self.write.slots, self.origin);
        let first = lowering.statement(&query);
        if lowering.learned_types() { lowering.statement(&query) } else { first }
    }
}

fn assigned(assignments: &[ast::Assignment]) -> Result<Cells<'_>> {
    let cells = assignments.iter().map(|assignment| match &assignment.target {
        AssignmentTarget::ColumnName(name) => Ok((name, &assignment.value)),
        AssignmentTarget::Tuple(_) => Err(Error::unsupported("an assignment to several columns", assignment)),
    });
    cells.collect()
}

fn last(name: &ast::ObjectName) -> &str {
    name.0.last().and_then(|part| part.as_ident()).map_or("", |ident| &ident.value)
}

fn position(table: &Table, name: &str) -> Result<usize> {
    table.position(name).ok_or_else(|| Error::Invalid(format!("there is no column `{name}` in {}", table.name)))
}

fn named<'n>(table: &Table, names: impl Iterator<Item = &'n str>, values: Vec<Expr>) -> Result<Vec<(usize, Expr)>> {
    let columns: Vec<_> = names.map(|name| position(table, name)).try_collect()?;
    if columns.len() != values.len() {
        return Err(Error::Invalid(format!("{} columns get {} values", columns.len(), values.len())));
    }
    let typed = |(at, value): (usize, Expr)| match value {
        Expr::Lit(value) => (at, Expr::Lit(value.coerce(table.columns[at].sort.ty))),
        _ if value.is_any_value() => (at, Expr::any_value()),
        _ => (at, value),
    };
    Ok(columns.into_iter().zip(values).map(typed).collect())
}
