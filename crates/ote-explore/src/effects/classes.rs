//! Sorts the paths of a prefix tree by their responses, and finds the values that each shows.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_response::Response;
use rustc_hash::FxHashMap;

use super::alteration::{Tester, Verdicts};
use super::observation::{Look, Observation, Owners};
use crate::driver::Host;
use crate::recorder::Term;

/// A test of one run's values. It serves every run with the same text that read no others.
struct Trial {
    read: BTreeSet<Term>,
    blanks: Vec<Owners>,
    verdicts: Verdicts,
    response: Option<Response>,
}

/// One for each observation. Class 0 has the runs that show nothing.
pub fn classify<H: Host>(tester: &mut Tester<H>, observations: &[Observation]) -> Result<Vec<Look>, H::Error> {
    let (mut trials, mut by_digest) = (Vec::<Trial>::new(), FxHashMap::<u64, Vec<usize>>::default());
    let mut tried = vec![None; observations.len()];
    let read = |run: &Observation| run.reads.iter().map(|(term, _)| *term).collect::<BTreeSet<_>>();
    for (at, run) in observations.iter().enumerate().sorted_by_key(|(_, run)| usize::MAX - run.reads.len()) {
        let Some(input) = run.input.as_ref().filter(|_| run.status.is_some()) else { continue };
        let (known, read) = (by_digest.entry(run.digest).or_default(), read(run));
        let serves =
            |trial: &&usize| trials[**trial].read.is_superset(&read) && trials[**trial].verdicts.shown.is_subset(&read);
        tried[at] = known.iter().find(serves).copied();
        if tried[at].is_none() {
            tried[at] = Some(trials.len());
            known.push(trials.len());
            trials.push(Trial::new(tester, run, input, read)?);
        }
    }

    // A class has one template. Where two terms have one value in a run, the other runs may say which of them is meant.
    let (mut classes, mut looks) = (vec![(None, Vec::<Owners>::new())], Vec::new());
    for (run, trial) in observations.iter().zip(tried.iter().map(|trial| trial.map(|at| &trials[at]))) {
        let mut look = Look::default();
        if let Some(Trial { verdicts, response, blanks, .. }) = trial {
            let (response, blanks) = match &verdicts.standard {
                Some((response, blanks)) => (Some(response), blanks),
                None => (response.as_ref(), if blanks.len() == run.blanks.len() { &run.blanks } else { blanks }),
            };
            let digest = Some(response.map_or(run.digest, |response| tester.noise.digest(response)));
            let common = |known: &[Owners]| {
                let shared =
                    known.iter().zip(blanks).map(|(a, b)| a.iter().filter(|it| b.contains(it)).copied().collect_vec());
                Some(shared.collect_vec())
                    .filter(|shared| known.len() == blanks.len() && shared.iter().all(|it| !it.is_empty()))
            };
            let mut alike = classes.iter().enumerate().filter(|(_, (known, _))| *known == digest);
            let (class, owners) = alike
                .find_map(|(at, (_, known))| Some((at, common(known)?)))
                .unwrap_or((classes.len(), blanks.clone()));
            classes.resize(classes.len().max(class + 1), (digest, Vec::new()));
            (classes[class].1, look.class) = (owners, class);
            look.shown.clone_from(&verdicts.shown);
            look.computed.clone_from(&verdicts.computed);
            look.doubtful = &verdicts.doubtful & &read(run);
        }
        looks.push(look);
    }
    for (look, run) in looks.iter_mut().zip(observations) {
        look.spell(if run.probe { &run.blanks } else { &classes[look.class].1 });
    }
    Ok(looks)
}

impl Trial {
    fn new<H: Host>(
        tester: &mut Tester<H>,
        run: &Observation,
        input: &ote_model::Input,
        read: BTreeSet<Term>,
    ) -> Result<Self, H::Error> {
        let Some(base) = tester.rerun(input)?.filter(|base| base.response.is_some()) else {
            let verdicts = Verdicts { doubtful: read.clone(), ..Verdicts::default() };
            return Ok(Self { read, blanks: run.blanks.clone(), verdicts, response: None });
        };
        tester.calm(input, &base, run.digest)?;
        let verdicts = tester.test(input, &base, |_| true)?;
        let (response, blanks) = base.response.unzip();
        Ok(Self { read, blanks: blanks.unwrap_or_default(), verdicts, response })
    }
}
