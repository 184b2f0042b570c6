//! What one handler has gained and lost, and the conditions that make the difference.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_compare::{Differences, Judgement, Verdict};
use ote_model::marks::{COMPUTED, ONLY_IF, SOME_VALUES, provisos};
use ote_model::{Effect, Schema};
use ote_policy::Policy;

use super::Pair;
use crate::access::{Access, Action, Clause};
use crate::evidence::{Evidence, Place, Store};
use crate::survey::Seen;

#[derive(Default)]
pub struct Shift<'a> {
    pub gains: Vec<Excess<'a>>,
    pub losses: Vec<Excess<'a>>,
    /// The views that differ, each with whether it is gained.
    pub views: Vec<(&'a Judgement, bool)>,
    /// The lines on the way to what is gained, the most telling first.
    pub places: Vec<Place>,
}

/// An access that the other policy does not give.
pub struct Excess<'a> {
    pub access: Access<'a>,
    /// Those that the other does not give on these conditions.
    pub columns: BTreeSet<usize>,
    /// For each way in which the other gives them, the tests that it makes besides.
    pub lacks: Vec<Vec<String>>,
    /// The tests that it makes and the other does not.
    pub adds: Vec<String>,
    /// Whether the other gives the same kind of user some of the rows.
    pub wider: bool,
    /// Whether an example shows the difference.
    pub proved: bool,
}

/// By handler. A broad view has none, and is under the empty name.
pub fn all<'a>(
    pairs: &'a [Pair],
    effects: &'a BTreeMap<Effect, Differences>,
    store: &'a Store,
    schema: &'a Schema,
) -> BTreeMap<String, Shift<'a>> {
    let mut shifts = BTreeMap::<String, Shift>::new();
    // What is fetched is told only of a handler that has gained nothing else.
    for pair in pairs.iter().sorted_by_key(|pair| std::cmp::Reverse(pair.effect)) {
        let Differences { gained, lost } = &effects[&pair.effect];
        let views = gained.iter().map(|it| (it, true)).chain(lost.iter().map(|it| (it, false)));
        let views = views.flat_map(|view| handlers(view, store).into_iter().map(move |name| (name, view)));
        for (handler, mut views) in views.into_group_map() {
            let evidence = store.handlers.iter().find(|evidence| evidence.handler == handler);
            let shift = shifts.entry(handler.clone()).or_default();
            if pair.effect == Effect::Read && !shift.views.is_empty() {
                views.retain(|(_, gained)| *gained && shift.gains.is_empty());
            }
            shift.add(pair, (&handler, evidence), views, schema);
        }
    }
    shifts
}

/// In the merged policy of reads, a view also lists the handlers whose narrower views it has made redundant.
fn handlers((Judgement { view, broad, .. }, gained): (&Judgement, bool), store: &Store) -> Vec<String> {
    let own = store.views().filter(|(_, own)| gained && view.effect == Effect::Read && own.id == view.id);
    match own.map(|(evidence, _)| evidence.handler.clone()).collect_vec() {
        _ if *broad || view.handlers.is_empty() => vec![String::new()],
        own if own.is_empty() => view.handlers.iter().cloned().collect(),
        own => own,
    }
}

impl<'a> Shift<'a> {
    fn add(
        &mut self,
        Pair { effect, fresh, committed }: &'a Pair,
        (handler, evidence): (&str, Option<&'a Evidence>),
        views: Vec<(&'a Judgement, bool)>,
        schema: &'a Schema,
    ) {
        let accesses = |select, marks| {
            let all = Access::all(select, *effect, evidence.is_some_and(|it| it.signed_in), schema).into_iter();
            all.map(|access| (tests(&access, &provisos(*effect, marks)), access)).collect_vec()
        };
        let own = |policy: &'a Policy| {
            let views = policy.entries.iter().map(|entry| &entry.view);
            let views = views.filter(|view| view.handlers.contains(handler));
            views.flat_map(|view| accesses(&view.select, &view.approximations)).collect_vec()
        };
        let (before, after) = (own(committed), own(fresh));
        for (judgement, gained) in &views {
            let (others, excesses) = if *gained { (&before, &mut self.gains) } else { (&after, &mut self.losses) };
            let proved = matches!(judgement.verdict, Verdict::NotAllowed { .. });
            let own = accesses(&judgement.select, &judgement.view.approximations);
            excesses.extend(own.into_iter().filter_map(|it| Excess::new(it, others, proved)));
        }
        let gained = |id: &String| views.iter().any(|(judgement, gained)| *gained && judgement.view.id == *id);
        let seen = evidence.into_iter().flat_map(|it| {
            let own = it.views.iter().chain(&it.effects).filter(|own| gained(&own.id));
            own.flat_map(move |own| Seen::all(it, own, schema))
        });
        for seen in seen.sorted_by_key(|seen| !seen.access.matters()) {
            let steps = seen.source().into_iter().chain(seen.witness().map(|it| &it.query)).chain(seen.checks());
            self.places.extend(steps.map(|step| step.place.clone()));
        }
        self.views.extend(views);
    }
}

impl<'a> Excess<'a> {
    fn new((own, access): (Tests, Access<'a>), others: &[(Tests, Access)], proved: bool) -> Option<Self> {
        let peers = others.iter().filter(|(_, it)| (it.action, &it.table.name) == (access.action, &access.table.name));
        let peers = peers.map(|(tests, peer)| (peer, tests.clone())).collect_vec();
        let (covering, stricter): (Vec<_>, Vec<_>) = peers.iter().partition(|(_, tests)| tests.is_subset(&own));
        let is_covered = |at: &usize| covering.iter().any(|(peer, _)| peer.columns.contains(at));
        let columns: BTreeSet<_> = access.content().into_iter().filter(|at| !is_covered(at)).collect();
        if columns.is_empty() && !covering.is_empty() {
            return None;
        }
        let former =
            stricter.iter().filter(|(peer, _)| columns.is_empty() || !peer.columns.is_disjoint(&columns)).collect_vec();
        let lacks = former.iter().map(|(_, tests)| tests - &own).sorted_by_key(BTreeSet::len).unique().collect_vec();
        let least = lacks.iter().filter(|it| lacks.iter().all(|other| other == *it || !other.is_subset(it)));
        let is_new =
            |test: &&(bool, String)| !test.0 && !former.is_empty() && former.iter().all(|it| !it.1.contains(*test));
        // A foreign key may have made it needless to say that the user has an account.
        let sign_in = access.way.conditions.iter().filter(|test| access.way.is_sign_in(test));
        let sign_in = sign_in.map(|test| access.way.words(test)).collect_vec();
        let is_whole = |tests: &Tests| (tests - &own).iter().all(|(_, test)| test != COMPUTED && test != SOME_VALUES);
        Some(Self {
            lacks: least.map(|tests| tests.iter().map(|(_, words)| words.clone()).collect()).collect(),
            adds: own
                .iter()
                .filter(is_new)
                .map(|(_, words)| words.clone())
                .filter(|it| !sign_in.contains(it))
                .collect(),
            wider: former.iter().any(|(peer, tests)| peer.audience == access.audience && is_whole(tests)),
            access,
            columns,
            proved,
        })
    }
}

/// Each with whether it is a join, so that those come last.
type Tests = BTreeSet<(bool, String)>;

fn tests(access: &Access, provisos: &BTreeSet<&str>) -> Tests {
    let rows = access.way.rows();
    let given = access.change.iter().flat_map(|change| &change.cells).filter(|(_, value)| !value.is_any_value());
    let given = given.map(|(at, value)| {
        (false, format!("{}.{} = {}", access.table.name, access.table.columns[*at].name, access.way.words(value)))
    });
    let unstated = provisos.iter().map(|it| (false, it.strip_prefix(ONLY_IF).unwrap_or(it).to_owned()));
    let given = given.filter(|_| access.action == Action::Create).chain(unstated);
    Clause::within(&rows, access.way.schema).into_iter().map(|it| (it.is_join(), it.words)).chain(given).collect()
}
