//! Looks for queries that a handler issues only when a result has several rows.
//!
//! Exploration shows a handler one row of each result. A few runs show it two, alike and unlike. If one of them issues
//! a query that neither row explains alone, the query's tests are put into groups that different rows may pass. If that
//! does not explain it either, the result is widened: its second row is explored like any other decision.

mod aims;
mod checks;
mod crossings;
mod examples;
mod further;
mod misses;
mod mixing;
mod pairs;
mod sighting;
mod splits;
mod trial;

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Ending, Input, Literal, QueryId, Site};
use ote_smt::Answer;
use rustc_hash::{FxHashMap, FxHashSet};

use self::crossings::Kind;
use self::examples::Examples;
use self::further::Issued;
use self::misses::{Misses, has_spare_rows};
use self::mixing::Mixing;
use self::pairs::{Pair, branches, contrasts};
use self::trial::Trial;
use crate::Mode;
use crate::diagram::Diagram;
use crate::driver::{Driver, Host, Stop, Trace};
use crate::groups::Groups;
use crate::learnt::Course;
use crate::plan::Plan;
use crate::rows::{has_several, is_list, next_row, rests_on};

/// The longest runs, of different lengths, that are kept for each query.
const EXAMPLES: usize = 2;
/// For each query, the most outcomes to try that its first row ruled out, and the most of each [`Novelty`].
const RETRIED: usize = 12;
/// After this many crashes in a row at one place were for want of rows, only one in this many is tested.
const TRUSTED: usize = 10;

/// The atoms of a result's two rows, and a run that has both.
pub type Widening = (AtomId, AtomId, Course);

/// Why a decision in a run with two rows is worth trying the other way.
#[derive(Clone, Copy)]
enum Novelty {
    /// Only two rows reach the code.
    Site,
    /// It tests something of both rows, such as their sum.
    Atom,
    /// It comes after one of those, and has never gone the other way with one row.
    Outcome,
}

#[derive(Default)]
pub struct Surprises {
    pub widened: Vec<Widening>,
    /// Runs with one row of each result, whose queries the conditions do not give.
    pub unforeseen: Vec<Course>,
}

#[derive(Default)]
pub struct Probes {
    /// The results that have been widened, each with the query of its second row.
    pub seconds: BTreeMap<QueryId, QueryId>,
    examples: BTreeMap<QueryId, Vec<Vec<Literal>>>,
    probed: FxHashSet<QueryId>,
    /// By list and query: those that have had an aim, and the groups that were found.
    aimed: FxHashSet<(QueryId, QueryId)>,
    groups: BTreeMap<(QueryId, QueryId), Groups>,
    /// By list, the crossings that have been tried.
    crossed: FxHashSet<(QueryId, Kind)>,
    issued: Issued,
    mixing: Mixing,
    /// What runs have decided at each site.
    steps: FxHashMap<Site, FxHashSet<Literal>>,
    /// By place, how many crashes in a row have been for want of rows.
    cut_short: FxHashMap<String, usize>,
}

impl Probes {
    pub fn note(&mut self, catalog: &Catalog, transcript: &Course) {
        for event in &transcript.events {
            if self.steps.entry(event.site).or_default().insert(event.literal) {
                self.issued.note(catalog, event);
                self.mixing.note(catalog, event);
            }
            let Some(query) = catalog.shown(event.literal.atom) else { continue };
            if event.literal.holds && is_list(catalog.query(query)) {
                let (examples, length) = (self.examples.entry(query).or_default(), transcript.events.len());
                if examples.iter().all(|other| other.len() != length) {
                    examples.push(transcript.literals().collect());
                    examples.sort_by_key(|example| std::cmp::Reverse(example.len()));
                    examples.truncate(EXAMPLES);
                }
            }
        }
    }

    /// Forgets the runs that have one of these atoms, which no later run will.
    pub fn forget(&mut self, is_gone: impl Fn(AtomId) -> bool) {
        self.examples.values_mut().for_each(|runs| runs.retain(|run| !run.iter().any(|literal| is_gone(literal.atom))));
        self.examples.retain(|_, runs| !runs.is_empty());
    }

    /// Gives each group of a condition's tests a row of its own.
    pub fn separate(&self, conditions: &mut [Condition], catalog: &mut Catalog) {
        conditions.iter_mut().for_each(|condition| self.mixing.weaken(condition, &self.steps, catalog));
        // A list that is fetched for the row of another goes first, while its atoms are still those that runs had.
        for ((list, query), groups) in self.groups.iter().rev() {
            let own = conditions.iter_mut().filter(|condition| condition.query == *query);
            own.for_each(|condition| groups.apply(condition, *list, catalog));
        }
    }

    /// `twin` is the decision as it would be for a single row. `strayed` says that the run has had a novelty.
    fn novelty(&self, site: Site, twin: Literal, strayed: bool) -> Option<Novelty> {
        match self.steps.get(&site) {
            None => Some(Novelty::Site),
            Some(known) if known.contains(&!twin) => None,
            Some(known) if known.contains(&twin) => strayed.then_some(Novelty::Outcome),
            Some(_) => Some(Novelty::Atom),
        }
    }

    /// The lists to probe. One that is fetched for a second row is like that of the first.
    fn lists(&self, catalog: &Catalog) -> Vec<QueryId> {
        let copy = |query| self.seconds.values().any(|second| rests_on(catalog, catalog.found(query).atom, *second));
        self.examples.keys().copied().filter(|query| !copy(*query)).collect()
    }
}

impl<H: Host> Driver<'_, H> {
    /// Widens the results whose second row matters. `runs` are those that the diagram was made from.
    pub fn widen(
        &mut self,
        diagram: &Diagram,
        refuted: &[(Literal, Vec<Literal>)],
        runs: Vec<Vec<Literal>>,
        misses: &[Input],
    ) -> Result<Surprises, Stop<H::Error>> {
        let mut lists = self.probes.lists(&self.catalog);
        lists.retain(|list| {
            !self.probes.seconds.contains_key(list) && has_several(self.catalog.query(*list), self.schema)
        });
        if lists.is_empty() {
            return Ok(Surprises::default());
        }
        let conditions = self.host.compute(|| diagram.conditions(&self.catalog, &[])).map_err(Stop::Host)?;
        let (examples, mut surprises, mut seconds) = (Examples::new(runs), Surprises::default(), Vec::new());
        let misses = Misses::run(self, misses)?;
        for first in lists {
            let second = next_row(&mut self.catalog, self.schema, first);
            let mut trial = Trial::new([first, second], &conditions);
            let mut found = trial.aim(self, &examples)?;
            if found.is_none() {
                found = trial.cross(self, &examples)?;
            }
            if found.is_none() && self.probes.probed.insert(first) {
                let pairs = self.pairs([first, second], refuted);
                found = trial.wander(self, pairs)?;
            }
            if found.is_none() {
                found = trial.recall(self, misses.of(&self.catalog, first))?;
            }
            surprises.unforeseen.extend(trial.unforeseen);
            if let Some(transcript) = found {
                self.probes.groups.retain(|(list, _), _| *list != first);
                seconds.push((first, second));
                surprises.widened.push((self.catalog.found(first).atom, self.catalog.found(second).atom, transcript));
            }
        }
        // Not before now, since the conditions know nothing of these rows.
        self.probes.seconds.extend(seconds);
        Ok(surprises)
    }

    /// Whether a crash goes away when the handler sees every row, as in `siblings.index(self) + 1`.
    pub fn crashes_for_want_of_rows(&mut self, input: &Input, run: &Course) -> Result<bool, Stop<H::Error>> {
        let Ending::Crashed { place, .. } = &run.ending else { return Ok(false) };
        let found = run.events.iter().filter(|event| event.literal.holds);
        let mut selects = found.filter_map(|event| Some(self.catalog.query(self.catalog.shown(event.literal.atom)?)));
        if self.settings.mode == Mode::Exhaustive || !selects.any(|it| is_list(it) && has_spare_rows(input, it)) {
            return Ok(false);
        }
        let streak = self.probes.cut_short.entry(place.clone()).or_default();
        *streak += 1;
        if *streak > TRUSTED && !streak.is_multiple_of(TRUSTED) {
            return Ok(true);
        }
        let input = Input { unabridged: true, probe: true, ..input.clone() };
        let cured = match self.execute(&input)? {
            Trace::Complete(again) => !matches!(&again.ending, Ending::Crashed { place: other, .. } if other == place),
            Trace::Rejected(_) => false,
        };
        if !cured {
            self.probes.cut_short.remove(place);
        }
        Ok(cured)
    }

    /// Runs the handler on an input that has the row of `query`.
    fn probe(
        &mut self,
        query: QueryId,
        wishes: &[Literal],
        show: impl FnOnce(&mut Input),
    ) -> Result<Option<(Input, Course)>, Stop<H::Error>> {
        let required = self.catalog.closure([self.catalog.found(query)]);
        let fill = |plan: &mut Plan| wishes.iter().for_each(|wish| _ = plan.wish(*wish));
        let Answer::Found(mut input) = self.solve_with(&required, fill)? else { return Ok(None) };
        input.probe = true;
        show(&mut input);
        let Trace::Complete(transcript) = self.execute(&input)? else { return Ok(None) };
        Ok(Some((input, transcript)))
    }

    /// What to wish of two rows: the contrasts of known runs, and that the second does what the first could not.
    fn pairs(&mut self, rows @ [first, second]: [QueryId; 2], refuted: &[(Literal, Vec<Literal>)]) -> Vec<Pair> {
        let catalog = &mut self.catalog;
        let pairs = self.probes.examples[&first].iter().flat_map(|run| contrasts(catalog, run, rows)).collect_vec();
        let retried = refuted.iter().filter_map(|(literal, run)| {
            let moved = branches(catalog, &[*literal], first, second);
            (!moved.is_empty()).then(|| [moved, run.clone()].concat())
        });
        let mut pairs = pairs.into_iter().chain(retried.take(RETRIED)).unique().map(Pair::from).collect_vec();
        pairs.extend(splits::splits(&mut self.catalog, &self.observations.all, rows));
        pairs
    }
}
