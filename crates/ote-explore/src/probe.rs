//! Looks for queries that a handler issues only when a result has several rows.
//!
//! Exploration shows a handler one row of each result. A few runs show it two, alike and unlike. If one of them issues
//! a query that neither row explains alone, the result is widened: its second row is explored like any other decision.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Condition, Ending, Event, Expr, Input, Literal, Name, Op, QueryId};
use ote_model::{Select, Site, Transcript};
use ote_smt::Answer;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Mode;
use crate::diagram::Diagram;
use crate::driver::{Driver, Host, Stop, Trace};
use crate::plan::Plan;
use crate::rows::{Transfer, is_list, next_row, rests_on};

/// The longest runs, of different lengths, that are kept for each query.
const EXAMPLES: usize = 2;
/// For each query, the most outcomes to try that its first row ruled out, and the most of each [`Novelty`].
const RETRIED: usize = 12;
/// After this many crashes in a row at one place were for want of rows, only one in this many is tested.
const TRUSTED: usize = 10;

/// The place of a query, and its tables.
pub type Issue = (Name, Vec<Name>);
/// The atoms of a result's two rows, and a run that has both.
pub type Widening = (AtomId, AtomId, Transcript);

/// The atom of a query in a run with two rows, and what it would be if the second row were the only one.
type Twins = [AtomId; 2];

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
    pub unforeseen: Vec<Transcript>,
}

#[derive(Default)]
pub struct Probes {
    /// The results that have been widened, each with the query of its second row.
    pub seconds: BTreeMap<QueryId, QueryId>,
    examples: BTreeMap<QueryId, Vec<Vec<Literal>>>,
    probed: FxHashSet<QueryId>,
    issued: FxHashSet<Issue>,
    /// What runs have decided at each site.
    steps: FxHashMap<Site, FxHashSet<Literal>>,
    /// By place, how many crashes in a row have been for want of rows.
    cut_short: FxHashMap<String, usize>,
}

impl Probes {
    pub fn note(&mut self, catalog: &Catalog, transcript: &Transcript) {
        for event in &transcript.events {
            if self.steps.entry(event.site).or_default().insert(event.literal) {
                self.issued.extend(issue(catalog, event));
            }
            let Some(query) = catalog.shown(event.literal.atom) else { continue };
            if event.literal.holds && is_list(catalog.query(query)) {
                let (examples, length) = (self.examples.entry(query).or_default(), transcript.events.len());
                if examples.iter().all(|other| other.len() != length) {
                    examples.push(transcript.events.iter().map(|event| event.literal).collect());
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
    /// Widens the results whose second row matters.
    pub fn widen(
        &mut self,
        diagram: &Diagram,
        refuted: &[(Literal, Vec<Literal>)],
    ) -> Result<Surprises, Stop<H::Error>> {
        let mut lists = self.probes.lists(&self.catalog);
        lists.retain(|query| self.probes.probed.insert(*query));
        if lists.is_empty() {
            return Ok(Surprises::default());
        }
        let conditions = self.host.compute(|| diagram.conditions(&self.catalog, &[])).map_err(Stop::Host)?;
        let Surprises { mut widened, mut unforeseen } = Surprises::default();
        let mut seconds = Vec::new();
        for first in lists {
            let second = next_row(&mut self.catalog, self.schema, first);
            let pairs = self.pairs(first, second, refuted);
            if let Some(transcript) = self.unexplained([first, second], pairs, &conditions, &mut unforeseen)? {
                seconds.push((first, second));
                widened.push((self.catalog.found(first).atom, self.catalog.found(second).atom, transcript));
            }
        }
        // Not before now, since the conditions know nothing of these rows.
        self.probes.seconds.extend(seconds);
        Ok(Surprises { widened, unforeseen })
    }

    /// A run with both rows whose queries the conditions do not give, and that needs the second row for them.
    fn unexplained(
        &mut self,
        rows @ [first, second]: [QueryId; 2],
        pairs: Vec<Vec<Literal>>,
        conditions: &[Condition],
        unforeseen: &mut Vec<Transcript>,
    ) -> Result<Option<Transcript>, Stop<H::Error>> {
        let (mut pairs, mut transfer) = (VecDeque::from(pairs), Transfer::new(second, first));
        let mut flipped: [FxHashSet<AtomId>; 3] = Default::default();
        while let Some(wishes) = pairs.pop_front() {
            let show = |input: &mut Input| _ = input.seconds.insert(first, second);
            let Some((input, transcript)) = self.probe(second, &wishes, show)? else { break };
            let strange = strange_queries(&mut self.catalog, &transcript, rows, conditions);
            if !strange.is_empty() {
                // The input may only have found a way that no run had taken.
                match self.one_by_one(input, rows, strange)? {
                    Some(runs) => unforeseen.extend(runs),
                    None => return Ok(Some(transcript)),
                }
            }
            let run = transcript.events.iter().map(|event| event.literal).collect_vec();
            let mut strayed = false;
            for Event { site, literal } in &transcript.events {
                let twin = transfer.literal(&mut self.catalog, *literal);
                let Some(novelty) = self.probes.novelty(*site, twin, strayed) else { continue };
                let flipped = &mut flipped[novelty as usize];
                strayed = true;
                if flipped.len() < RETRIED && flipped.insert(literal.atom) {
                    pairs.push_back([&[!*literal], run.as_slice()].concat());
                }
            }
        }
        Ok(None)
    }

    /// Runs the input with its first row alone, and then its second. None if a query of `strange` needs both.
    fn one_by_one(
        &mut self,
        input: Input,
        [first, second]: [QueryId; 2],
        mut strange: Vec<Twins>,
    ) -> Result<Option<Vec<Transcript>>, Stop<H::Error>> {
        let with_first = Input { seconds: self.probes.seconds.clone(), probe: false, ..input };
        let (mut with_second, mut transfer) = (with_first.clone(), Transfer::new(second, first));
        for (query, picks) in &with_first.picks {
            if rests_on(&self.catalog, self.catalog.found(*query).atom, second) {
                with_second.picks.insert(transfer.query(&mut self.catalog, *query), picks.clone());
            }
        }
        let mut runs = Vec::new();
        for (row, input) in [with_first, with_second].iter().enumerate() {
            let Trace::Complete(run) = self.run(input)? else { return Ok(None) };
            let before = strange.len();
            strange.retain(|twins| run.events.iter().all(|event| event.literal.atom != twins[row]));
            runs.extend((strange.len() < before).then_some(run));
            if strange.is_empty() {
                return Ok(Some(runs));
            }
        }
        Ok(None)
    }

    /// Shows the handler three rows of each result. Returns each query that is new, after the result that led to it.
    pub fn probe_further(&mut self) -> Result<Vec<(QueryId, Issue)>, Stop<H::Error>> {
        let mut found = Vec::new();
        for first in self.probes.lists(&self.catalog) {
            let second = next_row(&mut self.catalog, self.schema, first);
            let third = next_row(&mut self.catalog, self.schema, second);
            let example = self.probes.examples[&first][0].clone();
            let others = [second, third].map(|row| branches(&mut self.catalog, &example, first, row)).concat();
            let show = |input: &mut Input| _ = input.whole.insert(first);
            if let Some((_, transcript)) = self.probe(third, &[example, others].concat(), show)? {
                let issues = transcript.events.iter().filter_map(|event| issue(&self.catalog, event));
                found.extend(
                    issues.filter(|issue| !self.probes.issued.contains(issue)).unique().map(|new| (first, new)),
                );
            }
        }
        Ok(found)
    }

    /// Whether a crash goes away when the handler sees every row, as in `siblings.index(self) + 1`.
    pub fn crashes_for_want_of_rows(&mut self, input: &Input, run: &Transcript) -> Result<bool, Stop<H::Error>> {
        let Ending::Crashed { place, .. } = &run.ending else { return Ok(false) };
        let found = run.events.iter().filter(|event| event.literal.holds);
        let several = |select: &Select| {
            select.tables().iter().any(|name| input.tables.get(*name).is_some_and(|rows| rows.len() > 1))
        };
        let mut selects = found.filter_map(|event| Some(self.catalog.query(self.catalog.shown(event.literal.atom)?)));
        if self.settings.mode == Mode::Exhaustive || !selects.any(|select| is_list(select) && several(select)) {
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
    ) -> Result<Option<(Input, Transcript)>, Stop<H::Error>> {
        let required = self.catalog.closure([self.catalog.found(query)]);
        let fill = |plan: &mut Plan| wishes.iter().for_each(|wish| _ = plan.wish(*wish));
        let Answer::Found(mut input) = self.solve_with(&required, fill)? else { return Ok(None) };
        input.probe = true;
        show(&mut input);
        let Trace::Complete(transcript) = self.execute(&input)? else { return Ok(None) };
        Ok(Some((input, transcript)))
    }

    /// What to wish of two rows: that they are alike, that either is unlike a known run's, that the rows found through
    /// them are alike too, and that the second does what the first could not.
    fn pairs(&mut self, first: QueryId, second: QueryId, refuted: &[(Literal, Vec<Literal>)]) -> Vec<Vec<Literal>> {
        let (catalog, mut pairs) = (&mut self.catalog, Vec::new());
        for example in &self.probes.examples[&first] {
            let [own, moved] = [first, second].map(|row| branches(catalog, example, first, row));
            let wishes =
                [(own.clone(), moved.clone()), (own.clone(), unlike(catalog, &moved)), (unlike(catalog, &own), moved)];
            pairs.extend(wishes.map(|(one, other)| [one, other, example.clone()].concat()));
            pairs.push([example.clone(), everything(catalog, example, first, second)].concat());
        }
        let retried = refuted.iter().filter_map(|(literal, run)| {
            let moved = branches(catalog, &[*literal], first, second);
            (!moved.is_empty()).then(|| [moved, run.clone()].concat())
        });
        pairs.into_iter().chain(retried.take(RETRIED)).unique().collect()
    }
}

fn issue(catalog: &Catalog, event: &Event) -> Option<Issue> {
    let tables = catalog.query(catalog.issued(event.literal.atom)?).tables();
    Some((catalog.place(event.site).clone(), tables.into_iter().cloned().unique().collect()))
}

/// The run's branches on one row, as branches on another.
fn branches(catalog: &mut Catalog, run: &[Literal], from: QueryId, to: QueryId) -> Vec<Literal> {
    let on_row = |literal: &&Literal| {
        matches!(catalog.atom(literal.atom), Atom::Branch(_))
            && catalog.needs(literal.atom).contains(&catalog.found(from))
    };
    let own = run.iter().filter(on_row).copied().collect_vec();
    Transfer::new(from, to).literals(catalog, own)
}

/// All that the run decided of one row and of those that it found through that row, as said of another.
fn everything(catalog: &mut Catalog, run: &[Literal], from: QueryId, to: QueryId) -> Vec<Literal> {
    let own = run.iter().filter(|literal| rests_on(catalog, literal.atom, from)).copied().collect_vec();
    Transfer::new(from, to).literals(catalog, own)
}

/// The opposite outcomes, but for tests of null, on which the other branches rest.
fn unlike(catalog: &Catalog, branches: &[Literal]) -> Vec<Literal> {
    let is_null_test =
        |literal: Literal| matches!(catalog.atom(literal.atom), Atom::Branch(Expr::Apply(Op::IsNull, _)));
    branches.iter().map(|literal| if is_null_test(*literal) { *literal } else { !*literal }).collect()
}

/// The queries of a run that the conditions give neither for its first row alone, nor for its second.
fn strange_queries(
    catalog: &mut Catalog,
    run: &Transcript,
    [first, second]: [QueryId; 2],
    known: &[Condition],
) -> Vec<Twins> {
    let mut transfer = Transfer::new(second, first);
    let (mut alone, mut queries) = ([FxHashMap::default(), FxHashMap::default()], Vec::new());
    for literal in run.events.iter().map(|event| event.literal) {
        let (rows, twin): (&[usize], _) = match [second, first].map(|row| rests_on(catalog, literal.atom, row)) {
            [true, _] => (&[1], transfer.literal(catalog, literal)),
            [_, true] if literal != catalog.found(first) => (&[0], literal),
            _ => (&[0, 1], literal),
        };
        rows.iter().for_each(|row| _ = alone[*row].entry(twin.atom).or_insert(twin.holds));
        queries.extend(catalog.issued(literal.atom).map(|_| (literal.atom, twin.atom)));
    }
    let allows = |condition: &Condition, outcomes: &FxHashMap<AtomId, bool>| {
        let fits = |literal: &Literal| outcomes.get(&literal.atom) != Some(&!literal.holds);
        condition.factors.iter().all(|factor| factor.iter().any(|cube| cube.iter().all(fits)))
    };
    let strange = queries.into_iter().filter(|(_, twin)| {
        let condition = known.iter().find(|condition| catalog.found(condition.query).atom == *twin);
        !condition.is_some_and(|condition| alone.iter().any(|outcomes| allows(condition, outcomes)))
    });
    strange.map(Twins::from).collect()
}
