//! From the relational form to SQL for people to read. Parsing the text and rendering it again gives the same text.

mod change;
mod names;
mod predicate;
mod quote;
mod term;
mod time;

use itertools::Itertools;
use ote_model::{Alias, Change, Dialect, Expr, Join, Relation, Schema, Select, Source};

use crate::numbering::number_aliases;
use predicate::Connective;

const WIDTH: usize = 100;
/// The name of a derived table's output that is neither a column nor an aggregate.
const CONSTANT: &str = "computed";

/// SQL in the schema's dialect, with no final semicolon. What SQL cannot say is still printed, for messages.
pub fn render(select: &Select, schema: &Schema) -> String {
    let anchored = Change::of(select).map(|change| change.anchored(schema).select());
    let select = crate::collation::spelt(&number_aliases(anchored.as_ref().unwrap_or(select)), schema);
    let mut printer = Printer::new(schema, &select);
    let clauses = match Change::of(&select) {
        Some(change) => printer.change(&change),
        None => printer.clauses(&select, None),
    };
    let line = one_line(&clauses);
    if line.chars().count() <= WIDTH { line } else { clauses.join("\n") }
}

/// A term that has no free columns.
pub fn render_expr(term: &Expr, schema: &Schema) -> String {
    let holder = number_aliases(&Select::plain(vec![term.clone()], Vec::new(), Expr::TRUE));
    let mut printer = Printer::new(schema, &holder);
    holder.outputs.iter().map(|term| printer.term(term)).collect()
}

/// The name, in quotes if it needs them.
pub fn identifier(name: &str, schema: &Schema) -> String {
    Printer { schema, sources: Vec::new(), qualify: false }.identifier(name)
}

fn one_line(clauses: &[String]) -> String {
    clauses.iter().map(|clause| clause.trim_start()).join(" ")
}

#[derive(Clone)]
struct Visible {
    alias: Option<Alias>,
    name: String,
    columns: Vec<String>,
    /// The table's own name, if it is a full-text table of SQLite.
    full_text: Option<String>,
}

struct Printer<'a> {
    schema: &'a Schema,
    /// Every source named so far. Aliases are unique, so none is ever hidden.
    sources: Vec<Visible>,
    qualify: bool,
}

impl<'a> Printer<'a> {
    fn new(schema: &'a Schema, select: &Select) -> Self {
        Self { schema, sources: Vec::new(), qualify: select.sources().len() > 1 }
    }

    fn subquery(&mut self, select: &Select) -> String {
        format!("({})", one_line(&self.clauses(select, None)))
    }

    /// One entry for each line. `names` is what the outputs of a derived table must be called.
    fn clauses(&mut self, select: &Select, names: Option<&[String]>) -> Vec<String> {
        select.from.iter().for_each(|source| self.introduce(source));
        let distinct = if select.distinct { "DISTINCT " } else { "" };
        let mut lines = vec![format!("SELECT {distinct}{}", self.outputs(select, names))];
        lines.extend(self.sources(&select.from));
        lines.extend(self.conditions("WHERE", &select.filter));
        if !select.group_by.is_empty() {
            // A bare number would be read as the position of an output.
            let key = |key: &Expr| if matches!(key, Expr::Lit(_)) { "0 + 0".into() } else { self.term(key) };
            lines.push(format!("GROUP BY {}", select.group_by.iter().map(key).join(", ")));
        }
        match &select.having {
            Some(having) if *having == Expr::TRUE => lines.push("HAVING TRUE".into()),
            Some(having) => lines.extend(self.conditions("HAVING", having)),
            None => {}
        }
        let orders = select.order_by.iter().filter(|order| !matches!(order.by, Expr::Lit(_)));
        let orders = orders.map(|order| self.term(&order.by) + if order.descending { " DESC" } else { "" }).join(", ");
        lines.extend((!orders.is_empty()).then(|| format!("ORDER BY {orders}")));
        match (&select.limit, &select.offset, self.schema.dialect) {
            (Some(limit), ..) => lines.push(format!("LIMIT {}", self.term(limit))),
            (None, Some(_), Dialect::Sqlite) => lines.push("LIMIT -1".into()),
            (None, Some(_), Dialect::Mysql) => lines.push(format!("LIMIT {}", u64::MAX)),
            (None, ..) => {}
        }
        lines.extend(select.offset.as_ref().map(|offset| format!("OFFSET {}", self.term(offset))));
        lines
    }

    fn conditions(&mut self, keyword: &str, condition: &Expr) -> Vec<String> {
        let tests = self.operands(condition.conjuncts(), Connective::Where).into_iter().enumerate();
        tests.map(|(index, test)| format!("{} {test}", if index == 0 { keyword } else { "  AND" })).collect()
    }

    fn outputs(&mut self, select: &Select, names: Option<&[String]>) -> String {
        let (mut items, mut at) = (Vec::new(), 0);
        while let Some(output) = select.outputs.get(at) {
            let names = names.and_then(|names| names.get(at..));
            if let Some(source) = self.whole_source(select, &select.outputs[at..], names) {
                let alone = select.from.len() == 1;
                items.push(if alone { "*".into() } else { format!("{}.*", self.identifier(&source.name)) });
                at += source.columns.len();
                continue;
            }
            let name = names.and_then(<[String]>::first).filter(|name| self.column_name(output) != Some(name));
            let name = name.map_or_else(String::new, |name| format!(" AS {}", self.identifier(name)));
            items.push(self.term(output) + &name);
            at += 1;
        }
        match (items.is_empty(), names) {
            (true, Some(_)) => format!("1 AS {CONSTANT}",),
            (true, None) => "1".into(),
            (false, _) => items.join(", "),
        }
    }

    /// The source of `select` whose columns, all and in order, begin `outputs`.
    fn whole_source(&self, select: &Select, outputs: &[Expr], names: Option<&[String]>) -> Option<&Visible> {
        let Some(Expr::Column(first)) = outputs.first() else { return None };
        let source = self.source(first.alias).filter(|_| select.from.iter().any(|own| own.alias == first.alias))?;
        let in_place =
            |index| matches!(outputs.get(index), Some(Expr::Column(c)) if (c.alias, c.index) == (first.alias, index));
        let whole = !source.columns.is_empty() && source.full_text.is_none() && (0..source.columns.len()).all(in_place);
        (whole && names.is_none_or(|names| names.starts_with(&source.columns))).then_some(source)
    }

    fn sources(&mut self, from: &[Source]) -> Vec<String> {
        // In PostgreSQL and MySQL, an ON condition cannot see past a comma.
        let commas = from.iter().all(|source| source.join == Join::Inner);
        if commas && !from.is_empty() {
            return vec![format!("FROM {}", from.iter().map(|source| self.relation(source)).join(", "))];
        }
        let mut lines = Vec::new();
        for source in from {
            let relation = self.relation(source);
            match &source.join {
                Join::Inner if lines.is_empty() => lines.push(format!("FROM {relation}")),
                Join::Inner => lines.push(format!("CROSS JOIN {relation}")),
                Join::Left(on) => {
                    if lines.is_empty() {
                        lines.push(format!("FROM (SELECT 1 AS {CONSTANT}) AS {}", self.spare_name()));
                    }
                    lines.push(format!("LEFT JOIN {relation} ON {}", self.term(on)));
                }
            }
        }
        lines
    }

    fn relation(&mut self, source: &Source) -> String {
        let Some(Visible { name, columns, .. }) = self.source(source.alias).cloned() else { return String::new() };
        let relation = match &source.relation {
            Relation::Table(table) if **table == *name => return self.identifier(table),
            Relation::Table(table) => table.split('.').map(|part| self.identifier(part)).join("."),
            Relation::Derived(arms) if arms.is_empty() => format!("(SELECT 1 AS {CONSTANT} WHERE FALSE)",),
            Relation::Derived(arms) => {
                format!("({})", arms.iter().map(|arm| self.arm(arm, &columns, arms.len() > 1)).join(" UNION ALL "))
            }
        };
        format!("{relation} AS {}", self.identifier(&name))
    }

    fn arm(&mut self, arm: &Select, names: &[String], in_union: bool) -> String {
        // SQLite allows neither these clauses nor parentheses on an arm of a union.
        let wrapped = in_union && (arm.limit.is_some() || arm.offset.is_some() || !arm.order_by.is_empty());
        let wrapper = wrapped.then(|| self.spare_name());
        let text = one_line(&self.clauses(arm, Some(names)));
        wrapper.map_or(text.clone(), |name| format!("SELECT * FROM ({text}) AS {name}"))
    }
}
