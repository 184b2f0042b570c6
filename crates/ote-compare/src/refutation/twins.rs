//! Asks the input solver for two databases at once: one with a second copy of each table in which they may differ.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ote_model::{Atom, Catalog, Constraint, Expr, Literal, Name, Relation, Rule, Schema, Select, Table, Type};
use ote_smt::{Answer, InputSolver, filler};

use super::Pair;

/// No table has this in its name.
const SECOND: &str = "\0";

pub struct Freedom {
    /// The tables in which the databases may differ.
    pub varied: BTreeSet<Name>,
    /// The most rows in a table.
    pub rows: usize,
    /// Whether a boolean column may hold null.
    pub null_flags: bool,
}

pub struct Twins<'a> {
    varied: &'a BTreeSet<Name>,
    solver: InputSolver,
    catalog: Catalog,
    difference: Literal,
    /// For each view, the outputs on which the databases must agree, and the literals that say so.
    agreements: BTreeMap<usize, (BTreeSet<usize>, [Literal; 2])>,
}

impl<'a> Twins<'a> {
    pub fn new(query: &Select, schema: &Schema, freedom: &'a Freedom) -> Self {
        let (varied, mut catalog) = (&freedom.varied, Catalog::default());
        let lacking = catalog.intern_query(lacking(query, &moved(query, varied), 0..query.outputs.len()));
        let solver = InputSolver::new(Arc::new(doubled(schema, freedom)), freedom.rows);
        Self { varied, solver, difference: catalog.found(lacking), catalog, agreements: BTreeMap::new() }
    }

    /// Whether this is news. Outputs are added only as they are needed, since most of a wide row is never in question.
    pub fn agree_on(&mut self, number: usize, view: &Select, outputs: &BTreeSet<usize>) -> bool {
        let known = self.agreements.get(&number).map(|(known, _)| known);
        if known.is_some_and(|known| outputs.is_subset(known)) {
            return false;
        }
        let (outputs, other) = (known.map_or(outputs.clone(), |known| known | outputs), moved(view, self.varied));
        let literals = [(view, &other), (&other, view)].map(|(here, there)| {
            let lacking = self.catalog.intern_query(lacking(here, there, outputs.iter().copied()));
            Literal { atom: self.catalog.intern(Atom::Query(lacking)), holds: false }
        });
        self.agreements.insert(number, (outputs, literals));
        true
    }

    pub fn solve(&mut self) -> Option<Pair> {
        let agreements = self.agreements.values().flat_map(|(_, literals)| *literals);
        let literals: Vec<_> = [self.difference].into_iter().chain(agreements).collect();
        let Answer::Found(input) = self.solver.solve(&self.catalog, &literals) else { return None };
        let mut pair = Pair { session: input.session, ..Pair::default() };
        for (name, rows) in input.tables {
            let table: Name = name.trim_end_matches(SECOND).into();
            let sides = [table == name, table != name || !self.varied.contains(&table)];
            for (database, _) in pair.databases.iter_mut().zip(sides).filter(|(_, holds)| *holds) {
                database.insert(table.clone(), rows.clone());
            }
        }
        Some(pair)
    }
}

/// The rows of `here` that no row of `there` matches in these outputs.
fn lacking(here: &Select, there: &Select, outputs: impl Iterator<Item = usize>) -> Select {
    let mut next = 0;
    let (here, there) = (here.renumber(&mut next), there.renumber(&mut next));
    let same = outputs.map(|at| {
        let (a, b) = (here.outputs[at].clone(), there.outputs[at].clone());
        Expr::or([Expr::and([a.clone().null_test(), b.clone().null_test()]), a.equals(b)])
    });
    let matching = Select::plain(Vec::new(), there.from.clone(), Expr::and(same.chain([there.filter.clone()])));
    Select::plain(Vec::new(), here.from.clone(), Expr::and([here.filter.clone(), !Expr::exists(matching)]))
}

fn doubled(schema: &Schema, Freedom { varied, null_flags, .. }: &Freedom) -> Schema {
    let mut doubled = schema.clone();
    for table in doubled.tables.values_mut() {
        for column in &mut table.columns {
            // A cell that nothing reads is then the same in every row of both databases.
            column.sample = Some(filler(column.sort.ty, 0));
            column.sort.nullable &= *null_flags || column.sort.ty != Type::Boolean;
        }
        // The solver would give each copy ids of its own. The key is still among the constraints.
        table.primary_key.retain(|_| !varied.contains(&table.name));
    }
    for name in varied {
        let table = Table { name: second(name, varied), ..doubled.tables[name].clone() };
        doubled.tables.insert(table.name.clone(), table);
    }
    for constraint in &schema.constraints {
        let rule = moved_rule(&constraint.rule, varied);
        doubled.constraints.extend((rule != constraint.rule).then(|| Constraint { rule, ..constraint.clone() }));
    }
    doubled
}

fn second(table: &Name, varied: &BTreeSet<Name>) -> Name {
    if varied.contains(table) { format!("{table}{SECOND}").into() } else { table.clone() }
}

fn moved_rule(rule: &Rule, varied: &BTreeSet<Name>) -> Rule {
    let mut rule = rule.clone();
    match &mut rule {
        Rule::Unique { table, filter: test, .. } | Rule::Check { table, predicate: test } => {
            (*table, *test) = (second(table, varied), moved(&Rule::rows_where(table, test.clone()), varied).filter);
        }
        Rule::Rows { table, .. } => *table = second(table, varied),
        Rule::Contained { subset, superset } => {
            (**subset, **superset) = (moved(subset, varied), moved(superset, varied))
        }
    }
    rule
}

/// The same query on the second database.
fn moved(select: &Select, varied: &BTreeSet<Name>) -> Select {
    select.each_level(&|mut level| {
        for source in &mut level.from {
            if let Relation::Table(table) = &mut source.relation {
                *table = second(table, varied);
            }
        }
        level
    })
}
