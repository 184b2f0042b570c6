//! A long guard that many queries share, such as the access check of a large page.
//!
//! Tidying and pruning would work through it again for each view. So it is tidied once, and until [`SharedGuards::expand`]
//! views have an *abbreviation* in its place: a subquery that no step can look into. What holds of views with that holds
//! whatever it stands for.

use std::collections::{BTreeSet, HashSet};

use indexmap::IndexMap;
use itertools::Itertools;
use ote_model::{Condition, Cube, Expr, Op, Param, ParamKind, Select, Type, View};

use super::state::{Draft, Generator, renumbered};
use crate::tidy;

/// A guard with more ways than this is long.
const FEW_WAYS: usize = 6;
/// It is shared if this many queries have it.
const MANY_QUERIES: usize = 50;
const GUARD: &str = "guard ";
const ARGUMENT: &str = "argument ";

#[derive(Default)]
pub struct SharedGuards {
    choices: HashSet<Vec<Cube>>,
    /// Each form of a guard, with parameters for what it reads from the view. Then the same tidied, with its approximations.
    forms: IndexMap<Expr, (Expr, BTreeSet<String>)>,
}

impl SharedGuards {
    pub fn of(conditions: &[Condition]) -> Self {
        let long = conditions.iter().flat_map(|condition| &condition.factors).filter(|ways| ways.len() > FEW_WAYS);
        let shared = long.counts().into_iter().filter(|(_, count)| *count >= MANY_QUERIES);
        Self { choices: shared.map(|(ways, _)| ways.clone()).collect(), forms: IndexMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.choices.is_empty()
    }

    pub fn has(&self, choice: &[Cube]) -> bool {
        self.choices.contains(choice)
    }

    /// The abbreviation of `guard`, and the approximations that it brings.
    pub(super) fn abbreviate(&mut self, guard: &Expr, generator: &mut Generator) -> (Expr, BTreeSet<String>) {
        let mut arguments = guard.free_columns().into_iter().map(Expr::Column).collect_vec();
        arguments.extend(guard.parts().into_iter().filter(|expr| expr.is_request()).unique().cloned());
        let form = guard.rewrite(&mut |expr| {
            let name = format!("{ARGUMENT}{}", arguments.iter().position(|argument| argument == expr)?).into();
            Some(Expr::Param(Param { kind: ParamKind::Session, name, sort: expr.sort() }))
        });
        let entry = self.forms.entry(renumbered(&form, &mut 0));
        let call = Expr::Apply(Op::Call(format!("{GUARD}{}", entry.index()).into(), Type::Boolean), arguments);
        let (_, approximations) = entry.or_insert_with(|| generator.tidied(form));
        (Expr::Scalar(Box::new(Select::plain(vec![call], Vec::new(), Expr::TRUE))), approximations.clone())
    }

    pub fn expand(&self, view: View) -> View {
        let mut next = 0;
        let select = view.select.renumber(&mut next).rewrite(&mut |expr| {
            let (number, arguments) = abbreviation(expr)?;
            Some(renumbered(&self.forms.get_index(number)?.1.0, &mut next).rewrite(&mut |expr| {
                let Expr::Param(param) = expr else { return None };
                arguments.get(param.name.strip_prefix(ARGUMENT)?.parse::<usize>().ok()?).cloned()
            }))
        });
        View { select: select.renumber(&mut 0), ..view }
    }
}

impl Generator<'_> {
    fn tidied(&mut self, guard: Expr) -> (Expr, BTreeSet<String>) {
        let (mut ways, mut approximations) = (Vec::new(), BTreeSet::new());
        for view in self.remove_request_params(Draft { conditions: vec![guard], ..Draft::default() }) {
            let tidied = tidy(&view.select, self.schema);
            ways.extend(tidied.map(|select| if select.from.is_empty() { select.filter } else { Expr::exists(select) }));
            approximations.extend(view.approximations);
        }
        (Expr::or(ways), approximations)
    }
}

/// The number of the guard that the term stands for, and its arguments.
pub(super) fn abbreviation(expr: &Expr) -> Option<(usize, &[Expr])> {
    let Expr::Scalar(select) = expr else { return None };
    let [Expr::Apply(Op::Call(name, _), arguments)] = select.outputs.as_slice() else { return None };
    Some((name.strip_prefix(GUARD)?.parse().ok()?, arguments))
}
