//! What many runs have shown. Unlike the catalog it is revised, and no later stage sees it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ote_model::{Assembly, AtomId, Catalog, Ending, Event, Literal, Site, Transcript};

use crate::offers::Offers;
use crate::searches::Searches;

#[derive(Default)]
pub struct Learnt {
    /// Steps of earlier runs that later runs record in another form, each with what now says that it holds, if known.
    pub(crate) retired: HashMap<(Site, AtomId), Option<Literal>>,
    /// By site and [`ote_model::Select::frame`].
    pub(crate) assemblies: BTreeMap<(Site, u64), Assembly>,
    /// The atoms whose outcomes the relevance judge has found not to matter.
    pub(crate) ignored: BTreeSet<AtomId>,
    pub(crate) offers: Offers,
    pub(crate) searches: Searches,
}

/// A run as the search takes it: its transcript, in the light of other runs.
#[derive(Clone)]
pub struct Course {
    pub events: Vec<Event>,
    pub ending: Ending,
    /// It crashed, but does not when it sees all the rows of each result. It says nothing of what would come next.
    pub cut_short: bool,
}

impl Learnt {
    /// The event as a run would record it now, if that is known.
    pub(crate) fn current(&self, event: Event) -> Option<Event> {
        let Some(heir) = self.retired.get(&(event.site, event.literal.atom)) else { return Some(event) };
        heir.map(|heir| Event { literal: if event.literal.holds { heir } else { !heir }, ..event })
    }

    pub(crate) fn ignores(&self, atom: AtomId) -> bool {
        self.ignored.contains(&atom)
    }

    /// The run without its ignored branches. An ignored query stays, since it is issued whatever it finds.
    pub(crate) fn relevant(&self, run: &Course, catalog: &Catalog) -> Course {
        let kept = |event: &Event| !self.ignores(event.literal.atom) || catalog.issued(event.literal.atom).is_some();
        Course { events: run.events.iter().copied().filter(kept).collect(), ending: run.ending.clone(), ..*run }
    }
}

impl Course {
    pub fn new(Transcript { events, ending }: Transcript) -> Self {
        Self { events, ending, cut_short: false }
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.events.iter().map(|event| event.literal)
    }
}
