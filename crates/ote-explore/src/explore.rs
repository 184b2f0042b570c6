//! Explores one handler: the prefix tree while it stays small, then the flow graph.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Condition, Effect, Event, Input, Literal, Name, QueryId, Schema, Secrets};
use serde::{Deserialize, Serialize};

use crate::crashes::crashes;
use crate::diagram::Work;
use crate::driver::{Driver, Host, Keep, Stop, UNFINISHED};
use crate::effects::{self, Effects, Sightings};
use crate::recorder::{Recorder, before_writes};
use crate::search::Search;
use crate::tree::Tree;

const SEVERAL_ROWS: &str = "a query is issued only when an earlier result has more than two rows";
const INJECTED: &str = "a parameter is put into SQL unquoted, so any table can be shown";
const SEEN: &[Effect] = &[Effect::Read, Effect::Show];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Auto,
    Exhaustive,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Settings {
    pub mode: Mode,
    pub seed: u64,
    pub max_runs: usize,
    pub max_seconds: f64,
    /// In `Mode::Auto`, the runs after which the flow graph takes over.
    pub tree_runs: usize,
    /// The nodes from which a flow graph has more outcomes and guards than can have runs of their own.
    pub large_graph: usize,
    /// Those from which a large one has too many guards for all to be learnt.
    pub huge_graph: usize,
    pub confirmations: usize,
    pub max_rows: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Exhaustive,
    Sampled,
    Partial,
    Failed,
}

pub struct Exploration {
    pub status: Status,
    pub runs: usize,
    pub catalog: Catalog,
    /// The lines at which the code was seen to branch on each atom.
    pub tests: BTreeMap<AtomId, Vec<Name>>,
    /// Of every effect.
    pub conditions: Vec<Condition>,
    pub sightings: Sightings,
    pub secrets: Secrets,
    pub revealed: Vec<Revealed>,
    pub warnings: Vec<String>,
    /// The crash that ended the most runs, and its place.
    pub crash: Option<String>,
}

/// A table that is read in a way that was not explored.
pub struct Revealed {
    pub table: Name,
    pub why: &'static str,
    /// It is read only when this query has been issued and has found a row.
    pub after: Option<QueryId>,
    pub effects: &'static [Effect],
}

/// What the recorder noticed during the search.
struct Noticed {
    unmodelled: Vec<String>,
    revealed: Vec<Revealed>,
    /// Those of the runs, and the constants on which a query depends.
    warnings: Vec<String>,
}

impl Noticed {
    fn new(recorder: &Recorder, conditions: &[Condition], catalog: &Catalog) -> Self {
        let whole = |table: &Name, why, effects| Revealed { table: table.clone(), why, after: None, effects };
        let unmodelled = recorder.unmodelled.values().flatten();
        let unmodelled = unmodelled.map(|table| whole(table, "a query on it was not understood", SEEN));
        // These are the same in every database, so a response with them shows nothing.
        let listed = recorder.listed.iter();
        let listed = listed.map(|table| whole(table, "its rows are listed in config/ote.rb", &[Effect::Read]));
        let literals = conditions.iter().flat_map(Condition::literals);
        let constants = literals.unique().filter_map(|literal| recorder.constant_note(catalog, literal.atom));
        Self {
            unmodelled: recorder.unmodelled.keys().cloned().collect(),
            revealed: unmodelled.chain(listed).collect(),
            warnings: recorder.warnings.iter().cloned().chain(constants).collect(),
        }
    }
}

/// `starts` are run first.
pub fn explore<H: Host>(
    host: &mut H,
    schema: &Arc<Schema>,
    settings: &Settings,
    starts: &[Input],
    keep: Keep<H::Error>,
) -> Result<Exploration, H::Error> {
    let mut driver = Driver::new(host, schema, settings, keep);
    let mut search = Search::Tree(Tree::default());
    let outcome = search.complete(&mut driver, starts);
    let mut revealed = Vec::new();
    let mut status = match outcome.and_then(|status| Ok((status, driver.probe_further(starts)?))) {
        Ok((status, queries)) => {
            for (list, (place, tables)) in queries {
                let note = format!("{place}: {SEVERAL_ROWS}, so {} is revealed whole", tables.join(", "));
                driver.warnings.insert(note);
                revealed.extend(tables.into_iter().map(|table| Revealed {
                    table,
                    why: SEVERAL_ROWS,
                    after: Some(list),
                    effects: SEEN,
                }));
            }
            status
        }
        Err(Stop::Host(error)) => return Err(error),
        Err(Stop::Budget) => {
            report_budget(&mut driver, search.forks());
            Status::Partial
        }
    };
    for (step, crash) in std::mem::take(&mut driver.unfinished).suspects() {
        // A crash that a run has without force is the application's own, and is reported as such.
        if !driver.survived.contains_key(&step.literal) && !crash.is_some_and(|it| driver.crashes.contains_key(it)) {
            driver.miss(step, UNFINISHED);
        }
    }
    if !driver.gaps.is_empty() {
        status = Status::Partial;
    }
    if driver.returned == 0 {
        status = Status::Failed;
        driver.gaps.insert_before(0, "no run of the handler ended without an error".to_owned());
    }
    let diagram = search.diagram(&driver.catalog);
    let (catalog, impossible) = (&driver.catalog, driver.solver.cores().all());
    let work = || {
        let reach = diagram.reach(catalog, Work::Full);
        (diagram.conditions_from(&reach, catalog, impossible), diagram.cases(&reach, catalog, impossible))
    };
    let (mut conditions, cases) = driver.host.compute(work)?;
    // The runs that look for effects have altered values, so what the recorder makes of them means nothing.
    let noticed = driver.host.recorder(|recorder| Noticed::new(recorder, &conditions, &driver.catalog))?;
    let Effects { conditions: others, sightings, secrets, injections } =
        effects::find(&mut driver, &search, &conditions)?;
    // The read policy stays that of the statement as it was meant, so that enforcement refuses any other.
    let whole = |table: &Name| Revealed { table: table.clone(), why: INJECTED, after: None, effects: &[Effect::Show] };
    revealed.extend(schema.tables.keys().filter(|_| !injections.is_empty()).map(whole));
    for (site, parameter) in injections {
        let place = driver.catalog.place(site);
        driver.warnings.insert_before(0, format!("{place}: SQL injection: {parameter} is put into SQL unquoted"));
    }
    conditions.extend(others);
    conditions.iter_mut().for_each(|condition| before_writes(condition, &driver.catalog));
    crate::ties::tie(&mut conditions, &cases, &mut driver.catalog, schema);
    driver.probes.separate(&mut conditions, &mut driver.catalog);
    require_principals(&mut conditions, &driver.givens, &driver.catalog);
    mark_waived(&mut conditions, &driver);
    let status = if noticed.unmodelled.is_empty() { status } else { status.max(Status::Partial) };
    revealed.extend(noticed.revealed);
    let own = driver.gaps.iter().cloned().chain(crashes(&driver)).chain(driver.warnings.iter().cloned());
    let warnings = noticed.unmodelled.into_iter().chain(own).chain(noticed.warnings).unique().collect();
    let commonest = driver.crashes.iter().max_by_key(|(_, crash)| crash.runs);
    let crash = commonest.map(|(place, crash)| format!("{place}: {}", crash.error));
    let (tests, Driver { runs, catalog, .. }) = (driver.gates.tests(), driver);
    Ok(Exploration { status, runs, catalog, tests, conditions, sightings, secrets, revealed, warnings, crash })
}

/// Every input has the signed-in user's row, but a visitor has none, so views must ask for it.
fn require_principals(conditions: &mut [Condition], givens: &[Literal], catalog: &Catalog) {
    let rows = givens.iter().filter(|given| given.holds && catalog.issued(given.atom).is_some()).collect_vec();
    for condition in conditions {
        let own = catalog.found(condition.query);
        let earlier = rows.iter().take_while(|row| !catalog.closure([***row]).contains(&own));
        condition.factors.extend(earlier.map(|row| vec![vec![**row]]));
    }
}

fn mark_waived<H: Host>(conditions: &mut [Condition], driver: &Driver<H>) {
    for condition in conditions {
        let atoms = driver.relevance.broadened.get(&condition.query).into_iter().flatten();
        let places = atoms.filter_map(|atom| Some(driver.catalog.place(driver.relevance.site(*atom)?)));
        condition.waived =
            places.map(|place| place.rsplit_once(':').map_or(&**place, |(file, _)| file).into()).collect();
    }
}

fn report_budget<H: Host>(driver: &mut Driver<H>, forks: Vec<Event>) {
    let budget = if driver.runs >= driver.settings.max_runs { "max_runs" } else { "max_seconds" };
    let places = forks.iter().map(|event| driver.catalog.place(event.site)).counts();
    let worst = places.into_iter().sorted_by_key(|(place, count)| (Reverse(*count), *place)).take(5);
    let worst = worst.map(|(place, count)| format!("{place} ({count})")).join(", ");
    let message =
        format!("{budget} ran out after {} runs; the branches that multiplied most are at {worst}", driver.runs);
    driver.gaps.insert_before(0, message);
}
