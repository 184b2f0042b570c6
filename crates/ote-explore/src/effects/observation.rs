//! What is kept of each run, to find its effects later.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::{Ending, Event, Input, Literal, QueryId, Site, Transcript, Value};
use ote_response::{Noise, Response};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::gates::Opening;
use crate::recorder::{Deeds, Moment, Term, is_generated};

/// Generated numbers are at least this, and an application's own seldom are.
const UNUSUAL: i64 = 4_000;

/// The terms that have the value which a blank stands for.
pub type Owners = Vec<Term>;

pub struct Observation {
    /// Its position among the transcripts.
    pub run: usize,
    pub events: Vec<Event>,
    pub crashed: bool,
    /// The status of its response, unless that shows nothing.
    pub status: Option<u16>,
    /// Of the response, with a blank for each value that is spelt out in it.
    pub digest: u64,
    pub blanks: Vec<Owners>,
    pub reads: Vec<(Term, Moment)>,
    /// The terms among those that were not null.
    pub valued: FixedBitSet,
    pub writes: Vec<(usize, Moment)>,
    pub probe: bool,
    /// The list of which only this run saw two rows, and the query of the second.
    pub pair: Option<[QueryId; 2]>,
    /// What its input was made to satisfy, though it did not decide that.
    pub assumed: Vec<Literal>,
    /// The sides of gates that it took, and no run with one row has.
    pub openings: Vec<Opening>,
    pub input: Option<Input>,
}

/// What a run's response was found to show.
#[derive(Clone, Default)]
pub struct Look {
    pub shown: BTreeSet<Term>,
    /// The texts among those, and among the doubtful ones, that are nowhere in it.
    pub computed: BTreeSet<Term>,
    /// No experiment could tell whether these are shown.
    pub doubtful: BTreeSet<Term>,
    /// Runs of one class give the same response for the same values. It is known only of a prefix tree's.
    pub class: usize,
}

impl Look {
    pub fn spell(&mut self, blanks: &[Owners]) {
        for term in blanks.iter().flatten() {
            self.shown.insert(*term);
            self.computed.remove(term);
        }
    }
}

#[derive(Default)]
pub struct Observations {
    pub all: Vec<Observation>,
    /// Whether an input is kept only if its run did something new. Those of a flow graph are too many to hold.
    pub sparing: bool,
    /// Each with whether its value was a generated one. Any other may be fixed by its path, and so cannot be tested.
    reads: FxHashSet<(Term, Site, bool)>,
    writes: FxHashSet<usize>,
}

impl Observations {
    /// `widened` are the lists of which every run sees two rows.
    pub fn note(
        &mut self,
        run: usize,
        input: Input,
        transcript: &Transcript,
        deeds: Deeds,
        response: Option<Response>,
        widened: &BTreeMap<QueryId, QueryId>,
    ) {
        let response = response.filter(|response| !response.is_bare());
        let (digest, blanks) = response.as_ref().map_or((0, Vec::new()), |response| {
            let (blanked, blanks) = blanked(response, &deeds);
            (Noise::default().digest(&blanked), blanks)
        });
        let (known, probe) = (self.reads.len() + self.writes.len(), input.probe);
        if !probe {
            let spelt: FxHashSet<_> = blanks.iter().flatten().collect();
            let unexplained = deeds.reads.iter().filter(|(term, _)| response.is_some() && !spelt.contains(term));
            let unexplained = unexplained.filter(|(term, _)| deeds.values[term] != Value::Null);
            self.reads.extend(unexplained.map(|(term, moment)| (*term, moment.site, is_unusual(&deeds.values[term]))));
            self.writes.extend(deeds.writes.iter().map(|(write, _)| *write));
        }
        let pair = input.seconds.iter().find(|(first, _)| probe && !widened.contains_key(first));
        self.all.push(Observation {
            run,
            events: transcript.events.clone(),
            crashed: transcript.ending != Ending::Returned,
            status: response.map(|response| response.status),
            digest,
            blanks,
            valued: deeds
                .values
                .iter()
                .filter(|(_, value)| **value != Value::Null)
                .map(|(term, _)| term.0 as usize)
                .collect(),
            reads: deeds.reads,
            writes: deeds.writes,
            probe,
            pair: pair.map(|(first, second)| [*first, *second]),
            assumed: Vec::new(),
            openings: Vec::new(),
            input: (!probe && (!self.sparing || self.reads.len() + self.writes.len() > known)).then_some(input),
        });
    }

    /// Says more of the last run, which had two rows.
    pub fn complete(&mut self, wishes: &[Literal], openings: Vec<Opening>) {
        let Some(run) = self.all.last_mut() else { return };
        run.openings = openings;
        run.assumed = wishes.iter().copied().filter(|wish| run.literals().all(|it| it.atom != wish.atom)).collect();
    }
}

impl Observation {
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.events.iter().map(|event| event.literal)
    }

    pub fn has_strayed(&self) -> bool {
        !self.openings.is_empty()
    }

    pub fn has_value(&self, term: Term) -> bool {
        self.valued.contains(term.0 as usize)
    }

    /// Where it last read the term, which is the likeliest place to have printed it.
    pub fn last_read(&self, term: Term) -> Option<Site> {
        self.reads.iter().rfind(|(read, _)| *read == term).map(|(_, moment)| moment.site)
    }
}

/// The response with a blank for each generated value that it spells out.
pub fn blanked(response: &Response, deeds: &Deeds) -> (Response, Vec<Owners>) {
    let mut owners = FxHashMap::<Vec<u8>, Owners>::default();
    for (term, value) in deeds.values.iter().filter(|(_, value)| is_unusual(value)).sorted() {
        owners.entry(value.to_text().unwrap_or_default().into_bytes()).or_default().push(*term);
    }
    response.blanked(|word| owners.get(word).cloned())
}

pub fn is_unusual(value: &Value) -> bool {
    match value {
        Value::Integer(n) => *n >= UNUSUAL,
        Value::Text(text) => is_generated(text) || text.parse::<i64>().is_ok_and(|n| n >= UNUSUAL),
        _ => false,
    }
}
