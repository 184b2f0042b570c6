//! What is kept about one handler.

use std::collections::{BTreeMap, BTreeSet};

use ote_model::{Ending, Input, Name, Select, View};
use serde::{Deserialize, Serialize};

use super::excerpt::Sources;
use super::{Branching, EarlyFetch, Excerpt, Place, Request, Sign, Step};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Evidence {
    pub handler: String,
    /// Whether exploration ran to its end.
    pub complete: bool,
    /// Whether it makes its request as somebody.
    pub signed_in: bool,
    /// What its spec has put in the place of the application's own code, or has left out of the request.
    pub assumptions: BTreeSet<String>,
    /// The handler's own pruned policy of reads.
    pub views: Vec<ViewEvidence>,
    /// The same, of what it shows and changes.
    pub effects: Vec<ViewEvidence>,
    /// The runs that the witnesses name, by their position among the transcripts.
    pub runs: BTreeMap<usize, Run>,
    pub early_fetches: Vec<EarlyFetch>,
    /// The conditions in the application's Ruby files that some run reached.
    pub branchings: Vec<Branching>,
    /// The source as it was during the extraction.
    pub excerpts: BTreeMap<Place, Excerpt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ViewEvidence {
    pub id: String,
    pub view: View,
    /// A view that stands for no one query, such as a table that is revealed whole, may have none.
    pub witness: Option<Witness>,
    /// A query of this view in which the request chooses the rows.
    pub lookup: Option<Lookup>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Witness {
    /// A key of [`Evidence::runs`].
    pub run: usize,
    pub query: Step,
    pub select: Select,
    /// In the order in which the run met them.
    pub conditions: Vec<Step>,
    /// The conditions that this run did not meet. There are some only if no run met them all.
    pub unmet: Vec<String>,
    /// The statement with its values, or what the response had, if a replay of the run had the effect.
    pub issued: Option<String>,
    pub sign: Sign,
    /// That run with more keys sent, and by a new user if any user may have the effect. It had the effect too.
    pub demonstration: Option<Run>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lookup {
    /// The request parameters. Empty if they reach the query through a row that has no one name.
    pub params: Vec<Name>,
    pub query: Step,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    pub input: Input,
    pub requests: Vec<Request>,
    pub ending: Ending,
}

impl Evidence {
    pub(super) fn steps(&mut self) -> impl Iterator<Item = &mut Step> {
        let views =
            self.views.iter_mut().chain(&mut self.effects).flat_map(|ViewEvidence { witness, lookup, .. }| {
                let witnessed = witness.iter_mut().flat_map(|it| it.conditions.iter_mut().chain([&mut it.query]));
                witnessed.chain(lookup.iter_mut().map(|lookup| &mut lookup.query))
            });
        views.chain(self.early_fetches.iter_mut().flat_map(|early| [&mut early.fetch, &mut early.check]))
    }

    /// Takes an excerpt for each of its places.
    pub(super) fn quote(&mut self, sources: &mut Sources) {
        let mut places: BTreeSet<_> = self.early_fetches.iter().map(|early| early.traced.clone()).collect();
        places.extend(self.branchings.iter().flat_map(Branching::places));
        places
            .extend(self.steps().flat_map(|step| step.tests.iter().chain([&step.place]).cloned().collect::<Vec<_>>()));
        self.excerpts =
            places.into_iter().filter_map(|place| Some((place.clone(), sources.excerpt(&place)?))).collect();
    }

    /// Those whose columns it names by position.
    pub fn tables(&self) -> impl Iterator<Item = &Name> {
        let selects = self
            .views
            .iter()
            .chain(&self.effects)
            .flat_map(|it| it.witness.iter().map(|witness| &witness.select).chain([&it.view.select]));
        selects.flat_map(Select::tables).chain(self.runs.values().flat_map(|run| run.input.tables.keys()))
    }

    pub fn run<'a>(&'a self, witness: &'a Witness) -> Option<&'a Run> {
        witness.demonstration.as_ref().or(self.runs.get(&witness.run))
    }
}
