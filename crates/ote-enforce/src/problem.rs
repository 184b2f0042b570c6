//! States a query and the rows before it for the prover, with variables for values.
//!
//! Each thing that is known is a premise of its own, so that a proof can say which few it needs.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Expr, Name, Op, Param, Select, Type, Value};
use serde::{Deserialize, Serialize};

use crate::evaluate::{holds, variable};
use crate::pattern::{Pattern, PatternId, Place, number};
use crate::selection::Selection;
use crate::trace::{Entry, Trace};
use crate::vocabulary::{Domain, Holder, Test, Vocabulary};

/// Of premises that say what a result lacks, and of the variables to which one side of a test of two is applied.
const MOST_ABSENCES: usize = 48;
const MOST_RIVALS: usize = 8;

/// A pattern by its id, and the variable of each of its arguments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    pub pattern: PatternId,
    pub arguments: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Variable(usize),
    /// Null, true or false.
    Constant(Value),
}

pub enum Premise {
    Row(Call),
    /// `row` is the position of that premise.
    Cell {
        row: usize,
        cell: usize,
        content: Content,
    },
    /// The query has no row at all, or none with this variable in this cell.
    Lack(Call, Option<(usize, usize)>),
    Guard(Expr),
}

struct Variable {
    domain: Domain,
    term: Expr,
    holders: Vec<Holder>,
}

pub struct Problem {
    /// The first are those of the session parameters, which have no value if they are null.
    variables: Vec<Variable>,
    pub values: Vec<Option<Value>>,
    pub goal: (Call, Select),
    pub premises: Vec<(Premise, Select)>,
}

impl Problem {
    pub fn new(pattern: &Pattern, arguments: &[Value], session: &[Option<Value>], vocabulary: &Vocabulary) -> Self {
        let variables = vocabulary.params.iter().enumerate().map(|(at, param)| Variable {
            domain: vocabulary.domain(vocabulary.param(at)),
            term: Expr::Param(param.clone()),
            holders: Vec::new(),
        });
        let goal = (Call { pattern: pattern.id, arguments: Vec::new() }, pattern.select.clone());
        let mut problem = Self { variables: variables.collect(), values: session.to_vec(), goal, premises: Vec::new() };
        problem.goal = problem.call(pattern, arguments);
        problem
    }

    /// `negated` has the tables in which some view asks for no row.
    pub fn assume(&mut self, trace: &Trace, selection: &Selection, negated: &BTreeSet<Name>, vocabulary: &Vocabulary) {
        selection.rows.iter().for_each(|(at, row)| self.assume_row(&trace.entries[*at], *row));
        let results = selection.results.iter().map(|at| &trace.entries[*at]);
        let results =
            results.filter(|it| it.complete && it.pattern.select.tables().iter().any(|it| negated.contains(*it)));
        let (empty, others): (Vec<_>, Vec<_>) = results.partition(|entry| entry.rows.is_empty());
        let lacks = empty.into_iter().map(|entry| (entry, None)).chain(others.into_iter().flat_map(|entry| {
            let pairs = (0..entry.pattern.cells.len()).cartesian_product(0..self.variables.len());
            let lacked = pairs.filter(|(cell, at)| {
                self.variables[*at].domain == entry.pattern.cells[*cell].1.domain
                    && self.values[*at].as_ref().is_some_and(|value| entry.lacks(*cell, value))
            });
            lacked.map(|pair| (entry, Some(pair))).collect_vec()
        }));
        lacks.take(MOST_ABSENCES).collect_vec().into_iter().for_each(|(entry, cell)| self.assume_lack(entry, cell));
        let guards = vocabulary.tests.iter().flat_map(|test| self.guards(test, vocabulary)).unique().collect_vec();
        // One that fixes a value implies the others about it, but for those that a function stands in.
        let fixed = guards.iter().filter_map(constant_test).collect_vec();
        let implied = |guard: &Expr| matches!(guard, Expr::Apply(Op::Not, args) if constant_test(&args[0]).is_some_and(|it| fixed.contains(&it)));
        for guard in guards.iter().filter(|guard| !implied(guard)) {
            let stated = guard.rewrite(&mut |term| match term {
                Expr::Column(column) => Some(self.variables[column.index].term.clone()),
                _ => None,
            });
            self.premises.push((Premise::Guard(guard.clone()), claim(stated)));
        }
    }

    fn variable(&mut self, place: Place, value: &Value) -> usize {
        let same = |at: &usize| self.variables[*at].domain == place.domain && self.values[*at].as_ref() == Some(value);
        let at = (0..self.variables.len()).find(same).unwrap_or_else(|| {
            let term = Expr::Param(Param::session(&format!("value {}", self.variables.len()), place.ty));
            self.variables.push(Variable { domain: place.domain, term, holders: Vec::new() });
            self.values.push(Some(value.clone()));
            self.variables.len() - 1
        });
        self.variables[at].holders.push(place.holder);
        at
    }

    fn call(&mut self, pattern: &Pattern, values: &[Value]) -> (Call, Select) {
        let arguments = pattern.arguments.iter().zip(values).map(|(place, it)| self.variable(*place, it)).collect_vec();
        let select = pattern.select.rewrite(&mut |term| Some(self.variables[arguments[number(term)?]].term.clone()));
        (Call { pattern: pattern.id, arguments }, select)
    }

    /// Each cell is behind a switch, which is a premise.
    fn assume_row(&mut self, entry: &Entry, row: usize) {
        let ((call, select), position) = (self.call(&entry.pattern, &entry.arguments), self.premises.len());
        let (rows, outputs) = row_of(select);
        let (mut filter, mut cells) = (vec![rows.filter], Vec::new());
        for (cell, ((output, place), value)) in entry.pattern.cells.iter().zip(&entry.rows[row]).enumerate() {
            let (Some(value), column) = (value, outputs[*output].clone()) else { continue };
            let (content, test) = match value {
                Value::Null => (Content::Constant(Value::Null), column.null_test()),
                Value::Boolean(_) => (Content::Constant(value.clone()), column.equals(Expr::Lit(value.clone()))),
                _ => {
                    let at = self.variable(*place, value);
                    (Content::Variable(at), column.equals(self.variables[at].term.clone()))
                }
            };
            let switch = Expr::Param(Param::session(&format!("cell {position} {cell}"), Type::Boolean));
            filter.push(Expr::or([!switch.clone(), test]));
            cells.push((Premise::Cell { row: position, cell, content }, claim(switch)));
        }
        self.premises.push((Premise::Row(call), Select::plain(Vec::new(), rows.from, Expr::and(filter))));
        self.premises.extend(cells);
    }

    fn assume_lack(&mut self, entry: &Entry, lacked: Option<(usize, usize)>) {
        let (call, select) = self.call(&entry.pattern, &entry.arguments);
        let test = lacked.map(|(cell, at)| {
            select.outputs[entry.pattern.cells[cell].0].clone().equals(self.variables[at].term.clone())
        });
        let rows = Select::plain(Vec::new(), select.from, Expr::and(test.into_iter().chain([select.filter])));
        self.premises.push((Premise::Lack(call, lacked), claim(!Expr::exists(rows))));
    }

    /// How the test's sides compare, for each choice of variables for its columns.
    fn guards(&self, test: &Test, vocabulary: &Vocabulary) -> Vec<Expr> {
        let fits = |holder: Holder| {
            let (alone, domain) = (test.columns.len() == 1, vocabulary.domain(holder));
            let all = self.variables.iter().positions(move |it| {
                it.holders.contains(&holder) || (it.domain == domain && (alone || it.holders.is_empty()))
            });
            all.take(if alone { usize::MAX } else { MOST_RIVALS }).collect_vec()
        };
        if test.columns.len() > 2 {
            return Vec::new();
        }
        let choices = test.columns.iter().map(|(_, holder)| fits(*holder)).multi_cartesian_product();
        let relation = |choice: Vec<usize>| {
            let [a, b] = test.sides.each_ref().map(|side| {
                side.rewrite(&mut |term| {
                    match term {
                        Expr::Column(own) => Some(choice[test.columns.iter().position(|(it, _)| it == own)?]),
                        Expr::Param(param) => vocabulary.params.iter().position(|known| known == param),
                        _ => None,
                    }
                    .map(|at| variable(at, term.sort().ty, test.collated))
                })
            });
            let (equal, less) =
                (a.clone().equals(b.clone()), |a: &Expr, b: &Expr| Expr::compare(Op::Lt, a.clone(), b.clone()));
            let others = if test.ordered { vec![less(&a, &b), less(&b, &a)] } else { vec![!equal.clone()] };
            let is_true = |guard: &Expr| holds(guard, &self.values) && *guard != Expr::TRUE;
            // The prover knows nothing of the order of two types, not even that it goes one way.
            let mixed = (test.ordered && a.sort().ty != b.sort().ty).then(|| [!less(&a, &b), !less(&b, &a)]);
            others.into_iter().chain([equal]).chain(mixed.into_iter().flatten()).filter(is_true).collect_vec()
        };
        choices.flat_map(relation).collect()
    }
}

/// What must exist for the query to have a row, and the outputs then. Aggregates need nothing, and are subqueries.
fn row_of(select: Select) -> (Select, Vec<Expr>) {
    if !select.is_aggregate() {
        let outputs = select.outputs.clone();
        return (select, outputs);
    }
    let alone = |output: &Expr| Expr::Scalar(Box::new(Select { outputs: vec![output.clone()], ..select.clone() }));
    (claim(Expr::TRUE), select.outputs.iter().map(alone).collect())
}

/// The term that the guard equates with a constant.
fn constant_test(guard: &Expr) -> Option<&Expr> {
    guard.sides().filter(|(_, right)| matches!(right, Expr::Lit(_))).map(|(left, _)| left)
}

fn claim(condition: Expr) -> Select {
    Select::plain(Vec::new(), Vec::new(), condition)
}
