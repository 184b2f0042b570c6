//! Works out what a handler shows and what it changes, from the runs that found its reads. `docs/effects.md` has the method.

mod alteration;
mod classes;
mod distinctions;
mod doubts;
mod habits;
mod injection;
mod limits;
mod observation;
mod pairs;
mod piece;
mod rows;
mod samples;
mod shown;
mod statements;
mod subject;
mod values;
mod ways;
mod writes;

use std::collections::BTreeMap;

use ote_model::{Condition, Effect, Name, Piece as Part, QueryId, Secrets, Site};

use self::alteration::Tester;
pub use self::observation::{Observation, Observations};
use self::subject::Subject;
use self::ways::Ways;
use crate::driver::{Driver, Host};
use crate::search::Search;

/// For the query of each effect that is no read: some runs that had it, by their position, each with its place.
pub type Sightings = BTreeMap<QueryId, Vec<(usize, Site)>>;

pub struct Effects {
    pub conditions: Vec<Condition>,
    pub sightings: Sightings,
    pub secrets: Secrets,
    /// The request parameters that are put into SQL unquoted.
    pub injections: Vec<(Site, Name)>,
}

/// `reads` are the conditions of the handler's queries.
pub fn find<H: Host>(driver: &mut Driver<H>, search: &Search, reads: &[Condition]) -> Result<Effects, H::Error> {
    let mut observations = std::mem::take(&mut driver.observations).all;
    observations.iter_mut().for_each(|run| run.openings.retain(|opening| driver.gates.is_untaken(*opening)));
    let cubes = ways::leaves(search, &mut observations, &driver.catalog, &driver.learnt);
    let (terms, knowledge) = driver.host.recorder(|recorder| (recorder.all_terms(), recorder.knowledge.clone()))?;
    let mut subject = Subject::new(terms, knowledge, &driver.catalog, driver.schema);
    subject.has_verdicts = !driver.learnt.ignored.is_empty();
    let mut tester = Tester::new(driver, &subject);
    let looks = match cubes {
        Some(_) => classes::classify(&mut tester, &observations)?,
        None => values::by_site(&mut tester, &observations)?,
    };
    let volatile = writes::volatile(&mut tester, &observations)?;
    let injections = injection::find(&mut tester)?;

    let (catalog, impossible) = (&mut driver.catalog, driver.solver.cores().all());
    let work = || {
        let ways = Ways::new(search, cubes.clone(), &observations, &looks, catalog);
        let mut pieces = shown::pieces(&ways, &observations, &looks, &subject, catalog);
        pieces.extend(writes::pieces(&ways, &observations, &volatile, &subject, catalog));
        let (mut sightings, mut all) = (Sightings::new(), Vec::new());
        for piece in pieces {
            let (condition, seen) = piece.condition(catalog, all.len());
            sightings.entry(condition.query).or_default().extend(seen);
            all.push((Condition { decisive: cubes.is_some(), ..condition }, piece.ways));
        }
        (ways.diagram.state(&ways.reach, all, catalog, impossible), sightings)
    };
    let (conditions, mut sightings) = driver.host.compute(work)?;
    let conditions =
        conditions.into_iter().flat_map(|condition| through_cases(condition, reads, &driver.catalog, &mut sightings));
    Ok(Effects { conditions: conditions.collect(), sightings, secrets: subject.knowledge.secrets, injections })
}

/// An aggregate of a stand-in says nothing of the real query, so each case of that is shown in its place.
fn through_cases(
    condition: Condition,
    reads: &[Condition],
    catalog: &ote_model::Catalog,
    sightings: &mut Sightings,
) -> Vec<Condition> {
    let Some(Part::StandIn(key)) = catalog.query(condition.query).piece() else { return vec![condition] };
    let seen = sightings.remove(&condition.query).unwrap_or_default();
    let cases = reads.iter().filter(|read| catalog.query(read.query).piece() == Some(Part::Case(key))).map(|read| {
        sightings.insert(read.query, seen.clone());
        let (listed, doubt) = (condition.listed.clone(), condition.doubt);
        Condition { effect: Effect::Show, weakened: true, listed, doubt, ..read.clone() }
    });
    cases.collect()
}
