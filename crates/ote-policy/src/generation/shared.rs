//! A long guard that many queries share, such as the access check of a large page, becomes a definition.
//!
//! Tidying and pruning would work through it again for each view. So until [`SharedGuards::expand`], views have an
//! *abbreviation* in its place: a subquery that no step can look into. What holds of views with that holds whatever it
//! stands for.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Alias, Column, Condition, Cube, Expr, Join, Label, Name, Op, Relation, Select, Source, Type, View};
use ote_sql::{number_aliases, render};

use super::keyed::keyed;
use super::state::{Accumulator, Draft, Generator};
use crate::canonical::canonical;
use crate::file::digest;
use crate::sentence::english::singular;
use crate::tidy;

/// A guard is long if its ways and their tests come to more than this, as seven ways of one test do, or three of four.
const SHORT: usize = 13;
/// It is shared if this many queries have it.
const MANY_QUERIES: usize = 5;
const GUARD: &str = "guard ";

struct Guard {
    label: Arc<Label>,
    select: Select,
    /// For each of its outputs, the position of that key in the guard's form.
    keys: Vec<usize>,
    approximations: BTreeSet<String>,
}

#[derive(Default)]
pub struct SharedGuards {
    choices: HashSet<Vec<Cube>>,
    /// By the query for the keys of the rows that pass. None for one that no definition can state.
    forms: IndexMap<Select, Option<Guard>>,
}

impl SharedGuards {
    pub fn of(conditions: &[Condition]) -> Self {
        let is_long = |ways: &&Vec<Cube>| ways.len() > 1 && ways.len() + ways.iter().flatten().count() > SHORT;
        let long = conditions.iter().flat_map(|condition| &condition.factors).filter(is_long);
        let shared = long.counts().into_iter().filter(|(_, count)| *count >= MANY_QUERIES);
        Self { choices: shared.map(|(ways, _)| ways.clone()).collect(), forms: IndexMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.choices.is_empty()
    }

    pub fn has(&self, choice: &[Cube]) -> bool {
        self.choices.contains(choice)
    }

    /// The abbreviation of `guard`, which states `choice`, if it is to have one.
    pub(super) fn abbreviate(
        &mut self,
        choice: &[Cube],
        guard: &Expr,
        accumulator: &mut Accumulator,
        generator: &mut Generator,
    ) -> Option<Expr> {
        let form = self.choices.get(choice).and_then(|_| keyed(guard, accumulator, generator.schema))?;
        let entry = self.forms.entry(number_aliases(&form));
        let name = format!("{GUARD}{}", entry.index()).into();
        let guard = entry.or_insert_with(|| generator.guard(&form, choice)).as_ref()?;
        accumulator.approximations.extend(guard.approximations.iter().cloned());
        let keys = guard.keys.iter().map(|at| form.outputs[*at].clone()).collect();
        let call = Expr::Apply(Op::Call(name, Type::Boolean), keys);
        Some(Expr::Scalar(Box::new(Select::plain(vec![call], Vec::new(), Expr::TRUE))))
    }

    pub fn expand(&self, view: View) -> View {
        let alias = Alias(u32::MAX - 1);
        let select = view.select.rewrite(&mut |expr| {
            let (number, keys) = abbreviation(expr)?;
            let Guard { label, select, .. } = self.forms.get_index(number)?.1.as_ref()?;
            let columns = select.outputs.iter().enumerate().map(|(index, it)| Column { alias, index, sort: it.sort() });
            let filter = Expr::and(columns.zip(keys).map(|(column, key)| Expr::Column(column).equals(key.clone())));
            let (relation, label) = (Relation::Derived(vec![select.clone()]), Some(label.clone()));
            let source = Source { alias, relation, join: Join::Inner, label };
            Some(Expr::exists(Select::plain(Vec::new(), vec![source], filter)))
        });
        View { select: number_aliases(&select), ..view }
    }
}

impl Generator<'_> {
    fn guard(&mut self, form: &Select, choice: &[Cube]) -> Option<Guard> {
        let (from, conditions, outputs) = (form.from.clone(), form.filter.conjuncts().to_vec(), form.outputs.clone());
        let views = self.remove_request_params(Draft { from, conditions, outputs, ..Draft::default() });
        let [View { select, approximations, .. }] = <[View; 1]>::try_from(views).ok()?;
        let mut select = canonical(&tidy(&select, self.schema)?, self.schema);
        // Tidying reorders the keys, so each must be of a table of its own.
        let (given, wanted) = (stored(&select)?, stored(form)?);
        let keys: Vec<_> = given.iter().map(|key| wanted.iter().position(|it| it == key)).collect::<Option<_>>()?;
        if keys.len() != wanted.len() || !keys.iter().all_unique() {
            return None;
        }
        let column = |&(table, at): &(&Name, usize)| {
            format!("{}_{}", word(&singular(table)), word(&self.schema.tables[table].columns[at].name)).into()
        };
        let mut columns: Vec<Name> = given.iter().map(column).collect();
        if columns.is_empty() {
            (columns, select.outputs) = (vec!["holds".into()], vec![Expr::integer(1)]);
        }
        let method = self.catalog.method(choice.iter().flatten().map(|literal| literal.atom).unique());
        let own = method.and_then(|method| method.rsplit(['#', '.']).next()).map(|name| format!("_in_{}", word(name)));
        // The guard may have other tests too, or be the failure of these, so it does not take the bare name.
        let name = format!("check{}_{}", own.unwrap_or_default(), digest(&render(&select, self.schema), 2)).into();
        let origin = method.map(|method| format!("a check with tests in {method}").into());
        Some(Guard { label: Arc::new(Label { name, columns, origin }), select, keys, approximations })
    }
}

/// The table and column of each output.
fn stored(select: &Select) -> Option<Vec<(&Name, usize)>> {
    select.outputs.iter().map(|output| select.stored(output)).collect()
}

/// A name that needs no quotes, and is short enough for every database.
fn word(name: &str) -> String {
    name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').take(30).collect::<String>().to_lowercase()
}

/// The number of the guard that the term stands for, and its arguments.
fn abbreviation(expr: &Expr) -> Option<(usize, &[Expr])> {
    let Expr::Scalar(select) = expr else { return None };
    let [Expr::Apply(Op::Call(name, _), arguments)] = select.outputs.as_slice() else { return None };
    Some((name.strip_prefix(GUARD)?.parse().ok()?, arguments))
}
