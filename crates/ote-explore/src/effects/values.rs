//! Finds the values that each run of a flow graph shows. Its runs are too many to test, so what is found of a term is
//! taken to hold wherever it is read at the same place.

use ote_model::Value;
use rustc_hash::FxHashMap;

use super::alteration::Tester;
use super::observation::{Look, Observation};
use crate::driver::Host;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Hidden,
    Shown,
    Doubtful,
}

/// One for each observation.
pub fn by_site<H: Host>(tester: &mut Tester<H>, observations: &[Observation]) -> Result<Vec<Look>, H::Error> {
    let (mut verdicts, mut runs) = (FxHashMap::default(), observations.iter().collect::<Vec<_>>());
    // Whether a text has been nowhere in the response, each time that it was tested.
    let mut computed = FxHashMap::default();
    // A short run says best at which place a value is shown.
    runs.sort_by_key(|run| run.reads.len());
    for run in runs {
        let Some(input) = run.input.as_ref().filter(|_| run.status.is_some()) else { continue };
        let is_open = |term| tester.subject.stored(term).is_some() && !tester.subject.is_finite(term);
        let spelt = |term| run.blanks.iter().flatten().any(|it| *it == term);
        let mut reads = run.reads.iter().map(|(term, moment)| (*term, moment.site));
        if !reads
            .any(|read| !verdicts.contains_key(&read) && is_open(read.0) && !spelt(read.0) && run.has_value(read.0))
        {
            continue;
        }
        let Some(base) = tester.rerun(input)? else { continue };
        tester.calm(input, &base, run.digest)?;
        let reads = base.deeds.reads.iter().map(|(term, moment)| (*term, moment.site)).collect::<Vec<_>>();
        // Those that were hidden are tested again, since that costs nothing unless one of them is shown here.
        let known = reads.iter().filter(|read| verdicts.get(*read).is_some_and(|it| *it != Verdict::Hidden));
        let known = known.map(|(term, _)| *term).collect::<Vec<_>>();
        let found = tester.test(input, &base, |term| !known.contains(&term))?;
        for term in found.shown.union(&found.doubtful) {
            *computed.entry(*term).or_insert(true) &= found.computed.contains(term);
        }
        let spelt = |term| base.response.iter().flat_map(|(_, blanks)| blanks).flatten().any(|it| *it == term);
        let is_known = |term| known.contains(term) && !spelt(*term) && base.deeds.values[term] != Value::Null;
        let tested = reads.iter().filter(|(term, _)| found.open.contains(term) || is_known(term));
        for read in tested.collect::<Vec<_>>() {
            let verdict = match read.0 {
                term if found.shown.contains(&term) => Verdict::Shown,
                term if found.doubtful.contains(&term) => Verdict::Doubtful,
                // Another place accounts for it, so this one cannot be cleared.
                term if known.contains(&term) => {
                    let others = reads.iter().filter(|other| other.0 == term).filter_map(|other| verdicts.get(other));
                    let verdict = others.copied().find(|it| *it != Verdict::Hidden).unwrap_or(Verdict::Doubtful);
                    verdicts.entry(*read).or_insert(verdict);
                    continue;
                }
                _ => Verdict::Hidden,
            };
            // A place that has been cleared stays so, if a new one can be the cause.
            let is_new = |other: &(_, _)| other.0 == read.0 && verdicts.get(other) != Some(&Verdict::Hidden);
            if verdict == Verdict::Hidden || is_new(read) || !reads.iter().any(is_new) {
                verdicts.insert(*read, verdict);
            }
        }
    }
    let looks = observations.iter().map(|run| {
        let with = |verdict| {
            let reads = run.reads.iter().filter(|(term, _)| run.status.is_some() && run.has_value(*term));
            reads
                .filter(|(term, moment)| verdicts.get(&(*term, moment.site)) == Some(&verdict))
                .map(|(term, _)| *term)
                .collect()
        };
        let mut look = Look { shown: with(Verdict::Shown), doubtful: with(Verdict::Doubtful), ..Look::default() };
        look.computed =
            look.shown.union(&look.doubtful).copied().filter(|it| computed.get(it) == Some(&true)).collect();
        look.spell(&run.blanks);
        look
    });
    Ok(looks.collect())
}
