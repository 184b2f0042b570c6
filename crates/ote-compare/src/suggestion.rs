//! Looks for the conditions whose removal would retire the most views.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::Ordering;
use std::time::Instant;

use itertools::Itertools;
use ote_model::{Alias, Expr, Join, Name, Schema, Select, View, linked};
use ote_policy::{canonical, tidy};
use serde::Serialize;

use crate::broadening::retire;
use crate::proof::Prover;
use crate::{Broadened, Described, Effort};

/// A proof for every candidate and view would take hours, so only the likeliest are tried.
const TRIALS: usize = 30;
const TRIALS_PER_TABLE: usize = 4;
const SUGGESTIONS: usize = 5;

#[derive(Clone, Debug, Serialize)]
pub struct Suggestion {
    #[serde(flatten)]
    pub view: Described,
    /// The id of the view that it was made from.
    pub from: String,
    /// The condition that was taken out.
    pub without: String,
    /// The ids of the views that it provably retires.
    pub retires: Vec<String>,
}

struct Candidate<'a> {
    select: Select,
    from: &'a View,
    without: &'a Expr,
}

/// The best candidate for each table, best first. Each retires at least two views. No trial starts once the effort's
/// limit has passed.
pub fn suggest(policy: &Broadened, schema: &Schema, effort: Effort) -> Vec<Suggestion> {
    let (start, views) = (Instant::now(), &policy.kept);
    let shapes = views.iter().map(|view| Shape::of(&view.select, schema)).collect_vec();
    let candidates = views.iter().flat_map(|view| candidates(view, schema)).unique_by(|found| found.select.clone());
    let mut ranked = (candidates.map(|candidate| {
        let shape = Shape::of(&candidate.select, schema);
        (shapes.iter().filter(|other| shape.may_contain(other)).count(), shape, candidate)
    }))
    .collect_vec();
    ranked.sort_by_key(|(likely, shape, _)| Reverse((*likely, shape.conditions.len())));
    let mut trials = BTreeMap::new();
    let tried = ranked.iter().filter(|(likely, shape, _)| {
        *likely > 1 && *trials.entry(&shape.shown).and_modify(|count| *count += 1).or_insert(1) <= TRIALS_PER_TABLE
    });
    let in_time = |_: &_| start.elapsed() < effort.limit && !effort.stop.load(Ordering::Relaxed);
    let suggestions = tried.take(TRIALS).take_while(in_time).map(|(_, shape, candidate)| {
        let near = views.iter().zip(&shapes).map(|(view, other)| (view, !shape.shown.is_disjoint(&other.shown)));
        candidate.trial(policy, &near.collect_vec(), schema, effort)
    });
    let best = suggestions.filter(|found| found.retires.len() > 1).sorted_by_key(|found| Reverse(found.retires.len()));
    best.unique_by(|found| found.view.table.clone()).take(SUGGESTIONS).collect()
}

impl Candidate<'_> {
    /// Only the views that are marked as near are offered for retirement.
    fn trial(&self, policy: &Broadened, views: &[(&View, bool)], schema: &Schema, effort: Effort) -> Suggestion {
        let with = |wanted| views.iter().filter(move |(_, near)| *near == wanted).map(|(view, _)| *view);
        let fixed = policy.broad.iter().map(|broad| &broad.view).chain(with(false)).map(|view| &view.select);
        let (fixed, near) = ([&self.select].into_iter().chain(fixed).collect_vec(), with(true).collect_vec());
        let (first, selects) = (fixed.len(), fixed.into_iter().chain(near.iter().map(|view| &view.select)));
        let proofs = Prover::with(selects, schema, effort, |prover| retire(prover, first, first..first + near.len()));
        let id = |view: &View| ote_policy::view_id(view, schema);
        let view = View { select: self.select.clone(), ..self.from.clone() };
        Suggestion {
            view: Described::new(&view, schema),
            from: id(self.from),
            without: condition_text(self.without, &self.from.select, schema),
            retires: proofs.iter().map(|(position, _)| id(near[position - first])).sorted().collect(),
        }
    }
}

fn candidates<'a>(view: &'a View, schema: &'a Schema) -> impl Iterator<Item = Candidate<'a>> {
    let conditions = view.select.filter.conjuncts();
    conditions.iter().filter_map(move |without| {
        let rest = conditions.iter().filter(|other| *other != without).cloned().collect_vec();
        let select = tidy(&attached(&view.select, rest), schema)?;
        Some(Candidate { select: canonical(&select, schema), from: view, without })
    })
}

/// The view with these conditions, less the sources that none of them ties to its outputs any more.
fn attached(select: &Select, mut conditions: Vec<Expr>) -> Select {
    let reach = |conditions: &[Expr]| linked(select.outputs.iter().flat_map(Expr::aliases).collect(), conditions);
    let mut from = select.from.clone();
    if from.iter().all(|source| source.join == Join::Inner) {
        let cut_off = &reach(select.filter.conjuncts()) - &reach(&conditions);
        from.retain(|source| !cut_off.contains(&source.alias));
        conditions.retain(|condition| condition.aliases().is_disjoint(&cut_off));
    }
    Select::plain(select.outputs.clone(), from, Expr::and(conditions))
}

/// The condition with the names that it has among the view's sources.
fn condition_text(condition: &Expr, select: &Select, schema: &Schema) -> String {
    let text = |filter| {
        let sql = ote_sql::render(&Select::plain(Vec::new(), select.from.clone(), filter), schema);
        sql.split('\n').map(str::trim).join(" ")
    };
    let (bare, full) = (text(Expr::TRUE), text(condition.clone()));
    full.strip_prefix(&format!("{bare} WHERE ")).unwrap_or(&full).to_owned()
}

/// What a view shows and tests, whichever alias it does so by.
struct Shape {
    shown: BTreeSet<Name>,
    conditions: BTreeSet<Expr>,
}

impl Shape {
    fn of(select: &Select, schema: &Schema) -> Self {
        let tables = select.tables_by_alias();
        let by_table = |alias| {
            let position = tables.get(&alias).and_then(|table| schema.tables.get_index_of(*table));
            Alias(position.map_or(u32::MAX, |position| position as u32))
        };
        let shown = select.outputs.iter().flat_map(Expr::aliases);
        Self {
            shown: shown.filter_map(|alias| Some(Name::clone(tables.get(&alias)?))).collect(),
            conditions: select.rename(&by_table).filter.conjuncts().iter().cloned().collect(),
        }
    }

    /// A cheap guess at whether this view has every row of the other.
    fn may_contain(&self, other: &Self) -> bool {
        !self.shown.is_disjoint(&other.shown) && self.conditions.is_subset(&other.conditions)
    }
}
