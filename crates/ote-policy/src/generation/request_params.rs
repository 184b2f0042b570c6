//! Removes what a view cannot contain: request parameters, which the user may set to anything, and Ruby operations.

use itertools::Itertools;
use ote_model::marks::COMPUTED;
use ote_model::{Effect, Expr, Join, Op, Param, ParamKind, Select, Sort, Type, View};

use super::change::with_chosen_values;
use super::flatten::is_awkward;
use super::proviso::proviso;
use super::state::{Draft, Generator, Telling, is_foreign};

/// A filter with a longer list of alternatives is dropped, and not split into a view for each.
const MOST_ALTERNATIVES: usize = 4;

impl Generator<'_> {
    pub(super) fn remove_request_params(&mut self, mut draft: Draft) -> Vec<View> {
        let hurdles = draft.conditions.iter().filter(|term| self.effect != Effect::Read && term.is_hurdle());
        draft.approximations.extend(hurdles.filter_map(|term| proviso(term, &draft.from, self.schema)));
        draft.rewrite(&mut absorb_conversion);
        while draft.pull_up_exists() || draft.substitute_equality() {}
        if let Some(drafts) = draft.split_alternatives() {
            return drafts.into_iter().flat_map(|draft| self.remove_request_params(draft)).collect();
        }
        let terms = || draft.conditions.iter().chain(&draft.filter);
        let stated = |term: &Expr| {
            proviso(term, &draft.from, self.schema).filter(|_| self.effect != Effect::Read && !term.is_hurdle())
        };
        let notes = terms().filter_map(|term| stated(term).or_else(|| approximation(term, terms()))).collect_vec();
        draft.approximations.extend(notes);
        let is_telling = |test: &&Expr| match draft.telling {
            Telling::None => false,
            Telling::Plain => !test.any(Expr::is_subquery),
            Telling::All => true,
        };
        let mut dropped = draft.conditions.iter().flat_map(foreign_tests).filter(is_telling).cloned().collect_vec();
        let beside = draft.conditions.iter().flat_map(plain_alternatives).filter(is_telling).cloned().collect_vec();
        draft.outputs.extend(beside);
        draft.conditions = draft.conditions.iter().map(weaken).collect();
        draft.outputs = draft.outputs.iter().map(with_chosen_values).collect();
        dropped.extend(draft.filter.extract_if(.., |term| term.any(is_foreign)));
        let hidden =
            draft.outputs.iter().filter(|_| draft.telling != Telling::None).filter(|it| it.sort().ty == Type::Boolean);
        let is_hidden = { hidden }.any(|test| approximation(test, [test, test].into_iter()).is_some());
        draft.approximations.extend(is_hidden.then(|| COMPUTED.to_owned()));
        dropped.extend(draft.outputs.extract_if(.., |term| term.any(is_foreign)));
        let columns = dropped.iter().flat_map(Expr::free_columns).map(Expr::Column).collect_vec();
        let mut views = Vec::new();
        for subquery in dropped.iter().flat_map(subqueries) {
            views.extend(self.reveal_subquery(&draft, subquery));
        }
        draft.outputs.extend(columns);
        let (mut from, filter) = (draft.from, Expr::and(draft.conditions.into_iter().chain(draft.filter)));
        from.sort_by_key(|source| source.join != Join::Inner);
        let select = Select::plain(draft.outputs.into_iter().unique().collect(), from, filter);
        let select = self.separate(&select).renumber(&mut 0);
        views.push(View { approximations: draft.approximations, ..View::new(self.effect, select) });
        views
    }

    /// What is needed to evaluate a subquery of a filter that was dropped.
    fn reveal_subquery(&mut self, outer: &Draft, subquery: &Select) -> Vec<View> {
        let mut draft = outer.clone();
        let mut arguments =
            Expr::Scalar(Box::new(subquery.clone())).free_columns().into_iter().map(Expr::Column).collect_vec();
        subquery.walk(&mut |expr| arguments.extend(expr.is_request().then(|| expr.clone())));
        draft.conditions.append(&mut draft.filter);
        let arms = self.inputs(subquery, false, &mut draft.approximations);
        let drafts = arms.into_iter().map(|arm| Draft {
            from: [draft.from.as_slice(), &arm.from].concat(),
            filter: arm.filter.conjuncts().to_vec(),
            outputs: [arm.outputs.as_slice(), &arguments].concat(),
            ..draft.clone()
        });
        drafts.collect_vec().into_iter().flat_map(|draft| self.remove_request_params(draft)).collect()
    }

    /// A subquery that was copied into several places gets different aliases in each.
    fn separate(&mut self, select: &Select) -> Select {
        select.rewrite(&mut |expr| expr.map_subquery(|inner| self.separate(inner).renumber(&mut self.next_alias)))
    }
}

impl Draft {
    fn rewrite(&mut self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) {
        for terms in [&mut self.conditions, &mut self.filter] {
            *terms = Expr::and(terms.iter().map(|term| term.rewrite(replace))).conjuncts().to_vec();
        }
        self.outputs.iter_mut().for_each(|output| *output = output.rewrite(replace));
    }

    /// `EXISTS (… WHERE y = X)` becomes a join, so that `y` can stand for `X`.
    fn pull_up_exists(&mut self) -> bool {
        let pullable = |term: &Expr| {
            matches!(term, Expr::Exists(inner) if inner.is_plain() && !inner.from.iter().any(is_awkward))
                && term.any(is_foreign)
        };
        for terms in [&mut self.conditions, &mut self.filter] {
            if let Some(Expr::Exists(inner)) = terms.iter().position(pullable).map(|at| terms.remove(at)) {
                terms.extend(inner.filter.conjuncts().iter().cloned());
                self.from.extend(inner.from);
                return true;
            }
        }
        false
    }

    /// The paper's rule: with `column = X`, the column takes the place of `X`.
    fn substitute_equality(&mut self) -> bool {
        let Some((param, term)) = self.conditions.iter().chain(&self.filter).find_map(definition) else { return false };
        let (param, term) = (param.clone(), term.clone());
        let defining = param.clone().equals(term.clone());
        self.rewrite(&mut |expr| match expr {
            _ if *expr == defining => Some(!term.clone().null_test()),
            _ => (*expr == param).then(|| term.clone()),
        });
        self.conditions.push(!term.null_test());
        true
    }

    /// `slug = X OR id = X` is two views.
    fn split_alternatives(&self) -> Option<Vec<Self>> {
        let (at, list) = self.filter.iter().find_position(|term| {
            let defines = |option: &Expr| option.conjuncts().iter().any(|part| definition(part).is_some());
            (2..=MOST_ALTERNATIVES).contains(&term.disjuncts().len()) && term.disjuncts().iter().any(defines)
        })?;
        let drafts = list.disjuncts().iter().map(|option| {
            let mut draft = self.clone();
            draft.filter.splice(at..=at, option.conjuncts().iter().cloned());
            draft
        });
        Some(drafts.collect())
    }
}

/// The request parameter and the other side of an equality that defines it.
fn definition(term: &Expr) -> Option<(&Expr, &Expr)> {
    let (a, b) = term.sides()?;
    [(a, b), (b, a)].into_iter().find(|(param, other)| param.is_request() && !other.any(is_foreign))
}

/// What is computed from one request parameter alone is as free as the parameter.
pub(super) fn absorb_conversion(expr: &Expr) -> Option<Expr> {
    let Expr::Apply(op, args) = expr else { return None };
    let subject = if matches!(op, Op::Cast(_) | Op::Ruby(..)) { args.first() } else { expr.unlowered() };
    let subject = subject?.rewrite(&mut absorb_conversion);
    let Expr::Param(Param { kind: ParamKind::Request, name, .. }) = subject else { return None };
    let (ty, name) = (expr.sort().ty, format!("{name}\n{op:?}").into());
    (ty != Type::Boolean).then_some(Expr::Param(Param { kind: ParamKind::Request, name, sort: Sort::required(ty) }))
}

/// A condition that is true whenever `condition` is, for any values of the foreign terms.
fn weaken(condition: &Expr) -> Expr {
    match condition {
        _ if !condition.any(is_foreign) => condition.clone(),
        Expr::Apply(op @ (Op::And | Op::Or), args) => Expr::apply(op.clone(), args.iter().map(weaken).collect()),
        Expr::Exists(inner) if inner.is_plain() && !inner.from.iter().any(is_awkward) => {
            Expr::exists(Select::plain(Vec::new(), inner.from.clone(), weaken(&inner.filter)))
        }
        _ => Expr::TRUE,
    }
}

/// The tests that [`weaken`] leaves out or weakens.
fn foreign_tests(condition: &Expr) -> Vec<&Expr> {
    match condition {
        Expr::Apply(Op::And | Op::Or, args) => args.iter().flat_map(foreign_tests).collect(),
        _ => Vec::from_iter(condition.any(is_foreign).then_some(condition)),
    }
}

/// The other tests of each `OR` that it weakens, which say where those must be passed.
fn plain_alternatives(condition: &Expr) -> Vec<&Expr> {
    fn plain(term: &Expr) -> Vec<&Expr> {
        match term {
            _ if !term.any(is_foreign) => vec![term],
            Expr::Apply(Op::And | Op::Or, args) => args.iter().flat_map(plain).collect(),
            _ => Vec::new(),
        }
    }
    let weakened = condition.conjuncts().iter().filter(|test| test.disjuncts().len() > 1 && test.any(is_foreign));
    weakened.flat_map(plain).filter(|test| !test.any(Expr::is_subquery)).collect()
}

/// Why dropping `term` from among `all` may reveal more. It does not if the user can always satisfy it.
fn approximation<'a>(term: &Expr, all: impl Iterator<Item = &'a Expr>) -> Option<String> {
    let foreign = term.parts().into_iter().filter(|expr| is_foreign(expr)).collect_vec();
    let matters = term.any(|expr| expr.column().is_some()) || !term.any(Expr::is_request);
    let param = match foreign.first().filter(|_| matters)? {
        Expr::Apply(Op::Ruby(name, _), _) => {
            return Some(format!("a condition on the result of {} is left out", name.lines().next()?));
        }
        Expr::Param(param) => param,
        _ => return None,
    };
    let alone = all.filter(|other| other.any(|expr| expr == foreign[0])).count() == 1;
    let free = match term {
        Expr::Apply(Op::Lt | Op::Le, args) => foreign.len() == 1 && args.contains(foreign[0]),
        // Any value that is in no row will do.
        Expr::Apply(Op::Not, args) => match &args[0] {
            Expr::Exists(inner) => inner.filter.conjuncts().iter().any(|part| definition(part).is_some()),
            other => definition(other).is_some(),
        },
        _ => false,
    };
    let name = param.name.lines().next().unwrap_or_default();
    (!(alone && free)).then(|| format!("a condition on the request parameter {name} is left out"))
}

/// The outermost subqueries of a term.
fn subqueries(term: &Expr) -> Vec<&Select> {
    match term {
        Expr::Exists(select) | Expr::Scalar(select) => vec![select],
        Expr::Apply(_, args) => args.iter().flat_map(subqueries).collect(),
        _ => Vec::new(),
    }
}
