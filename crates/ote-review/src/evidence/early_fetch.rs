//! Finds the rows that a handler has already fetched when it refuses a request.

use itertools::Itertools;
use ote_extract::Outline;
use ote_model::{Atom, Ending, Event, Expr, Literal, Name, QueryId};
use ote_policy::is_identity;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::terms::{behind, is_request};
use super::wording::Wording;
use super::{Place, Step};

/// Parts of the names of the errors that authorisation libraries raise. An application may leave them unrescued.
const DENIALS: [&str; 4] = ["AccessDenied", "Forbidden", "NotAuthorized", "Unauthorized"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EarlyFetch {
    pub table: Name,
    pub fetch: Step,
    /// What must hold for the request to be served.
    pub check: Step,
    /// Whether the check reads the row.
    pub needed: bool,
    /// The line that the fetch was traced to. The fingerprint has its code.
    pub traced: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Refusal {
    Forbidden,
    NotFound,
    Redirected,
}

pub fn early_fetches(runs: &[Outline], wording: &Wording) -> Vec<EarlyFetch> {
    let runs = || runs.iter().filter(|run| !run.probe);
    let served = runs().filter(|run| run.ending == Ending::Returned && matches!(run.status, Some(200..300)));
    let served: FxHashSet<Event> = served.flat_map(|run| run.events.iter().copied()).collect();
    let (mut seen, mut fetches) = (FxHashSet::default(), Vec::new());
    for (run, refusal) in runs().filter_map(|run| Some((run, refusal(run)?))) {
        let Some(at) = deciding_event(&run.events, &served) else { continue };
        let check = run.events[at];
        let new = run.events[..at].iter().filter(|fetch| fetch.literal.holds && seen.insert((**fetch, check)));
        let new = new.copied().collect_vec();
        if !new.is_empty() && is_access_check(check.literal, refusal, wording) {
            fetches.extend(new.into_iter().filter_map(|fetch| early_fetch(fetch, check, wording)));
        }
    }
    fetches.sort_by_key(|fetch| fetch.needed);
    let key = |fetch: &EarlyFetch| (fetch.table.clone(), fetch.fetch.place.clone(), fetch.check.place.clone());
    fetches.into_iter().unique_by(key).collect()
}

fn refusal(run: &Outline) -> Option<Refusal> {
    match (&run.ending, run.status) {
        (Ending::Crashed { error, .. }, _) => {
            let class = error.split(": ").next().unwrap_or_default();
            DENIALS.iter().any(|name| class.contains(name)).then_some(Refusal::Forbidden)
        }
        (_, Some(401 | 403)) => Some(Refusal::Forbidden),
        (_, Some(404)) => Some(Refusal::NotFound),
        (_, Some(300..=399)) => Some(Refusal::Redirected),
        _ => None,
    }
}

/// The last decision that went as in no served run; an earlier one may only never have been tried on a request that was
/// served. Failing that, several are to blame, and it is the last of them.
fn deciding_event(events: &[Event], served: &FxHashSet<Event>) -> Option<usize> {
    let avoidable = |event: &Event| served.contains(&Event { literal: !event.literal, ..*event });
    let fatal = events.iter().rposition(|event| avoidable(event) && !served.contains(event));
    fatal.or_else(|| events.iter().rposition(avoidable))
}

/// A lookup that finds nothing, or a redirect to a canonical URL, keeps nobody out.
fn is_access_check(check: Literal, refusal: Refusal, Wording { catalog, .. }: &Wording) -> bool {
    let tests_a_row = matches!(catalog.atom(check.atom), Atom::Branch(_)) && !catalog.needs(check.atom).is_empty();
    !behind(catalog, check, is_identity).is_empty()
        || refusal == Refusal::Forbidden
        || (refusal == Refusal::NotFound && tests_a_row)
}

fn early_fetch(fetch: Event, check: Event, wording: &Wording) -> Option<EarlyFetch> {
    let catalog = wording.catalog;
    let query = catalog.issued(fetch.literal.atom)?;
    let table = fetched_table(query, wording)?;
    if catalog.query(query).any(is_identity) {
        return None;
    }
    // The check may know the row by its id, and not by the query that fetched it.
    let needed = catalog.closure([check.literal]).iter().any(|row| match catalog.atom(row.atom) {
        Atom::Query(other) if catalog.defines(row.atom).is_some() => fetched_table(*other, wording) == Some(table),
        _ => *row == fetch.literal,
    });
    let depends = |test: fn(&Expr) -> bool| !behind(catalog, fetch.literal, test).is_empty();
    // Rows that every page reads, or that say who the user is, are not what the check guards.
    let guarded = if needed {
        depends(is_request) && !depends(is_identity)
    } else {
        depends(is_request) || wording.place(fetch).file() == wording.place(check).file()
    };
    guarded.then(|| EarlyFetch {
        table: table.clone(),
        fetch: wording.issue(query, fetch.site),
        check: wording.decision(Event { literal: !check.literal, ..check }),
        needed,
        traced: wording.place(fetch),
    })
}

/// The table of which the query returns more than keys.
fn fetched_table<'a>(query: QueryId, wording: &Wording<'a>) -> Option<&'a Name> {
    let select = wording.catalog.query(query);
    let mut columns = select.outputs.iter().filter_map(|output| select.stored(output));
    let content = columns.find(|(table, index)| {
        let name = &wording.schema.tables[*table].columns[*index].name;
        **name != *"id" && !name.ends_with("_id")
    });
    content.map(|(table, _)| table)
}

#[cfg(test)]
mod tests {
    use ote_model::{AtomId, Event, Literal, Site};

    use super::deciding_event;

    #[test]
    fn a_rare_decision_before_the_check_is_not_blamed() {
        let event = |number, holds| Event { site: Site(number), literal: Literal { atom: AtomId(number), holds } };
        let served = [event(0, false), event(1, true)].into_iter().collect();
        let (rare, check, on_the_error_page) = (event(0, true), event(1, false), event(2, true));
        assert_eq!(deciding_event(&[rare, check, on_the_error_page], &served), Some(1));
    }
}
