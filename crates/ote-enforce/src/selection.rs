//! Chooses the rows of the trace that a proof is likely to need. One that is left out can only lose the proof.

use std::cmp::Reverse;

use itertools::Itertools;
use ote_model::Value;
use rustc_hash::FxHashSet;

use crate::trace::{Entry, Row, Trace};
use crate::vocabulary::{Domain, Vocabulary};

pub type Known = (Domain, Value);

#[derive(Clone, Copy)]
pub struct Breadth {
    pub per_result: usize,
    pub rows: usize,
    /// Whether to take results that share no id with the query. The check at the start of a page is often one.
    pub unrelated: bool,
}

/// By position in the trace.
#[derive(Default)]
pub struct Selection {
    pub rows: Vec<(usize, usize)>,
    /// The results whose ids are all among those of the query, of the session, and of the chosen rows, or else all.
    pub results: Vec<usize>,
}

fn arguments(entry: &Entry) -> impl Iterator<Item = Known> {
    entry.pattern.arguments.iter().map(|place| place.domain).zip(entry.arguments.iter().cloned())
}

fn cells(entry: &Entry, row: &Row) -> impl Iterator<Item = Known> {
    entry.pattern.cells.iter().zip(row).filter_map(|((_, place), value)| Some((place.domain, value.clone()?)))
}

/// First the rows from which the query's values came, and those from which theirs did. Then what was asked about them.
pub fn select(
    trace: &Trace,
    asked: Vec<Known>,
    session: &[Known],
    breadth: Breadth,
    vocabulary: &Vocabulary,
) -> Selection {
    let (mut selection, mut known) = (Selection::default(), session.iter().cloned().collect::<FxHashSet<_>>());
    let mut wanted = asked;
    while let Some(value) = wanted.pop() {
        if !known.insert(value.clone()) || selection.rows.len() >= breadth.rows / 2 {
            continue;
        }
        let sources = trace.entries.iter().enumerate().filter(|(_, entry)| !arguments(entry).contains(&value));
        let sources = sources.filter_map(|(at, entry)| {
            Some((at, entry.rows.iter().position(|row| cells(entry, row).contains(&value))?))
        });
        for (at, row) in sources.take(breadth.per_result) {
            selection.rows.push((at, row));
            wanted.extend(arguments(&trace.entries[at]).filter(|(domain, _)| vocabulary.is_id(*domain)));
        }
    }
    known
        .extend(selection.rows.iter().flat_map(|(at, row)| cells(&trace.entries[*at], &trace.entries[*at].rows[*row])));
    for (at, entry) in trace.entries.iter().enumerate() {
        if breadth.unrelated
            || arguments(entry).all(|argument| !vocabulary.is_id(argument.0) || known.contains(&argument))
        {
            let shared = |row: &usize| {
                Reverse(
                    cells(entry, &entry.rows[*row]).filter(|it| vocabulary.is_id(it.0) && known.contains(it)).count(),
                )
            };
            let rows = (0..entry.rows.len()).sorted_by_cached_key(shared).take(breadth.per_result).collect_vec();
            known.extend(rows.iter().flat_map(|row| cells(entry, &entry.rows[*row])));
            selection.rows.extend(rows.into_iter().map(|row| (at, row)));
            selection.results.push(at);
        }
    }
    selection.rows = selection.rows.into_iter().unique().take(breadth.rows).collect();
    selection
}
